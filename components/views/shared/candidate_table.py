"""The table of a choice: a row for what each candidate would do, and one for CDCL's backjump."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup

from components.surface.commands import Command
from components.views.shared.level_graph import LevelCommand
from components.views.shared.widgets import button, more, prose, sorted_by, sorting_heading
from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.choice import MeasuredCandidate
from pocdcl.debugger.moment.notation import Text, level_list, level_name, level_ref, more_of, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.algorithm.heuristics import HEURISTICS, NEW_EDGES, UNDOS
from pocdcl.engine.score import MEASURES, Score, measure_of, read_score
from pocdcl.engine.settings import is_score, label_of
from pocdcl.markup import Child, tag

ROOMY = 5  # With more candidates than this, the rows are lower.
MAX_NAMED = 3  # A cell names so many deleted levels. It counts a longer list, which opens.
MAX_OPENED = 40


class Column(NamedTuple):
    """A column of the table shows a number that each candidate has, and can sort by it."""

    heading: str
    hint: str
    value: Callable[[MeasuredCandidate], int]


COLUMNS = {
    "level": Column(
        "Level",
        "A level that the solver may go back to. A small word marks a heuristic's pick",
        lambda option: option.candidate.level,
    ),
    "deletes": Column(
        "Deletes", "The levels that going back deletes", lambda option: len(option.deletes)
    ),
    "undos": Column(
        "Literals undone",
        "How many literals the deleted levels hold",
        lambda option: option.candidate.undos,
    ),
    "edges": Column(
        "New edges",
        "The edges that it adds to Δ, from the other levels of γ",
        lambda option: option.candidate.new_dependencies,
    ),
}
COLUMN_OF_MEASURE = {UNDOS: "undos", NEW_EDGES: "edges"}
# For a level and a column: the words that mark it, each with its heuristic's label.
Marks = dict[tuple[int, str], dict[str, str]]


def candidate_table(
    now: Snapshot,
    choose: LevelCommand,
    planned: int | None,
    heuristic: str,
    order: str,
    sort: Command,
    outcomes: Mapping[int, Child] | None = None,
) -> Markup:
    """Draw the table of the choice that is due under PO-CDCL.

    `planned` is the level that Step would take, and `heuristic` the one in charge. `sort` is called
    with a new `order`. `outcomes`, if given, adds What if's column, with a cell for each level that
    has been tried.
    """
    options = choice.options(now, now.picks.get(heuristic))
    marks = _marks(now, heuristic) if len(options) > 1 else {}
    columns = _columns_under(read_score(heuristic)) if is_score(heuristic) else COLUMNS
    measures = {name: column.value for name, column in columns.items()}

    def outcome(selector: str, content: Child = None) -> Markup | None:
        return None if outcomes is None else tag(selector, content, data_live=True)

    rows = []
    for place, option in enumerate(sorted_by(options, measures, order), 1):
        level = option.candidate.level
        cells = [
            _cell(now, name, option, value(option), marks.get((level, name), {}))
            for name, value in measures.items()
        ]
        found = outcome("td.outcome", (outcomes or {}).get(level, tag("span.soft", "?")))
        take = tag("td", _choose_button(now, choose, level, planned, place))
        rows.append(tag("tr", cells, found, take, data_preview=f"L{level}"))
    headings = [
        sorting_heading(name, column.heading, column.hint, order, sort if options[1:] else None)
        for name, column in columns.items()
    ]
    table = tag(
        "table.candidates" + (".tight" if len(options) > ROOMY else ""),
        tag("thead", tag("tr", headings, outcome("th", "Conflicts in all"), tag("td"))),
        tag("tbody", rows),
        tag("tfoot", tag("tr", _backjump_cells(now, columns), outcome("td"), tag("td"))),
    )
    return tag("div.scrolls", table)


def _columns_under(score: Score) -> dict[str, Column]:
    """Return the columns while a score chooses: each measure that it uses, and the score itself.

    New edges gives up its room to them, unless it is one of them.
    """

    def column_of(measure: str) -> Column:
        hint = f"For each candidate, {MEASURES[measure]}"
        return Column(measure.capitalize(), hint, lambda one: measure_of(one.candidate, measure))

    columns = {name: column for name, column in COLUMNS.items() if name != "edges"}
    for measure in score.measures:
        name = COLUMN_OF_MEASURE.get(measure, measure)
        columns[name] = COLUMNS.get(name) or column_of(measure)
    hint = f"What {score} works out for each candidate"
    return columns | {"score": Column("Score", hint, lambda one: score.of(one.candidate))}


def _cell(
    now: Snapshot, column: str, option: MeasuredCandidate, value: int, words: dict[str, str]
) -> Markup:
    shown: Child = f"−{-value}" if value < 0 else value
    if column == "level":
        shown = tag("b", level_name(now, option.candidate.level))
    elif column == "deletes":
        shown = _deleted_levels(now, option.deletes)
    hint = f"The pick of: {', '.join(words.values())}"
    return tag("td", shown, [" ", tag("small", ", ".join(words), title=hint)] if words else None)


def _deleted_levels(now: Snapshot, levels: Sequence[int]) -> Child:
    """Draw the deleted levels as "L2, L6", or a long list as "17 levels", which opens it."""
    levels = sorted(levels)
    if len(levels) <= MAX_NAMED:
        return ", ".join(level_name(now, level) for level in levels)
    listing = more_of(levels, lambda level: level_name(now, level))
    return more(listing._replace(text=f"{len(levels):,} levels"), MAX_OPENED)


def _backjump_cells(now: Snapshot, columns: Iterable[str]) -> list[Markup]:
    """Draw what classic CDCL would do from the same trail, in the candidates' columns."""
    hint = "For comparison: classic CDCL would go back to this level, and delete every later one"
    shown: dict[str, Child] = {
        "level": tag("span", f"CDCL: {level_name(now, now.backjump_level)}", title=hint),
        "deletes": _deleted_levels(now, now.levels_after(now.backjump_level)),
        "undos": choice.undone_by_backjump(now),
    }
    return [tag("td", shown.get(name)) for name in columns]


