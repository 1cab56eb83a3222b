"""A small solver that prints short traces, takes random legal liberties, and can have one fault.

It shares no code with the engine or the checker. When its fault first makes it break a rule, it
notes the line and stops, so that a test knows which line the checker must name.
"""

import contextlib
import random

from pysat.solvers import Minisat22

TOTAL_FAULTS = (
    "skips a unit clause",
    "skips a false clause",
    "decides an assigned variable",
    "implies by a clause that is not unit",
    "implies a true literal",
    "reports a clause that is not false",
    "stops the analysis early",
    "drops a literal from the learnt clause",
    "negates the learnt clause",
    "backtracks one level",
    "backtracks to level 0",
    "answers SAT early",
    "answers UNSAT at any conflict",
)
PARTIAL_FAULTS = (
    "leaves out a reason edge",
    "keeps the conflict's level",
    "deletes all later levels",
    "goes to a level below another",
)


class StoppedError(Exception):
    pass


class StudentSolver:
    def __init__(self, formula, strategy, seed, fault=None):
        self.rng, self.partial, self.fault = random.Random(seed), strategy == "po", fault
        self.variables = formula.variables
        self.clauses = [list(dict.fromkeys(clause)) for clause in formula.clauses]
        self.trail, self.level, self.reason = [], {}, {}  # The last two go by true literal.
        self.below = {0: set()}  # For each level on the trail, all the levels below it.
        self.current = self.created = 0
        self.gives_ids = self.partial or self.rng.random() < 0.3
        self.events = [{"event": "start", "strategy": strategy, "clauses": formula.clauses}]
        self.wrong_line = None
        self.missed = {}  # The lines on which a decision would be wrong, each with a free literal.
        with contextlib.suppress(StoppedError):
            self.say("result", result=self.solve())

    def say(self, kind, wrong=False, **fields):
        self.events.append({"event": kind, **fields})
        if wrong:
            self.wrong_line = len(self.events)
            raise StoppedError

    def slips(self, fault):
        return self.fault == fault and self.rng.random() < 0.3

    def named(self, clause):
        """By its number, or by its literals in any order."""
        if self.rng.random() < 0.5:
            return self.clauses.index(clause) + 1
        return self.rng.sample(clause, len(clause))

    def free(self, clause):
        return [x for x in clause if x not in self.level and -x not in self.level]

    def waiting(self, count):
        """The clauses with no true literal, and so many free ones."""
        untrue = (c for c in self.clauses if self.level.keys().isdisjoint(c))
        return [clause for clause in untrue if len(self.free(clause)) == count]

    def solve(self):
        while True:
            false, units = self.waiting(0), self.waiting(1)
            free = self.free(range(1, self.variables + 1))
            if free and len(false + units) == 1:
                self.missed[len(self.events) + 1] = free[0]
            if free and (
                (false and self.slips("skips a false clause"))
                or (units and self.slips("skips a unit clause"))
            ):
                self.say("decide", wrong=True, literal=free[0])
            if false and (not units or self.rng.random() < 0.6):
                self.say("conflict", clause=self.named(clause := self.rng.choice(false)))
                if self.current == 0:
                    return "UNSAT"
                self.resolve(clause)
            elif units:
                self.imply(self.rng.choice(units))
            elif not free:
                return "SAT"
            else:
                self.decide(self.rng.choice(free) * self.rng.choice((1, -1)))

    def decide(self, literal):
        if self.trail and self.slips("decides an assigned variable"):
            self.say("decide", wrong=True, literal=-self.trail[0])
        for clause in self.waiting(2):
            if clause[0] != -clause[-1] and self.slips("implies by a clause that is not unit"):
                self.say("imply", wrong=True, literal=self.free(clause)[0], reason=clause)
            if len(set(map(abs, clause))) == len(clause) and self.slips("answers SAT early"):
                self.say("result", wrong=True, result="SAT")
        self.created += 1
        self.current = self.created if self.gives_ids else self.current + 1
        self.below[self.current] = {0} if self.partial else set(self.below)
        self.say("decide", literal=literal, **({"level": self.current} if self.gives_ids else {}))
        self.assign(literal, None)
        if self.partial and len(self.below) > 2 and self.rng.random() < 0.2:
            self.depend(self.rng.choice(sorted(set(self.below) - {self.current})))

    def assign(self, literal, reason):
        self.trail.append(literal)
        self.level[literal], self.reason[literal] = self.current, reason

    def depend(self, lower):
        self.below[self.current] |= {lower, *self.below[lower]}
        self.say("depend", lower=lower, upper=self.current)

    def imply(self, clause):
        [literal] = self.free(clause)
        if self.slips("reports a clause that is not false"):
            self.say("conflict", wrong=True, clause=self.named(clause))
        self.say("imply", literal=literal, reason=self.named(clause))
        self.assign(literal, clause)
        levels = {self.level[-x] for x in clause if x != literal} - {0, self.current}
        if levels - self.below[self.current] and self.slips("leaves out a reason edge"):
            self.wrong_line = len(self.events)
            self.say("restart")
            raise StoppedError
        for level in levels if self.partial else ():
            if level not in self.below[self.current] or self.rng.random() < 0.5:
                self.depend(level)
        if self.slips("implies a true literal"):
            self.say("imply", wrong=True, literal=literal, reason=self.named(clause))

    def analyze(self, clause):
        """Resolve to any UIP, and sometimes on, through the older levels."""
        learnt = set(clause)
        for literal in reversed(self.trail):
            if -literal not in learnt or self.level[literal] != self.current:
                continue
            at_uip = sum(self.level[-x] == self.current for x in learnt) == 1
            if not at_uip and self.slips("stops the analysis early"):
                self.say("learn", wrong=True, literals=sorted(learnt))
            if at_uip and (self.reason[literal] is None or self.rng.random() < 0.7):
                break
            resolvent = (learnt | set(self.reason[literal])) - {literal, -literal}
            if all(self.level[-x] != self.current for x in resolvent):
                break  # With no true-watch edges, a reason may lie wholly in older levels.
            learnt = resolvent
        for literal in reversed(self.trail):
            is_older = self.level[literal] != self.current and self.reason[literal]
            if -literal in learnt and is_older and self.rng.random() < 0.3:
                learnt = (learnt | set(self.reason[literal])) - {literal, -literal}
        return sorted(learnt)

    def resolve(self, clause):
        if self.slips("answers UNSAT at any conflict"):
            self.say("result", wrong=True, result="UNSAT")
        learnt = self.analyze(clause)
        if self.slips("negates the learnt clause"):
            self.say("learn", wrong=True, literals=[-x for x in learnt])
        if self.fault == "drops a literal from the learnt clause":
            for shorter in ([x for x in learnt if x != dropped] for dropped in learnt):
                if self.has_model([-x for x in shorter]):
                    self.say("learn", wrong=True, literals=shorter)
        levels = {self.level[-x] for x in learnt} - {self.current} or {0}
        candidates = [a for a in levels if not any(a in self.below[b] for b in levels)]
        learns_first = self.rng.random() < 0.5
        if learns_first:
            self.say("learn", literals=learnt)
        wrong_line = self.backtrack(levels, candidates)
        if not learns_first:
            self.say("learn", literals=learnt)
        if wrong_line:
            self.wrong_line = wrong_line
            raise StoppedError
        self.clauses.append(learnt)

    def backtrack(self, levels, candidates):
        """Returns the line, if it is wrong."""
        target = self.rng.choice(candidates)
        if self.slips("backtracks one level"):
            target = max(set(self.below) - {self.current})
        if self.slips("backtracks to level 0"):
            target = 0
        if self.slips("goes to a level below another"):
            target = min(levels - {0} or {0})
        right = deleted = {x for x in self.below if target in self.below[x]} | {self.current}
        if self.slips("keeps the conflict's level"):
            deleted = {x for x in self.below if target in self.below[x]}
        if self.slips("deletes all later levels"):
            deleted = {x for x in self.below if x > target} | {self.current}
        is_listed = deleted != right or self.rng.random() < 0.5
        self.say("backtrack", level=target, **({"deleted": sorted(deleted)} if is_listed else {}))
        if target not in candidates or deleted != right:
            return len(self.events)
        for literal in [x for x in self.trail if self.level[x] in deleted]:
            self.trail.remove(literal)
            del self.level[literal]
        self.below = {level: below for level, below in self.below.items() if level not in deleted}
        self.current = target
        return None

    def has_model(self, literals):
        with Minisat22(bootstrap_with=[clause for clause in self.clauses if clause]) as oracle:
            return oracle.solve(assumptions=literals)
