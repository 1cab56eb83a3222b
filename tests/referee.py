"""Replays a trace against the rules, with sets and NetworkX. It shares no code with the engine."""

import networkx as nx

# What each predictable heuristic maximises. A candidate is as in the trace, with its `size`.
SCORES = {
    "po": lambda candidate: 0,
    "po-least-undos": lambda candidate: -candidate["undos"],
    "po-most-undos": lambda candidate: candidate["undos"],
    "po-least-deps": lambda candidate: -candidate["new_dependencies"],
    "po-most-deps": lambda candidate: candidate["new_dependencies"],
    "po-lean": lambda candidate: candidate["new_dependencies"],
}


def heuristic_pick(strategy, candidates):
    score = SCORES[strategy]
    return max(candidates, key=lambda candidate: (score(candidate), candidate["level"]))["level"]


class Referee:
    def __init__(self, formula, strategy, preset, learning="first-uip"):
        self.learning = learning
        self.clauses = {number: set(c) for number, c in enumerate(formula.clauses, 1)}
        self.last_clause, self.variables = len(formula), formula.variables
        self.partial, self.textbook = strategy.startswith("po"), preset == "textbook"
        self.lean = strategy == "po-lean"
        self.blocks = {0: []}  # Level to literals, in the order of the trail.
        self.level, self.reason = {}, {}  # By true literal.
        self.order = nx.DiGraph()
        self.current = self.created = self.undone = self.saved = 0
        self.owed = set()  # Reason edges that must come next.
        self.flipped, self.refuted = set(), None  # Under DPLL: levels, and the decision to flip.

    def see(self, event):
        if event["event"] != "depend":
            assert not self.owed, "a reason edge is missing"
        getattr(self, event["event"])(event)

    def pick(self, strategy, event):
        """The level that a heuristic must take in this `choose` event, not yet seen."""
        sized = [one | {"size": len(self.blocks[one["level"]])} for one in event["candidates"]]
        return heuristic_pick(strategy, sized)

    def above(self, level):
        if level == 0 or not self.partial:
            return {other for other in self.blocks if other > level}
        return nx.descendants(self.order, level)

    def deleted_by(self, target):
        if not self.lean:
            return self.above(target) | {self.current}
        own = {self.level[-literal] for literal in self.learnt} - {self.current}
        needed = own.union(*(nx.ancestors(self.order, level) for level in own))
        deleted = set(list(self.blocks)[list(self.blocks).index(target) + 1 :]) - needed
        assert deleted >= self.above(target), "a dependant survives"
        return deleted

    def assign(self, literal, reason):
        assert literal not in self.level and -literal not in self.level
        self.blocks[self.current].append(literal)
        self.level[literal], self.reason[literal] = self.current, reason

    def decide(self, event):
        for number, clause in self.clauses.items():
            if not any(literal in self.level for literal in clause):
                assert sum(-x not in self.level for x in clause) >= 2, f"c{number} was missed"
        self.current = self.created = self.created + 1
        assert event["level"] == self.current
        assert event.get("flipped", False) == (self.refuted is not None)
        if self.refuted is not None:
            assert event["literal"] == -self.refuted
            self.flipped.add(self.current)
            self.refuted = None
        self.blocks[self.current] = []
        self.order.add_node(self.current)
        self.assign(event["literal"], None)

    def imply(self, event):
        clause, literal = self.clauses[event["reason"]], event["literal"]
        assert literal in clause and event["level"] == self.current
        assert all(-other in self.level for other in clause - {literal}), "the reason is not unit"
        self.assign(literal, event["reason"])
        levels = {self.level[-other] for other in clause - {literal}} - {0, self.current}
        self.owed = {x for x in levels if self.partial and not self.order.has_edge(x, self.current)}

    def depend(self, event):
        lower, upper = event["lower"], event["upper"]
        assert self.partial and upper == self.current and lower not in (0, upper)
        assert not self.order.has_edge(lower, upper)
        if event["cause"] == "reason":
            self.owed.remove(lower)
        else:
            clause = self.clauses[event["clause"]]
            assert any(self.level.get(literal) == lower for literal in clause)
            assert any(self.level.get(-literal) == upper for literal in clause)
        self.order.add_edge(lower, upper)
        assert not self.above(upper), "a level depends on the current one"

    def conflict(self, event):
        self.false_clause = self.clauses[event["clause"]]
        assert event["level"] == self.current
        assert all(-literal in self.level for literal in self.false_clause)

    def analyze(self, event):
        clause = set(self.false_clause)
        levels = self.blocks if self.learning == "decisions" else [self.current]
        for literal in reversed([x for level in levels for x in self.blocks[level]]):
            at_uip = sum(self.level[-x] == self.current for x in clause) == 1
            if at_uip and self.learning == "first-uip":
                break
            if -literal in clause and self.reason[literal]:
                clause = (clause | self.clauses[self.reason[literal]]) - {literal, -literal}
        clause = {literal for literal in clause if self.level[-literal]}
        if not self.textbook:
            clause = {
                x for x in clause if self.level[-x] == self.current or self.needed(-x, clause)
            }
        self.learnt = set(event["literals"])
        assert self.learnt == clause

    def needed(self, literal, clause):
        """Whether some path back from a true literal avoids the clause and meets a decision."""
        seen, stack = set(), [literal]
        while stack:
            true = stack.pop()
            if self.reason[true] is None:
                return True
            causes = {
                -x for x in self.clauses[self.reason[true]] - clause - {true} if self.level[-x]
            }
            stack += causes - seen
            seen |= causes
        return False

    def choose(self, event):
        levels = {self.level[-literal] for literal in self.learnt} - {self.current}
        expected = [
            {
                "level": level,
                "undos": sum(len(self.blocks[x]) for x in self.deleted_by(level)),
                "new_dependencies": sum(
                    self.partial and not self.order.has_edge(x, level) for x in levels - {level}
                ),
            }
            for level in sorted(levels or {0})
            if not self.above(level) & levels
        ]
        assert event["candidates"] == expected, "the candidates are not the maximal levels"
        assert event["level"] in [candidate["level"] for candidate in expected]
        self.chosen = event["level"]

    def open_levels(self):
        return [level for level in self.blocks if level and level not in self.flipped]

    def refute(self, event):
        levels, open_levels = list(self.blocks), self.open_levels()
        assert event["literals"] == [-self.blocks[level][0] for level in reversed(open_levels)]
        place = levels.index(open_levels[-1])
        assert event["exhausted"] == [self.blocks[level][0] for level in levels[place + 1 :]]
        self.refuted, self.chosen = self.blocks[levels[place]][0], levels[place - 1]

    def backtrack(self, event):
        deleted = self.deleted_by(self.chosen)
        assert (event["level"], set(event["deleted"])) == (self.chosen, deleted), "wrong deletion"
        later = list(self.blocks)[list(self.blocks).index(self.chosen) + 1 :]
        self.saved += sum(len(self.blocks[level]) for level in later if level not in deleted)
        self.undone += sum(len(self.blocks[level]) for level in deleted)
        self.delete(deleted, self.chosen)

    def restart(self, event):
        assert not self.textbook
        self.delete(self.above(0), 0)

    def delete(self, levels, target):
        for level in levels:
            for literal in self.blocks.pop(level):
                del self.level[literal], self.reason[literal]
        self.order.remove_nodes_from(levels)
        self.blocks[target] = self.blocks.pop(target)
        self.current = target

    def learn(self, event):
        self.last_clause += 1
        assert event["clause"] == self.last_clause and set(event["literals"]) == self.learnt
        self.clauses[self.last_clause] = self.learnt

    def forget(self, event):
        assert not self.textbook and event["clause"] not in self.reason.values()
        assert self.clauses.pop(event["clause"]) == set(event["literals"])

    def result(self, event):
        if event["result"] == "SAT":
            assert len(self.level) == self.variables
            assert all(any(x in self.level for x in clause) for clause in self.clauses.values())
        elif event["result"] == "UNSAT":
            assert not self.open_levels() and all(-x in self.level for x in self.false_clause)
