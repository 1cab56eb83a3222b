"""A run under the user's control: a cursor that moves along branches of one timeline."""

import contextlib
from dataclasses import dataclass, replace

from pocdcl.debugger.moment.narration import refuse_decision
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import breakpoints, moves, script
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.breakpoints import MAX_BREAKPOINTS, Breakpoint
from pocdcl.debugger.time_travel.marks import Mark, Marks, Place
from pocdcl.debugger.time_travel.moves import Move
from pocdcl.debugger.time_travel.script import Intervention, Scenario, Script
from pocdcl.debugger.time_travel.timeline import Grain, Timeline, until_done
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings, require_one_of
from pocdcl.engine.structures.progress import ANALYZED, PROPAGATING, SETTLED
from pocdcl.errors import IllegalMoveError, PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import Job, finish

TARGETS = {
    "decision": Until(moves=(SETTLED,)),
    "conflict": Until(moves=(ANALYZED,)),
    "choice": Until(candidates=2),
    "end": Until(),
}
MAX_BRANCHES = 100
# Counted in ticks, not seconds, so that the same presses always give the same page.
LOOK_AHEAD_TICKS, INTERPRETED_LOOK_AHEAD_TICKS = 200_000, 2_000
PEEK_TICKS, NEAR_TICKS = 20_000, 100


@dataclass(frozen=True)
class Source:
    """The source is what a run was made from, as its author wrote it. Only the editor reads it."""

    text: str = ""  # Empty if the formula was generated, or its file is too large to edit.
    to_cnf: bool = False
    decisions: str = ""
    order: str = ""


