"""The editor's fields: how they show a run, and how they are read into a new one."""

import contextlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from pocdcl.debugger.files import examples, named_text
from pocdcl.debugger.files.new_runs import MAX_TITLE
from pocdcl.debugger.files.opening import open_formula
from pocdcl.debugger.moment.notation import clause_name
from pocdcl.debugger.time_travel.run import Run, Source
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings
from pocdcl.errors import NotCnfError, PocdclError
from pocdcl.formula.cnf import Formula, clause_of, flat
from pocdcl.formula.limits import MAX_EDITABLE
from pocdcl.formula.messages import place_of
from pocdcl.formula.typed_decisions import TypedDecisions, read_decisions
from pocdcl.formula.typed_literals import order_of_names, parse_literals, write_literals
from pocdcl.formula.writer import to_dimacs

FIRST_VALUES = {"": None, "true": True, "false": False}
UNTITLED, EDITED = "Your formula", " (edited)"
READ_ANEW = (
    "The open run has other clauses, since an earlier release read this text differently. "
    "Load starts a run on the clauses shown here."
)
COMPARED_CLAUSES = 200
_HELPER = re.compile(r"(t|h|aux|helper[0-9]+h)[0-9]+")
_DIMACS_HEADER = re.compile(r"^[ \t]*p[ \t]+cnf\b", re.IGNORECASE | re.MULTILINE)
TRIAL_TICKS, TRIAL_SLICE, MAX_TRIAL_SIZE = 20_000, 200, 300_000


@dataclass(frozen=True)
class Draft:
    """A draft holds the contents of the editor's fields."""

    formula: str = ""
    decisions: str = ""
    rest: str = ""  # The order of the other decisions: names, numbers, given, or the default.
    order: str = ""  # If it is given.
    first: str = ""  # One of FIRST_VALUES.
    name: str = ""  # Empty to have one chosen.
    to_cnf: bool = False

    def changed(self, values: Mapping[str, Any]) -> "Draft":
        """Return this draft with those of `values` that have the name and the type of a field."""
        fitting = {
            name: values[name]
            for name, present in vars(self).items()
            if type(values.get(name)) is type(present)
        }
        return replace(self, **fitting)


class Remark(NamedTuple):
    kind: Literal["error", "note"]
    field: str  # Of the draft.
    text: str
    line: int | None = None
    column: int | None = None


@dataclass
class Reading:
    """A reading is what a draft was found to say. It can be loaded if it has settings."""

    formula: Formula | None = None
    settings: Settings | None = None
    title: str = UNTITLED
    default_rest: str = "names"
    is_edit: bool = False  # Whether the formula keeps most clauses of the open run.
    keeps_numbers: bool = False  # Whether the variables are numbered as in the open run.
    can_convert: bool = False
    remarks: list[Remark] = field(default_factory=list)


def draft_of(run: Run) -> Draft:
    formula, settings, source = run.formula, run.settings, run.source
    order = run.source.order
    whole_order = _with_the_rest(_listed(formula, order), formula, source.text, source.to_cnf)
    if settings.order and whole_order != settings.order:
        order = write_literals(formula, settings.order)
    decisions = run.source.decisions
    if not _says(decisions, run):
        decisions = write_literals(formula, settings.decisions)
    return Draft(
        formula=_text_of(run),
        decisions=decisions,
        rest="given" if order else "",
        order=order,
        first=next(word for word, value in FIRST_VALUES.items() if value is settings.first_value),
        to_cnf=run.source.to_cnf,
    )


def is_too_large_to_edit(run: Run) -> bool:
    """Tell whether the editor leaves its formula field empty, to stand for the run's formula."""
    literals, offsets = flat(run.formula)
    return not run.source.text and 5 * len(literals) + 2 * len(offsets) > MAX_EDITABLE


def _text_of(run: Run) -> str:
    """Return the author's own text, or else the clauses, by name if possible or in DIMACS."""
    if run.source.text or is_too_large_to_edit(run):
        return run.source.text
    example = examples.find(run.title, run.formula)
    with_names = named_text.named_text(run.formula, example.comments if example else ())
    return with_names or (example.text if example else to_dimacs(run.formula))


