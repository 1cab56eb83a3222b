"""The Statistics view: the totals, and four measures for each conflict up to the cursor."""

from itertools import pairwise

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import call
from components.views.debugger.controls import to_conflict
from components.views.shared.widgets import figures, note
from pocdcl.engine.driving.events import Sample
from pocdcl.markup import Child, tag
from pocdcl.wording import rounded

MAX_BARS = 80
PROPAGATIONS = "A “propagation” is one visit to a watch list, so decisions cause them too."
SAVED = (
    "“Saved” is the paper's measure: it counts against a classic backjump to the level that was "
    "chosen. That can be more than the candidates' “Keeps”, which counts against CDCL's own level."
)
PARTIAL_ONLY_CHARTS = ("saved", "candidates")
CHARTS = {
    "undone": ("Literals undone", "deleted"),
    "saved": ("Literals saved", "saved"),
    "candidates": ("Candidates", "candidate"),
    "clause_checks": ("Clause checks", "plain"),
}


def statistics(debugger: DebuggerState) -> Child:
    totals = debugger.now.counters
    samples = debugger.run.branch.samples_by_conflict(MAX_BARS, debugger.now.tick)
    affected = totals.saved + totals.undone
    is_partial, learns = debugger.now.settings.partial, debugger.now.settings.learns
    saved: Child = [totals.saved, f" ({totals.saved / affected:.0%})" if affected else ""]
    values: dict[str, Child] = {
        "conflicts": totals.conflicts,
        "with a choice": totals.multi_candidate_conflicts if is_partial else None,
        "decisions": totals.decisions,
        "propagations": totals.propagations,
        "clause checks": totals.clause_checks,
        "undone": totals.undone,
        "saved": saved if is_partial else None,
        "restarts": totals.restarts if learns else None,
        "forgotten": totals.forgotten if learns else None,
    }
    summary = figures({name: value for name, value in values.items() if value is not None})
    if len(samples) < 2:
        return [summary, note(f"The charts begin with the first backtrack. {PROPAGATIONS}")]
    span = "a mean of conflicts" if len(samples) - 1 < samples[-1].conflicts else "one conflict"
    charted = [measure for measure in CHARTS if is_partial or measure not in PARTIAL_ONLY_CHARTS]
    return [
        summary,
        tag("div.charts", (_chart(samples, measure) for measure in charted)),
        note(f"A bar is {span}; click to go there. {PROPAGATIONS} ", SAVED if is_partial else None),
    ]


def _chart(samples: list[Sample], measure: str) -> Markup:
    title, role = CHARTS[measure]
    means = {
        new.conflicts: (getattr(new, measure) - getattr(old, measure))
        / (new.conflicts - old.conflicts)
        for old, new in pairwise(samples)
    }
    most = max(means.values())
    bars = (
        tag(
            "i",
            style=f"--height:{100 * mean / (most or 1):.1f}%",
            title=f"conflict {conflict:,}: {rounded(mean)}",
            data_do=call(to_conflict, conflict),
        )
        for conflict, mean in means.items()
    )
    mean = getattr(samples[-1], measure) / samples[-1].conflicts
    return tag(
        f"figure.series.{role}",
        tag("figcaption", tag("b", f"{title} per conflict"), f"mean {rounded(mean)}"),
        tag("div.scale", tag("span", rounded(most)), tag("span", 0)),
        tag("div.bars", bars),
        tag("div.ends", tag("span", "conflict 1"), tag("span", samples[-1].conflicts)),
    )
