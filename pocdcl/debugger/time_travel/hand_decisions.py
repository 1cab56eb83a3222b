"""What another strategy can follow of a branch: the decisions and the picks by hand."""

from dataclasses import replace

from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario, Script
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import TRACE, Event
from pocdcl.engine.driving.waiting_clauses import waiting_clauses
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job

MAX_DECISIONS = 100_000


def up_to_last_decision(run: Run) -> Script:
    """Return the part of the open branch's script that `settings_with_hand_decisions` reads."""
    acts = run.branch.script
    ticks = [act.tick for act in acts if act.kind == "decide"]
    return script.before(acts, ticks[-1] + 1) if ticks else ()


def settings_with_hand_decisions(run: Run) -> Job[Settings]:
    """Return settings that list every decision up to the last made by hand, then those that wait.

    The solver's own decisions are listed too, so that each of the user's keeps its turn.
    """
    acts = up_to_last_decision(run)
    if not acts:
        return run.settings
    made: list[int] = []

    def note(event: Event) -> None:
        if event["event"] == "decide":
            made.append(event["literal"])
        if len(made) > MAX_DECISIONS:
            raise PocdclError(
                f"A decision by hand can be followed only among the first {MAX_DECISIONS:,}."
            )

    engine = run.timeline.checkpoints.start.copy()
    yield from script.advance(engine, Until(ticks=acts[-1].tick + 1), acts, TRACE, note)
    scripted = readout.scripted_decisions(engine.state)
    waiting = [entry.literal for entry in scripted if entry.outcome == "waiting"]
    return replace(run.settings, decisions=(*made, *waiting))


def with_hand_propagations(own: Scenario, other: Scenario) -> Job[Scenario]:
    """Let `other` take the clauses and pure literals picked in `own`, while their trails agree.

    Until two runs part they go tick for tick, and after that a pick means nothing to the other. A
    partial order takes no pure literal, so it parts at the first.
    """
    picked = own.picks
    if not picked:
        return other
    leader, follower = (Engine(each.formula, each.settings) for each in (own, other))
    followed: Script = ()
    for act in picked:
        yield from script.advance(leader, Until(ticks=act.tick), own.script)
        yield from script.advance(follower, Until(ticks=act.tick), followed)
        trails = [readout.trail_literals(engine.state) for engine in (leader, follower)]
        legal = follower.pure_literals if act.kind == "pure" else waiting_clauses(follower.state)
        if trails[0] != trails[1] or act.value not in legal:
            break
        followed += (act,)
    return replace(other, script=followed)
