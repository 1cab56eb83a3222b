"""The clauses that an UNSAT answer rests on, found by going back from the last conflict."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import ANTECEDENTS, Event
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula, assemble, clause_of, flat
from pocdcl.jobs import Job, labelled
from pocdcl.memory_budget import BUDGET

MAX_BYTES, BYTES_A_CONFLICT = 128 << 20, 1000


@dataclass(frozen=True)
class Refutation:
    """The input clauses and the conflicts that prove UNSAT, both in ascending order.

    The core is unsatisfiable, but a part of it may be so too.
    """

    core: tuple[int, ...]  # The numbers of the input clauses that were used.
    conflicts: Sequence[int]  # Those before the last on which it rests.

    def clauses(self, formula: Formula) -> list[int]:
        """Return the numbers of all clauses that were used, the learnt ones too."""
        return [*self.core, *(len(formula) + conflict for conflict in self.conflicts)]

    def core_of(self, formula: Formula) -> Formula:
        clauses = Formula(clause_of(formula, number) for number in self.core)
        places = enumerate(self.core, 1)
        labels = {new: formula.labels[old] for new, old in places if old in formula.labels}
        return assemble(*flat(clauses), formula.variables, dict(formula.names), (), labels)


class Antecedents:
    """This records what each conflict followed from, numbered as in analysis.log_antecedents."""

    def __init__(self, learns: bool) -> None:
        self._learns = learns
        # One flat array, as a long run has tens of millions.
        self._numbers, self._ends = array("i"), array("q", [0])
        # DPLL's refutation is its whole search tree, in which each conflict closes a branch. So
        # only the set of all its antecedents matters, which the formula's size bounds.
        self._of_all_conflicts: set[int] = set()

    def note(self, event: Event) -> None:
        if not self._learns:
            self._of_all_conflicts.update(event["numbers"])
            return
        self._numbers.extend(event["numbers"])
        self._ends.append(len(self._numbers))

    @property
    def size(self) -> int:
        """The bytes of what grows with the length of the run."""
        return self._numbers.itemsize * len(self._numbers)

    def of(self, conflict: int) -> "array[int]":
        return self._numbers[self._ends[conflict - 1] : self._ends[conflict]]

    def refutation(self, engine: Engine) -> Job[Refutation]:
        """Find the clauses that UNSAT rests on.

        Requires an engine that has ended with UNSAT, and all of its events to be noted.
        """
        end, inputs = Snapshot(engine, ()), len(engine.formula)
        conflicts: set[int] = set()
        met = self._of_all_conflicts | _with_variables(end, end.conflict)
        waiting = list(met)
        while waiting:
            number, found = waiting.pop(), set[int]()
            if number < 0:
                assigned = end.assignment(number)
                found = _with_variables(end, assigned.reason if assigned else None)
            elif number > inputs:
                conflicts.add(number - inputs)
                found = set(self.of(number - inputs))
                if len(conflicts) % 1000 == 0:
                    yield f"{len(conflicts):,} learnt clauses followed back"
            waiting += found - met
            met |= found
        core = sorted(number for number in met if 0 < number <= inputs)
        used = tuple(sorted(conflicts)) if self._learns else range(1, end.counters.conflicts)
        return Refutation(tuple(core), used)


def _with_variables(end: Snapshot, clause: int | None) -> set[int]:
    """Return a clause that acts at the end, and its variables, negated.

    A decision has no clause.
    """
    return {clause, *(-abs(x) for x in end.clause(clause) or ())} if clause else set()


def refutation_of(run: Run) -> Job[Refutation]:
    """Find a run's refutation by replaying it to UNSAT, since a search records none unasked."""
    engine, antecedents = run.timeline.checkpoints.start.copy(), Antecedents(run.settings.learns)
    work = "finding the clauses that were used"

    def note(event: Event) -> None:
        antecedents.note(event)
        if antecedents.size > MAX_BYTES:
            raise PocdclError(
                f"This run is too long for the page to follow back: that would take over "
                f"{MAX_BYTES >> 20} MiB. `pocdcl solve` writes a core of any size."
            )

    with BUDGET.reserved(min(BYTES_A_CONFLICT * run.snapshot.counters.conflicts, MAX_BYTES), work):
        replay = script.advance(engine, Until(), run.branch.script, ANTECEDENTS, note)
        yield from labelled(work, replay)
        return (yield from labelled(work, antecedents.refutation(engine)))
