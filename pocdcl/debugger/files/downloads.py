"""The trace, the proof and the model of a run up to its cursor."""

from collections.abc import Callable

from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job, status
from pocdcl.engine.driving import records
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import PROOF, TRACE, Event
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.errors import PocdclError

MAX_CHARACTERS = 50_000_000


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
    engine, pacer = run.timeline.checkpoints.start.copy(), Pacer()
    acts, until = run.branch.script, Until(ticks=run.snapshot.tick)
    chunks: list[str] = []
    while engine.tick < until.ticks:
        events: list[Event] = []
        script.follow(engine, acts, until, pacer, record, events.append)
        chunks.append("".join(map(line, events)))
        if sum(map(len, chunks)) > MAX_CHARACTERS:
            raise PocdclError(
                f"The {what} is over the page's limit of {MAX_CHARACTERS // 10**6} MB. "
                f"`pocdcl solve --{what} PATH` writes any size."
            )
        yield f"writing the {what}: {status(engine)}"
    return "".join(chunks)
