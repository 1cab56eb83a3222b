"""The implication graph: which literals it shows, and how it marks the cut, the UIPs and γ."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.narration import explain_literal
from pocdcl.debugger.moment.notation import clause_key, clause_name, level_ref, literal_ref, plain
from pocdcl.debugger.moment.selection import implication_behind
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams import implication_layout as layout
from pocdcl.diagrams.implication_layout import HEIGHT, NARROWEST
from pocdcl.diagrams.shapes import (
    DETAIL_MARGINS,
    DETAIL_SIZE,
    PAGE_FONT,
    Arrow,
    Box,
    Diagram,
    shortened,
    text_width,
    width_in_font,
)
from pocdcl.wording import counted

WIDEST = 110
COLUMNS = 7  # As many as read well beside the level graph.
MAX_TRACED = 200  # In a longer level, paths through literals left out are not looked for.
CONFLICT = 0  # Stands for the conflict among the literals.


@dataclass
class _Cut:
    """A cut is an analysis after some resolutions. All its literals are the true ones."""

    involved: list[int]  # Those that lead to the conflict, newest first: λ's, and any resolved.
    resolved: list[int]
    reaching: list[int]  # The clause so far, negated: the UIP first, if there is one.
    is_learnt: bool  # Whether that clause is γ.
    dropped: list[int] = field(default_factory=list)  # Minimising took them out of γ.
    uips: dict[int, str] = field(default_factory=dict)
    unreached: list[int] = field(default_factory=list)  # UIPs not to give away yet.


def implication_diagram(
    snapshot: Snapshot, resolutions: int | None = None, selected: str = "", columns: int = COLUMNS
) -> Diagram:
    """Draw the implication graph, with the cut after so many resolutions, or else with γ's.

    What is `selected` is brought into view.
    """
    level, wanted = implication_behind(snapshot, selected)
    others = snapshot.assigned - snapshot.literals_in([snapshot.current_level])
    if resolutions is not None or others <= 2 * columns:
        level = snapshot.current_level
    is_current = level == snapshot.current_level
    has_cut = resolution.gives_learnt(snapshot)
    cut = _cut(snapshot, resolutions) if is_current and has_cut else None
    # An analysis has less room, and is about the causes alone.
    whole = others <= (2 * columns if resolutions is None else columns)

    paths: Sequence[int]
    if cut:
        band, paths = _band_of_cut(snapshot, cut, wanted, columns), cut.involved
        wanted = [*wanted, *cut.reaching, *cut.dropped, *cut.resolved[::-1]]
        wanted += [cause for literal in cut.dropped for cause in _causes(snapshot, literal)]
    else:
        band, paths = _band(snapshot, level, wanted, columns)
    around = _of_other_levels(snapshot, level, band, wanted, 2 * columns, whole)
    nodes = {literal: _node(snapshot, literal, cut) for literal in (*around, *band)}
    causes = {literal: [c for c in _causes(snapshot, literal) if c in nodes] for literal in nodes}

    area = layout.place_band(nodes, causes, band, level_ref(snapshot, level))
    if is_current:
        area.role = "current" if snapshot.conflict is None else "conflict"
    groups = [*layout.place_around(snapshot, nodes, causes, around, area), area]
    if cut:
        groups += [layout.cut_around(nodes[x]) for x in cut.resolved if x in around]
        inside = [nodes[x] for x in (CONFLICT, *cut.resolved) if x in band]
        groups.append(layout.cut_of(area, inside))
    arrows = _arrows(snapshot, nodes, causes, band, paths, cut)
    diagram = Diagram("Implication graph", list(nodes.values()), arrows, groups)
    layout.route_arrows(diagram, area, groups[-1] if cut else None)
    if hidden := snapshot.assigned - len(nodes.keys() - {CONFLICT}):
        diagram.left_out = f"Left out: {hidden:,} of {counted(snapshot.assigned, 'literal')}."
        if any(arrow.stroke == "dotted" for arrow in arrows):
            diagram.left_out += " Dotted arrows pass through them."
    return diagram


def _cut(snapshot: Snapshot, resolutions: int | None) -> _Cut:
    learnt_after, uips = resolution.learnt_after(snapshot), resolution.uips(snapshot)
    asked = learnt_after if resolutions is None else resolutions
    involved = resolution.pivots(snapshot, max(asked, *uips.values()))
    resolved, decision = involved[:asked], list(uips)[-1]
    done = len(resolved)
    clause = next(resolution.resolvents(snapshot, done, done)).literals
    involved.insert(uips[decision], decision)
    cut = _Cut(involved, resolved, [-literal for literal in clause], done == learnt_after)
    if cut.is_learnt:
        kept = set(snapshot.learnt)
        cut.dropped = [literal for literal in cut.reaching if -literal not in kept]
        cut.reaching = [literal for literal in cut.reaching if -literal in kept]
    cut.uips = resolution.uip_names(uips)
    cut.unreached = [uip for uip, count in uips.items() if done < min(count, learnt_after)]
    return cut


def _reason(snapshot: Snapshot, literal: int) -> int | None:
    if literal == CONFLICT:
        return snapshot.conflict
    assignment = snapshot.assignment(literal)
    return assignment.reason if assignment else None


def _causes(snapshot: Snapshot, literal: int) -> list[int]:
    clause = snapshot.clause(_reason(snapshot, literal) or 0) or ()
    return [-other for other in dict.fromkeys(clause) if other != literal]


def _band(
    snapshot: Snapshot, level: int, wanted: list[int], most: int
) -> tuple[list[int], Sequence[int]]:
    """Return the literals to show of a level without a cut, and those to follow paths through.

    The latter come newest first.
    """
    literals = snapshot.levels[level].literals
    has_conflict = snapshot.conflict is not None and level == snapshot.current_level
    paths: Sequence[int] = literals[::-1] if len(literals) <= MAX_TRACED else ()
    ranked = [*literals[: 1 if level else 0], *wanted[:3]]
    if has_conflict:
        ranked += _causes(snapshot, CONFLICT)
        if resolution.is_analysed(snapshot):
            paths = resolution.pivots(snapshot)
            ranked += paths[:most]
    ranked += literals[: -most - 1 : -1]
    return _in_order(snapshot, level, ranked, most, has_conflict), paths


def _band_of_cut(snapshot: Snapshot, cut: _Cut, wanted: list[int], most: int) -> list[int]:
    level = snapshot.current_level
    literals = snapshot.levels[level].literals
    involved = [literal for literal in cut.involved if snapshot.level_of(literal) == level]
    done = min(len(cut.resolved), len(involved) - 1)
    near_cut = sorted(range(len(involved)), key=lambda index: abs(index - done))
    # Literals after the UIP that played no part belong on neither side of the cut.
    earlier = literals[: min(literals.index(x) for x in (involved[done], -snapshot.learnt[0]))]
    asked = [literal for literal in wanted if literal in involved or literal in earlier]
    ranked = [literals[0], involved[done], -snapshot.learnt[0], *asked[:3]]
    ranked += [*(x for x in cut.reaching if x in involved), *list(cut.uips)[: most // 2]]
    ranked += [*(involved[index] for index in near_cut), *earlier[::-1]]
    return _in_order(snapshot, level, ranked, most, has_conflict=True)


def _in_order(
    snapshot: Snapshot, level: int, ranked: list[int], most: int, has_conflict: bool
) -> list[int]:
    """Return a level's best ranked literals in trail order, then any conflict of that level."""
    ending = [CONFLICT] if has_conflict else []
    at_level = [x for x in dict.fromkeys(ranked) if snapshot.level_of(x) == level]
    shown = set(at_level[: most - len(ending)])
    return [literal for literal in snapshot.levels[level].literals if literal in shown] + ending


