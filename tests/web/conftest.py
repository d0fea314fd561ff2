import importlib.util
import shutil
import threading

import pytest

from fieldkit.api.store import open_store
from fieldkit.web.server import listening
from tests.support import require
from tests.web.support import TOKEN, client_of

QUIET = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
SCREENS = {
    "laptop": {"viewport": {"width": 1366, "height": 768}},
    "phone": {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True},
}


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    """Copying one is much quicker than making one."""
    path = tmp_path_factory.mktemp("empty") / "store.sqlite"
    open_store(path).close()
    return path


@pytest.fixture
def store(empty_store, tmp_path):
    with open_store(shutil.copy(empty_store, tmp_path)) as opened:
        yield opened


@pytest.fixture
def client(store, tmp_path):
    """A browser on the server's own machine, with no socket."""
    return client_of(store, tmp_path)


@pytest.fixture
def server(store):
    """A real server on loopback: `server.url`, `server.site`."""
    with listening(store, TOKEN) as running:
        thread = threading.Thread(target=running.run, daemon=True)
        thread.start()
        yield running
        running.stop()
        thread.join(10)
        assert not thread.is_alive()


@pytest.fixture(scope="session")
def browser():
    names = ("chromium-headless-shell", "chromium", "chromium-browser")  # the first is much the quickest
    program = next(filter(None, map(shutil.which, names)), None)
    require(program and importlib.util.find_spec("playwright"), "Chromium with Playwright")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def visit(browser, server):
    """Opens a page. A script's error, anything that the policy blocks, or a request to another host fails the test."""
    faults, contexts = [], []

    def opened(path, **options):
        contexts.append(browser.new_context(base_url=server.url, **{"locale": "en"} | options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        page.on("request", lambda sent: sent.url.startswith((server.url, "data:")) or faults.append(sent.url))
        page.goto(path)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(params=SCREENS)
def page(request, visit):
    """The home page of an empty store in Spanish: once on a laptop, and once on a phone."""
    return visit("/", locale="es-MX", **SCREENS[request.param])
