"""An exercise is a part of a real run: one or more stretches, each up to the next conflict."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.script import Scenario, advance
from pocdcl.engine.candidate import Candidate
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import DETAIL, Event
from pocdcl.engine.driving.readout import Edge, Flip
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import ANALYZED, CONFLICTED, FLIPPED, LEARNT
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import finish


class Turn(NamedTuple):
    """The clauses that were false or unit before an event, by number."""

    event: Event
    false: list[int]
    unit: list[int]


@dataclass(frozen=True)
class Stretch:
    start: Snapshot  # The start of the run, or the moment when the last conflict was dealt with.
    found: Snapshot  # The next conflict, not yet analysed; or the answer.
    end: Snapshot  # That conflict, analysed; or the answer.
    events: tuple[Event, ...]  # All that happens on the way.

    @property
    def is_last(self) -> bool:
        return self.end.result != "UNKNOWN"

    def events_of(self, *kinds: str) -> list[Event]:
        return [event for event in self.events if event["event"] in kinds]

    @property
    def decisions(self) -> list[int]:
        return [event["literal"] for event in self.events_of("decide")]

    @property
    def implied(self) -> list[int]:
        return [event["literal"] for event in self.events_of("imply")]

    @property
    def flip(self) -> Flip:
        """Requires a conflict under DPLL that does not end the run."""
        flip = readout.upcoming_flip(self.end.engine.state)
        assert flip is not None
        return flip

    @property
    def edges(self) -> list[Edge]:
        """All of Δ at the end."""
        return [edge for level in self.end.levels for edge in sorted(self.end.edges_into(level))]

    @property
    def clauses(self) -> dict[int, tuple[int, ...]]:
        """Return the clauses by number: those of the formula, and those learnt before the start."""
        start = self.start
        count = len(start.formula) + (start.counters.conflicts if start.settings.learns else 0)
        return {number: start.clause(number) or () for number in range(1, count + 1)}

    @property
    def true_watch_edges(self) -> list[Event]:
        return [event for event in self.events_of("depend") if event["cause"] == "true-watch"]

    @property
    def candidates(self) -> list[int]:
        return [candidate.level for candidate in self.end.candidates]

    @property
    def choice_matters(self) -> bool:
        return len({candidate.undos for candidate in self.end.candidates}) > 1

    @property
    def candidates_by_reasons(self) -> list[int]:
        """The levels that would be candidates if Δ had no true-watch edge."""
        now, levels = self.end, choice.levels_of_learnt(self.end)
        below: dict[int, set[int]] = {}
        for level in now.levels.values():
            assignments = filter(None, map(now.assignment, level.literals))
            causes = (x for a in assignments if a.reason for x in now.clause(a.reason) or ())
            parents = set(map(now.level_of, causes)) - {level.id}
            below[level.id] = parents.union(*(below[parent] for parent in parents))
        return [x for x in levels if not any(x in below[other] for other in levels)] or [0]

    def turns(self) -> Iterator[Turn]:
        """One for each decision, implied literal and conflict."""
        clauses = self.clauses
        true = {literal for level in self.start.levels.values() for literal in level.literals}
        for event in self.events_of("decide", "imply", "conflict"):
            not_false = {
                number: len({literal for literal in clause if -literal not in true})
                for number, clause in clauses.items()
                if true.isdisjoint(clause)
            }
            false = [number for number, count in not_false.items() if count == 0]
            yield Turn(event, false, [number for number, count in not_false.items() if count == 1])
            true.add(event.get("literal", 0))

    @property
    def follows_clause_order(self) -> bool:
        """Whether a student with no watches gets the solver's trail and conflict.

        That student always takes the first unit clause, and stops once a clause is false.
        """
        for event, false, unit in self.turns():
            if event["event"] == "conflict":
                return false == [event["clause"]]
            if false or (event["event"] == "imply" and unit[0] != event["reason"]):
                return False
        return True


@dataclass(frozen=True)
class Exercise:
    # In a row. The first ends in a conflict to analyse, and under a partial order it is all.
    stretches: tuple[Stretch, ...]
    heuristic: str = ""  # The one that the student applies, if any.
    with_watches: bool = False  # Whether the student follows the watches too.

    @property
    def first(self) -> Stretch:
        return self.stretches[0]

    @property
    def conflicts(self) -> list[Stretch]:
        """The stretches that end in a conflict to analyse."""
        return [stretch for stretch in self.stretches if not stretch.is_last]

    @property
    def answer(self) -> Snapshot | None:
        """The end of the run, if the exercise goes that far."""
        return self.stretches[-1].end if self.stretches[-1].is_last else None

    @property
    def formula(self) -> Formula:
        return self.first.start.formula

    @property
    def settings(self) -> Settings:
        return self.first.start.settings

    @property
    def pick(self) -> Candidate:
        """Return the candidate that the exercise's heuristic picks. It must have one."""
        now = self.first.end
        return next(c for c in now.candidates if c.level == now.picks[self.heuristic])


def stretches_of(scenario: Scenario) -> Iterator[Stretch]:
    """Yield a run's stretches in order.

    Take only the first few, since a stretch knows nothing of restarts.
    """
    engine = Engine(scenario.formula, scenario.settings)

    def run_to(*moves: int) -> list[Event]:
        events: list[Event] = []
        finish(advance(engine, Until(moves=moves), scenario.script, DETAIL, events.append))
        return events

    while not engine.finished:
        start = Snapshot(engine.copy(), ())
        propagation = run_to(CONFLICTED)
        found = Snapshot(engine.copy(), ())
        analysis = run_to(ANALYZED)
        end = Snapshot(engine.copy(), tuple(analysis))
        yield Stretch(start, found, end, (*propagation, *analysis))
        run_to(LEARNT, FLIPPED)
