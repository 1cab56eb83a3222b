"""Reads the events of a trace as programs really print them, one line at a time."""

import ast
import bz2
import contextlib
import gzip
import io
import json
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

from pocdcl.engine.driving.events import Event
from pocdcl.errors import TraceError
from pocdcl.formula.messages import Notes
from pocdcl.formula.reading.encoding import wide_encoding
from pocdcl.memory_budget import MIB
from pocdcl.wording import quote

MAX_TRACE_BYTES = 1024 * MIB  # After decompression.
MAX_LINE_LENGTH = 64 * MIB  # In characters. The `start` line holds the whole formula.
MAX_OTHER_LINES = 1_000_000  # In a row, without an event.
MAX_PYTHON_LINE_LENGTH = MIB  # Python's own parser needs far more memory than JSON's.

EXAMPLE = '{"event": "decide", "literal": 1}'
ADVICE = "print each event on one line, as json.dumps or JSON.stringify writes it"

# The ways to compress a file, by the bytes that it then begins with.
_COMPRESSIONS: dict[bytes, tuple[str, Callable[[Any], Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"BZh": ("bzip2", bz2.open),
    b"\xfd7zXZ": ("xz", lzma.open),
}
_ZIP = b"PK\x03\x04"
_BYTE_ORDER_MARK = "\ufeff"
_HEAD_BYTES = 1 << 16
_EVENT_KEY = re.compile(r"""[{,]\s*\\?["']?event\\?["']?\s*[:=]""")
_EVENT = re.compile(r"""[{,]\s*["']?event["']?\s*:\s*["']\w+["']""")
_NAMELESS_EVENT = re.compile(r'\{(?=.*\}\s*$).*"(literals?|clause)"\s*:')
# Python prints these names around a clause or a number, as in frozenset({1, 2}) or np.int64(3).
_TYPE_NAME = re.compile(r"\b(frozenset|np\.int\d+)(?=\()")
# What unpacking raises. The header of an xz file can ask for any amount of memory.
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, MemoryError)
_SKIPPED = "skipped this line and any others that hold no event"
_JSON = json.JSONDecoder()


def unreadable(line: int, problem: str) -> TraceError:
    return TraceError(f"line {line}: {problem}", line=line)


def is_trace(data: bytes) -> bool:
    """Tell whether a file's first lines hold an event. No formula's do, and no saved run's."""
    head = ""
    with contextlib.suppress(TraceError, *_DAMAGE):
        text = _as_text(io.BytesIO(data), Notes(), max_bytes=None)
        while len(head) < MIB and (line := text.readline(MIB)):
            head += line
    return bool(_EVENT.search(head)) and '"pocdcl-run"' not in head


def unpacked_size(data: bytes, max_bytes: int) -> int:
    """Return the size of a trace once it is unpacked, or a little over `max_bytes` at most."""
    size = 0
    # Whatever is wrong with the file is left for the reading to find, which knows its line.
    with contextlib.suppress(TraceError, *_DAMAGE):
        stream: Any = _as_text(io.BytesIO(data), Notes(), max_bytes=None).detach()
        while size <= max_bytes and (chunk := stream.read(_HEAD_BYTES)):
            size += len(chunk)
    return size


def read_events(stream: BinaryIO, notes: Notes, max_bytes: int) -> Iterator[Event]:
    """Yield each event in the file, with the number of its line under "line".

    A crash may cut the last event short, and print anything after it. So a damaged event is an
    error only if it is whole, or once another event follows it.
    """
    damage: TraceError | None = None
    latest = 0
    for number, line in enumerate(_lines(stream, notes, max_bytes), 1):
        start = line.find("{")
        if start < 0 or not _EVENT_KEY.search(line, start):
            if number - latest > MAX_OTHER_LINES:
                raise unreadable(number, f"{MAX_OTHER_LINES:,} lines in a row hold no event")
            if start == 0 and _NAMELESS_EVENT.match(line):
                raise unreadable(number, f'the event lacks its field "event", as in {EXAMPLE}')
            if not line.isspace():
                notes.add(_SKIPPED, number)
            continue
        latest, text = number, line[start:].rstrip()
        if start and not line[:start].isspace():
            notes.add("skipped the text before the event, here and on any later line", number)
        events, rest = _parse(text, number, notes)
        if events and damage:
            raise damage
        if not (events or rest):
            notes.add(_SKIPPED, number)
        if len(events) > 1:
            notes.add("several events share this line, so a verdict cannot tell them apart", number)
        yield from events
        if rest:
            error = unreadable(number, f"{quote(rest)} is not JSON such as {EXAMPLE}; {ADVICE}")
            if line.lstrip().startswith("{") and rest.endswith("}") and _is_balanced(rest):
                raise damage or error
            damage = damage or error
    if damage:
        notes.add("the trace is cut off here, so it is judged up to this line", damage.line)


def _is_balanced(text: str) -> bool:
    return text.count("{") == text.count("}")


def _parse(text: str, number: int, notes: Notes) -> tuple[list[Event], str]:
    """Return the events on one line, and the rest of it from the first unreadable event."""
    events: list[Event] = []
    start = 0
    while start >= 0:
        try:
            value, end = _JSON.raw_decode(text, start)
        except (ValueError, RecursionError):
            end = text.rfind("}") + 1
            if (value := _python_dictionary(text[start:end])) is None:
                return events, text[start:] if _EVENT_KEY.search(text, start) else ""
            notes.add("read the events as Python prints them, with single quotes", number)
        if "event" in value:
            value["line"] = number
            events.append(value)
        start = text.find("{", end)
    return events, ""


def _python_dictionary(text: str) -> Event | None:
    """Read what `print(event)` wrote in Python, or return None if the text is something else."""
    value = None
    if '"' not in text:
        # Most such lines differ from JSON only in their quotes, and JSON is read ten times faster.
        with contextlib.suppress(ValueError, RecursionError):
            value = json.loads(text.replace("'", '"'))
    if value is None and len(text) <= MAX_PYTHON_LINE_LENGTH:
        # This parses constants such as True and (1, 2). It runs nothing.
        with contextlib.suppress(ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            value = ast.literal_eval(_TYPE_NAME.sub("", text))
    return value if isinstance(value, dict) else None


def _lines(stream: BinaryIO, notes: Notes, max_bytes: int) -> Iterator[str]:
    size = number = 0
    try:
        text = _as_text(stream, notes, max_bytes)
        while line := text.readline(MAX_LINE_LENGTH + 1):
            size, number = size + len(line), number + 1
            if len(line) > MAX_LINE_LENGTH:
                limit = f"{MAX_LINE_LENGTH // MIB} MiB"
                raise unreadable(number, f"the line is longer than the limit of {limit}")
            if size > max_bytes:  # A pipe cannot be measured beforehand.
                raise _too_large(max_bytes)
            if "\0" in line.rstrip("\0"):
                raise unreadable(number, "a NUL byte shows that this is binary data, not a trace")
            yield line.removeprefix(_BYTE_ORDER_MARK)
    except EOFError:
        notes.add("the compressed data is cut off, so the trace is judged up to here", number)
    except _DAMAGE as error:
        raise unreadable(number + 1, f"the file cannot be read from here on ({error})") from None


def _as_text(stream: Any, notes: Notes, max_bytes: int | None) -> io.TextIOWrapper:
    """Return the stream unpacked and decoded."""
    if not hasattr(stream, "peek"):
        stream = io.BufferedReader(stream)
    can_rewind, head = stream.seekable(), stream.peek(_HEAD_BYTES)
    if head.startswith(_ZIP):
        raise TraceError("this is a zip archive; unpack it and give the trace inside")
    for magic, (name, open_packed) in _COMPRESSIONS.items():
        if head.startswith(magic):
            notes.add(f"unpacked the file with {name}")
            stream = open_packed(stream)
    if can_rewind and max_bytes is not None:
        _refuse_large(stream, max_bytes)
    head = stream.peek(_HEAD_BYTES)
    if encoding := wide_encoding(head):
        notes.add(f"read the text as {encoding[:6].upper()}")
    sample = head.decode(encoding or "utf-8", "replace")
    if "\r\n" in sample:
        notes.add("read Windows line ends")
    # Editors do not count a progress bar's carriage returns as lines, unless no line feed is used.
    newline = "\n" if "\n" in sample else None
    return io.TextIOWrapper(stream, encoding or "utf-8", "replace", newline)


def _refuse_large(stream: BinaryIO, max_bytes: int) -> None:
    """Refuse a file that is too large at once, since judging its lines would take minutes."""
    # Damage is left for the reading to find, which knows its line.
    with contextlib.suppress(*_DAMAGE):
        stream.seek(max_bytes)
        if stream.read(1):
            raise _too_large(max_bytes)
    stream.seek(0)


def _too_large(max_bytes: int) -> TraceError:
    return TraceError(f"the trace is larger than the limit of {max_bytes // MIB:,} MiB")
