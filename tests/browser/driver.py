"""Starting the real app and driving it in Chromium. The browser tests and the benchmark share this."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
# The headless shell is the same engine with no window to draw, and takes a third less time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, BROWSERS)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE = 30_000

expect.set_options(timeout=PATIENCE)


@contextlib.contextmanager
def server(*command, cwd=ROOT, environment=None, port=None, data=None):
    """Run a command whose last word is its option for the port. Yields its address and process.

    Work is kept in `data`, or in a folder that goes with the server: never in the real data folder.
    """
    if port is None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        variables = {"STREAMLIT_SERVER_HEADLESS": "true", "FISHSTATS_DATA_DIR": str(data or folder)}
        variables = os.environ | variables | (environment or {})
        process = subprocess.Popen([*map(str, command), str(port)], cwd=cwd, env=variables, stdout=subprocess.DEVNULL)
        try:
            _wait_for(f"http://localhost:{port}", process)
            yield f"http://localhost:{port}", process
        finally:
            process.kill()
            process.wait()


def dashboard(*arguments, **options):
    return server(sys.executable, "-m", "fishstats", *arguments, "--port", **options)


def _wait_for(address, process):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(3000):
        assert process.poll() is None, "the server stopped"
        with contextlib.suppress(OSError):
            direct.open(f"{address}/_stcore/health", timeout=2).close()
            return
        time.sleep(0.02)
    raise TimeoutError(f"{address} did not start")


def launch(playwright, *flags):
    return playwright.chromium.launch(executable_path=CHROMIUM, args=[*QUIET, "--disable-gpu", *flags])


class App:
    """One visitor's tab."""

    def __init__(self, browser, address, width=1366, height=768, context=None, **options):
        """With another App's `page.context`, this is a second tab of the same browser."""
        self.address = address
        self.page = (context or browser.new_context(viewport={"width": width, "height": height}, **options)).new_page()
        self.page.set_default_timeout(PATIENCE)
        self.requests = []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.main, self.sidebar = self.page.get_by_test_id("stMain"), self.page.get_by_test_id("stSidebar")

    def reload(self):
        return self.open(self.page.url.removeprefix(f"{self.address}/"))

    def open(self, path=""):
        self.page.goto(f"{self.address}/{path}")
        self.page.locator("h1, [data-testid=stException]").first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until the script has stayed finished for a moment, and fail if it raised."""
        self.page.evaluate(
            """() => new Promise(done => {
                let calm = 0;
                const timer = setInterval(() => {
                    const busy = document.querySelector(
                        '[data-stale=true], [data-testid=stSkeleton], .stApp:not([data-test-script-state=notRunning])');
                    calm = busy ? 0 : calm + 1;
                    if (calm > 7) { clearInterval(timer); done(); }
                }, 50);
            })"""
        )
        errors = self.page.get_by_test_id("stException")
        assert not errors.count(), errors.first.inner_text()
        return self

    def wait_until(self, holds):
        for _ in range(PATIENCE // 100):
            if holds():
                return
            self.page.wait_for_timeout(100)
        raise TimeoutError("it never came about")

    def go_to(self, title):
        self.sidebar.get_by_role("link", name=title).click()
        expect(self.main.locator("h1")).to_contain_text(title)
        return self.settle()

    def upload(self, name, data):
        contents = data.encode() if isinstance(data, str) else data
        self.page.locator("input[type=file]").set_input_files(
            {"name": name, "mimeType": "text/plain", "buffer": contents}
        )
        expect(self.main).to_contain_text(name.rpartition(".")[0][:3])
        return self.settle()

    def pick(self, label, option):
        if label == "Survey":
            lake, _, year = option.rpartition(" ")
            return self.pick("Lake", lake).pick("Year", year)
        box = (self.sidebar if label in ("Lake", "Year") else self.page).get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=re.compile(f"^{re.escape(option).replace('/', '.')}( · .*)?$")).click()
        return self.settle()

    def click(self, text, role="button"):
        self.page.get_by_role(role, name=text).first.click()
        return self.settle()

    def click_text(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        return self.settle()

    def nudge(self, thumb, key, times=1):
        """Move a slider's thumb with the keyboard."""
        for _ in range(times):
            self.main.get_by_role("slider").nth(thumb).press(key)
        self.page.wait_for_timeout(300)  # a slider waits this long for further keys
        return self.settle()

    def click_point(self, chart, x, y):
        """Click a chart at data coordinates."""
        plot = self.main.locator(".js-plotly-plot").nth(chart)
        plot.scroll_into_view_if_needed()
        left, top = plot.evaluate(
            """(plot, [x, y]) => {
                const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
                return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
            }""",
            [x, y],
        )
        self.page.mouse.move(left - 2, top)
        self.page.wait_for_timeout(150)
        self.page.mouse.click(left, top)
        self.page.wait_for_timeout(300)
        return self.settle()

    def download(self, label):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=label).first.click()
        return Path(started.value.path()).read_bytes()

    def metric(self, position=0):
        return self.main.get_by_test_id("stMetricValue").nth(position)
