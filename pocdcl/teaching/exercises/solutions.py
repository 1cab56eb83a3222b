"""An exercise's worked solution. Its numbers are those of the tasks in tasks.py."""

from itertools import groupby

from pocdcl.debugger.moment import choice, resolution
from pocdcl.debugger.moment.notation import clause_name, level_name
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.levels import level_diagram
from pocdcl.diagrams.placement import Placement
from pocdcl.engine.algorithm.heuristics import HEURISTICS
from pocdcl.engine.driving.events import Event
from pocdcl.engine.driving.readout import Edge
from pocdcl.engine.settings import LEARNING_SCHEMES
from pocdcl.teaching.exercises import phrases
from pocdcl.teaching.exercises.exercise import Exercise, Stretch
from pocdcl.teaching.exercises.pages import Beside, Block, Paragraph, PrintedFigure, PrintedTable
from pocdcl.wording import counted, listed

CUT = "The arrows that cross the cut start at γ's literals, negated."


def solution_of(exercise: Exercise) -> list[Block]:
    if not exercise.settings.partial:
        return _of_run(exercise)
    stretch, now = exercise.first, exercise.first.end
    caption = (
        "! marks the conflict level, ★ a candidate, and γ another level of the learnt clause. "
        "Decisions are bold, and the learnt clause negates the underlined literals."
    )
    if exercise.with_watches:
        caption += " True-watch edges are dashed."
    order = PrintedFigure(level_diagram(now, Placement(), whole=True), caption)
    blocks: list[Block] = [
        Beside([*_trail(now, "1. Propagation."), _edges(stretch)], order, 0.5),
        *([_checks(stretch)] if exercise.with_watches else []),
        Paragraph(_learnt(now), "3. The learnt clause."),
        _resolutions(now),
        PrintedFigure(implication_diagram(now, columns=12), CUT),
        _candidates(stretch),
    ]
    if exercise.with_watches:
        levels = phrases.levels(now, stretch.candidates_by_reasons)
        blocks.append(Paragraph(f"The candidates would be {levels}.", "5. Without true watches."))
    if exercise.heuristic:
        blocks += [*_pick(exercise), _against_cdcl(exercise)]
    return blocks


# CDCL and DPLL


def _of_run(exercise: Exercise) -> list[Block]:
    blocks: list[Block] = []
    for number, stretch in enumerate(exercise.conflicts, 1):
        now = stretch.end
        steps = _trail(now, f"Conflict {number}.")
        if exercise.settings.learns:
            steps += [_resolutions(now), Paragraph(f"{_learnt(now)} {_backjump(stretch)}")]
        else:
            steps.append(Paragraph(_flip(stretch)))
        caption = CUT if exercise.settings.learns else "The implication graph."
        blocks.append(
            Beside(steps, PrintedFigure(implication_diagram(now, columns=12), caption), 0.47)
        )
    return [*blocks, *_answer(exercise.answer)] if exercise.answer else blocks


def _backjump(stretch: Stretch) -> str:
    now = stretch.end
    name = clause_name(now.formula, len(stretch.clauses) + 1)
    target, literal = level_name(now, now.backjump_level), phrases.literal(now, now.learnt[0])
    return f"It becomes {name}. Jump back to {target}, where it implies {literal}."


def _flip(stretch: Stretch) -> str:
    now, flip = stretch.end, stretch.flip
    old, new = (phrases.literal(now, sign * flip.decision) for sign in (1, -1))
    return f"Flip {old}, so that {level_name(now, flip.level)} opens again with {new}."


def _answer(now: Snapshot) -> list[Block]:
    after = f"after {counted(now.counters.conflicts, 'conflict')}"
    if now.result == "SAT":
        model = phrases.literals(now, phrases.model(now))
        rows = phrases.trail_table(now).rows  # As a sentence, or three conflicts take two pages.
        trail = "; ".join(f"{level}: {', '.join(filter(None, cells))}" for level, *cells in rows)
        text = f"The trail becomes {trail}. The answer is SAT, {after}, with the model {model}."
        return [Paragraph(text, "The end.")]
    why = "No decision is left to flip" if now.current_level else "No decision is to blame"
    return [
        *_trail(now, f"Conflict {now.counters.conflicts}."),
        Paragraph(f"{why}. The answer is UNSAT, {after}.", "The end."),
    ]


# Any conflict


def _trail(now: Snapshot, lead: str) -> list[Paragraph | PrintedTable]:
    text = f"At {level_name(now, now.current_level)}, {phrases.false_clause(now)} is false."
    return [Paragraph(text, lead), phrases.trail_table(now)]


def _resolutions(now: Snapshot) -> PrintedTable:
    rows = []
    for step in resolution.resolvents(now, 0, len(resolution.pivots(now))):
        if step.pivot is None:
            how = f"Start from {phrases.false_clause(now)}"
        else:
            reason = clause_name(now.formula, step.reason or 0)
            how = f"With {reason} on {phrases.literal(now, abs(step.pivot))}"
        rows.append([how, phrases.clause(now, step.literals)])
    return PrintedTable(["Resolution", "Clause"], rows, [0.4, 0.6])


