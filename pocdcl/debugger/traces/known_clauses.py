"""The clauses that a traced solver knows, and the checker's own unit propagation over them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

Clause = tuple[int, ...]
_Watcher = tuple[int, list[int]]  # A clause's number, and its literals with its two watches first.


def distinct(literals: Iterable[int]) -> Clause:
    return tuple(dict.fromkeys(literals))


def is_tautology(clause: Clause) -> bool:
    return len(set(map(abs, clause))) < len(clause)


class KnownClauses:
    """The input clauses, and the learnt ones that are not forgotten, numbered from 1.

    Most traces never need the indexes by content and by literal, so those are filled on demand.
    """

    def __init__(self, inputs: Iterable[Iterable[int]]) -> None:
        self.inputs = [distinct(clause) for clause in inputs]
        self.by_number = dict(enumerate(self.inputs, 1))
        self.last_number = len(self.inputs)
        self.learnt_on: dict[int, int] = {}  # The line of each learnt clause, by its number.
        self._by_content: dict[Clause, list[int]] = defaultdict(list)
        self._by_literal: dict[int, list[int]] = defaultdict(list)
        self._watchers: dict[int, list[_Watcher]] = defaultdict(list)
        # The last number that each of those three holds.
        self._content_known = self._literals_known = self._watched = 0
        self._set_aside: dict[object, list[tuple[int, _Watcher]]] = defaultdict(list)  # By level.
        self._to_visit: set[int] = set()  # Watches that have come back, and may still be false.

    def learn(self, clause: Clause, line: int) -> None:
        self.last_number += 1
        self.by_number[self.last_number] = clause
        self.learnt_on[self.last_number] = line

    def forget(self, number: int) -> None:
        content = tuple(sorted(self.by_number.pop(number)))
        self.learnt_on.pop(number, None)
        if number <= self._content_known:
            self._by_content[content].remove(number)
            if not self._by_content[content]:
                del self._by_content[content]

    def numbers_of(self, given: int | Iterable[int]) -> list[int]:
        """Return the numbers of the known clauses with this number or this set of literals."""
        if isinstance(given, int):
            return [given] if given in self.by_number else []
        for number, clause in self._after(self._content_known):
            self._by_content[tuple(sorted(clause))].append(number)
        self._content_known = self.last_number
        return self._by_content.get(tuple(sorted(set(given))), [])

    def containing(self, literal: int) -> list[int]:
        """Return the numbers of the known clauses that have this literal."""
        for number, clause in self._after(self._literals_known):
            for each in clause:
                self._by_literal[each].append(number)
        self._literals_known = self.last_number
        kept = [number for number in self._by_literal[literal] if number in self.by_number]
        self._by_literal[literal] = kept
        return kept

    def _after(self, last: int) -> Iterator[tuple[int, Clause]]:
        for number in range(last + 1, self.last_number + 1):
            if number in self.by_number:
                yield number, self.by_number[number]

    def propagation_refutes(self, clause: Clause, facts: Iterable[int]) -> bool:
        """Tell whether unit propagation finds a conflict once the clause is false.

        `facts` are the literals of level 0, from which nothing more may follow.
        """
        waiting = [-literal for literal in clause]
        true = {*facts, *waiting}
        for assigned in waiting:  # It grows meanwhile.
            for number in self.containing(-assigned):
                left = [literal for literal in self.by_number[number] if -literal not in true]
                if not left:
                    return True
                if len(left) == 1 and left[0] not in true:
                    true.add(left[0])
                    waiting.append(left[0])
        return False

    def resume_watching(self, level: object) -> None:
        """A level is deleted, so the watches that were set aside under it count again."""
        for watch, watcher in self._set_aside.pop(level, ()):
            self._watchers[watch].append(watcher)
            self._to_visit.add(watch)

    def any_is_unit_or_false(self, true: Mapping[int, object], assigned: Iterable[int]) -> bool:
        """Look for such a clause with two watched literals, which are the checker's own.

        `true` has each true literal's level, and `assigned` those that are new since the last call.
        If a false watch has a true partner of another level, it is set aside until that level is
        deleted. That does the work of a true-watch edge, and spares most visits to true clauses.
        """
        falsified, self._to_visit = self._to_visit, set()
        falsified.update(-literal for literal in assigned)
        watchers, known = self._watchers, self.by_number
        for number, clause in self._after(self._watched):
            if len(clause) >= 2:
                literals = list(clause)
                for watch in clause[:2]:
                    watchers[watch].append((number, literals))
                    falsified.add(watch)
            elif not clause or clause[0] not in true:
                return True
        self._watched = self.last_number

        for watch in falsified:
            if -watch not in true:
                continue
            own_level, staying = true[-watch], []
            for watcher in watchers[watch]:
                number, literals = watcher
                if number not in known:
                    continue
                partner = literals[1] if literals[0] == watch else literals[0]
                if partner in true:
                    if true[partner] is own_level:
                        staying.append(watcher)
                    else:
                        self._set_aside[true[partner]].append((watch, watcher))
                    continue
                for place in range(2, len(literals)):
                    replacement = literals[place]
                    if -replacement not in true:
                        literals[0], literals[1], literals[place] = partner, replacement, watch
                        watchers[replacement].append(watcher)
                        break
                else:
                    return True
            watchers[watch] = staying
        return False
