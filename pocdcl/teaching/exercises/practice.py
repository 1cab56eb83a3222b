"""Practice in the app: an exercise, or a conflict of the user's formula, put as a lesson."""

from dataclasses import replace

from pocdcl.debugger.moment.notation import level_name
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.script import Scenario, advance, heuristic_at
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import DETAIL, Event
from pocdcl.engine.settings import DEFAULT_LEARNING, title_of
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.teaching.exercises import generator, phrases
from pocdcl.teaching.exercises.exercise import Exercise, Stretch
from pocdcl.teaching.exercises.own_formula import heuristic_for
from pocdcl.teaching.lessons.lesson import Lesson, Page
from pocdcl.wording import listed

# How far to look for a conflict with several candidates, before any conflict will do.
CONFLICTS_AHEAD = 50
# The page shows every literal, as analysing and counting need, only of a short trail.
SHORT_TRAIL = 20
GRAPH = ("levels", "trail")


def numbered(number: int, topic: str = generator.DEFAULT_TOPIC) -> Lesson:
    exercise = generator.numbered(number, topic)
    if not exercise.settings.partial:
        pages = _of_run(exercise)
    elif exercise.with_watches:
        pages = _of_watches(exercise.first)
    else:
        pages = _of_choice(exercise)
    title = f"{generator.TOPICS[topic].label}: exercise {number}"
    return Lesson(title, tuple(pages), given=Scenario(exercise.formula, exercise.settings))


def _decisions(stretch: Stretch) -> str:
    if not stretch.decisions:
        return "The solver propagates."
    names = listed([phrases.literal(stretch.end, x) for x in stretch.decisions])
    order = ", in this order, and propagate after each" if stretch.decisions[1:] else ""
    return f"The solver will decide {names}{order}."


def _propagation(stretch: Stretch) -> Page:
    return Page(
        text=f"{_decisions(stretch)} Follow it, on paper if you like. Of several unit clauses "
        "take the first, and stop as soon as a clause is false.",
        show=("clauses", "trail") if stretch.start.assigned else ("clauses",),
        ask="implied",
        then=("conflict", "back"),
        reveal=("trail",),
        after="The trail now holds them, level by level, and {conflict} is false.",
    )


def _of_choice(exercise: Exercise) -> list[Page]:
    draw = Page(
        text="Now draw Δ. The graph shows which literals implied which, and at which level. "
        "Count only direct edges. The false clause implies nothing, so the arrows into the "
        "conflict add none. No true-watch edge arises here.",
        show=("implications",),
        ask="order",
        reveal=("levels",),
        after="Each edge of Δ stands for an implication that crosses from one level to another.",
    )
    counting = _counting(exercise.first.end, exercise.heuristic)
    return [_propagation(exercise.first), draw, _learnt(), _candidates(), *counting]


def _of_run(exercise: Exercise) -> list[Page]:
    pages = []
    for stretch in exercise.conflicts:
        target = replace(
            _target(),
            then=("step 2",),
            after="The learnt clause has joined the others, and implied its literal at {level}.",
        )
        pages += [_propagation(stretch), _learnt(), target]
    end = Page(
        text="Go on from here. If a decision is due, take the first unassigned variable of the "
        "alphabet, and make it true.",
        show=("clauses", "trail"),
        ask="outcome",
        then=("end",),
        after=f"The answer is {exercise.stretches[-1].end.result}, after {{conflicts}} conflicts.",
    )
    return [*pages, end]


def _of_watches(stretch: Stretch) -> list[Page]:
    """Return pages that ask about some of a stretch's checks, in order, and then its conflict."""
    pages, done = [], 0
    for tick, ask in _telling_checks(stretch).items():
        text = "The solver has come this far, and checks the clauses whose watch has turned false."
        do = (f"check {tick - done}",) if tick > done else ()
        # The next clause may be on a list that Watches has not come to yet.
        show = ("watches", "clauses", "trail")
        pages.append(Page(text=text, do=do, show=show, ask=ask, then=("check",)))
        done = tick + 1
    draw = Page(
        text="Now {conflict} is false. Draw Δ, with its true-watch edges and those of the "
        "implications. Count only direct edges. The false clause adds none.",
        do=("conflict", "back"),
        show=("implications", "clauses"),
        ask="order",
        reveal=("levels",),
    )
    without = phrases.levels(stretch.end, stretch.candidates_by_reasons)
    after = f"Without the true-watch edges, the candidates would be {without}."
    return [*pages, draw, _learnt(), replace(_candidates(), after=after)]


