"""Size limits in a real browser."""

from playwright.sync_api import expect


def test_moving_the_limit_changes_the_sentence_and_brings_a_card(visit):
    app = visit("size_limits?survey=Simulated+Lake+2024", width=1280, height=720).click_text("Presentation")
    expect(app.main).to_contain_text("With a minimum of 18 inches, anglers would keep about 25% fewer walleye")
    app.nudge(0, "ArrowLeft", 10)
    expect(app.main).to_contain_text("With a minimum of 13 inches, anglers would keep about 20% more walleye")
    for shown in (app.main.locator(".js-plotly-plot").first, app.main.get_by_test_id("stSlider").first):
        expect(shown).to_be_in_viewport(ratio=0.99)
    app.click("Today's rule")
    expect(app.page.get_by_role("slider", name="Today: minimum")).to_have_value("15")
    app.click("Today's rule").pick("kind of rule", "Proposal: harvest slot").go_to("Lake at a glance").click(
        "Size limit", "tab"
    )
    expect(app.main).to_contain_text("If only fish of 15 to 20 inches could be kept")
