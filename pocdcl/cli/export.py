"""`pocdcl export`: writes a run, a comparison or a lesson as one HTML file."""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path

from pocdcl.bundle import ROOT
from pocdcl.child_process import start_python, terminated_like_ctrl_c
from pocdcl.cli import arguments
from pocdcl.debugger.files import examples, new_runs, saved_run
from pocdcl.debugger.files.opening import MAX_FILE_BYTES, holds_run
from pocdcl.debugger.files.run_files import run_in
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import PRESETS, Settings, require_one_of, require_strategy
from pocdcl.errors import PocdclError
from pocdcl.formula.typed_decisions import read_decisions
from pocdcl.jobs import finish
from pocdcl.outputs import refuse_overwriting, write_whole
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import Lesson, bundled, parse_lesson

LESSON = "lesson:"  # Some bundled lessons have the name of an example.
MAX_FRAMES = 20_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="a formula, a saved run or a lesson (.toml); or NAME or lesson:NAME, if bundled",
    )
    add("--out", type=Path, required=True, metavar="PAGE.html", help="the file to write")
    add("--strategy", metavar="NAME", help="a name, or a score such as 'min(size)'; default: po")
    add("--against", metavar="NAME", help="compare with this strategy")
    add("--preset", choices=PRESETS, help="default: textbook")
    add("--decide", metavar="1,-2", help="the first decisions")
    add(
        "--frames",
        type=arguments.whole_number(1, MAX_FRAMES),
        metavar="N",
        help="the most pictures of the page to put in the file; default: 2500",
    )


def run(options: argparse.Namespace) -> int:
    out: Path = options.out
    if out.is_dir() or not out.absolute().parent.is_dir():
        raise PocdclError(f"cannot write {out}: --out must name a file in a folder that exists")
    refuse_overwriting([options.file], [out])
    if out.is_file() and not _may_be_replaced(out):
        raise PocdclError(f"--out would overwrite {out}, which is no web page; name another file")
    if options.against is not None:
        options.against = require_strategy(options.against)
    page = _drawn(_subject(options), options)
    write_whole(out, page)
    print(f"Wrote {out} ({len(page) / 1000:,.0f} kB).")
    return 0


def _drawn(subject: Run | Lesson, options: argparse.Namespace) -> bytes:
    """Have the app's views draw the page in a child process, since pocdcl/ imports no app."""
    order = {"against": options.against, "frames": options.frames}
    if isinstance(subject, Lesson):
        order["lesson"] = subject.source
    else:
        order["run"] = saved_run.to_json(subject)
    program = "import runpy; runpy.run_module('components.pages.exported', run_name='__main__')"
    with terminated_like_ctrl_c(), start_python(program, ROOT) as child:
        try:
            page, _ = child.communicate(json.dumps(order).encode())
        finally:
            child.kill()  # After Ctrl-C or SIGTERM it would run on.
            child.wait()
    if child.returncode:
        raise PocdclError(page.decode() or "the page could not be drawn")
    return page


def _may_be_replaced(out: Path) -> bool:
    if out.suffix.lower() in (".html", ".htm"):
        return True
    with out.open("rb") as file:
        return file.read(9).lower() in (b"", b"<!doctype")


def _subject(options: argparse.Namespace) -> Run | Lesson:
    path: Path = options.file
    if str(path).startswith(LESSON):
        name = str(path).removeprefix(LESSON)
        require_one_of("lesson", name, tuple(bundled()))
        _refuse(options, "a lesson", "strategy", "against", "preset", "decide")
        return bundled()[name]
    settings = Settings(
        "po" if options.strategy is None else options.strategy, options.preset or "textbook"
    )
    if not path.exists() and str(path) in examples.catalog():
        return _deciding(new_runs.of_example(str(path), settings), options.decide)
    try:
        return _opened(path, settings, options)
    except OSError as error:
        raise PocdclError(f"{path}: {error.strerror}") from None
    except PocdclError as error:
        raise PocdclError(f"{path}: {error}") from None


def _opened(path: Path, settings: Settings, options: argparse.Namespace) -> Run | Lesson:
    with path.open("rb") as file:
        data = file.read(MAX_FILE_BYTES + 1)
    if path.suffix.lower() == ".toml":
        _refuse(options, "a lesson", "strategy", "against", "preset", "decide")
        lesson = parse_lesson(data)
        for warning in finish(page_setup.check_lesson(lesson)):
            print(f"pocdcl: note: {warning}", file=sys.stderr)
        return lesson
    if holds_run(data):
        _refuse(options, "a saved run or a trace", "strategy", "preset", "decide")
        saved = finish(run_in(data, path.name))
        if saved.snapshot.recording:
            _refuse(options, "a trace", "against")
        return saved
    if (
        path.stem in examples.catalog()
        and data == (examples.FOLDER / f"{path.stem}.cnf").read_bytes()
    ):
        return _deciding(new_runs.of_example(path.stem, settings), options.decide)
    opened = new_runs.of_file(data, path.name, settings)
    for note in opened.formula.notes:
        print(f"pocdcl: note: {note}", file=sys.stderr)
    return _deciding(opened, options.decide)


def _deciding(opened: Run, typed: str | None) -> Run:
    if typed is None:
        return opened
    try:
        formula, decisions, notes = read_decisions(opened.formula, typed)
    except PocdclError as error:
        raise PocdclError(f"--decide: {error}") from None
    for note in notes:
        print(f"pocdcl: note: --decide: {note}", file=sys.stderr)
    return Run(formula, replace(opened.settings, decisions=decisions), opened.title, opened.source)


def _refuse(options: argparse.Namespace, what: str, *flags: str) -> None:
    for flag in flags:
        if getattr(options, flag) is not None:
            raise PocdclError(f"{what} has its own settings, so --{flag} does not apply")
