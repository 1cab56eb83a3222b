"""Gathers the legal moves of a trace, while it is checked, into the steps that playback makes."""

from typing import Any

from pocdcl.debugger.traces.playback import UNEXPLAINED, Step, TracedEdge
from pocdcl.debugger.traces.traced_search import TracedLevel, TracedSearch


class Recorder:
    """A recorder gathers steps. The checker calls `note` just after it has made each legal move."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.level_numbers = {0: 0}
        self.highest_variable = 0  # A trace may decide a variable that is in no clause.

    def note(self, search: TracedSearch, kind: str, line: int, fields: dict[str, Any]) -> None:
        steps = self.steps
        if kind in ("decide", "pure"):
            self.level_numbers[search.current.id] = search.current.number
            self.highest_variable = max(self.highest_variable, abs(fields["literal"]))
            is_flip = kind == "decide" and search.current.flipped
            steps.append(Step("dpll" if is_flip else kind, line, **fields))
        elif kind == "depend":
            self._add_edge(search, line, **fields)
        elif kind == "learn":
            steps[-1] = steps[-1]._replace(learnt=fields["learnt"])
        elif kind == "forget" and steps and steps[-1].kind == kind and steps[-1].learnt is None:
            steps[-1] = steps[-1]._replace(numbers=steps[-1].numbers + fields["numbers"])
        elif kind == "backtrack" and search.rules == "dpll":
            steps += [Step("dpll", line)] * 2  # It finds the last open decision, and goes back.
        else:
            steps.append(Step(kind, line, **fields))

    def _add_edge(
        self, search: TracedSearch, line: int, lower: TracedLevel, by: tuple[int, int]
    ) -> None:
        """Add an edge to the latest implication's step if that needs it, or else as a step.

        `by` has the clause's number and the literal that its line names, or 0 for either.
        """
        last, true = self.steps[-1], search.true
        reason = search.reasons[last.literal] if last.kind == "imply" and search.unlinked else ()
        if any(true.get(-literal) is lower for literal in reason):
            edge = TracedEdge(lower.id, "reason", last.number, last.literal)
            self.steps[-1] = last._replace(edges=(*last.edges, edge))
        else:
            self.steps.append(Step("depend", line, edges=(_explained(search, lower, *by),)))


def _explained(search: TracedSearch, lower: TracedLevel, number: int, named: int) -> TracedEdge:
    """Return the edge, with the literal by which its line's clause explains it, if one does."""
    clause, true = search.clauses.by_number.get(number, ()), search.true
    if number:
        for literal in clause:
            if search.reasons.get(literal) == clause and true[literal] is search.current:
                return TracedEdge(lower.id, "reason", number, literal)
        if any(true.get(-literal) is search.current for literal in clause):
            for literal in (named, *clause):
                if true.get(literal) is lower:
                    return TracedEdge(lower.id, "true-watch", number, literal)
    return TracedEdge(lower.id, "true-watch", UNEXPLAINED, lower.literals[0])
