"""Traces as programs really print them, and `pocdcl check`."""

import bz2
import gzip
import io
import json
import lzma
import re
import sys

import pytest

from pocdcl import Formula, TraceError, check_trace
from pocdcl.cli.main import main
from pocdcl.debugger.traces import reading
from pocdcl.debugger.traces.checking import Check
from pocdcl.jobs import finish
from tests.formulas import EXAMPLES
from tests.traces.helpers import judge, short, text_of

CLAUSES = [[-1, 2], [-1, -2]]
MOVES = [("decide", 1), ("imply", 2, [-1, 2]), ("conflict", [-1, -2]), ("learn", [-1])]
RIGHT, WRONG = (short(CLAUSES, *MOVES, ("backtrack", level)) for level in (0, 1))
TEXT = text_of(WRONG)


def python_printed(events):
    return "".join(f"{event}\n" for event in events)


@pytest.mark.parametrize(
    ("data", "line", "note"),
    [
        (TEXT.replace("\n", "\nprogress {1: True}\n\n"), 16, "line 2: skipped this line"),
        (TEXT.replace('{"event"', 'DEBUG:root:{"event"'), 6, "text before the event"),
        ('{"log": {"event": "restart"}}\n' + TEXT, 7, "line 1: skipped this line"),
        (python_printed(WRONG), 6, "single quotes"),
        (python_printed(WRONG).replace("[-1, 2]}", "{2, -1}, 'x': None}"), 6, "single quotes"),
        (python_printed(WRONG).replace("[-1]", "(-1,)"), 6, "single quotes"),
        (python_printed(WRONG).replace("[-1]", "frozenset({np.int64(-1)})"), 6, "single quotes"),
        (TEXT.replace("\n", "\r\n"), 6, "Windows line ends"),
        (TEXT.replace("\n", "\r\n").encode("utf-16"), 6, "UTF-16"),
        (TEXT.encode("utf-16-be"), 6, "UTF-16"),
        (gzip.compress(TEXT.encode("utf-16")), 6, "gzip"),
        (bz2.compress(TEXT.encode()), 6, "bzip2"),
        (lzma.compress(TEXT.encode()), 6, "xz"),
        (TEXT.encode("utf-8-sig"), 6, None),
        (TEXT.replace("\n", "\r"), 6, None),
        (TEXT.replace("\n", ""), 1, "several events share this line"),
        (TEXT[:-6], None, "line 6: the trace is cut off"),
        (TEXT[:-6] + "Segmentation fault\n$ \n", None, "line 6: the trace is cut off"),
        (TEXT[:-6].encode("utf-16")[:-1], None, "line 6: the trace is cut off"),
        (gzip.compress(TEXT.encode(), 0)[:-14], None, "cut off"),
        (text_of(RIGHT) + '  print({"event": kind})\nNameError\n', None, "line 7"),
        (TEXT.replace("backtrack", "backtrak"), None, "'backtrak'; did you mean 'backtrack'?"),
    ],
)
def test_an_ordinary_variant_is_read(data, line, note):
    verdict = judge(data)
    assert (verdict.valid, verdict.line) == (line is None, line)
    assert note in " ".join(verdict.notes) if note else not verdict.notes


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        ("", None, "no line holds a whole event"),
        ("p cnf 1 1\n1 0\n", None, "no line holds a whole event"),
        (json.dumps(WRONG, indent=2), None, "print each event on one line"),
        (b"PK\x03\x04", None, "zip archive"),
        (b"\x7fELF\x02\x01\x01\0\x81\x93\xfe" * 9, 1, "binary data"),
        (b"\x1f\x8b" + b"damaged" * 9, 1, "cannot be read"),
        (text_of(WRONG[1:]), 1, "must begin with"),
        (text_of(RIGHT * 2), 7, "a second run"),
        (TEXT.replace('"to"', '"mine"'), 1, "the strategy 'mine' is unknown"),
        (TEXT.replace('"strategy"', '"version": 2, "strategy"'), 1, "version 2"),
        (text_of([{"event": "start", "strategy": "to"}]), 1, "--formula"),
        (TEXT.replace('"literal": 2,', '"literal": 2'), 3, "is not JSON"),
        (TEXT.replace("[-1, 2]}", "[-1,"), 3, "is not JSON"),
        (TEXT.replace('"level": 1', '"level": one'), 6, "is not JSON"),
        (TEXT.replace('"event": "decide"', "event: 'decide'"), 2, "is not JSON"),
        (TEXT.replace("[-1]", "[" * 5000 + "]" * 5000), 5, "is not JSON"),
        (TEXT.replace('"literal": 2', '"lit": 2'), 3, "'imply' needs the field \"literal\""),
        (
            TEXT.replace('"literal": 2', '"literal": "2"'),
            3,
            'from 1 to 10,000,000 in size, not "2"',
        ),
        (TEXT.replace("[-1]", "[-1, 0]"), 5, "without a final 0, but it has 0"),
        (TEXT.replace('"event": "imply"', '"evnt": "imply"'), 3, 'lacks its field "event"'),
    ],
)
def test_anything_else_is_refused_with_its_line(data, line, cause):
    with pytest.raises(TraceError) as error:
        judge(data)
    assert error.value.line == line and cause in str(error.value)