def _says(decisions: str, run: Run) -> bool:
    """Tell whether this text gives the run's decisions, with any variables that it has added."""
    source = run.source
    try:
        has_levels = "@" in decisions and source.text
        formula = open_formula(source.text, source.to_cnf) if has_levels else run.formula
        return read_decisions(formula, decisions).literals == run.settings.decisions
    except PocdclError:
        return False


def _listed(formula: Formula, typed: str) -> tuple[int, ...]:
    try:
        return parse_literals(formula, typed)
    except PocdclError:
        return ()


def _with_the_rest(
    first: tuple[int, ...], formula: Formula, text: str, to_cnf: bool
) -> tuple[int, ...]:
    """Return `first`, then the other variables by name, with a conversion's helpers last."""
    by_names = order_of_names(formula)
    if to_cnf and by_names:
        words, names = set(re.findall(r"\w+", text)), formula.names
        helpers = {v for v in by_names if _HELPER.fullmatch(names[v]) and names[v] not in words}
        by_names = tuple(sorted(by_names, key=lambda variable: variable in helpers))
    return tuple(dict.fromkeys((*first, *by_names)))


def read(draft: Draft, run: Run) -> Reading:
    """Read a draft, and collect any errors and notes. `run` is the run that is being edited."""
    reading = Reading()
    written = _read_formula(draft, run, reading)
    if written is None:
        return reading
    formula, decisions, _ = _read_decisions(draft, written, run, reading)
    reading.formula = formula
    is_edit = reading.is_edit = _shares_most_clauses(run.formula, formula)
    title = run.formula_title if isinstance(run, TracedRun) else run.title
    if formula == run.formula:
        reading.title = title
    elif is_edit and title != UNTITLED:
        reading.title = title.removesuffix(EDITED) + EDITED
    reading.title = (draft.name.strip() or reading.title)[:MAX_TITLE]
    # An example that is only being changed goes on telling its story.
    if is_edit and not run.settings.order and order_of_names(run.formula):
        reading.default_rest = "numbers"
    reading.settings = _read_settings(draft, formula, decisions, run, reading)
    if reading.settings and reading.settings.decisions:
        reading.remarks += _decisions_not_made(formula, reading.settings)
    return reading


def load(draft: Draft, reading: Reading) -> Run | None:
    """Return a new run of the draft; None if its reading found an error."""
    if reading.formula is None or reading.settings is None:
        return None
    order = draft.order.strip() if draft.rest == "given" else ""
    source = Source(draft.formula, draft.to_cnf, draft.decisions, order)
    return Run(reading.formula, reading.settings, reading.title, source)


def _read_formula(draft: Draft, run: Run, reading: Reading) -> Formula | None:
    if not draft.formula.strip() and is_too_large_to_edit(run):
        return run.formula
    try:
        formula = open_formula(draft.formula, to_cnf=draft.to_cnf)
    except PocdclError as error:
        reading.can_convert = isinstance(error, NotCnfError)
        reading.remarks.append(Remark("error", "formula", str(error), *place_of(error)))
        return None
    if _should_keep_numbers(draft, formula, run):
        # A variable that only a decision brought in goes when that decision does.
        decided = (run.formula.names[abs(literal)] for literal in run.settings.decisions)
        unlisted = {name for name in decided if name not in draft.decisions}
        formula = named_text.numbered_like(formula, run.formula, unwanted=unlisted)
        reading.keeps_numbers = True
    if formula == run.formula and not run.source.text:
        return run.formula  # We wrote this text, so the reader's doubts about it are not shown.
    reading.remarks += (Remark("note", "formula", note, *place_of(note)) for note in formula.notes)
    is_untouched = (draft.formula, draft.to_cnf) == (run.source.text, run.source.to_cnf)
    if is_untouched and formula.clauses != run.formula.clauses:
        reading.remarks.append(Remark("note", "formula", READ_ANEW))
    return formula


def _should_keep_numbers(draft: Draft, formula: Formula, run: Run) -> bool:
    """Tell whether the text is an edit, without numbers, of a formula with a chosen numbering."""
    return (
        named_text.is_named(formula)
        and named_text.is_named(run.formula)
        and not (run.source.text and named_text.is_in_order_of_first_use(run.formula))
        and not _DIMACS_HEADER.search(draft.formula)
        and _shares_most_clauses(run.formula, formula)
    )


