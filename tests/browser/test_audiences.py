"""The meeting hall and the classroom, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.support import key_survey_csv


@pytest.mark.parametrize("path", ["", "lake_at_a_glance"])
def test_the_opening_page_answers_residents(visit, path):
    app = visit(path)
    expect(app.main.locator("h1")).to_contain_text("Lake Leelanau 2002, Walleye")
    expect(app.main).to_contain_text("about 36,000 legal-size walleye")
    expect(app.main.locator(".js-plotly-plot")).to_have_count(6)
    expect(app.main.locator(".js-plotly-plot").first).to_be_in_viewport()
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    app.click("More under Abundance", "link")
    expect(app.main.locator("h1")).to_contain_text("Abundance")


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (1920, 1080)])
def test_presentation_is_large_and_keeps_the_slider_live(visit, width, height):
    app = visit("catch_curve?survey=Black+Lake+2005", width=width, height=height)
    ordinary = app.metric().bounding_box()["height"]
    app.click_text("Presentation")
    assert app.metric().bounding_box()["height"] > 1.25 * ordinary
    expect(app.main.get_by_text("All five methods")).to_be_hidden()
    expect(app.main.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=0.95)
    app.nudge(1, "ArrowLeft", 3)
    expect(app.metric()).to_have_text("36%")


def test_nothing_overflows_a_phone(visit):
    app = visit(width=390, height=800)
    assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth")


def test_the_selection_holds_across_pages_back_and_reload(visit):
    app = visit().pick("Survey", "Long Lake 2004").pick("Species", "Northern pike").click("mm", "radio")
    app.go_to("Length frequency").go_to("Catch curve")
    app.page.go_back()
    expect(app.main.locator("h1")).to_contain_text("Length frequency · Long Lake 2004, Northern pike")
    app.page.reload()
    expect(app.main.locator("h1")).to_contain_text("Length frequency · Long Lake 2004, Northern pike")
    expect(app.metric()).to_contain_text("mm")


def test_a_hand_edited_address_and_a_species_without_ages(visit):
    app = visit("catch_curve?species=Bluegill&ages=9-x&units=furlong&method=magic")
    for problem in ("not a range", "units=furlong", "magic"):
        expect(app.main).to_contain_text(problem)
    app.click("Show Lake Leelanau 2002, Walleye")
    expect(app.metric()).to_have_text("38%")


def test_the_report_downloads_and_opens_offline(visit, browser, tmp_path):
    (tmp_path / "report.html").write_bytes(visit("report").download("Download the report"))
    page = browser.new_context(offline=True).new_page()
    problems = []
    page.on("pageerror", problems.append)
    page.on("requestfailed", problems.append)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("figure .main-svg .bars").first).to_be_attached()
    assert page.locator("figure").count() == page.locator(".js-plotly-plot").count() > 15
    assert not problems


def test_a_lesson(visit):
    app = visit("classroom").pick("Lesson", "4. Why aged fish need a key")
    without_key = int(app.metric().inner_text().rstrip("%").partition(".")[0])
    expect(app.metric(1)).to_have_text("40%")
    app.click_text("Reveal the answer").click_text("Use an age-length key")
    expect(app.main.get_by_text("restores the catch's own mix of ages")).to_be_visible()
    assert without_key < 25 < int(app.metric().inner_text().rstrip("%"))
    app.click_text("Repeat the survey 500 times")
    expect(app.main.locator(".js-plotly-plot")).to_have_count(2)
    assert app.download("field workbook").startswith(b"PK")


def test_a_chart_downloads_as_an_image(visit):
    app = visit("length_frequency")
    app.main.locator(".js-plotly-plot").first.hover()
    assert app.download("Download plot").startswith(b"\x89PNG")


def test_back_never_gives_one_lake_the_ages_of_another(visit):
    app = visit("catch_curve?survey=Black+Lake+2005&ages=6-10").pick("Survey", "Long Lake 2004")
    expect(app.metric()).to_have_text("57%")
    app.page.go_back()
    app.settle().pick("Survey", "Long Lake 2004")
    expect(app.metric()).to_have_text("57%")
    assert "ages" not in app.page.url


def test_the_address_holds_the_sex_of_an_upload(visit):
    lines = key_survey_csv().splitlines()
    sexed = [f"{lines[0]},sex", *(f"{line},{'FM'[number % 2]}" for number, line in enumerate(lines[1:]))]
    app = visit("your_data").upload("heron.csv", "\n".join(sexed)).go_to("Catch curve").click("Female", "radio")
    assert "sex=Female" in app.page.url
    app.nudge(0, "ArrowRight")
    assert "sex=Female" in app.page.url


def test_a_newcomer_sees_the_name_the_example_and_the_way_in(visit):
    app = visit("catch_curve").nudge(0, "ArrowRight").go_to("Lake at a glance")  # the sidebar is now at its tallest
    for text in ("fishstats", "This lake is an example", "Upload your own survey", "Published figures"):
        expect(app.page.get_by_text(text, exact=True)).to_be_in_viewport(ratio=1)


def test_a_survey_is_found_and_opened_from_the_table(visit):
    lines = [f"Pond {number},2020,Bluegill,6" for number in range(1, 30)]
    app = visit("your_data").upload("ponds.csv", "\n".join(["lake,year,species,length_in", *lines]))
    app.main.get_by_placeholder("Search by").fill("pond 12")
    app.page.keyboard.press("Enter")
    table = app.settle().main.get_by_test_id("stDataFrame").first
    table.click(position={"x": 200, "y": 15}, delay=50)  # sorting opens nothing
    table.hover(position={"x": 28, "y": 50})
    table.click(position={"x": 30, "y": 50}, delay=50)
    expect(app.main.locator("h1")).to_contain_text("Lake at a glance · Pond 12 2020, Bluegill")
