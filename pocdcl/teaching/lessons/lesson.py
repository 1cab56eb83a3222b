"""A lesson as its TOML file gives it. docs/teaching.md describes the format."""

import tomllib
from dataclasses import dataclass, fields
from functools import cache, partial
from typing import Any

from pocdcl.debugger.files import examples
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.errors import PocdclError
from pocdcl.wording import quote

VERSION = 4
MAX_BYTES, MAX_PAGES, MAX_MOVES = 200_000, 50, 50
SINCE_VERSION_2 = ("show", "reveal", "scored")


class LessonError(PocdclError):
    @staticmethod
    def on_page(number: int, reason: str) -> "LessonError":
        return LessonError(f"Page {number} of the lesson: {reason.rstrip('.')}.")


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
    view: str = "levels"  # The one that is open, if the page shows the whole debugger.
    show: tuple[str, ...] | None = None  # Parts of the page, in place of the whole debugger.
    ask: str = ""
    scored: bool = True
    then: tuple[str, ...] = ()  # Moves that show the answer.
    reveal: tuple[str, ...] = ()  # More parts, which would have given the answer away.
    after: str = ""

    @property
    def starts_run(self) -> bool:
        return bool(self.example or self.formula)


@dataclass(frozen=True)
class Lesson:
    title: str
    pages: tuple[Page, ...]
    summary: tuple[str, ...] = ()
    source: str = ""  # The file's text.
    # The first page's run, in a lesson that the app has put together.
    given: Scenario | None = None
    version: int = VERSION

    @property
    def is_lenient(self) -> bool:
        """Whether the file is older than version 3, so has no doubled braces and may have slips."""
        return self.version < 3

    @property
    def lets_moves_fall_short(self) -> bool:
        """Whether a move past the run's end just stops there, as it does before version 4."""
        return self.version < 4

    @property
    def scored_pages(self) -> list[int]:
        return [index for index, page in enumerate(self.pages) if page.ask and page.scored]


def parse_lesson(data: bytes) -> Lesson:
    """Read a lesson's file, and check its form alone.

    `page_setup.check_lesson` checks that the lesson runs, and the app that it has the parts named.
    """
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
    if version not in range(1, VERSION + 1) or not isinstance(title, str):
        raise LessonError(f'A lesson starts with `version = {VERSION}` and `title = "…"`.')
    if version == 1 and "summary" in record:
        raise LessonError("A lesson with a `summary` needs `version = 2` or later.")
    summary = record.pop("summary", [])
    if not _is_list_of_text(summary):
        raise LessonError('The `summary` must be a list of sentences, such as ["One.", "Two."].')
    if record:
        raise LessonError(f"The lesson has the unknown key {quote(next(iter(record)))}.")
    if not isinstance(pages, list) or not 1 <= len(pages) <= MAX_PAGES:
        raise LessonError(f"A lesson has 1 to {MAX_PAGES} pages, each under `[[page]]`.")
    parsed = tuple(_page(entry, number, version) for number, entry in enumerate(pages, 1))
    return Lesson(title, parsed, tuple(summary), source, version=int(version))


def _is_list_of_text(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _fault_in_entry(key: str, value: Any, version: int) -> str | None:
    keys = [field.name for field in fields(Page)]
    if key not in keys:
        return f"unknown key {quote(key)}; the keys are {', '.join(keys)}"
    if version == 1 and key in SINCE_VERSION_2:
        return f"`{key}` needs `version = 2` or later"
    if key in ("do", "then"):
        if not _is_list_of_text(value):
            return f'`{key}` must be a list of moves, such as ["step 3", "conflict"]'
        return f"`{key}` is over the limit of {MAX_MOVES} moves" if len(value) > MAX_MOVES else None
    if key in ("show", "reveal"):
        example = '["step", "levels", "trail"]'
        return (
            None
            if _is_list_of_text(value)
            else f"`{key}` must be a list of parts, such as {example}"
        )
    if key == "scored":
        return None if isinstance(value, bool) else "`scored` must be true or false"
    return None if isinstance(value, str) else f"`{key}` must be text in quotes"


def _page(entry: Any, number: int, version: int) -> Page:
    refusal = partial(LessonError.on_page, number)
    if not isinstance(entry, dict) or "text" not in entry:
        raise refusal("it needs a `text`")
    for key, value in entry.items():
        if fault := _fault_in_entry(key, value, version):
            raise refusal(fault)
    if "show" in entry and "view" in entry:
        raise refusal("give a `view` or a `show`, not both")
    if "reveal" in entry and "show" not in entry:
        raise refusal("`reveal` adds to `show`, which is missing")
    values: dict[str, Any] = {k: tuple(v) if type(v) is list else v for k, v in entry.items()}
    page = Page(**values)
    if page.example and page.formula:
        raise refusal("give an `example` or a `formula`, not both")
    if not page.starts_run and (number == 1 or page.strategy or page.preset or page.against):
        raise refusal("it needs an `example` or a `formula` to start a run")
    return page


@cache
def bundled() -> dict[str, Lesson]:
    """Return the lessons by name, in the order of the numbers in their files' names."""
    files = (examples.FOLDER / "lessons").glob("*.toml")
    paths = sorted(files, key=lambda path: int(path.stem.partition("-")[0]))
    return {path.stem.partition("-")[2]: parse_lesson(path.read_bytes()) for path in paths}
