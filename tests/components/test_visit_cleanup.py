"""A visit is freed once its browser has been gone for a while, and only then."""

import weakref
from types import SimpleNamespace

import pytest

from components import visit_cleanup
from components.state.visit import Visit


@pytest.mark.parametrize("returns", [False, True])
def test_a_visit_is_cleared_unless_its_browser_returns(monkeypatch, returns):
    server = SimpleNamespace(is_active_session=lambda session: returns)
    runtime = SimpleNamespace(exists=lambda: True, get_instance=lambda: server)
    monkeypatch.setattr(visit_cleanup, "runtime", runtime)
    monkeypatch.setattr(visit_cleanup.st, "get_option", lambda name: 60)
    visit = Visit()
    run = weakref.ref(visit.debugger.run)
    visit_cleanup._count_down(("session", visit))
    visit_cleanup._connection.__wrapped__("session", visit)  # A rerun that was under way.
    countdown = visit_cleanup._timers["session"]
    countdown.cancel()
    countdown.function()
    if not returns:
        visit_cleanup._timers["release"].join()
    assert (run() is not None) == returns
    assert "session" not in visit_cleanup._timers
