"""Partial Order CDCL, step by step. The names below are the public API; the rest is internal."""

from pocdcl.debugger.traces.checking import Verdict, check_trace
from pocdcl.engine.candidate import Candidate
from pocdcl.engine.driving.readout import Assignment, Level
from pocdcl.engine.driving.solving import Statistics
from pocdcl.engine.settings import PRESETS, STRATEGIES
from pocdcl.errors import FormulaError, IllegalMoveError, PocdclError, TraceError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.reading.reader import parse_formula, read_formula
from pocdcl.solver import Solver
from pocdcl.version import VERSION

__version__ = VERSION
__all__ = [
    "PRESETS",
    "STRATEGIES",
    "Assignment",
    "Candidate",
    "Formula",
    "FormulaError",
    "IllegalMoveError",
    "Level",
    "PocdclError",
    "Solver",
    "Statistics",
    "TraceError",
    "Verdict",
    "check_trace",
    "parse_formula",
    "read_formula",
]