def test_a_file_past_the_limit_is_refused_before_its_first_line():
    for data in (TEXT.encode() * 9, gzip.compress(TEXT.encode() * 9)):
        with pytest.raises(TraceError, match="larger than the limit"):
            finish(Check().read(io.BytesIO(data), max_bytes=len(TEXT)))


def test_lines_have_limits(monkeypatch):
    monkeypatch.setattr(reading, "MAX_LINE_LENGTH", 100)
    monkeypatch.setattr(reading, "MAX_OTHER_LINES", 5)
    with pytest.raises(TraceError, match="line 7: the line is longer than the limit"):
        judge(text_of(RIGHT) + "x" * 101)
    with pytest.raises(TraceError, match="line 12: 5 lines in a row hold no event"):
        judge(text_of(RIGHT) + "y\n" * 9)


@pytest.mark.parametrize(
    ("clauses", "fault"),
    [
        ([[-2, -1], [2, -1, 2], [1, -1], [-1, 2]], None),
        ([[-1, 2]], "it adds clause 2 (¬1 ∨ ¬2)"),
        ([*CLAUSES, [1, 2]], "it lacks (1 ∨ 2)"),
    ],
)
def test_a_trace_must_be_about_the_formula_that_was_set(clauses, fault):
    verdict = judge(RIGHT, Formula(clauses))
    assert verdict.valid if fault is None else verdict.line == 1 and fault in verdict.message


def test_the_formula_supplies_clauses_and_names(tmp_path):
    (tmp_path / "f.txt").write_text("(~rain | wet) & (~rain | ~wet)")
    (tmp_path / "t").write_text(text_of([{"event": "start", "strategy": "to"}, WRONG[2]]))
    assert check_trace(tmp_path / "t", tmp_path / "f.txt").message == (
        "Line 2 implies wet by (¬rain ∨ wet), but rain has no value yet."
    )


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in {"right": text_of(RIGHT), "wrong": TEXT, "junk": "hello\n"}.items():
        (tmp_path / name).write_text(text)
    return lambda *words: (main(["check", *words]), *capsys.readouterr())


def test_the_exit_status(check):
    assert check("right") == (0, "right: Valid so far: 6 events, and no answer yet.\n", "")
    assert check("wrong", "right")[0] == 2
    status, out, error = check("missing")
    assert (status, out) == (1, "") and error.startswith("pocdcl: missing: cannot read the file")


def test_a_command_that_cannot_use_a_trace_says_so(check, capsys):
    assert main(["solve", "wrong"]) == 1
    assert "this is a trace, and not a formula" in capsys.readouterr().err
    assert main(["export", "wrong", "--against", "po", "--out", "page.html"]) == 1
    assert "--against does not apply" in capsys.readouterr().err


def test_an_unreadable_file_hides_no_verdict(check):
    status, out, error = check("junk", "wrong", ".", "right")
    assert (status, error) == (1, "pocdcl: cannot read junk and .\n")
    assert [line.split()[1] for line in out.splitlines()] == [
        *("Unreadable:", "Line", "Unreadable:", "Valid")
    ]
    rows = map(json.loads, check("--json", "junk", "wrong", "right")[1].splitlines())
    assert [(row["file"], row["readable"], row["valid"], row["line"]) for row in rows] == [
        *(("junk", False, False, None), ("wrong", True, False, 6), ("right", True, True, None))
    ]


def test_standard_input_and_an_output_without_logic_signs(check, monkeypatch):
    output = io.TextIOWrapper(io.BytesIO(), "cp1252")
    data = text_of([WRONG[0], WRONG[2]]).encode()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    monkeypatch.setattr(sys, "stdout", output)
    assert main(["check", "-"]) == 2
    assert b"-: Line 2 implies 2 by (-1 | 2), but 1 has no value yet." in output.buffer.getvalue()


def test_the_manuals_solver_prints_the_example_and_can_be_mended(capsys):
    page = (EXAMPLES.parent / "docs" / "traces.md").read_text(encoding="utf-8")
    [code] = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(code, {})
    printed = capsys.readouterr().out
    assert printed == (EXAMPLES / "faulty-solver.jsonl").read_text()
    assert judge(printed).message in " ".join(page.split())
    backjump = "level = max({0, *(trail[-literal][0] for literal in learnt)} - {level})"
    exec(code.replace("level -= 1", backjump), {})
    assert f"`{judge(capsys.readouterr().out).message}`" in page
