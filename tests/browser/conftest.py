import os

import pytest

from scripts.browser import Visitor, chromium, find_chromium, serving


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None and not os.environ.get("CI"):
        pytest.skip("needs Chromium on PATH, or its path in CHROMIUM")
    assert find_chromium(), "CI must install Chromium"
    with chromium() as started:
        context = started.new_context()  # Its tabs share a cache, so they load faster.
        context.new_page()  # This keeps the window open, which takes a second to make.
        yield context


@pytest.fixture(scope="package")
def server(browser):
    with serving() as started:
        yield started
        assert "Traceback" not in started.log.read_text()


@pytest.fixture
def visit(browser, server):
    """Opens a path as a new visitor, who must meet no traceback, script error or outside host."""
    visitors = []

    def open_path(path="/", address=server.address, **options):
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1].open(path)

    yield open_path
    for visitor in visitors:
        assert visitor.faults == []
        assert visitor.page.get_by_test_id("stException").count() == 0
        if visitor.page.url.startswith(server.address):
            visitor.page.evaluate("localStorage.clear()")  # The next test starts without ticks.
        visitor.page.close()


@pytest.fixture
def newcomer(browser, server):
    """Opens tabs of one browser that has kept nothing."""
    context, visitors = browser.browser.new_context(), []

    def new_tab():
        visitors.append(Visitor(context, server.address))
        return visitors[-1]

    yield new_tab
    context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