def _learnt(now: Snapshot) -> str:
    sentences = []
    if now.settings.learning != "decisions":
        uip = LEARNING_SCHEMES[now.settings.learning].title
        sentences.append(f"The {uip} is {phrases.literal(now, -now.learnt[0])}.")
    if dropped := resolution.minimized(now):
        sentences.append(f"Minimising drops {phrases.literals(now, dropped)}.")
    return " ".join([*sentences, f"The learnt clause γ is {phrases.clause(now, now.learnt)}."])


# PO-CDCL


def _checks(stretch: Stretch) -> PrintedTable:
    now = stretch.end
    edges = {event["clause"]: event for event in stretch.true_watch_edges}

    def outcome(check: Event) -> str:
        name, literal = clause_name(now.formula, check["clause"]), check["literal"]
        text = {
            "satisfied": "{} stays, as {} is true",
            "moved": "{} moves to {}",
            "unit": "{} implies {}",
            "false": "{} is false",
        }[check["outcome"]].format(name, phrases.literal(now, literal))
        if check["outcome"] == "satisfied" and (edge := edges.get(check["clause"])):
            text += f": {phrases.chain(now, edge['lower'], edge['upper'])}"
        return text

    rows = [
        [
            level_name(now, now.level_of(watch)),
            phrases.literal(now, watch),
            "; ".join(map(outcome, checks)),
        ]
        for watch, checks in groupby(stretch.events_of("check"), key=lambda check: check["watch"])
    ]
    return PrintedTable(["Level", "False watch", "The checks of task 1"], rows, [0.08, 0.15, 0.77])


def _edges(stretch: Stretch) -> Paragraph:
    now = stretch.end

    def cause(edge: Edge) -> str:
        clause = clause_name(now.formula, edge.clause)
        return clause if edge.cause == "reason" else f"a true watch of {clause}"

    edges = [f"{phrases.chain(now, *edge[:2])} ({cause(edge)})" for edge in stretch.edges]
    text = f"Its edges, each with the clause that added it: {listed(edges)}."
    return Paragraph(text if edges else "It has no edge.", "2. Δ.")


def _candidates(stretch: Stretch) -> Paragraph:
    now, lead = stretch.end, "4. The candidates."
    if len(now.learnt) == 1:
        return Paragraph("γ has a single literal. That leaves L0.", lead)
    places = [
        f"{phrases.literal(now, x)} at {level_name(now, now.level_of(x))}" for x in now.learnt[1:]
    ]
    sentences = [f"Apart from the conflict level, γ has {listed(places)}."]
    for level, chain in choice.excluded(now).items():
        below = phrases.chain(now, *chain)
        sentences.append(f"{level_name(now, level)} is no candidate, as {below}.")
    sentences.append(f"That leaves {phrases.levels(now, stretch.candidates)}.")
    return Paragraph(" ".join(sentences), lead)


def _pick(exercise: Exercise) -> list[Block]:
    now, rule, pick = exercise.first.end, HEURISTICS[exercise.heuristic], exercise.pick
    rows = [
        [
            level_name(now, option.candidate.level),
            phrases.levels(now, option.deletes),
            str(option.candidate.undos),
            f"{len(option.adds)}, from {phrases.levels(now, option.adds)}" if option.adds else "0",
        ]
        for option in choice.options(now)
    ]
    ties = [c.level for c in now.candidates if rule.measure(c) == rule.measure(pick)]
    if len(now.candidates) == 1:
        text = "With one candidate there is no choice."
    elif len(ties) > 1:
        text = f"We want {rule.wants}. {phrases.levels(now, ties)} tie."
    else:
        text = f"We want {rule.wants}."
    headings = ["Candidate", "Deletes", "Literals undone", "New edges"]
    return [
        Paragraph(f"{text} The pick is {level_name(now, pick.level)}.", "5. The heuristic."),
        PrintedTable(headings, rows, [0.15, 0.3, 0.22, 0.33]),
    ]


def _against_cdcl(exercise: Exercise) -> Paragraph:
    now, pick = exercise.first.end, exercise.pick
    by_cdcl = now.levels_after(now.backjump_level)
    undone = counted(choice.undone_by_backjump(now), "literal")
    deleted = next(o.deletes for o in choice.options(now, pick.level) if o.candidate == pick)
    target, picked = level_name(now, now.backjump_level), level_name(now, pick.level)
    sentences = [
        f"CDCL jumps back to {target} and deletes {phrases.levels(now, by_cdcl)}, which "
        f"undoes {undone}. PO-CDCL's backtrack to {picked} undoes {pick.undos}."
    ]
    if kept := [level for level in by_cdcl if level not in deleted]:
        sentences.append(f"Only PO-CDCL keeps {phrases.levels(now, kept)}.")
    if lost := [level for level in deleted if level not in by_cdcl]:
        sentences.append(f"Only CDCL keeps {phrases.levels(now, lost)}.")
    if not kept and not lost:
        sentences.append("The two keep the same levels.")
    return Paragraph(" ".join(sentences), "6. CDCL.")
