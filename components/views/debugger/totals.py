"""The foot of History: the run's totals up to the cursor, and charts of them by conflict."""

from functools import lru_cache
from itertools import pairwise

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import call
from components.views.debugger.controls import to_conflict
from pocdcl.engine.driving.events import Sample
from pocdcl.markup import Child, tag
from pocdcl.wording import rounded

MAX_BARS = 32
HINTS = {
    "propagations": "A propagation is one visit to a watch list, so decisions cause them too",
    "saved": "The paper's measure, which counts against a classic backjump to the chosen level. "
    "The column “kept” counts against CDCL's own level, so it can be less",
}
# For each measure of a Sample: its title, and its role in the palette.
CHARTS = {
    "undone": ("Undone", "deleted"),
    "saved": ("Saved", "saved"),
    "candidates": ("Candidates", "candidate"),
    "clause_checks": ("Checks", "plain"),
}
PARTIAL_ONLY_CHARTS = ("saved", "candidates")


def totals(debugger: DebuggerState) -> Child:
    now, counters = debugger.now, debugger.now.counters
    is_partial, parameters = now.settings.partial, now.settings.parameters
    affected = counters.saved + counters.undone
    share = f" ({counters.saved / affected:.0%})" if affected else ""
    conflicts = _plural("conflict", counters.conflicts)
    values: dict[str, Child] = {
        f"{conflicts} so far" if now.result == "UNKNOWN" else conflicts: counters.conflicts,
        "with a choice": counters.multi_candidate_conflicts if is_partial else None,
        _plural("decision", counters.decisions): counters.decisions,
        "propagations": counters.propagations,
        _plural("clause check", counters.clause_checks): counters.clause_checks,
        "undone": counters.undone,
        "saved": [counters.saved, share] if is_partial else None,
        "restarts": counters.restarts if parameters.restart_window else None,
        "forgotten": counters.forgotten if parameters.forgetting else None,
    }
    figures = (
        tag("div", tag("dd", value), tag("dt", name), title=HINTS.get(name))
        for name, value in values.items()
        if value is not None
    )
    samples = tuple(debugger.run.branch.samples_by_conflict(MAX_BARS, now.tick))
    # The first sample is the start, and a chart of one bar would tell nothing.
    charts = _charts(samples, is_partial) if len(samples) > 2 else None
    return tag("div.history-totals", tag("dl.figures", figures), charts)


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


@lru_cache(maxsize=16)
def _charts(samples: tuple[Sample, ...], is_partial: bool) -> Markup:
    charted = [measure for measure in CHARTS if is_partial or measure not in PARTIAL_ONLY_CHARTS]
    return tag("div.charts", (_chart(samples, measure) for measure in charted))


def _chart(samples: tuple[Sample, ...], measure: str) -> Markup:
    """Draw the bar chart of one measure.

    A bar is one conflict, or in a long run the mean of several. A click on it goes there.
    """
    title, role = CHARTS[measure]
    stretches = [(old.conflicts + 1, new.conflicts) for old, new in pairwise(samples)]
    means = [
        (getattr(new, measure) - getattr(old, measure)) / (new.conflicts - old.conflicts)
        for old, new in pairwise(samples)
    ]
    most = max(means) or 1
    bars = (
        tag(
            "i",
            style=f"--height:{mean / most:.0%}",
            title=f"{_conflicts(first, last)}: {rounded(mean)}",
            data_do=call(to_conflict, last),
        )
        for (first, last), mean in zip(stretches, means, strict=True)
    )
    mean = getattr(samples[-1], measure) / samples[-1].conflicts
    caption = tag(
        "figcaption", tag("b", title), f" mean {rounded(mean)}", title="For each conflict"
    )
    return tag(f"figure.series.{role}", tag("div.bars", bars), caption)


def _conflicts(first: int, last: int) -> str:
    return f"Conflict {last:,}" if first == last else f"Mean of conflicts {first:,} to {last:,}"
