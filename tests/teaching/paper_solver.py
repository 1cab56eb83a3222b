"""Works an exercise as its sheet tells a student to. It shares no code with the engine."""

import itertools

import networkx as nx


class OnPaper:
    def __init__(self, clauses, decisions):
        self.clauses, self.level, self.causes = clauses, {}, nx.DiGraph()
        self.order, self.implied = nx.DiGraph(), []
        for self.current, self.decision in enumerate(decisions, 1):
            self.order.add_node(self.current)
            self.level[self.decision] = self.current
            false = self.propagate()
        self.analyse(false)
        levels = {self.level[-literal] for literal in self.learnt} - {self.current}
        self.candidates = sorted(x for x in levels if not nx.descendants(self.order, x) & levels)
        self.not_maximal = levels - set(self.candidates)
        self.deleted = {x: nx.descendants(self.order, x) | {self.current} for x in self.candidates}
        self.undos = {x: self.size(self.deleted[x]) for x in self.candidates}
        self.new_edges = {x: len(levels - {x, *self.order.pred[x]}) for x in self.candidates}
        self.cdcl_target = max(levels)
        self.cdcl_undos = self.size(range(self.cdcl_target + 1, self.current + 1))

    def size(self, levels):
        return sum(level in levels for level in self.level.values())

    def propagate(self):
        while True:
            left = [
                (clause, [x for x in clause if -x not in self.level])
                for clause in self.clauses
                if not any(x in self.level for x in clause)
            ]
            if false := [clause for clause, free in left if not free]:
                return false[0]
            units = [(clause, free[0]) for clause, free in left if len(free) == 1]
            if not units:
                return None
            clause, literal = units[0]
            self.level[literal] = self.current
            self.implied.append(literal)
            for cause in (-x for x in clause if x != literal):
                self.causes.add_edge(cause, literal)
                if self.level[cause] != self.current:
                    self.order.add_edge(self.level[cause], self.current)

    def analyse(self, false):
        """By the graph's dominators, where the engine resolves."""
        self.causes.add_edges_from((-literal, "conflict") for literal in false)
        self.uip = nx.immediate_dominators(self.causes, self.decision)["conflict"]
        paths = nx.all_simple_paths(self.causes, self.uip, "conflict")
        inside = set(itertools.chain(*paths)) - {self.uip}
        self.learnt = {-x for node in inside for x in self.causes.pred[node] if x not in inside}

    def pick(self, heuristic):
        measure = self.undos if heuristic.endswith("undos") else self.new_edges
        best = (min if "least" in heuristic else max)(measure.values())
        [level] = [x for x in self.candidates if measure[x] == best]  # It needs no tie-break.
        return level
