"""What a reader must know before the numbers: the finding, what was run, what went wrong."""

import math

from pocdcl.experiments.outcomes.measures import FEWEST_SEEDS
from pocdcl.experiments.outcomes.results import Results
from pocdcl.experiments.outcomes.rows import FAILED, TIMED_OUT
from pocdcl.experiments.report.figures import SCOPE
from pocdcl.experiments.report.finding_text import stated
from pocdcl.markup import tag
from pocdcl.wording import counted

MAX_LISTED = 20
AFRESH = "In every run, the preset made all the decisions, and the strategy all the choices."


def overview(results: Results) -> str:
    rows = results.rows
    if not rows:
        return str(tag(f"div.{SCOPE}.overview", tag("p.nothing", "No run has finished.")))
    by_preset = results.by_preset()
    compared = {instance for each in by_preset for instance in each.instances}
    answers = [results.answer(instance) for instance in compared]
    incomplete = [
        "/".join(instance) + (f", under {each.preset}" if len(by_preset) > 1 else "")
        for each in by_preset
        for instance in each.incomplete
    ]
    unread = [row for row in results.failures if not row.strategy]
    failed = [row for row in results.failures if row.strategy]
    seeds = min(len(each.seeds) for each in by_preset)
    facts = {
        "Formulas": f"{len(answers):,}",
        "SAT / UNSAT": f"{answers.count('SAT'):,} / {answers.count('UNSAT'):,}",
        "Strategies": f"{max(len(each.strategies) for each in by_preset):,}",
        "Seeds": f"{seeds:,}",
        "Runs": f"{len(rows) - len(results.failures):,}",
        "Time-outs": f"{sum(row.result == TIMED_OUT for row in rows):,}",
        "Time limit": f"{rows[0].timeout:g} s",
        "Preset" if len(by_preset) == 1 else "Presets": ", ".join(results.presets),
    }
    entries = (tag("div", tag("dt", k), tag("dd", v)) for k, v in facts.items())
    repairs = {row.name: row.message for row in rows if row.message and row.result != FAILED}
    return str(
        tag(
            f"div.{SCOPE}.overview",
            _notice(
                "alarm",
                "Error: runs disagree on an answer, so one is wrong. Trust nothing below.",
                results.disagreements,
            ),
            stated(results),
            tag("dl", entries),
            _notice(
                "warning",
                f"{counted(len(unread), 'file')} could not be read, and had no runs.",
                [f"{row.label}: {row.message}" for row in unread],
            ),
            _notice(
                "warning",
                f"{counted(len(failed), 'run')} failed.",
                [f"{row.label}: {row.message}" for row in failed],
            ),
            _notice(
                "warning",
                "These formulas lack some runs, so the tables and charts leave them out.",
                incomplete,
            ),
            _notice(
                "",
                "These files were repaired as they were read.",
                [f"{name}: {message}" for name, message in repairs.items()],
            ),
            tag("p.key", _on_luck(seeds, results.presets), " ", AFRESH) if answers else "",
        )
    )


def _notice(kind: str, heading: str, lines: list[str]) -> str:
    if not lines:
        return ""
    items = [tag("ul", (tag("li", line) for line in lines[:MAX_LISTED]))]
    if rest := [tag("li", line) for line in lines[MAX_LISTED:]]:
        items.append(tag("details", tag("summary", f"and {len(rest):,} more"), tag("ul", rest)))
    role = "alert" if kind == "alarm" else None
    return tag(f"div.notice.{kind}", tag("strong", heading), items, role=role)


def _on_luck(seeds: int, presets: list[str]) -> str:
    if presets == ["textbook"]:
        return (
            "Under the textbook preset a seed changes only the random strategy, so the ranges do "
            "not show how much of a difference is luck."
        )
    if seeds < FEWEST_SEEDS:
        return (
            f"With {counted(seeds, 'seed')}, a difference cannot be told from luck: the seed alone "
            f"can change a run's cost severalfold. Run {FEWEST_SEEDS} or more."
        )
    # Of the ways to interleave two equal strategies' seeds, two keep them apart.
    odds = math.comb(2 * seeds, seeds) // 2 if seeds <= 10 else None
    often = f"about one comparison in {odds:,}" if odds else "next to none"
    text = (
        "▼ and ▲ mark what lies outside the baseline's range on every seed; the rest may be luck. "
        f"With {seeds:,} seeds, luck alone marks {often}, and more often a best strategy, "
        "since it is picked after the runs. Ratios are geometric means over these formulas, and "
        "say nothing of others."
    )
    if "textbook" in presets:
        text += " Seeds do not vary textbook, so it gets no ▼ or ▲."
    return text
