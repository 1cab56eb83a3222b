"""The editor's other half: the clauses and decisions as read, and their first conflict."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from markupsafe import Markup

from components.state.editor import EditorState
from components.views.shared.widgets import more, prose
from pocdcl.debugger.exploring import first_conflict
from pocdcl.debugger.moment.notation import (
    More,
    clause_name,
    clause_text,
    literal_ref,
    more_of,
    plain,
    rest_of_clause,
)
from pocdcl.diagrams.levels import level_diagram
from pocdcl.diagrams.placement import Placement
from pocdcl.diagrams.svg import to_svg
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula, clause_of
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

MAX_CLAUSES, MAX_LITERALS, MAX_DECISIONS = 300, 40, 24


def as_read(state: EditorState) -> Markup:
    formula, settings = state.last_readable.formula, state.reading.settings
    is_stale = state.reading.formula is None
    if formula is None or (
        is_stale and (state.reading.can_convert or not state.draft.formula.strip())
    ):
        waiting = tag("p.note", "The clauses appear here once the text can be read.")
        return tag("section.as-read", tag("div.heading", tag("h3", "As read")), waiting)
    size = size_of(formula)
    return tag(
        "section.as-read.stale" if is_stale else "section.as-read",
        tag(
            "div.heading",
            tag("h3", "As read"),
            tag("span.note", "the last text that could be read" if is_stale else size),
        ),
        tag("div.abreast", _clauses(formula), _first_conflict(state)),
        _plan(formula, settings) if settings and formula.variables else None,
    )


def size_of(formula: Formula) -> str:
    return f"{counted(formula.variables, 'variable')}, {counted(len(formula), 'clause')}"


def _clauses(formula: Formula) -> Markup:
    shown = min(len(formula), MAX_CLAUSES)
    rows = (
        tag(
            "li",
            tag("span.number", clause_name(formula, number)),
            tag("span", _clause(formula, number)),
        )
        for number in range(1, shown + 1)
    )

    def line(number: int) -> str:
        text = clause_text(formula, clause_of(formula, number), MAX_LITERALS)
        return f"{clause_name(formula, number)} {plain(text)}"

    rest = more_of(range(shown + 1, len(formula) + 1), line, gap="\n")
    return tag("ol", rows, tag("li.note", "and ", more(rest)) if rest.size else None, tabindex=0)


def _clause(formula: Formula, number: int) -> Child:
    literals = clause_of(formula, number)
    if not literals:
        return tag("span.soft", "the empty clause, which is false")
    parts: list[Child] = []
    for literal in literals[:MAX_LITERALS]:
        parts += [tag("span.soft", " ∨ "), tag("b", literal_ref(formula, literal).text)]
    if len(literals) > MAX_LITERALS:
        parts.append(tag("span.soft", prose(rest_of_clause(formula, literals[MAX_LITERALS:]))))
    return parts[1:]


def _first_conflict(state: EditorState) -> Markup | None:
    """Draw Δ at the first conflict. It stays, with the clauses, while the text cannot be read."""
    formula, settings = state.last_readable.formula, state.last_readable.settings
    now = first_conflict.first_conflict(formula, settings) if formula and settings else None
    if now is None:
        return None
    picture: Child = None
    if now.candidates:
        diagram = level_diagram(now, Placement())
        left_out = tag("small.soft", diagram.left_out) if diagram.left_out else None
        picture = [to_svg(replace(diagram, left_out=""), in_page=True), left_out]
    return tag(
        "div.first-conflict",
        tag("h3", "Δ at the first conflict" if picture else "The first conflict"),
        tag("p", plain(first_conflict.describe(now))),
        picture,
    )


def _plan(formula: Formula, settings: Settings) -> Markup:
    listed, total = settings.decisions, len(settings.decisions)
    caption = f"The {settings.preset} preset only starts from your order: VSIDS soon changes it."
    if not settings.parameters.vsids:
        total += formula.variables - len(set(map(abs, listed)))
        caption = "A variable that has a value by its turn is passed over."

    def names(start: int, end: int) -> Iterator[str]:
        literals = islice(chain(listed, _the_rest(formula, settings)), start, min(end, total))
        return (literal_ref(formula, literal).text for literal in literals)

    chips = (
        tag("b" if index < len(listed) else "span", name)
        for index, name in enumerate(names(0, MAX_DECISIONS))
    )
    left_out = total - MAX_DECISIONS
    rest = More(f"{left_out:,} more", left_out, lambda: names(MAX_DECISIONS, total))
    return tag(
        "div.plan",
        tag("h3", "Order of decisions"),
        tag("p.turns", chips, tag("i.soft", "and ", more(rest)) if left_out > 0 else None),
        tag("p.note", caption),
    )


def _the_rest(formula: Formula, settings: Settings) -> Iterator[int]:
    shown = set(map(abs, settings.decisions))
    for variable in chain(settings.order, range(1, formula.variables + 1)):
        if variable not in shown:
            shown.add(variable)
            yield variable if settings.true_first else -variable
