"""The implication graph: lower levels as rows on the left, λ on the right, and the cut."""

from dataclasses import replace
from statistics import fmean

from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.narration import explain_literal
from pocdcl.debugger.moment.notation import literal_ref, plain
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import DETAIL_SIZE, Arrow, Box, Diagram, shortened, text_width
from pocdcl.formula.messages import counted

HEIGHT, ROW, GAP, WIDEST = 34, 50, 26, 110
MOST_ROWS, MOST_IN_ROW, MOST_CURRENT = 8, 4, 9
CONFLICT = 0  # Stands for the conflict among the literals.


def implication_diagram(
    snapshot: Snapshot, resolutions: int | None = None, also: int = 0
) -> Diagram:
    """With the cut after so many resolutions, or all of them. `also` is a variable to show."""
    analysed = bool(snapshot.candidates)
    pivots = resolution.pivots(snapshot)
    done = len(pivots) if resolutions is None else min(resolutions, len(pivots))
    wanted = [found.literal] if also and (found := snapshot.assignment(also)) else []
    current = _of_current_level(snapshot, pivots, done, wanted)
    if snapshot.conflict is not None:
        current.append(CONFLICT)
    hidden_causes = _through_hidden(snapshot, pivots, current)
    rows = _of_lower_levels(snapshot, current, [*wanted, *(-x for x in snapshot.learnt[1:])])

    nodes = {
        literal: _node(snapshot, literal) for row in (*rows.values(), current) for literal in row
    }
    causes = {literal: [c for c in _causes(snapshot, literal) if c in nodes] for literal in nodes}
    diagram = Diagram("Implication graph", list(nodes.values()))
    _place(diagram, snapshot, nodes, causes, rows, current)

    conflict_side = {CONFLICT, *pivots[:done]} & set(nodes) if analysed else set()
    loose = set(nodes).difference(*(causes[literal] for literal in current))
    for literal, node in nodes.items():
        # One dotted arrow from a lower level is enough to say that it takes part.
        indirect = [c for c in hidden_causes.get(literal, ()) if c in current or c in loose]
        loose.difference_update(indirect)
        for cause in dict.fromkeys([*causes[literal], *indirect]):
            key = f"c{_reason(snapshot, literal)}"
            arrow = Arrow(nodes[cause].key, node.key, key, hint=node.hint)
            if cause not in causes[literal]:
                arrow = replace(arrow, key="", stroke="dotted", hint="By way of literals left out.")
            if literal in conflict_side and cause not in conflict_side and snapshot.level_of(cause):
                arrow.role = "learnt"
            diagram.arrows.append(arrow)
    if analysed:
        _draw_cut(diagram, [nodes[literal] for literal in conflict_side])
        for literal in next(resolution.resolvents(snapshot, done, done)).literals:
            if -literal in nodes:
                nodes[-literal].role = "learnt"
        if done == len(pivots):
            uip = nodes[-snapshot.learnt[0]]
            uip.detail, uip.role, uip.strong = "first UIP", "learnt", True
    route(diagram)
    if hidden := snapshot.assigned - len(nodes.keys() - {CONFLICT}):
        diagram.left_out = f"Left out: {hidden:,} of {counted(snapshot.assigned, 'literal')}."
    return diagram


def _reason(snapshot: Snapshot, literal: int) -> int | None:
    if literal == CONFLICT:
        return snapshot.conflict
    assignment = snapshot.assignment(literal)
    return assignment.reason if assignment else None


def _causes(snapshot: Snapshot, literal: int) -> list[int]:
    clause = snapshot.clause(_reason(snapshot, literal) or 0) or ()
    return [-other for other in dict.fromkeys(clause) if other != literal]


def _through_hidden(snapshot: Snapshot, pivots: list[int], shown: list[int]) -> dict[int, set[int]]:
    """For each literal of an analysis, its causes by way of resolved ones that are not shown."""
    telling = {*shown, *(-literal for literal in snapshot.learnt)}
    hidden: dict[int, set[int]] = {}
    found = {}
    for literal in (*reversed(pivots), CONFLICT):
        causes = _causes(snapshot, literal)
        found[literal] = set[int]().union(*(hidden.get(cause, ()) for cause in causes))
        if literal not in telling:
            hidden[literal] = found[literal] | telling.intersection(causes)
    return found


