"""The first point at which two runs of one formula part ways, and why they do."""

from collections import deque
from dataclasses import dataclass

from pocdcl.debugger.moment.notation import Text, level_list, level_ref, literal_ref, name_of, say
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import TRACE, Event
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import BACKTRACKED, DECIDED
from pocdcl.teaching.questions.choice_questions import RULES

# Until they differ in one of these, two runs also imply and learn the same.
MOVES = {"decide": DECIDED, "backtrack": BACKTRACKED}


@dataclass(frozen=True)
class Difference:
    ticks: list[int]
    why: Text


def first_difference(left: Run, right: Run) -> Job[Difference | None]:
    runs, pacers = (left, right), (Pacer(), Pacer())
    engines = [run.timeline.checkpoints.start.copy() for run in runs]
    ahead: list[deque[Event]] = [deque(), deque()]
    conflicts = decisions = 0
    while True:
        for engine, pacer, events in zip(engines, pacers, ahead, strict=True):
            while not events and not engine.finished:
                fresh: list[Event] = []
                pacer.run(engine, Until(), TRACE, fresh.append)
                events += (event for event in fresh if event["event"] in MOVES)
                yield f"no difference up to conflict {conflicts:,}"
        if not all(ahead):
            return None
        pair = ahead[0].popleft(), ahead[1].popleft()
        if pair[0] != pair[1]:
            break
        decisions = 0 if pair[0]["event"] == "backtrack" else decisions + 1
        conflicts += pair[0]["event"] == "backtrack"

    ticks = []
    for run, event in zip(runs, pair, strict=True):
        yield from run.to_conflict(conflicts, ticks_after=1)
        engine = run.snapshot.engine.copy()
        for move in [DECIDED] * decisions + [MOVES[event["event"]]]:
            yield from run.timeline.run(run.branch, engine, Until(moves=(move,)))
        ticks.append(engine.tick)
    return Difference(ticks, _why(runs, pair, conflicts + 1))


def _why(runs: tuple[Run, Run], pair: tuple[Event, Event], conflict: int) -> Text:
    sides = sorted(zip(runs, pair, strict=True), key=lambda side: side[0].settings.partial)
    (one, first), (other, second) = ((run.settings, event) for run, event in sides)
    formula = runs[0].formula
    if first["event"] == second["event"] == "decide":
        literals = [literal_ref(formula, event["literal"]) for event in (first, second)]
        text = say(
            "{} decides {}, {} decides {}", name_of(one), literals[0], name_of(other), literals[1]
        )
        if first["literal"] == -second["literal"]:
            saver = one if one.saves_phases else other
            return say("{}: only {} repeats the value the variable had last.", text, name_of(saver))
        return say("{}: their variable activities have drifted apart.", text)
    if first["event"] != second["event"]:
        return ["One run decides where the other meets a conflict, as their watches differ."]
    if first["level"] != second["level"]:
        return say(
            "At conflict {}, {} goes back to {}, as it takes {}. {} takes {}, {}.",
            conflict,
            *(name_of(one), level_ref(first["level"]), _motive(one)),
            *(name_of(other), _motive(other), level_ref(second["level"])),
        )
    kept = sorted(set(first["deleted"]) ^ set(second["deleted"]))
    return say(
        "At conflict {} both go back to {}. {} deletes all that came later; {} keeps {}, "
        "for nothing there depends on {}.",
        *(conflict, level_ref(first["level"]), name_of(one), name_of(other)),
        *(level_list(kept), level_ref(first["level"])),
    )


def _motive(settings: Settings) -> str:
    if not settings.partial:
        return "the latest level of the learnt clause"
    rule = RULES.get(settings.strategy)
    return rule.wants if rule else "its own pick"
