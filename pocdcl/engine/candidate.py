"""A candidate assertion level, as a heuristic sees it."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class _Effects:
    level: int
    undos: int
    saved: int
    new_dependencies: int


class Candidate(_Effects):
    """A possible assertion level: how many literals it undoes and saves, and edges it adds.

    Those four are its dataclass fields, so they alone are compared, printed and unpacked.
    The other attributes describe the level:

    size             its number of literals
    parents          the ids of the levels directly below it
    learnt_literals  the literals of the learnt clause that it makes false
    activities       their VSIDS activities, in units of the next bump; all 0 without VSIDS
    position         its place among the levels on the trail, where level 0 has place 0
    """

    size: int
    parents: tuple[int, ...]
    learnt_literals: tuple[int, ...]
    activities: tuple[float, ...]
    position: int

    def __init__(
        self,
        level: int,
        undos: int,
        saved: int,
        new_dependencies: int,
        *,
        size: int = 0,
        parents: tuple[int, ...] = (),
        learnt_literals: tuple[int, ...] = (),
        activities: tuple[float, ...] = (),
        position: int = 0,
    ) -> None:
        # In one go, and past the guard of a frozen class: a heuristic needs thousands per second.
        vars(self).update(
            level=level,
            undos=undos,
            saved=saved,
            new_dependencies=new_dependencies,
            size=size,
            parents=parents,
            learnt_literals=learnt_literals,
            activities=activities,
            position=position,
        )


OwnHeuristic = Callable[[list[Candidate]], int]
