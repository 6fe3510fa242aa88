import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM_FLAGS, Visitor, server
from tests.shared import program


@pytest.fixture(scope="session")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="session")
def url(browser):
    with server() as (address, _):
        yield address


@pytest.fixture
def visitor(browser, url):
    """Afterwards, checks that nothing was fetched from anywhere else."""
    person = Visitor(browser, url)
    yield person
    person.context.close()
    assert [request for request in person.requests if not request.startswith((url, "data:", "blob:"))] == []
