"""Parses the command line, and turns every expected failure into one message and exit 1."""

import argparse
import contextlib
import importlib
import io
import os
import sys
import threading
from collections.abc import Sequence
from typing import NoReturn

from pocdcl.errors import PocdclError
from pocdcl.version import VERSION

COMMANDS = {
    "app": "Open the debugger in a browser.",
    "solve": "Solve a formula. Exits 10 for SAT, 20 for UNSAT, 0 for unknown, 1 for bad input.",
    "check": "Judge a solver's traces. Exits 0 if valid, 2 for a broken rule, 1 if unreadable.",
    "bench": "Run formulas under several strategies and seeds, and write a report.",
    "generate": "Write a formula of a family, as DIMACS.",
    "export": "Write a run, a comparison or a lesson as one HTML file that needs no server.",
    "slides": "Write a slide for each mark of a saved run, for Beamer and as SVG.",
    "exercises": "Write homework: sheets, worked solutions, a key, and a Moodle question bank.",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PocdclError(f"{message} (see `{self.prog} --help`)")


def _parser(wanted: str | None) -> argparse.ArgumentParser:
    # Abbreviated flags would break whenever a new flag shared their beginning.
    parser = _Parser(
        prog="pocdcl", description="A visual debugger for Partial Order CDCL.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"pocdcl {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == wanted:  # No command pays for the imports of another.
            module = importlib.import_module(f"pocdcl.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is not None:
        return _run(arguments)
    status = _run(sys.argv[1:])
    if sys.argv[1:2] == ["solve"] and threading.active_count() > 1:
        # It left a thread reading or compiling, which an orderly exit may wait for or crash.
        os._exit(status)
    return status


def _run(words: Sequence[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe on Windows has a code page, which may lack a letter of a path or a name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        options = _parser(words[0] if words else None).parse_args(words)
        status: int = options.run(options)
        print(end="", flush=True)
    except BrokenPipeError:  # The reader has left.
        return 1
    except (PocdclError, OSError) as error:
        print(f"pocdcl: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print("pocdcl: the formula needs more memory than there is", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        _drop_unwritable_output()
    return status


def _drop_unwritable_output() -> None:
    """Give up output that cannot be written, which Python would retry and lament on exit."""
    try:
        print(end="", flush=True)
    except OSError:
        with contextlib.suppress(OSError):
            sys.stdout.close()
