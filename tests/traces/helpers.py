import io
import json

from pocdcl.debugger.traces.checking import Check
from pocdcl.engine.driving import records
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish


def text_of(events):
    return "".join(map(records.trace_line, events))


def judge(trace, formula=None):
    """The verdict on a list of events, a text or a file's bytes."""
    text = text_of(trace) if isinstance(trace, list) else trace
    data = text.encode() if isinstance(text, str) else text
    return finish(Check(formula).read(io.BytesIO(data)))


def start_of(formula, strategy):
    return json.loads("".join(records.start_line(formula, Settings(strategy))))


def short(clauses, *moves, strategy="to", **start):
    """A trace from moves such as ("decide", 1), with their fields in the order of the manual."""
    fields = {
        "decide": ("literal", "level"),
        "imply": ("literal", "reason", "level"),
        "pure": ("literal",),
        "depend": ("lower", "upper", "cause", "clause"),
        "conflict": ("clause",),
        "analyze": ("literals",),
        "learn": ("literals", "clause"),
        "choose": ("level", "candidates"),
        "backtrack": ("level", "deleted"),
        "restart": (),
        "forget": ("clause",),
        "result": ("result",),
    }
    return [
        {"event": "start", "strategy": strategy, "clauses": clauses, **start},
        *({"event": kind, **dict(zip(fields[kind], rest, strict=False))} for kind, *rest in moves),
    ]