def _of_other_levels(
    snapshot: Snapshot, level: int, band: list[int], wanted: list[int], most: int, whole: bool
) -> list[int]:
    """Return the band's causes in other levels, in trail order.

    With `whole`, return all their literals.
    """
    ranked = wanted + [cause for literal in band[::-1] for cause in _causes(snapshot, literal)]
    if whole:
        ranked += [literal for other in snapshot.levels.values() for literal in other.literals]
    shown = set([x for x in dict.fromkeys(ranked) if snapshot.level_of(x) != level][:most])
    levels = sorted(set(map(snapshot.level_of, shown)), key=snapshot.depth.__getitem__)
    return [x for other in levels for x in snapshot.levels[other].literals if x in shown]


def _node(snapshot: Snapshot, literal: int, cut: _Cut | None) -> Box:
    reason = _reason(snapshot, literal)
    detail = clause_name(snapshot.formula, reason) if reason else "decision"
    if literal == CONFLICT:
        key, hint = clause_key(reason or 0), f"{detail} is false."
        width = max(68, _room_for(detail))
        return Box(key, 0, 0, width, HEIGHT, "conflict", detail, "conflict", hint)
    if is_pure := snapshot.was_pure(literal):
        detail = "pure"
    elif not reason and snapshot.level_of(literal) in snapshot.flipped_levels:
        detail = "flipped"
    key, name = literal_ref(snapshot.formula, literal)
    label, hint = shortened(name, WIDEST), plain(explain_literal(snapshot, literal))
    box = Box(key, 0, 0, 0, HEIGHT, label, detail, hint=hint, strong=not (reason or is_pure))
    if cut and literal in cut.dropped:
        box.role, box.detail = "deleted", f"{detail}, dropped"
        box.hint += " Minimising drops it from the learnt clause, whose other literals imply it."
    elif cut and literal in cut.reaching:
        box.role = "learnt" if cut.is_learnt else "resolvent"
    # A UIP has room for its name from the start, so that no box moves when it is reached.
    widest = f"{detail}, {cut.uips[literal]}" if cut and literal in cut.uips else box.detail
    if cut and literal not in cut.unreached:
        box.detail = widest
    box.width = max(text_width(f"{label}γ") + 2, _room_for(widest), NARROWEST)
    return box


