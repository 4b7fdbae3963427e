"""Work outlasts a reload, a dropped connection and a restart, in a real browser."""

from playwright.sync_api import expect

from tests.browser import driver
from tests.support import key_survey_csv

FORGETFUL = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "0"}  # as if every absence were past Streamlit's two minutes


def work_on_heron(app):
    """The limit is in no address. Of 160, 80, 40, 20 and 10 fish, the last 150 are over it."""
    app.open("your_data").upload("heron.csv", key_survey_csv()).go_to("Length frequency")
    limit = app.main.get_by_role("spinbutton", name="Size limit")
    limit.fill("18")
    limit.press("Enter")
    return has_the_work(app.settle().go_to("Catch curve"))


def fish_used(app):
    return app.main.get_by_test_id("stMetric").filter(has_text="Fish used").get_by_test_id("stMetricValue")


def has_the_work(app):
    expect(app.main.locator("h1")).to_contain_text("Heron 2020, Walleye")
    expect(fish_used(app)).to_have_text("150")
    return app


def test_a_shared_dashboard_gives_work_back_to_its_owner_alone(browser, tmp_path):
    with driver.dashboard("--share", data=tmp_path, environment=FORGETFUL) as (address, _):
        app, lines = driver.App(browser, address), []
        app.page.route_web_socket("**/stream", lambda line: lines.append((line, line.connect_to_server())))
        work_on_heron(app)
        for end in lines[-1]:
            end.close()
        app.wait_until(lambda: len(lines) > 1)
        app.settle().nudge(1, "ArrowLeft")  # the first move after it counts
        expect(fish_used(app)).to_have_text("140")
        expect(fish_used(app.reload())).to_have_text("140")

        stranger = driver.App(browser, address).open(f"your_data?{app.page.url.partition('?')[2]}")
        expect(stranger.main).to_contain_text("which is not loaded")
        expect(stranger.main).to_contain_text("for 60 minutes after your last tab closes")
        expect(stranger.main).not_to_contain_text("heron")
        assert list(tmp_path.iterdir()) == []
        for each in (app, stranger):
            each.page.context.close()


def test_work_is_offered_after_a_restart_and_can_be_discarded(browser, tmp_path):
    with driver.dashboard(data=tmp_path) as (address, _):
        app = work_on_heron(driver.App(browser, address))
        app.wait_until(lambda: "size_limits" in next(tmp_path.glob("*/work.json")).read_text())
    with driver.dashboard(data=tmp_path, port=address.rpartition(":")[2]):  # the tab is still open
        expect(app.main).to_contain_text("was kept. It has heron.csv.")
        has_the_work(app.click("Carry on with it"))
        expect(app.go_to("Your data").main).to_contain_text(str(tmp_path))
        app.click("Discard this work").click("Yes, discard it")
        expect(app.main).not_to_contain_text("heron.csv")
        assert list(tmp_path.glob("work-*")) == []
        app.page.context.close()
