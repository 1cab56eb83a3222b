"""The server's half of surviving a reload; surface/scripts/browser_storage.js is the browser's."""

import contextlib
import json
from dataclasses import asdict
from typing import Any

from components.state.learn import OWN
from components.state.page import Preferences
from components.state.visit import Visit
from components.surface.commands import command
from components.views.debugger import controls
from components.views.shared import outcomes
from pocdcl.debugger.files import examples, saved_run
from pocdcl.debugger.moment import selection
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.engine.settings import strategy_names
from pocdcl.errors import PocdclError
from pocdcl.formula.writer import to_dimacs
from pocdcl.teaching.lessons.lesson import parse_lesson


def record(visit: Visit) -> dict[str, Any]:
    learn = visit.learn
    return {
        "run": saved_run.describe(visit.debugger.run),
        "formula": visit.debugger.formula_id,
        "selected": visit.debugger.selected,
        "preferences": asdict(visit.preferences),
        "compare": [visit.strategies, visit.compared_conflict],
        "lesson": [learn.name, learn.page, sorted(learn.completed)],
        "own_lesson": learn.lessons[OWN].source if OWN in learn.lessons else "",
    }


@command
def send_formula(visit: Visit) -> None:
    text = to_dimacs(visit.debugger.run.formula)
    formula = {
        "id": visit.debugger.formula_id,
        "formula": text,
        "checksum": saved_run.checksum(text),
    }
    visit.outbox.append({"formula": formula})


@command
def set_aside(visit: Visit, text: str) -> None:
    """A link has taken the place of the browser's run, which can still be reopened."""
    kept = json.loads(text)
    has_moved = any(branch["reached"] for branch in kept["run"]["branches"])
    if kept.get("formula") and (has_moved or kept["run"]["title"] not in examples.catalog()):
        visit.previous, visit.sidebar_is_stale = {**kept["run"], **kept["formula"]}, True


@command
def restore(visit: Visit, text: str) -> Job[None]:
    kept = json.loads(text)
    if not kept.get("formula"):
        raise PocdclError("This browser no longer holds the last run's formula.")
    run = yield from saved_run.from_record({**kept["run"], **kept["formula"]})
    visit.open(run)
    visit.previous, visit.sidebar_is_stale = None, True
    # The run is whole by now. The rest is a convenience, and may be another version's.
    with contextlib.suppress(KeyError, TypeError, ValueError):
        yield from _restore_views(visit, kept)


def _restore_views(visit: Visit, kept: dict[str, Any]) -> Job[None]:
    preferences = Preferences(**kept["preferences"])
    if (
        preferences.grain in controls.GRAINS
        and preferences.speed in controls.SPEEDS
        and preferences.budget in outcomes.BUDGETS
        and isinstance(preferences.tab, str)
    ):
        vars(visit.preferences).update(vars(preferences))
    if selection.is_key(kept["selected"]):
        visit.debugger.selected = kept["selected"]
    (left, right), conflict = kept["compare"]
    if left in strategy_names() and right in strategy_names():
        visit.strategies = left, right
    if conflict:
        yield from visit.compare.comparison.go_to(int(conflict))
    learn, (name, page, completed) = visit.learn, kept["lesson"]
    if kept["own_lesson"]:
        learn.lessons[OWN] = parse_lesson(str(kept["own_lesson"]).encode())
    if page in range(len(learn.lessons[name].pages)):
        learn.name, learn.page, learn.shown = name, int(page), None
    learn.completed = set(completed) & set(learn.lessons)
