"""What the server was started with: `streamlit run app.py -- [FILE] [--heuristic SPEC]...`."""

import argparse
from functools import cache
from pathlib import Path

from components.state.visit import Visit
from pocdcl.debugger.files.opening import open_file
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula


def new_visit() -> Visit:
    COMPILER.start()
    visit = Visit()
    try:
        if given := _given_formula():
            visit.open(Run(given[1], Settings(), given[0]))
    except PocdclError as error:
        visit.tell(str(error), is_error=True)
    return visit


@cache
def _given_formula() -> tuple[str, Formula] | None:
    """Also loads the heuristics. Only the command line names files and code, never a visitor."""
    parser = argparse.ArgumentParser()
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--heuristic", action="append", default=[])
    options, _ = parser.parse_known_args()
    for spec in options.heuristic:
        own_heuristics.load(spec)
    return (options.file.name, open_file(options.file)) if options.file else None
