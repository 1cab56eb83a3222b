"""`pocdcl slides`: writes a saved run's marks as a Beamer file and as SVG files, in a folder."""

import argparse
from pathlib import Path

from pocdcl.debugger.files.opening import holds_run, read_file
from pocdcl.debugger.files.run_files import read_run
from pocdcl.errors import PocdclError
from pocdcl.jobs import finish_with_progress
from pocdcl.outputs import explained, refuse_overwriting, write_all
from pocdcl.teaching.slides.files import files_of
from pocdcl.teaching.slides.layout import NO_MARKS
from pocdcl.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="RUN", help="a run with marks, as the app's Share downloads it"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="the folder to write to"
    )


def run(options: argparse.Namespace) -> int:
    folder: Path = options.out
    if folder.exists() and not folder.is_dir():
        raise PocdclError(f"--out needs a folder, but {folder} is a file")
    data = read_file(options.file)
    if not holds_run(data):
        raise PocdclError(
            f"{options.file}: This is not a saved run. Open it in the app, mark the moments that "
            "you want on slides, and download the run under Share."
        )
    marked = finish_with_progress(read_run(options.file, data))
    if not marked.marks:
        raise PocdclError(f"{options.file}: {NO_MARKS}. Then download the run again, under Share.")
    written = {folder / name: text for name, text in finish_with_progress(files_of(marked)).items()}
    refuse_overwriting([options.file], written)
    with explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
    write_all(written)
    print(
        f"Wrote {counted(len(marked.marks), 'slide')} to {folder}: slides.tex for Beamer, "
        "handout.tex for printing, and each slide as an SVG file."
    )
    if older := sorted(set(folder.glob("slide-*.svg")) - set(written)):
        print(
            f"{counted(len(older), 'older file')}, such as {older[0].name}, stayed in the folder."
        )
    return 0
