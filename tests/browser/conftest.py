import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import driver


@pytest.fixture(scope="session")
def browser():
    if driver.CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Browser tests need Chromium on the PATH.")
    with sync_playwright() as playwright:
        # No page lives long enough to repay the optimising compilers.
        yield driver.launch(playwright, "--js-flags=--no-turbofan --no-maglev --min-semi-space-size=64")


@pytest.fixture(scope="session")
def servers_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("kept")


@pytest.fixture(scope="session")
def address(browser, servers_folder):
    with driver.dashboard(data=servers_folder) as (address, _):
        yield address


@pytest.fixture(scope="session")
def idle_tabs():
    """A tab that has run the dashboard's scripts loads them again in half the time."""
    return []


@pytest.fixture
def visit(browser, address, servers_folder, idle_tabs):
    """Open a page as a new visitor."""
    apps = []
    shutil.rmtree(servers_folder, ignore_errors=True)  # or they would be offered the last test's work

    def open_page(path="", width=1366, height=768):
        apps.append(idle_tabs.pop() if idle_tabs else driver.App(browser, address))
        apps[-1].page.set_viewport_size({"width": width, "height": height})
        return apps[-1].open(path)

    yield open_page
    for app in apps:
        assert [url for url in app.requests if not url.startswith((address, "data:", "blob:"))] == []
        app.page.goto(f"{address}/_stcore/health")
        app.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        app.page.context.clear_cookies()
        idle_tabs.append(app)
