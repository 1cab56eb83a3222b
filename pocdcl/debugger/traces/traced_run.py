"""Another solver's trace as a run of the debugger. The user can move in it, but not change it."""

import base64
import io
import zlib
from dataclasses import replace

from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.traces.checking import Check, Verdict
from pocdcl.debugger.traces.playback import Recording, Step, TracedEngine
from pocdcl.debugger.traces.reading import unpacked_size
from pocdcl.debugger.traces.recorder import Recorder
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.settings import Settings
from pocdcl.errors import IllegalMoveError, TraceError
from pocdcl.formula.cnf import assemble, flat
from pocdcl.formula.limits import APP_MAX_VARIABLES
from pocdcl.jobs import Job, labelled
from pocdcl.memory_budget import BUDGET, MIB

MAX_APP_TRACE_BYTES = 50 * MIB  # Unpacked. The page's own Trace download is never larger.
# Estimates of the memory that it takes to check a file, and to keep what it did.
BYTES_TO_READ_A_BYTE, BYTES_A_STEP = 10, 400

NEEDS_OUR_SOLVER = (
    "A trace is open, which holds only what its own solver did. For this, press Run our solver "
    "on this formula, in the debugger."
)


class TracedRun(Run):
    """A run that plays a trace.

    `verdict` is the checker's, and `packed` the file for a saved run.
    """

    def __init__(self, start: TracedEngine, title: str, data: bytes, verdict: Verdict) -> None:
        super().__init__(start.formula, start.settings, title, start=start)
        self.packed, self.verdict = base64.b64encode(zlib.compress(data, 3)).decode(), verdict
        self.by_hand = False
        self._whole = Branch("1")  # What is known from playing it to its end.

    @staticmethod
    def read(data: bytes, title: str) -> Job["TracedRun"]:
        """Check a trace, and open it at its start. Raises TraceError if it cannot be read."""
        recorder = Recorder()
        check = Check(on_move=recorder.note)
        size = unpacked_size(data, MAX_APP_TRACE_BYTES)
        with BUDGET.reserved(BYTES_TO_READ_A_BYTE * size, "reading this trace"):
            verdict = yield from check.read(io.BytesIO(data), MAX_APP_TRACE_BYTES)
        run = TracedRun(_engine_of(check, recorder, verdict), title, data, verdict)
        BUDGET.admit(BYTES_A_STEP * len(recorder.steps), "this trace", run.timeline)
        playing = run.timeline.run(run._whole, run.snapshot.engine.copy(), Until())
        yield from labelled("playing the trace", playing)
        return run

    @staticmethod
    def unpack(packed: str, title: str) -> Job["TracedRun"]:
        """Open the trace that a saved run holds."""
        try:
            data = zlib.decompressobj().decompress(
                base64.b64decode(packed), MAX_APP_TRACE_BYTES + 1
            )
        except (ValueError, zlib.error):
            raise TraceError("the text does not unpack") from None
        return (yield from TracedRun.read(data, title))

    def look_ahead(self) -> None:
        """Fill in the branch's whole future, which has been known since the trace was read."""
        branch, whole = self.branch, self._whole
        branch.horizon, branch.totals, branch.result = whole.horizon, whole.totals, whole.result
        branch.samples, branch.stride = whole.samples, whole.stride

    @property
    def formula_title(self) -> str:
        """The title for our solver's run of this formula, which must not pass for the trace."""
        return f"The formula of {self.title}"

    def under_our_solver(self) -> Run:
        """Return a new run of the same formula, with the same kind of order and backtrack."""
        return Run(self.formula, self.settings, self.formula_title)

    def _take(self, head: object) -> None:
        raise IllegalMoveError(NEEDS_OUR_SOLVER)


def require_our_solver(run: Run) -> None:
    """Refuse a run that plays a trace.

    Call this before running our engine on a run's scenario in order to show the result as that run.
    """
    if isinstance(run, TracedRun):
        raise IllegalMoveError(NEEDS_OUR_SOLVER)


def _engine_of(check: Check, recorder: Recorder, verdict: Verdict) -> TracedEngine:
    search, steps, formula = check.search, recorder.steps, check.search.formula
    variables = max(formula.variables, recorder.highest_variable)
    if variables > APP_MAX_VARIABLES:
        raise TraceError(
            f"{variables:,} variables are over the app's limit of {APP_MAX_VARIABLES:,}; "
            "`pocdcl check` takes more"
        )
    recording = Recording(steps, recorder.level_numbers, [])
    if fault := check.fault:
        steps.append(Step("verdict", fault.line))
        recording = replace(recording, verdict=fault.text, culprit=fault.culprit, is_valid=False)
    elif search.result is None:
        steps.append(Step("verdict", check.last_line))
        ending = "The trace ends here, with no answer. Every line of it obeys the rules."
        recording = replace(recording, verdict=[ending])
    formula = assemble(*flat(formula), variables, dict(formula.names), ())
    return TracedEngine(formula, Settings(search.rules), recording)