def _of_current_level(
    snapshot: Snapshot, pivots: list[int], done: int, wanted: list[int]
) -> list[int]:
    literals = snapshot.levels[snapshot.current_level].literals
    if snapshot.candidates:
        # Literals after the UIP that played no part belong on neither side of the cut.
        uip = -snapshot.learnt[0]
        involved = [*pivots, uip]
        near_cut = sorted(range(len(involved)), key=lambda index: abs(index - done))
        earlier = literals[: literals.index(uip)]
        ranked = [uip, *pivots[:2], *(involved[index] for index in near_cut), *earlier[::-1]]
    else:
        last = _causes(snapshot, CONFLICT)
        ranked = [*literals[:1], *wanted, *last, *literals[: -MOST_CURRENT - 1 : -1]]
    at_level = [x for x in dict.fromkeys(ranked) if snapshot.level_of(x) == snapshot.current_level]
    shown = set(at_level[:MOST_CURRENT])
    return [literal for literal in literals if literal in shown]


def _of_lower_levels(
    snapshot: Snapshot, current: list[int], wanted: list[int]
) -> dict[int, list[int]]:
    """The causes of what λ shows, and the rest of the trail too if it is short."""
    ranked = wanted + [cause for literal in current[::-1] for cause in _causes(snapshot, literal)]
    if snapshot.assigned <= MOST_ROWS * MOST_IN_ROW:
        ranked += [x for level in reversed(snapshot.levels.values()) for x in level.literals]
    rows: dict[int, set[int]] = {}
    for literal in ranked:
        level = snapshot.level_of(literal)
        if level != snapshot.current_level and (level in rows or len(rows) < MOST_ROWS):
            row = rows.setdefault(level, set())
            if len(row) < MOST_IN_ROW:
                row.add(literal)
    return {
        level: [literal for literal in snapshot.levels[level].literals if literal in rows[level]]
        for level in sorted(rows, key=snapshot.depth.__getitem__)
    }


def _node(snapshot: Snapshot, literal: int) -> Box:
    reason = _reason(snapshot, literal)
    detail = f"c{reason}" if reason else "decision"
    if literal == CONFLICT:
        return Box(detail, 0, 0, 74, HEIGHT, "conflict", detail, "conflict", f"{detail} is false.")
    key, name = literal_ref(snapshot.formula, literal)
    label = shortened(name, WIDEST)
    width = max(text_width(label) + 10, text_width(detail, DETAIL_SIZE), 56)
    hint = plain(explain_literal(snapshot, literal))
    return Box(key, 0, 0, width, HEIGHT, label, detail, hint=hint, strong=not reason)


def _place(
    diagram: Diagram,
    snapshot: Snapshot,
    nodes: dict[int, Box],
    causes: dict[int, list[int]],
    rows: dict[int, list[int]],
    current: list[int],
) -> None:
    def line_up(literals: list[int], left: float) -> float:
        for literal in literals:
            nodes[literal].x = left + nodes[literal].width / 2
            left += nodes[literal].width + GAP
        return left - GAP + 10

    margin = 16 + text_width(f"L{max(rows, default=0)}", 12)
    right = max((line_up(row, margin) for row in rows.values()), default=-GAP)
    for index, (level, row) in enumerate(rows.items()):
        diagram.groups.append(Box(f"L{level}", right / 2, index * ROW, right, ROW - 6, f"L{level}"))
        for literal in row:
            nodes[literal].y = index * ROW

    # One column a literal, in trail order: so each resolution moves the cut one column left.
    left, bottom = right + GAP, (max(len(rows), 4) - 1) * ROW
    width = max(line_up(current, left + 14) + 12 - left, 110)
    lanes = [36 + (bottom - 46) * share for share in (0.5, 0, 1)]
    for index, literal in enumerate(current):
        pull = fmean([nodes[cause].y for cause in causes[literal]] or lanes[:1])
        before = current[index - 1] if index else None
        in_chain = before is None or [c for c in causes[literal] if c in current] == [before]
        taken = None if before is None or in_chain else nodes[before].y
        nodes[literal].y = min((y for y in lanes if y != taken), key=lambda y: abs(y - pull))
    name = f"L{snapshot.current_level}"
    box = Box(name, left + width / 2, bottom / 2, width, bottom + ROW - 6, name)
    box.role = "current" if snapshot.conflict is None else "conflict"
    diagram.groups.append(box)


def _draw_cut(diagram: Diagram, conflict_side: list[Box]) -> None:
    level = diagram.groups[-1]
    left = min(node.x - node.width / 2 for node in conflict_side) - GAP / 2
    right = level.x + level.width / 2 - 6
    box = Box(
        "", (left + right) / 2, level.y, right - left, level.height - 12, "cut", role="learnt"
    )
    diagram.groups.append(box)
