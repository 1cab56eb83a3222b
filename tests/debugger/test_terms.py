"""Each term in the narration has its entry in the glossary."""

from components.views.shared.glossary import help_sheets
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import Ref
from pocdcl.debugger.moment.terms import PREFIX
from tests.debugger.helpers import moments, run_of


def test_each_term_of_the_narration_leads_to_one_meaning():
    runs = [run_of("true-watch-needed", name) for name in ("po", "to", "dpll")]
    keys = {
        piece.key
        for run in (*runs, run_of("pigeonhole", preset="glucose"))
        for now in moments(run, "ticks")
        for piece in narrate(now)
        if isinstance(piece, Ref) and piece.key.startswith(PREFIX)
    }
    assert len(keys) >= 12
    assert {key: help_sheets().count(f'id="{key}"') for key in keys} == dict.fromkeys(keys, 1)
