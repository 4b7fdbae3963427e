"""What a user waits for, timed inside Chromium."""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.common import HEADER, against, agency_file, fish_file
from tests.browser import driver

_MOVES = 21
_STARTS = 5
# Resolves with the milliseconds from the next release of the mouse until the metric changes, and until every chart has.
_WATCH = """() => {
    const metric = () => document.querySelector('[data-testid=stMetric]')?.innerText;
    const charts = () => [...document.querySelectorAll('.js-plotly-plot')].filter(plot => plot.querySelector('.point'));
    const drawn = () => charts().map(plot => JSON.stringify([plot.layout.meta, plot.layout.shapes]));
    const before = {metric: metric(), drawn: drawn()};
    window.timing = new Promise(done => addEventListener('pointerup', () => {
        const start = performance.now();
        let changed;
        const observer = new MutationObserver(() => {
            if (!changed && metric() !== before.metric) changed = performance.now() - start;
            const now = drawn();
            if (changed && now.length === before.drawn.length && now.every((each, i) => each !== before.drawn[i])) {
                observer.disconnect();
                done([changed, performance.now() - start]);
            }
        });
        observer.observe(document.body, {subtree: true, childList: true, characterData: true});
    }, {once: true, capture: true}));
}"""
_RANKED = """() => [...document.querySelectorAll('.js-plotly-plot')].some(
    plot => plot.layout?.meta?.startsWith('Annual mortality:') && plot.querySelector('.point'))"""


def report() -> Iterator[str]:
    if driver.CHROMIUM is None:
        yield "Chromium is missing, so nothing was measured."
        return
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as name:
        browser, folder = driver.launch(playwright), Path(name)
        shutil.copy(Path(__file__).with_name("bare_app.py"), folder)
        yield HEADER
        yield from _sliders(browser, folder)
        ours, bare, charted = _cold_starts(browser, folder)
        yield against("Cold start to first chart", "the bare app, to its metric", ours, bare)
        yield against("Cold start to first chart", "the bare app with one Plotly chart, to that", ours, charted)
        many, few = (
            _compare(browser, fish_file(folder / "lakes.csv", 400 * lakes * 5, lakes, 5)) for lakes in (100, 1)
        )
        yield against("Compare lakes with 500 lake-years, after changing one age range", "five lake-years", many, few)
        many, few = _first_comparisons(browser, agency_file(folder / "agency.csv", 450))
        yield against("Compare lakes with 450 surveys, to its first chart", "the bundled lakes", many, few)


def _bare(folder: Path, *more: str) -> Any:
    """Streamlit as it comes, but for the two settings that keep it off the network."""
    flags = ("--browser.gatherUsageStats=false", "--server.address=localhost", *more)
    return driver.server(sys.executable, "-m", "streamlit", "run", "bare_app.py", *flags, "--server.port", cwd=folder)


def _drag(app: Any, move: int) -> None:
    """Take hold of the slider's upper thumb, and move it an age or two without letting go."""
    box = app.main.get_by_role("slider").nth(1).locator("xpath=../..").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + (80 if move % 2 else -80), y, steps=2)


def _slider_times(browser: Any, address: str, path: str) -> tuple[float, float]:
    app = driver.App(browser, address)
    app.page.goto(f"{address}/{path}")
    app.metric().wait_for()
    times = []
    for move in range(_MOVES):
        app.settle()
        _drag(app, move)
        app.page.evaluate(_WATCH)
        app.page.mouse.up()
        times.append(app.page.evaluate("window.timing"))
    app.page.context.close()
    metric, charts = (statistics.median(each) / 1000 for each in zip(*times, strict=True))
    return metric, charts


def _sliders(browser: Any, folder: Path) -> Iterator[str]:
    with _bare(folder) as (address, _):
        bare, _ = _slider_times(browser, address, "")
    with _bare(folder, "--runner.postScriptGC=false") as (address, _):
        tuned, _ = _slider_times(browser, address, "")
    with driver.dashboard() as (address, _):
        metric, charts = _slider_times(browser, address, "catch_curve")
    with driver.dashboard(fish_file(folder / "million.csv", 1_000_000)) as (address, _):
        loaded, _ = _slider_times(browser, address, "catch_curve")
    yield against("Age slider to new mortality", "an app with one slider and one metric", metric, bare)
    yield against("Age slider to both charts redrawn", "the same", charts, bare)
    yield against("Age slider to new mortality", "that app without its collection after each run", metric, tuned)
    yield against("Age slider to new mortality, with a million fish", "the bundled lakes", loaded, metric)


def _cold_starts(browser: Any, folder: Path) -> list[float]:
    def timed(server: Any, sign: str, query: str = "") -> float:
        page, start = browser.new_context().new_page(), time.perf_counter()
        with server as (address, _):
            page.goto(address + query, wait_until="commit")
            page.wait_for_function("sign => document.querySelector(sign)", arg=sign, polling=20)
            seconds = time.perf_counter() - start
        page.context.close()
        return seconds

    chart, metric = ".js-plotly-plot .point", "[data-testid=stMetricValue]"
    starts = [
        (timed(driver.dashboard(), chart), timed(_bare(folder), metric), timed(_bare(folder), chart, "?chart=1"))
        for _ in range(_STARTS)
    ]
    return [statistics.median(each) for each in zip(*starts, strict=True)]


def _compare(browser: Any, file: Path) -> float:
    with driver.dashboard(file) as (address, _):
        app, times = driver.App(browser, address), []
        app.page.set_default_timeout(120_000)
        app.open("compare_lakes")
        for key in ("ArrowLeft", "ArrowRight") * 3:
            app.go_to("Catch curve").nudge(1, key)
            times.append(_to_ranking(app))
        app.page.context.close()
    return statistics.median(times)


def _to_ranking(app: Any) -> float:
    start = time.perf_counter()
    app.sidebar.get_by_role("link", name="Compare lakes").click()
    app.page.wait_for_function(_RANKED, polling=20)
    seconds = time.perf_counter() - start
    app.settle()
    return seconds


def _first_comparisons(browser: Any, file: Path) -> list[float]:
    """Each on a new server, from a page that has loaded Plotly and worked out no other lake."""

    def timed(*files: Path) -> float:
        with driver.dashboard(*files) as (address, _):
            app = driver.App(browser, address).open("age_and_growth")
            seconds = _to_ranking(app)
            app.page.context.close()
        return seconds

    return [statistics.median(each) for each in zip(*((timed(file), timed()) for _ in range(_STARTS)), strict=True)]