def _choose_button(
    now: Snapshot, choose: LevelCommand, level: int, planned: int | None, place: int
) -> Markup:
    return button(
        f"Choose {level_name(now, level)}",
        *choose,
        level,
        style="choose planned" if level == planned else "choose",
        shortcut=str(place) if place < 10 else None,
        hint="Step would take this one" if level == planned else "",
    )


def _marks(now: Snapshot, in_charge: str) -> Marks:
    """Return the picks of the paper's heuristics, and of the one in charge.

    Each is marked in the column that it goes by, or else beside the level.
    """
    marks: Marks = {}
    by_level = {candidate.level: candidate for candidate in now.candidates}
    for name, level in now.picks.items():
        column, word, heuristic = "level", label_of(name), HEURISTICS.get(name)
        if name != in_charge and not (heuristic and heuristic.in_paper):
            continue
        if heuristic and heuristic.goes_by in COLUMN_OF_MEASURE:
            if len(set(map(heuristic.measure, now.candidates))) == 1:
                continue  # All tie, so it takes the newest, which has its mark.
            column = COLUMN_OF_MEASURE[heuristic.goes_by]
            word = "most" if heuristic.takes_most else "fewest"
            word += " (tie)" if heuristic.is_tied(by_level[level], now.candidates) else ""
        marks.setdefault((level, column), {}).setdefault(word, label_of(name))
    if is_score(in_charge):
        score, level = read_score(in_charge), now.picks[in_charge]
        is_tied = [score.of(one) for one in now.candidates].count(score.of(by_level[level])) > 1
        word = ("highest" if score.takes_most else "lowest") + (" (tie)" if is_tied else "")
        marks[level, "score"] = {word: in_charge}
    return marks


def remarks(now: Snapshot) -> Markup | None:
    """Draw remarks on what the table alone would leave a reader wondering about, if anything."""
    options = choice.options(now)
    text: Text = []
    if now.settings.lean and len(options) > 1:
        text += say("Lean keeps only the later levels that γ needs. ")
    if len(options) > 1 and all(option.deletes == options[0].deletes for option in options):
        template = "All delete just {}; they differ in which level comes to depend on the others. "
        text += say(template, level_list(now, options[0].deletes))
    text += choice.left_out(now, options)
    if len(options) <= ROOMY and (excluded := choice.excluded(now)):
        *others, last = excluded
        chain = choice.chain_text(now, excluded[last])
        text += say("{} is no candidate: {}.", level_ref(now, last), chain)
        if others:
            text += say(" Nor {} {}.", "is" if len(others) == 1 else "are", level_list(now, others))
    return tag("p.note.remarks", prose(text)) if text else None
