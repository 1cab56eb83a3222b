import weakref

import pytest

from components import visit_cleanup
from components.state.visit import Visit


@pytest.mark.parametrize("returns", [False, True])
def test_a_visit_is_freed_unless_its_browser_returns(returns, monkeypatch):
    monkeypatch.setattr(visit_cleanup.st, "get_option", lambda name: 60 if returns else 0.2)
    visit = Visit()
    run, first_id = weakref.ref(visit.debugger.run), visit.id
    visit_cleanup._count_down(visit)
    countdown = visit_cleanup._countdowns[visit.id]
    if returns:
        visit_cleanup._connection.__wrapped__(visit.id, visit)
    countdown.join()
    assert (run() is not None, visit.id == first_id) == (returns, returns)
    assert not visit_cleanup._countdowns
