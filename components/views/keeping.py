"""The server's half of surviving a reload; surface/scripts/keeping.js is the browser's."""

import contextlib
import json
from dataclasses import asdict
from typing import Any

from components.state.desk import Preferences
from components.state.study import OWN
from components.state.visit import Visit
from components.surface.commands import command
from components.views import controls, outcomes
from pocdcl.debugger import examples, saved_run, selection
from pocdcl.debugger.timeline import Job
from pocdcl.engine.settings import strategy_names
from pocdcl.errors import PocdclError
from pocdcl.formula.writer import to_dimacs
from pocdcl.teaching.lesson import parse_lesson


def record(visit: Visit) -> dict[str, Any]:
    study = visit.study
    return {
        "run": saved_run.describe(visit.desk.run),
        "formula": visit.desk.formula_id,
        "selected": visit.desk.selected,
        "preferences": asdict(visit.preferences),
        "compare": [visit.strategies, visit.compared_conflict],
        "lesson": [study.name, study.page, sorted(study.completed)],
        "own_lesson": study.lessons[OWN].source if OWN in study.lessons else "",
    }


@command
def send_formula(visit: Visit) -> None:
    text = to_dimacs(visit.desk.run.formula)
    formula = {"id": visit.desk.formula_id, "formula": text, "checksum": saved_run.checksum(text)}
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
        visit.desk.selected = kept["selected"]
    (left, right), conflict = kept["compare"]
    if left in strategy_names() and right in strategy_names():
        visit.strategies = left, right
    if conflict:
        yield from visit.compare.comparison.go_to(int(conflict))
    study, (name, page, completed) = visit.study, kept["lesson"]
    if kept["own_lesson"]:
        study.lessons[OWN] = parse_lesson(str(kept["own_lesson"]).encode())
    if page in range(len(study.lessons[name].pages)):
        study.name, study.page, study.desk = name, int(page), None
    study.completed = set(completed) & set(study.lessons)
