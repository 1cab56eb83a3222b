"""The public solver: step, look, decide, choose, solve."""

import copy
import math
import time
from collections.abc import Callable, Iterable
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self

from markupsafe import Markup

from pocdcl.debugger.moment.overview import overview
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.summary import Summary, as_html, as_text
from pocdcl.debugger.time_travel import moves, script
from pocdcl.debugger.time_travel.moves import Move
from pocdcl.debugger.time_travel.script import Intervention, Script
from pocdcl.engine.candidate import Candidate
from pocdcl.engine.driving import readout, waiting_clauses
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.events import TRACE, Event
from pocdcl.engine.driving.readout import Assignment, Level
from pocdcl.engine.driving.solving import Solving, Statistics
from pocdcl.engine.settings import DEFAULT_LEARNING, Settings
from pocdcl.engine.structures.progress import DECIDING, SETTLED
from pocdcl.errors import IllegalMoveError, PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.typed_decisions import read_decision
from pocdcl.jobs import finish

if TYPE_CHECKING:
    import networkx as nx
    from pyvis.network import Network

    from pocdcl.debugger.exploring.what_if import WhatIf
    from pocdcl.debugger.time_travel.run import Run
    from pocdcl.diagrams.figure import Figure


class Solver:
    """A solver is one search on one formula. Methods that move it return that move's trace events.

    `strategy` is a name, a score such as "min(size)", or your own heuristic: a function from the
    candidates to the level of one. `first_value` is the value that decisions try first.
    """

    _function_name = ""  # Of the Python function that chooses, if one does.
    _origin: "Run | None" = None  # The saved run that this solver was loaded from. Only read.

    def __init__(
        self,
        formula: Formula | Iterable[Iterable[int]],
        *,
        strategy: str | Callable[[list[Candidate]], int] = "po",
        preset: str = "textbook",
        seed: int = 0,
        phase_saving: bool = False,
        learning: str = DEFAULT_LEARNING,
        first_value: bool | None = None,
    ) -> None:
        if not isinstance(formula, Formula):
            formula = Formula(formula)
        seed = int(seed) if isinstance(seed, Integral) else seed  # NumPy's integers too.
        name = "po" if callable(strategy) else strategy
        settings = Settings(
            name, preset, seed, bool(phase_saving), first_value=first_value, learning=learning
        )
        engine = Engine(formula, settings)
        if callable(strategy):
            engine.set_own_heuristic(strategy)
            self._function_name = getattr(strategy, "__name__", "your own heuristic")
        self._begin_at(engine, (), ())

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Return a solver at the moment at which a run was saved, by the app or by `save`."""
        from pocdcl.debugger.files.run_files import read_run

        run = finish(read_run(Path(path)))
        if run.snapshot.recording:
            raise PocdclError(f"{path}: this is a trace, which only check_trace and the app read")
        run.timeline.checkpoints.clear()
        acts, tick = run.place
        engine = run.snapshot.engine.copy()
        # A heuristic that was given the choices at this very moment has them already.
        for act in script.at(run.branch.script, tick):
            if act.kind == "heuristic":
                script.apply(act, engine)
                acts += (act,)
        solver = cls.__new__(cls)
        solver._origin = run
        solver._begin_at(engine, acts, script.before(run.branch.agreed, tick))
        return solver

    def save(self, path: str | PathLike[str]) -> None:
        """Write a saved run that opens at this moment, in the app or with `load`.

        A solver that was loaded also writes the other branches and the marks that it came with.
        """
        from pocdcl.debugger.files.run_files import write_moment

        write_moment(Path(path), self._now, tuple(self._script), tuple(self._agreed), self._origin)

    def _begin_at(self, engine: Engine, acts: Script, agreed: Script) -> None:
        """Take over an engine to which these interventions have led."""
        self._solving = Solving(engine)
        self._script = list(acts)  # What a saved run needs in order to come here again.
        self._agreed = list(agreed)  # The moves that it would have made anyway: see `Branch`.
        self._heuristic = script.heuristic_at(acts, engine.tick, engine.settings)
        if self._function_name:
            engine.on_own_choice = self._note_own_choice

    @property
    def _engine(self) -> Engine:
        return self._solving.engine

    @property
    def _now(self) -> Snapshot:
        """A view of this moment, which holds only until the next move."""
        return Snapshot(self._engine, ())

    def step(self) -> list[Event]:
        """Make one step: a decision, an implied literal, an edge, or one stage of a conflict."""
        return self._run(Until(steps=self._engine.progress.steps + 1))

    def advance(self) -> list[Event]:
        """Step until a decision or a choice among several candidates is due, or to the answer.

        Does nothing if one is due already.
        """
        if self._engine.progress.stage == DECIDING or len(self.candidates) > 1:
            return []
        return self._run(Until(moves=(SETTLED,), candidates=2))

    def decide(self, literal: int | str) -> list[Event]:
        """Step, deciding `literal`: a number, or a text such as "¬a" or "x7=0".

        Raises IllegalMoveError unless the next step is a decision.
        """
        if isinstance(literal, str):
            try:
                literal = read_decision(self._engine.formula, literal, len(self.levels))
            except PocdclError as error:
                raise IllegalMoveError(f"cannot decide: {error}") from None
        due = finish(moves.at_next_decision(self._engine))
        return self._make(moves.decision(due, literal))

    def choose(self, level: int) -> list[Event]:
        """Step, backtracking to `level`. Raises IllegalMoveError unless it is a candidate."""
        move = moves.choice(self._now, level, self._heuristic)
        self._engine.set_choice(level)  # A Python function must not be asked, whatever the level.
        return self._make(move)

    def imply(self, clause: int) -> list[Event]:
        """Step, implying a literal by the clause with this number, which must be one of `units`.

        If it is not the solver's own next clause and makes others false, the first of those is the
        conflict of the next step.
        """
        waiting_clauses.require_unit(self._engine, clause)
        return self._make(finish(moves.propagation(self._engine, clause)))

    def solve(self, *, max_conflicts: int | None = None, timeout: float | None = None) -> Result:
        """Run to the answer, or until `max_conflicts` in all or `timeout` more seconds.

        A run that stopped with "UNKNOWN" can go on.
        """
        for name, limit in (("max_conflicts", max_conflicts), ("timeout", timeout)):
            if limit is not None and not (isinstance(limit, Real) and float(limit) >= 0):
                raise PocdclError(f"{name} must be a number from 0 up, or None, not {limit!r}")
        self._solving.run(
            max_conflicts, math.inf if timeout is None else time.monotonic() + timeout
        )
        return self.result

    def what_if(self, *, budget: int = 1000) -> "WhatIf":
        """Run each candidate to the end, or for `budget` more conflicts. This solver stays put."""
        from pocdcl.debugger.exploring.what_if import try_candidates

        if not (isinstance(budget, Integral) and int(budget) > 0):
            raise PocdclError(f"the budget must be a whole number from 1 up, not {budget!r}")
        if not (levels := [candidate.level for candidate in self.candidates]):
            raise IllegalMoveError("there is nothing to try, as no assertion level is due")
        return finish(try_candidates(self._engine, levels, int(budget)))

    def snapshot(self) -> "Solver":
        """Return an independent solver at this moment, to look at or to choose otherwise in."""
        twin = copy.copy(self)
        twin._begin_at(self._engine.copy(), tuple(self._script), tuple(self._agreed))
        twin._solving.pacer = copy.copy(self._solving.pacer)
        return twin

    @property
    def result(self) -> Result:
        """The answer, which is "UNKNOWN" until the search has ended."""
        return self._engine.result

    @property
    def model(self) -> list[int] | None:
        """The model, checked against the formula: a literal for each variable, or None."""
        return self._engine.model()

    @property
    def statistics(self) -> Statistics:
        """The totals of the search so far."""
        return self._solving.statistics

    @property
    def trail(self) -> list[Assignment]:
        """The true literals, in the order of their levels."""
        return readout.trail(self._engine.state)

    @property
    def levels(self) -> list[Level]:
        """The levels in the order of the trail: level 0 first, the current level last."""
        return readout.levels(self._engine.state)

    @property
    def remaining(self) -> list[list[int]]:
        """The input clauses that are not true yet, in order, without their false literals."""
        true = set(readout.trail_literals(self._engine.state))
        left = filter(true.isdisjoint, self._engine.formula.clauses)
        return [[literal for literal in clause if -literal not in true] for clause in left]

    @property
    def units(self) -> list[int]:
        """The numbers of the unit clauses, ascending; empty unless an implication can be next."""
        return waiting_clauses.unit_clauses(self._engine.state)

    @property
    def candidates(self) -> list[Candidate]:
        """The possible assertion levels, oldest first; empty unless one is due."""
        return readout.candidates(self._engine.state)

    @property
    def learnt(self) -> list[int]:
        """The literals of γ, the asserting one first; empty unless an assertion level is due."""
        return readout.learnt_clause(self._engine.state) if self.candidates else []

    @property
    def dependencies(self) -> "nx.DiGraph[int]":
        """Return Δ as a graph.

        It has an edge (j, i), with its `cause` and `clause`, for each j directly below i.
        """
        import networkx as nx  # A tenth of a second that `pocdcl solve` need not pay.

        graph: nx.DiGraph[int] = nx.DiGraph()
        for position, level in enumerate(self.levels):
            graph.add_node(level.id, literals=level.literals)
            for edge in readout.edges_into(self._engine.state, position):
                graph.add_edge(edge.lower, edge.upper, cause=edge.cause, clause=edge.clause)
        return graph

    def figure(self, kind: Literal["levels", "implications"]) -> "Figure":
        """Return the level graph or the implication graph, as the debugger would draw it now."""
        from pocdcl.diagrams import implications, levels, placement
        from pocdcl.diagrams.figure import Figure

        now = self._now
        if kind == "levels":
            return Figure(levels.level_diagram(now, placement.Placement()))
        if kind == "implications":
            return Figure(implications.implication_diagram(now))
        raise PocdclError(f"a figure shows levels or implications, not {kind!r}")

    def network(self) -> "Network":
        """Return Δ as a pyvis network, to drag, zoom and select in. A node's id is its level's."""
        from pocdcl.diagrams.network import level_network

        return level_network(self._now)

    def __repr__(self) -> str:
        return as_text(self._summary())

    def _repr_html_(self) -> str:
        return as_html(self._summary(), Markup(self._repr_svg_()))

    def _repr_svg_(self) -> str:
        return self.figure("levels").svg()

    def _summary(self) -> Summary:
        settings = self._engine.settings
        strategy = settings.title(self._heuristic)
        if self._function_name:
            strategy = f"PO-CDCL, {self._function_name}"
        return overview(self._now, f"{strategy}; {settings.preset}", self._heuristic)

    def _make(self, move: Move) -> list[Event]:
        """Run through a move, and record it for a saved run."""
        try:
            return self._run(Until(ticks=move.tick + 1), move.acts)
        finally:  # Ctrl-C may come before the move or after it.
            if self._engine.tick > move.tick:
                self._script += move.acts
                self._agreed += move.agreed

    def _note_own_choice(self, candidates: list[Candidate], level: int) -> None:
        """A saved run cannot hold a function, so it holds `po` and the function's choices."""
        if len(candidates) > 1:
            is_newest = level == candidates[-1].level  # That is the choice of `po`.
            record = self._agreed if is_newest else self._script
            record.append(Intervention(self._engine.tick, "choose", level))

    def _run(self, until: Until, acts: Script = ()) -> list[Event]:
        events: list[Event] = []
        finish(script.advance(self._engine, until, acts, TRACE, events.append, self._solving.pacer))
        return events
