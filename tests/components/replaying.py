"""A user's run made again with the public Solver, as the measure of what a page says about it."""

from pocdcl import Solver
from pocdcl.engine.driving import readout, waiting_clauses
from tests.referee import SCORES, heuristic_pick


class Replay:
    """Knows a script's ticks only to tell when a move is due. It stands at the run's start."""

    def __init__(self, formula, settings, script=(), listed=()):
        self.solver = Solver(
            formula, strategy=settings.strategy, preset=settings.preset, learning=settings.learning
        )
        self.heuristic, self.acts = settings.strategy, list(script)
        self.listed = list(listed or settings.decisions)
        self.decided, self.last_by_hand = [], 0

    @property
    def tick(self):
        return self.solver._engine.tick

    @property
    def totals(self):
        found = self.solver.statistics
        return found.conflicts, found.clause_checks, found.undone

    def run(self, to_tick=None):
        """To the end, or to the choice at this tick."""
        solver = self.solver
        while True:
            self._advance()
            due = {}
            while self.acts and self.acts[0].tick <= self.tick:
                act = self.acts.pop(0)
                due[act.kind] = act.value
            self.heuristic = due.get("heuristic", self.heuristic)
            if solver.result != "UNKNOWN" or self.tick == to_tick:
                return self
            if "propagate" in due:
                self._propagate(due["propagate"])
            elif solver.candidates:
                solver.choose(due.get("choose") or self.pick())
            else:
                self._decide(due.get("decide"))

    def pick(self):
        if self.heuristic not in SCORES:
            return readout.picks(self.solver._engine.state)[self.heuristic]
        sizes = {level.id: len(level.literals) for level in self.solver.levels}
        candidates = [
            {
                "level": one.level,
                "undos": one.undos,
                "new_dependencies": one.new_dependencies,
                "size": sizes[one.level],
            }
            for one in self.solver.candidates
        ]
        return heuristic_pick(self.heuristic, candidates)

    def _advance(self):
        """To the next decision, choice or picked clause."""
        pick = next((act for act in self.acts if act.kind == "propagate"), None)
        ahead = self.solver.snapshot() if pick else self.solver
        ahead.advance()
        if pick and ahead._engine.tick <= pick.tick:
            self.solver.advance()
        elif pick:
            while self.tick < pick.tick:
                self.solver.step()

    def _propagate(self, clause):
        if clause in self.solver.units:
            self.solver.imply(clause)
        else:  # The API has no way to pick among false clauses.
            waiting_clauses.set_next_clause(self.solver._engine, clause)
            self.solver.step()

    def _decide(self, by_hand):
        assigned = {abs(entry.literal) for entry in self.solver.trail}
        literal = by_hand
        while self.listed and not literal:
            first = self.listed.pop(0)
            literal = None if abs(first) in assigned else first
        events = self.solver.decide(literal) if literal else self.solver.step()
        self.decided += [event["literal"] for event in events if event["event"] == "decide"]
        if by_hand:
            self.last_by_hand = len(self.decided)


def replayed(scenario):
    return Replay(scenario.formula, scenario.settings, scenario.script).run()
