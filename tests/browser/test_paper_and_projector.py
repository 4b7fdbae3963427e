"""What only a browser can measure: printed pages, the fold, and the room around a chart's words."""

import re

import pytest
from playwright.sync_api import expect

from fishstats.report import glance
from fishstats.report.document import build_report
from fishstats.report.handout import handout_html
from fishstats.survey.units import UNITS
from tests.support import BLACK

GAPS_TO_TITLES = """plots => plots.flatMap(plot => ['x', 'y'].flatMap(axis => {
    const title = plot.querySelector(`.${axis}title`)?.getBoundingClientRect();
    const ticks = [...plot.querySelectorAll(`.${axis}tick text`)].map(tick => tick.getBoundingClientRect());
    return title ? ticks.map(tick => axis == 'x' ? title.top - tick.bottom : tick.left - title.right) : [];
}))"""


@pytest.fixture
def tab(browser):
    with browser.new_context(offline=True) as context:
        yield context.new_page()


def sheets(tab, paper):
    return len(re.findall(rb"/Type /Page\b", tab.pdf(format=paper)))


@pytest.mark.parametrize("cards", [8, 15])
def test_the_handout_is_one_page_however_many_answers_it_has(tab, michigan, monkeypatch, cards):
    answers = list(glance.answers(michigan, michigan.stock(BLACK), UNITS["in"]))
    monkeypatch.setattr(glance, "answers", lambda *_: (3 * answers)[:cards])
    tab.set_content(handout_html(michigan, michigan.stock(BLACK), UNITS["in"]))
    assert sheets(tab, "Letter") == sheets(tab, "A4") == 1
    last, footer = (tab.locator(name).last.bounding_box() for name in ("section", "footer"))
    assert last["y"] + last["height"] <= footer["y"]
    assert tab.locator(".js-plotly-plot").count() >= 8


def test_a_report_on_three_species_prints_on_under_twenty_pages(tab, michigan):
    tab.set_content(build_report(michigan, michigan.lake_years[BLACK[:2]], UNITS["in"]).html())
    assert 10 < sheets(tab, "Letter") < 20


def test_axis_titles_are_clear_of_tick_labels_and_a_projectors_warning_is_in_view(visit):
    app = visit("catch_curve?survey=Black+Lake+2005", width=1280, height=720)
    expect(app.main.locator(".ytitle")).to_have_count(2)
    assert min(app.main.locator(".js-plotly-plot").evaluate_all(GAPS_TO_TITLES)) >= 4
    app.click_text("Presentation")
    warning = app.main.get_by_test_id("stAlertContentWarning")
    expect(warning).to_be_in_viewport(ratio=1)
    title = app.main.locator(".xtitle").first
    app.wait_until(lambda: title.bounding_box()["y"] + title.bounding_box()["height"] <= warning.bounding_box()["y"])


def test_the_report_page_shows_the_report_and_a_download_has_the_last_words_typed(visit):
    app = visit("report?survey=Simulated+Lake+2024")
    shown = app.main.frame_locator("iframe")
    shown.get_by_role("link", name="Methods").click()
    expect(shown.get_by_role("heading", name="Methods")).to_be_in_viewport()
    app.main.get_by_role("textbox", name="Your paragraphs").fill("Nets were <b>set</b> at dusk.")
    assert b"Nets were &lt;b&gt;set&lt;/b&gt; at dusk." in app.download("Download the report")
    expect(shown.get_by_text("Nets were <b>set</b> at dusk.")).to_be_attached()
    assert b"Simulated Lake 2024 at a glance" in app.go_to("Lake at a glance").download("handout")
