import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import driver


@pytest.fixture(scope="module")
def browser():
    if driver.CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Browser tests need Chromium on the PATH.")
    with sync_playwright() as playwright:
        yield driver.launch(playwright)


@pytest.fixture(scope="module")
def servers_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("kept")


@pytest.fixture(scope="module")
def address(browser, servers_folder):
    with driver.dashboard(data=servers_folder) as (address, _):
        yield address


@pytest.fixture
def visit(browser, address, servers_folder):
    """Open a page as a new visitor."""
    apps = []
    shutil.rmtree(servers_folder, ignore_errors=True)  # or they would be offered the last test's work

    def open_page(path="", **options):
        apps.append(driver.App(browser, address, **options))
        return apps[-1].open(path)

    yield open_page
    for app in apps:
        assert [url for url in app.requests if not url.startswith((address, "data:", "blob:"))] == []
        app.page.context.close()
