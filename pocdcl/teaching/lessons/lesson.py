"""A lesson as its TOML file gives it. docs/teaching.md describes the format."""

import tomllib
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

from pocdcl.debugger.files import examples
from pocdcl.errors import PocdclError
from pocdcl.formula.messages import quote

VERSION = 1
MAX_BYTES, MAX_PAGES, MAX_MOVES = 200_000, 50, 50
VIEWS = ("levels", "implications", "analysis", "clauses", "algorithm", "statistics")


class LessonError(PocdclError):
    pass


@dataclass(frozen=True)
class Page:
    text: str = ""
    # A page with an example or a formula starts a new run; any other goes on with the last.
    example: str = ""
    formula: str = ""
    strategy: str = ""
    preset: str = ""
    against: str = ""  # A second strategy, to run beside the first.
    do: tuple[str, ...] = ()
    view: str = "levels"
    ask: str = ""
    then: tuple[str, ...] = ()  # Moves that show the answer.
    after: str = ""

    @property
    def starts_run(self) -> bool:
        return bool(self.example or self.formula)


@dataclass(frozen=True)
class Lesson:
    title: str
    pages: tuple[Page, ...]
    source: str


def parse_lesson(data: bytes) -> Lesson:
    """Checks the form alone; page_setup.check_lesson checks that the lesson runs."""
    if len(data) > MAX_BYTES:
        raise LessonError(f"The lesson is over the limit of {MAX_BYTES:,} bytes.")
    try:
        source = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        record = tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        raise LessonError(f"The lesson is not TOML in UTF-8: {error}.") from None
    version, title, pages = (record.pop(key, None) for key in ("version", "title", "page"))
    if type(version) is int and version > VERSION:
        raise LessonError(f"The lesson is for a newer pocdcl: version {version}, not {VERSION}.")
    if version != VERSION or not isinstance(title, str):
        raise LessonError(f'A lesson starts with `version = {VERSION}` and `title = "…"`.')
    if record:
        raise LessonError(f"The lesson has the unknown key {quote(next(iter(record)))}.")
    if not isinstance(pages, list) or not 1 <= len(pages) <= MAX_PAGES:
        raise LessonError(f"A lesson has 1 to {MAX_PAGES} pages, each under `[[page]]`.")
    return Lesson(title, tuple(_page(entry, n) for n, entry in enumerate(pages, 1)), source)


def _page(entry: Any, number: int) -> Page:
    def refusal(reason: str) -> LessonError:
        return LessonError(f"Page {number} of the lesson: {reason}.")

    if not isinstance(entry, dict) or "text" not in entry:
        raise refusal("it needs a `text`")
    keys = [field.name for field in fields(Page)]
    for key, value in entry.items():
        if key not in keys:
            raise refusal(f"unknown key {quote(key)}; the keys are {', '.join(keys)}")
        if key not in ("do", "then"):
            if not isinstance(value, str):
                raise refusal(f"`{key}` must be text in quotes")
        elif not isinstance(value, list) or not all(isinstance(move, str) for move in value):
            raise refusal(f'`{key}` must be a list of moves, such as ["step 3", "conflict"]')
        elif len(value) > MAX_MOVES:
            raise refusal(f"`{key}` is over the limit of {MAX_MOVES} moves")
    values: dict[str, Any] = {k: tuple(v) if type(v) is list else v for k, v in entry.items()}
    page = Page(**values)
    if page.example and page.formula:
        raise refusal("give an `example` or a `formula`, not both")
    if not page.starts_run and (number == 1 or page.strategy or page.preset or page.against):
        raise refusal("it needs an `example` or a `formula` to start a run")
    if page.view not in VIEWS:
        raise refusal(f"unknown view {quote(page.view)}; the views are {', '.join(VIEWS)}")
    return page


@cache
def bundled() -> dict[str, Lesson]:
    paths = sorted((examples.FOLDER / "lessons").glob("*.toml"))
    return {path.stem.partition("-")[2]: parse_lesson(path.read_bytes()) for path in paths}
