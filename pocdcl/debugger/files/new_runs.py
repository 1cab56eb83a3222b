"""A new run in the app. It takes the strategy and the preset of the last, but not its decisions."""

from dataclasses import replace

from pocdcl.debugger.files import examples
from pocdcl.debugger.files.opening import open_formula
from pocdcl.debugger.time_travel.run import Run, Source
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.engine.settings import Settings
from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.limits import MAX_EDITABLE
from pocdcl.formula.reading.reader import source_text
from pocdcl.formula.typed_literals import order_of_names
from pocdcl.jobs import finish

MAX_TITLE = 200


def of_example(name: str, last: Settings) -> Run:
    if name == examples.TRACE:
        return finish(TracedRun.read((examples.FOLDER / f"{name}.jsonl").read_bytes(), name))
    example = examples.example(name)
    return as_numbered(example.formula, name, last)


def as_numbered(formula: Formula, title: str, last: Settings) -> Run:
    """Make a run that decides by number, for an example or a generated formula.

    The numbering of those is chosen to show their point.
    """
    return Run(formula, replace(last, decisions=(), order=(), first_value=None), title[:MAX_TITLE])


def of_file(data: bytes, title: str, last: Settings) -> Run:
    return by_names(open_formula(data), editable_text(data), title, last)


def by_names(formula: Formula, text: str, title: str, last: Settings) -> Run:
    settings = replace(last, decisions=(), order=order_of_names(formula), first_value=None)
    return Run(formula, settings, title[:MAX_TITLE], Source(text))


def editable_text(data: bytes) -> str:
    """Return a file's text for the editor, or an empty text if the file is too large to edit."""
    try:
        return source_text(data, max_bytes=MAX_EDITABLE)
    except FormulaError:
        return ""