def _is_as_we_wrote(text: str, literals: tuple[int, ...], formula: Formula, run: Run) -> bool:
    """Tell whether a field still lists these literals of the run, whose names may be unreadable."""
    return formula == run.formula and text == write_literals(formula, literals)


def _read_decisions(draft: Draft, formula: Formula, run: Run, reading: Reading) -> TypedDecisions:
    if _is_as_we_wrote(draft.decisions, run.settings.decisions, formula, run):
        return TypedDecisions(formula, run.settings.decisions, [])
    try:
        decisions = read_decisions(formula, draft.decisions)
    except PocdclError as error:
        reading.remarks.append(Remark("error", "decisions", str(error)))
        return TypedDecisions(formula, (), [])
    reading.remarks += (Remark("note", "decisions", f"Note: {note}.") for note in decisions.notes)
    return decisions


def _read_settings(
    draft: Draft, formula: Formula, decisions: tuple[int, ...], run: Run, reading: Reading
) -> Settings | None:
    rest, given = draft.rest or reading.default_rest, tuple[int, ...]()
    try:
        if rest == "given":
            is_kept = _is_as_we_wrote(draft.order, run.settings.order, formula, run)
            given = run.settings.order if is_kept else parse_literals(formula, draft.order)
    except PocdclError as error:
        reading.remarks.append(Remark("error", "order", str(error)))
    if fault := _fault_in_order(formula, given):
        reading.remarks.append(Remark("error", "order", fault))
    order = () if rest == "numbers" else _with_the_rest(given, formula, draft.formula, draft.to_cnf)
    if any(remark.kind == "error" for remark in reading.remarks):
        return None
    first_value = FIRST_VALUES.get(draft.first)
    return replace(run.settings, decisions=decisions, order=order, first_value=first_value)


def _fault_in_order(formula: Formula, order: tuple[int, ...]) -> str | None:
    seen: set[int] = set()
    for literal in order:
        if literal < 0:
            name = write_literals(formula, [literal])
            return f"The order takes variables. To decide {name}, list it among the decisions."
        if literal in seen:
            return f"The order has {write_literals(formula, [literal])} twice."
        seen.add(literal)
    return None


def _shares_most_clauses(old: Formula, new: Formula) -> bool:
    def clauses(formula: Formula) -> set[str]:
        numbers = range(1, min(len(formula), COMPARED_CLAUSES) + 1)
        return {write_literals(formula, clause_of(formula, number)) for number in numbers}

    before = clauses(old)
    return old is new or 2 * len(before & clauses(new)) >= max(len(before), 1)


def _decisions_not_made(formula: Formula, settings: Settings) -> list[Remark]:
    """Return notes on the listed decisions that a short trial run passes over or never gets to."""
    if len(flat(formula)[0]) + formula.variables > MAX_TRIAL_SIZE:
        return []
    engine = Engine(formula, settings)
    listed = readout.scripted_decisions(engine.state)
    with contextlib.suppress(PocdclError):  # A user's own heuristic may fail.
        while listed[-1].outcome == "waiting" and not engine.finished and engine.tick < TRIAL_TICKS:
            engine.run(Until(ticks=engine.tick + TRIAL_SLICE))
            listed = readout.scripted_decisions(engine.state)
    remarks, never = [], [entry.literal for entry in listed if entry.outcome == "waiting"]
    for entry in listed:
        if entry.passed_over:
            remarks.append(Remark("note", "decisions", _why_passed_over(formula, entry)))
    if never and engine.finished:
        text = f"The search ends with {engine.result} before it can decide "
        remarks.append(Remark("note", "decisions", f"{text}{write_literals(formula, never)}."))
    return remarks


def _why_passed_over(formula: Formula, entry: readout.ScriptedDecision) -> str:
    holds = entry.literal if entry.outcome == "already true" else -entry.literal
    wanted, held = write_literals(formula, [entry.literal]), write_literals(formula, [holds])
    if holds == entry.literal:
        held = "it"
    if entry.reason is None:
        cause = f"{held} has been decided already"
    elif entry.reason > len(formula):
        cause = f"a learnt clause has implied {held}"
    else:
        cause = f"{clause_name(formula, entry.reason)} has implied {held}"
    return f"{wanted} cannot be decided: by its turn, {cause}."