def _room_for(detail: str) -> float:
    """Return the width of a box in which the page shows this second line at its full size."""
    return DETAIL_SIZE * width_in_font(detail, PAGE_FONT) + DETAIL_MARGINS


def _arrows(
    snapshot: Snapshot,
    nodes: dict[int, Box],
    causes: dict[int, list[int]],
    band: list[int],
    paths: Sequence[int],
    cut: _Cut | None,
) -> list[Arrow]:
    reaching = set(cut.reaching if cut else ())
    conflict_side = {CONFLICT, *cut.resolved} if cut else set()
    telling = {*band, *reaching, *conflict_side, *(cut.dropped if cut else ())}
    hidden_causes = _through_hidden(snapshot, paths, telling & set(nodes), set(nodes))
    loose = set(nodes).difference(*(causes[literal] for literal in band))
    arrows = []
    for literal, node in nodes.items():
        # One dotted arrow from a lower level is enough to say that it takes part.
        indirect = [c for c in sorted(hidden_causes.get(literal, ())) if c in band or c in loose]
        loose.difference_update(indirect)
        for cause in dict.fromkeys([*causes[literal], *indirect]):
            key = clause_key(_reason(snapshot, literal) or 0)
            arrow = Arrow(nodes[cause].key, node.key, key, hint=node.hint)
            if cause not in causes[literal]:
                arrow = replace(arrow, key="", stroke="dotted", hint="By way of literals left out.")
            if literal in conflict_side and cause in reaching:
                arrow.role = "learnt"
            arrows.append(arrow)
    return arrows


def _through_hidden(
    snapshot: Snapshot, paths: Sequence[int], telling: set[int], shown: set[int]
) -> dict[int, set[int]]:
    """Map each literal of `paths` to its `telling` causes, by way of hidden literals."""
    if shown.issuperset(paths):
        return {}
    hidden: dict[int, set[int]] = {}
    found = {}
    for literal in (*reversed(paths), CONFLICT):
        causes = _causes(snapshot, literal)
        found[literal] = set[int]().union(*(hidden.get(cause, ()) for cause in causes))
        if literal not in shown:
            hidden[literal] = found[literal] | telling.intersection(causes)
    return found