class Run:
    """The branches of one search, and the cursor, which is the moment that the user sees.

    A method that may take long is a job. If it fails or is dropped, the cursor stays in place.
    """

    def __init__(
        self,
        formula: Formula,
        settings: Settings,
        title: str = "",
        source: Source | None = None,
        start: Engine | None = None,
    ) -> None:
        """Begin a run.

        An engine in `start`, such as a trace's player, takes the place of our search.
        """
        self.formula, self.settings, self.title = formula, settings, title
        self.source = source or Source()
        self.timeline = Timeline(formula, settings, start)
        self.snapshot = Snapshot(self.timeline.checkpoints.start, ())
        self.branch = Branch("1", digest=self.snapshot.digest)
        self.branches = [self.branch]
        self.deleted: list[Branch] = []  # These can be restored until a new branch begins.
        self.breakpoints: list[Breakpoint] = []
        self.marks = Marks()
        self.by_hand = True  # Whether runs wait for the user at a choice.
        self._runner: Engine | None = None  # Where an unfinished `run_to` has got to.

    @staticmethod
    def of(scenario: Scenario, title: str = "", source: Source | None = None) -> Job["Run"]:
        """Return a run that stands at its start, with the scenario as its only branch."""
        run = Run(scenario.formula, scenario.settings, title, source)
        yield from run.open_script(scenario.script, 0)
        run.branches = [run.branch]
        return run

    @property
    def scenario(self) -> Scenario:
        return Scenario(self.formula, self.settings, self.branch.script)

    @property
    def place(self) -> Place:
        """A value that tells this moment from any other, whichever way it was reached."""
        return script.before(self.branch.script, self.snapshot.tick), self.snapshot.tick

    @property
    def heuristic(self) -> str:
        """The strategy that makes any choice that the user does not."""
        return script.heuristic_at(self.branch.script, self.snapshot.tick, self.settings)

    @property
    def chosen_by_hand(self) -> int | None:
        """The level that the user chose when they last stood at this choice, on this branch."""
        acts = script.at(self.branch.script, self.snapshot.tick)
        return next((int(act.value) for act in acts if act.kind == "choose"), None)

    @property
    def planned_choice(self) -> int | None:
        """The level that the next step backtracks to, if it is a backtrack."""
        if not self.snapshot.candidates:
            return None
        return self.chosen_by_hand or moves.own_choice(self.snapshot, self.heuristic)

    @property
    def is_running(self) -> bool:
        """Whether a `run_to` is under way."""
        return self._runner is not None

    @property
    def waits_for_user(self) -> bool:
        return self.by_hand and len(self.snapshot.candidates) > 1

    @property
    def breakpoints_hit(self) -> list[Breakpoint]:
        return [point for point in self.breakpoints if breakpoints.is_hit(point, self.snapshot)]

    @property
    def upcoming_decision(self) -> int | None:
        """The literal that the solver would decide, if the next step is a decision."""
        due = finish(moves.at_next_decision(self.snapshot.engine, PEEK_TICKS))
        return Snapshot(due, ()).next_decision

    def look_ahead(self) -> None:
        """Extend what is known of the future, if the cursor is near the end of that."""
        if self.snapshot.tick + NEAR_TICKS >= self.branch.horizon.ticks:
            self._look_past(self.branch, self.snapshot.tick)

    def look_past_reached(self) -> None:
        """Look ahead on each branch whose future is unknown, as all are in a run just opened."""
        for branch in self.branches:
            if branch.horizon.ticks <= branch.reached:
                self._look_past(branch, branch.reached)

    def _look_past(self, branch: Branch, tick: int) -> None:
        ticks = LOOK_AHEAD_TICKS if COMPILER.search else INTERPRETED_LOOK_AHEAD_TICKS
        with contextlib.suppress(PocdclError):
            self.timeline.look_ahead(branch, tick + ticks)

    # Moving

    def step(self, grain: Grain = "steps") -> Job[None]:
        yield from self.jump(getattr(self.snapshot.progress, grain) + 1, grain)

    def back(self, grain: Grain = "steps") -> Job[None]:
        now = self.snapshot.progress
        last = {"ticks": now.ticks, "steps": now.step_tick, "phases": now.phase_tick}[grain]
        count = getattr(now, grain)
        yield from self.jump(count - 1 if last == now.ticks else count, grain)

    def jump(self, count: int, grain: Grain = "steps") -> Job[None]:
        """Go to where this many steps, ticks or phases are done, or to the end if it is sooner."""
        yield from self.show(
            self.branch, (yield from self.timeline.find(self.branch, grain, count))
        )

    def peek(self, grain: Grain) -> Job[Snapshot]:
        """Return the moment that `step` would lead to. The cursor stays where it is."""
        count = getattr(self.snapshot.progress, grain) + 1
        tick = yield from self.timeline.find(self.branch, grain, count)
        return (yield from self.timeline.snapshot(self.branch, tick))

    def play(self, grain: Grain) -> Job[None]:
        """Move as `step` does, but stop at a breakpoint on the way."""
        until = until_done(grain, getattr(self.snapshot.progress, grain) + 1)
        yield from self.run_until(breakpoints.armed(until, self.breakpoints, self.snapshot))

    def to_conflict(self, number: int, ticks_after: int = 0) -> Job[None]:
        """Go to the analysis of this conflict, or to the end if it is sooner."""
        engine = self.timeline.checkpoints.latest(
            self.branch.script, lambda engine: engine.state.counters.conflicts < number
        ).copy()
        tick = 0
        if number > 0:
            hit = yield from self.timeline.run(self.branch, engine, Until(conflicts=number))
            tick = engine.tick + ticks_after if hit else engine.tick
        yield from self.show(self.branch, tick)

    def run_to(self, target: str) -> Job[None]:
        """Run to the next of TARGETS, or to a breakpoint before it."""
        require_one_of("target", target, tuple(TARGETS))
        until = TARGETS[target]
        if self.by_hand and target != "end":
            until = replace(until, candidates=2)
        yield from self.run_until(breakpoints.armed(until, self.breakpoints, self.snapshot))

    def run_until(self, until: Until) -> Job[None]:
        self._runner = engine = self.snapshot.engine.copy()
        yield from self.timeline.run(self.branch, engine, until)
        yield from self.show(self.branch, engine.tick)

    def stop(self) -> Job[None]:
        """Go to the last whole step that `run_to` made before it was dropped."""
        runner, self._runner = self._runner, None
        if runner and runner.progress.step_tick > self.snapshot.tick:
            yield from self.show(self.branch, runner.progress.step_tick)

    def show(self, branch: Branch, tick: int) -> Job[None]:
        self.snapshot = yield from self.timeline.snapshot(branch, tick)
        self.branch, branch.cursor, self._runner = branch, tick, None
        if tick > branch.reached:
            branch.reached, branch.digest = tick, self.snapshot.digest

    # Marks

    def mark(self, view: str) -> None:
        """Keep this moment, with the view that is open, at the end of the list of marks."""
        now = self.snapshot
        self.marks.add(Mark(*self.place, now.step, now.digest, self.branch.name, view))

    def go_to_mark(self, index: int) -> Job[None]:
        """Go to a mark. If no branch passes through it any more, its own branch comes back."""
        mark = self.marks[index]
        through = [each for each in (self.branch, *self.branches) if mark.is_on(each.script)]
        through = through or [each for each in self.deleted if mark.is_on(each.script)]
        if through:
            branch = next((each for each in through if each.name == mark.branch), through[0])
            yield from self.show(branch, mark.tick)
            self.restore_branch(branch.name)
        else:
            yield from self.open_script(mark.script, mark.tick)
        self.marks.visited = index

    # Intervening

    def choose(self, level: int) -> None:
        """Backtrack to this candidate in place of the heuristic's."""
        self._act(moves.choice(self.snapshot, level, self.heuristic))

    def decide(self, literal: int) -> Job[None]:
        """Decide `literal` in place of the solver's next decision, which must be the next step."""
        due = Snapshot((yield from moves.at_next_decision(self.snapshot.engine)), ())
        if due.progress.stage == PROPAGATING:
            raise IllegalMoveError("No decision is due yet. Press Next decision first.")
        if due.next_decision and 0 < abs(literal) <= self.formula.variables and due.value(literal):
            raise IllegalMoveError(refuse_decision(due, literal))
        self._act(moves.decision(due.engine, literal))

    def propagate(self, clause: int) -> Job[None]:
        """Let this unit clause imply its literal next, or this false one be the conflict."""
        self._act((yield from moves.propagation(self.snapshot.engine, clause)))

    def assign_pure(self, literal: int) -> None:
        """Make this pure literal true as the next step."""
        self._act(moves.pure_literal(self.snapshot.engine, literal))

    def hand_over(self, heuristic: str | None) -> None:
        """Let a heuristic make every choice from here on; None takes the choice back."""
        if heuristic is not None and self.settings.partial:
            heuristic = self.settings.require_chooser(heuristic)
            tick, acts = self.snapshot.tick, self.branch.script
            head = script.before(acts, tick)
            later_choices = any(act.kind in ("choose", "heuristic") for act in acts[len(head) :])
            if heuristic != script.heuristic_at(head, tick, self.settings):
                head = (*head, Intervention(tick, "heuristic", heuristic))
            if heuristic != self.heuristic or later_choices:
                self._take(head)
        self.by_hand = heuristic is None

    def open_script(self, acts: Script, tick: int) -> Job[None]:
        """Go to `tick` of the branch with just this script, making it if there is none."""
        if branch := self._branch_with(acts):
            yield from self.show(branch, tick)
            return
        branch = Branch(self.new_branch_name(), acts)
        # A saved run checks a script by the state after its last move.
        last = max((act.tick + (act.kind != "heuristic") for act in acts), default=0)
        engine = yield from self.timeline.replay(branch, max(last, tick))
        if engine.tick < last:
            raise IllegalMoveError("a move comes after the end of the search")
        branch.reached, branch.digest = engine.tick, Snapshot(engine, ()).digest
        yield from self.show(branch, min(tick, engine.tick))
        self._add(branch)

    def switch(self, name: str) -> Job[None]:
        branch = self._named(name)
        yield from self.show(branch, branch.cursor)

    def delete_branch(self, name: str) -> None:
        if self._named(name) is self.branch:
            raise PocdclError("Switch to another branch before you delete this one.")
        self.deleted.append(self._named(name))
        self.branches.remove(self._named(name))

    def restore_branch(self, name: str) -> None:
        self.branches += [branch for branch in self.deleted if branch.name == name]
        self.branches.sort(key=lambda branch: int(branch.name))
        self.deleted = [branch for branch in self.deleted if branch.name != name]

    def toggle_breakpoint(self, kind: str, value: int) -> None:
        point = breakpoints.checked(self.formula, kind, value)
        if point in self.breakpoints:
            self.breakpoints.remove(point)
        elif len(self.breakpoints) == MAX_BREAKPOINTS:
            raise PocdclError(f"The limit is {MAX_BREAKPOINTS} breakpoints.")
        else:
            self.breakpoints.append(point)

    def _act(self, move: Move) -> None:
        """Make a move in place of all that the branch has from the cursor on.

        It is no job: dropped midway, it would leave an intervention that no saved run could check.
        """
        acts, cursor = self.branch.script, self.snapshot.tick
        past, on_the_way = script.before(acts, cursor), script.between(acts, cursor, move.tick + 1)
        head = (*past, *(act for act in on_the_way if act.kind == "heuristic"))
        if script.before(acts, move.tick) != script.before(head, move.tick):
            self._take(head)  # The branch has another move among the clause checks before this one.
        if move.tick > cursor:
            finish(self.show(self.branch, move.tick))
        self._take((*head, *move.acts))
        for act in move.agreed:
            self.branch.note_agreed(act, self.snapshot.engine)
        finish(self.show(self.branch, move.tick + 1))

    def _take(self, head: Script) -> None:
        """Go on along the branch with just this script: no later move of the user's is repeated."""
        now, old, known = self.snapshot, self.branch, self._branch_with(head)
        if known is old:
            return
        is_spent = old.reached <= now.tick  # A future that the user has not seen is no loss.
        if known and known.reached >= now.tick:
            self.branch, known.cursor = known, now.tick
        else:
            name = known.name if known else old.name if is_spent else self.new_branch_name()
            self.branch = old.forked(name, head, now.engine, now.digest)
            self._add(self.branch)
        if is_spent and old in self.branches:
            self.branches.remove(old)

    def _branch_with(self, acts: Script) -> Branch | None:
        return next((each for each in (self.branch, *self.branches) if each.script == acts), None)

    def _add(self, new: Branch) -> None:
        """Add a branch, in place of any that has its name."""
        others = [branch for branch in self.branches if branch.name != new.name]
        self.branches = sorted([*others, new], key=lambda branch: int(branch.name))
        self.deleted = []

    def new_branch_name(self) -> str:
        """Return the name for one more branch. Raises PocdclError if there is no room for one."""
        if len(self.branches) == MAX_BRANCHES:
            raise PocdclError(f"The limit is {MAX_BRANCHES} branches. Delete one first.")
        return str(max(int(branch.name) for branch in (*self.branches, *self.deleted)) + 1)

    def _named(self, name: str) -> Branch:
        for branch in self.branches:
            if branch.name == name:
                return branch
        raise PocdclError(f"There is no branch {name}.")
