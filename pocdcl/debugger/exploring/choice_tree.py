"""Every sequence of assertion-level choices on a small formula, as far as a budget allows."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pocdcl.debugger.time_travel.script import Intervention, Script
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.settings import Settings, heuristic_names
from pocdcl.engine.structures.progress import Counters
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula

MAX_SIZE = 1000  # Clauses, and variables.
MAX_DEPTH = 200
# A stretch between two choices that is longer than this is given up.
MAX_TICKS = 5_000_000


@dataclass(eq=False)
class Node:
    """A choice, or with a result, the end of a run."""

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
        """From the root to here."""
        nodes = [self]
        while parent := nodes[-1].parent:
            nodes.append(parent)
        return nodes[::-1]

    @property
    def cost(self) -> tuple[int, int]:
        return self.totals.conflicts, self.totals.clause_checks

    def script(self, strategy: str) -> Script:
        """The choices that lead here, where they are not the strategy's own."""
        return tuple(
            Intervention(node.parent.tick, "choose", node.level)
            for node in self.path
            if node.parent and node.level is not None and node.level != node.parent.picks[strategy]
        )

    def ends(self) -> Iterator["Node"]:
        """The finished runs through here."""
        stack = [self]
        while stack:
            node = stack.pop()
            stack += node.children.values()
            if node.result != "UNKNOWN":
                yield node


@dataclass
class Tree:
    nodes: list[Node] = field(default_factory=list)  # The root first.
    landings: dict[str, Node] = field(default_factory=dict)  # Where each heuristic ends.

    @property
    def complete(self) -> bool:
        return all(
            node.result != "UNKNOWN" or 0 < len(node.candidates) == len(node.children)
            for node in self.nodes
        )

    @property
    def best(self) -> Node | None:
        return min(self.nodes[0].ends(), key=lambda node: node.cost, default=None)

    @property
    def worst(self) -> Node | None:
        return max(self.nodes[0].ends(), key=lambda node: node.cost, default=None)


def explore(formula: Formula, settings: Settings, budget: int) -> Job[Tree]:
    """From the start, with the solver's own decisions: the heuristics' runs, then depth first.

    The tree gets at most `budget` nodes besides those on the heuristics' runs.
    """
    if not settings.partial:
        raise PocdclError("Under a total order there is never a choice. Pick a po strategy.")
    if max(len(formula), formula.variables) > MAX_SIZE:
        raise PocdclError(f"The tree is for small formulas: the limit is {MAX_SIZE:,} clauses.")
    tree, pacer = Tree(), Pacer()

    def reach(engine: Engine, parent: Node | None, level: int | None) -> Job[Node]:
        """Take `level` at `parent`, and run on to the next choice or the end."""
        if level is not None:
            engine.set_choice(level)
        until = Until(ticks=engine.tick + MAX_TICKS, candidates=2)
        while True:
            hit = pacer.run(engine, until)
            yield f"{len(tree.nodes):,} choices and ends found"
            if hit or engine.finished or engine.tick >= until.ticks:
                break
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
    for name in heuristic_names():
        engine, node = start.copy(), root
        for _ in range(MAX_DEPTH):
            if node.candidates:
                node = yield from reach(engine, node, node.picks[name])
        if node.result != "UNKNOWN":
            tree.landings[name] = node

    limit = len(tree.nodes) + budget
    stack = [(start, root, level, 1) for level in root.candidates]
    while stack and len(tree.nodes) < limit:
        checkpoint, parent, level, depth = stack.pop()
        engine = checkpoint.copy()
        node = yield from reach(engine, parent, level)
        if depth < MAX_DEPTH:
            stack += [(engine, node, level, depth + 1) for level in node.candidates]
    return tree
