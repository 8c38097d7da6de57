"""A real server and a real Chromium, which can reach nothing but loopback."""

import os

import pytest

from solver.store.database import DayStore
from solver.store.stored_form import stored
from tests.browser.server import OFFLINE, Server, installed_chromium
from tests.server.serving import served

PATIENCE_MS = 120_000


def _unavailable(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def chromium():
    try:
        from playwright.sync_api import Error, expect, sync_playwright
    except ImportError:
        _unavailable("Browser tests need playwright.")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=installed_chromium(), args=OFFLINE)
        except Error as error:
            _unavailable(f"Browser tests need Chromium: {error.message.splitlines()[0]}")
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    """One server for all tests. They share its saved days."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def new_browser(chromium, request):
    """Opens the dashboard as one more person would, with cookies of their own."""
    from tests.browser.dashboard import Dashboard

    contexts = []

    def open_dashboard(path="", on=None, **options):
        context = chromium.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce", **options)
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        return Dashboard(context.new_page(), (on or request.getfixturevalue("server")).url).open(path)

    yield open_dashboard
    for context in contexts:
        context.close()


@pytest.fixture
def open_work(new_browser, server):
    """Saves a day's work, and opens it on a page."""

    def open_saved(work, page="plan", name="Monday"):
        return new_browser(f"{page}?day={DayStore(server.data_folder).add(name, stored(work)).id}")

    return open_saved


@pytest.fixture
def dashboard(new_browser):
    return new_browser()


@pytest.fixture
def site(chromium):
    """A drivers' server, as on an office's Wi-Fi: with no HTTPS."""
    from tests.browser.phone import under_plain_name

    with served() as client:
        yield under_plain_name(client.url)


@pytest.fixture
def phone(chromium):
    from tests.browser.phone import new_phone

    with new_phone(chromium) as phone:
        yield phone