def _telling_checks(stretch: Stretch) -> dict[int, str]:
    """Map ticks to what to ask after them: about the first move of a watch, and each true watch."""
    engine, asks, has_moved = stretch.start.engine.copy(), dict[int, str](), False
    while engine.tick < stretch.found.tick - 1:
        tick, events = engine.tick, list[Event]()
        engine.run(Until(ticks=tick + 1), DETAIL, events.append)
        if any(event.get("cause") == "true-watch" for event in events):
            # With a single level below, there would be nothing to choose from.
            asks[tick] = "edges" if len(Snapshot(engine, ()).levels) > 3 else "watch"
        elif not has_moved and any(event.get("outcome") == "moved" for event in events):
            asks[tick], has_moved = "watch", True
    return asks


def conflict_after(scenario: Scenario, done: int) -> Job[int]:
    """Return a conflict to practise on after the first `done`.

    After the last comes the first again.
    """
    engine = Engine(scenario.formula, scenario.settings)
    yield from advance(engine, Until(conflicts=done + 1), scenario.script)
    if engine.finished:
        if done == 0:
            raise PocdclError(
                "The debugger's formula is solved without a conflict to analyse. "
                "Open another formula there, or take an exercise."
            )
        return (yield from conflict_after(scenario, 0))
    if scenario.settings.partial and len(Snapshot(engine, ()).candidates) == 1:
        until = Until(candidates=2, conflicts=done + CONFLICTS_AHEAD)
        yield from advance(engine, until, scenario.script)
    has_choice = len(Snapshot(engine, ()).candidates) > 1
    return engine.state.counters.conflicts if has_choice else done + 1


def at_conflict(scenario: Scenario, number: int) -> Job[Lesson]:
    settings = scenario.settings
    engine = Engine(scenario.formula, settings)
    yield from advance(engine, Until(conflicts=number), scenario.script)
    if engine.finished:
        raise PocdclError(f"The debugger's formula has no conflict {number:,} to analyse.")
    now = Snapshot(engine, ())
    heuristic = heuristic_for(heuristic_at(scenario.script, now.tick, settings))
    if not settings.learns:
        pages = [
            Page(text="The clause {conflict} is false.", show=("implications", "trail"), ask="flip")
        ]
    elif not settings.partial:
        pages = [_target()]
    elif now.assigned > SHORT_TRAIL:
        pages = [
            _candidates(),
            replace(_deleted(now, now.picks[heuristic]), reveal=("candidates",)),
        ]
    else:
        pages = [_candidates(), *_counting(now, heuristic)]
    arrive: tuple[str, ...] = (f"conflict {number}",)
    # The picture shows no minimising, and the question's reasons are those of the first UIP.
    is_plain = settings.learning == DEFAULT_LEARNING and not settings.parameters.minimize
    if settings.learns and is_plain and now.assigned <= SHORT_TRAIL:
        pages.insert(0, _learnt())
    if pages[0].ask in ("learnt", "flip"):
        arrive += ("back",)
    pages[0] = replace(pages[0], do=arrive)
    return Lesson(f"Conflict {number:,}", tuple(pages), given=scenario)


def _learnt() -> Page:
    return Page(
        text="Every literal of {conflict} is false. Resolve on the newest literal of {level} "
        "until only one literal of that level is left.",
        show=("implications",),
        ask="learnt",
        then=("step",),
        after="The learnt clause is {learnt}. It negates the literals that reach across the cut.",
    )


def _candidates() -> Page:
    text = "The solver has learnt {learnt}. Where can it backtrack to?"
    return Page(text=text, show=GRAPH, ask="candidates")


def _target() -> Page:
    text = "The solver has learnt {learnt}. It jumps back as far as that clause stays unit."
    return Page(text=text, show=("implications", "trail"), ask="target")


def _deleted(now: Snapshot, level: int) -> Page:
    text = f"Suppose that the solver backtracks to {level_name(now, level)}. What does that cost?"
    return Page(text=text, show=GRAPH, ask=f"deleted {level}")


def _counting(now: Snapshot, heuristic: str) -> list[Page]:
    """Return pages on what a backtrack deletes, the heuristic's pick, and CDCL's backjump."""
    picked = next(c for c in now.candidates if c.level == now.picks[heuristic])
    pick = Page(
        text="The learnt clause is {learnt}, and its candidates are {candidates}. "
        f"Choose one as the strategy “{title_of(heuristic)}” does.",
        show=GRAPH,
        ask=f"pick {heuristic}",
    )
    compare = Page(
        text=f"The backtrack to L{picked.level} undoes {picked.undos} of the trail's literals. "
        "Compare that with CDCL, which knows only the trail and the learnt clause {learnt}.",
        show=GRAPH,
        ask="backjump",
        reveal=("candidates",),
    )
    if len(now.candidates) == 1:
        return [_deleted(now, picked.level), compare]
    # Of another candidate, and first, since the reasons for the pick say what each one deletes.
    other = max((c for c in now.candidates if c != picked), key=lambda c: c.undos)
    return [_deleted(now, other.level), pick, compare]
