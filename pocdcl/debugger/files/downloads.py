"""The trace, the proof and the model of a run up to its cursor, and the names of downloads."""

import io
import re
import zipfile
from collections.abc import Callable

from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving import records
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import PROOF, TRACE, Event
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job, labelled

MAX_CHARACTERS = 50_000_000
LONGEST_STEM = 80


def file_stem(title: str) -> str:
    """Make a file's name from a title. If the title is a file's name, its endings are left out."""
    stem = re.sub(r"[^\w-]+", "-", title.partition(".")[0]).strip("-")
    return stem[:LONGEST_STEM] or "untitled"


def zipped(files: dict[str, str]) -> bytes:
    """Pack texts, given by their files' names, into one ZIP archive."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return packed.getvalue()


def trace(run: Run) -> Job[str]:
    start = "".join(records.start_line(run.formula, run.settings))
    text = start + (yield from _replay(run, TRACE, records.trace_line, "trace"))
    if run.snapshot.result == "UNKNOWN":
        text += records.trace_line({"event": "result", "result": "UNKNOWN"})
    return text


def proof(run: Run) -> Job[str]:
    return (yield from _replay(run, PROOF, records.proof_line, "proof"))


def model(run: Run) -> str:
    names, now = run.formula.names.items(), run.snapshot
    values = [f"c {name} is {'true' if now.value(v) > 0 else 'false'}\n" for v, name in names]
    return "".join(values) + records.answer_lines(now.result, now.engine.model())


def _replay(run: Run, record: int, line: Callable[[Event], str], what: str) -> Job[str]:
    engine, text = run.timeline.checkpoints.start.copy(), io.StringIO()

    def write(event: Event) -> None:
        text.write(line(event))
        if text.tell() > MAX_CHARACTERS:
            raise PocdclError(
                f"The {what} is over the page's limit of {MAX_CHARACTERS // 10**6} MB. "
                f"`pocdcl solve --{what} PATH` writes any size."
            )

    job = script.advance(engine, Until(ticks=run.snapshot.tick), run.branch.script, record, write)
    yield from labelled(f"writing the {what}", job)
    return text.getvalue()
