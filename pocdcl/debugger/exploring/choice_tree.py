"""Every sequence of assertion-level choices on a small formula, as far as a budget allows."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from pocdcl.debugger.exploring.better import Cost, is_better
from pocdcl.debugger.exploring.outcomes import Outcome
from pocdcl.debugger.time_travel.script import Intervention, Script, advance
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import Counters
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import Job, labelled

MAX_SIZE = 1000  # Clauses, and variables.
MAX_DEPTH = 200
# A stretch between two choices that is longer than this is given up.
MAX_TICKS = 5_000_000


@dataclass(eq=False)
class Node:
    """A node of the tree is a choice or, if it has a result, the end of a run."""

    number: int
    parent: "Node | None"
    level: int | None  # The choice at the parent that leads here.
    tick: int
    result: Result
    totals: Counters
    candidates: list[int]
    picks: dict[str, int]
    children: dict[int, "Node"] = field(default_factory=dict)

    @property
    def path(self) -> list["Node"]:
        """The nodes from the root to this one."""
        nodes = [self]
        while parent := nodes[-1].parent:
            nodes.append(parent)
        return nodes[::-1]

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.result, self.totals)

    def script(self, strategy: str) -> Script:
        """Return the choices that lead here, where they are not the strategy's own."""
        return tuple(
            Intervention(node.parent.tick, "choose", node.level)
            for node in self.path
            if node.parent and node.level is not None and node.level != node.parent.picks[strategy]
        )


@dataclass(frozen=True, eq=False)
class Tree:
    """The sequences of choices that have been tried, with shared beginnings stored once."""

    strategy: str  # It makes the choices that a script leaves out.
    nodes: list[Node] = field(default_factory=list)  # The root first.

    @cached_property
    def complete(self) -> bool:
        """Whether every sequence of choices has been run to its end."""
        return all(
            node.result != "UNKNOWN" or 0 < len(node.candidates) == len(node.children)
            for node in self.nodes
        )

    @cached_property
    def ends(self) -> list[Node]:
        """The finished runs."""
        return [node for node in self.nodes if node.result != "UNKNOWN"]

    @cached_property
    def extremes(self) -> tuple[Node, Node] | None:
        """Return a best and a worst run, unless all tie.

        Among equals, the shortest script is taken.
        """
        costs = sorted(end.outcome.cost for end in self.ends)
        if not (costs and is_better(costs[0], costs[-1])):
            return None
        return self._simplest_with(costs[0]), self._simplest_with(costs[-1])

    def _simplest_with(self, cost: Cost) -> Node:
        equals = (end for end in self.ends if end.outcome.cost == cost)
        return min(equals, key=lambda end: len(end.script(self.strategy)))


def obstacle(formula: Formula, settings: Settings) -> str:
    """Return the reason why there can be no tree, or else an empty text."""
    if not settings.partial:
        return "Under a total order there is never a choice. Pick a PO-CDCL strategy."
    if max(len(formula), formula.variables) > MAX_SIZE:
        return f"Finding the best choices is for up to {MAX_SIZE:,} clauses and variables."
    return ""


def explore(formula: Formula, settings: Settings, budget: int) -> Job[Tree]:
    """Grow the tree from the start, with the solver's own decisions, the heuristics' runs first.

    After those, runs are added until there are `budget` more nodes. Each takes the least explored
    way that is still open at every choice, so that all candidates get their share.
    """
    if reason := obstacle(formula, settings):
        raise PocdclError(reason)
    tree, pacer = Tree(settings.strategy), Pacer()

    def reach(engine: Engine, parent: Node | None, level: int | None) -> Job[Node]:
        """Take `level` at `parent`, and run on to the next choice or the end."""
        if level is not None:
            engine.set_choice(level)
        until = Until(ticks=engine.tick + MAX_TICKS, candidates=2)
        label = f"{len(tree.nodes):,} choices and ends found"
        hit = yield from labelled(label, advance(engine, until, pacer=pacer))
        yield label
        if parent and level in parent.children:
            return parent.children[level]
        levels = [candidate.level for candidate in readout.candidates(engine.state) if hit]
        picks = readout.picks(engine.state) if hit else {}
        totals = replace(engine.state.counters)
        node = Node(
            len(tree.nodes), parent, level, engine.tick, engine.result, totals, levels, picks
        )
        tree.nodes.append(node)
        if parent and level is not None:
            parent.children[level] = node
        return node

    start = Engine(formula, settings)
    root = yield from reach(start, None, None)
    runs, exhausted = Counter[Node | None](), set[Node]()

    def open_ways(node: Node) -> list[int]:
        return [level for level in node.candidates if node.children.get(level) not in exhausted]

    def least_explored(node: Node) -> int:
        return min(open_ways(node), key=lambda level: runs[node.children.get(level)])

    def run_once(heuristic: str | None) -> Job[None]:
        engine, node = start.copy(), root
        for _ in range(MAX_DEPTH):
            if not node.candidates:
                break
            level = node.picks[heuristic] if heuristic else least_explored(node)
            node = yield from reach(engine, node, level)
        if node not in exhausted:
            runs.update(node.path)
            exhausted.add(node)
        for earlier in reversed(node.path):
            if not open_ways(earlier):
                exhausted.add(earlier)

    for name in settings.choosers:
        yield from run_once(name)
    limit = len(tree.nodes) + budget
    while root not in exhausted and len(tree.nodes) < limit:
        yield from run_once(None)
    return tree
