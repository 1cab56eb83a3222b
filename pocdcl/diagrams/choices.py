"""The first choices of a tree of choices, growing to the right, with what lies behind each."""

from pocdcl.debugger.exploring.choice_tree import Node, Tree
from pocdcl.diagrams.shapes import Arrow, Box, Diagram, text_width
from pocdcl.wording import counted

COLUMN, ROW, WIDTH, HEIGHT = 84, 33, 54, 21
DEEPEST, MAX_ROWS = 3, 14


def tree_diagram(tree: Tree) -> Diagram:
    """A node's key is n and its number. The way to the best run is drawn strongly."""
    best = set(tree.best.path) if tree.best else set()
    depth = _readable_depth(tree.nodes[0])
    diagram = Diagram("Tree of choices")
    rows = 0
    stack = [(tree.nodes[0], 0)]
    while stack:
        node, column = stack.pop()
        children = [child for _, child in sorted(node.children.items()) if column < depth]
        stack += [(child, column + 1) for child in reversed(children)]
        label = "start" if node.level is None else f"L{node.level}"
        box = Box(f"n{node.number}", column * COLUMN, rows * ROW, WIDTH, HEIGHT, label)
        box.strong, box.hint = node in best, outcomes_behind(node)
        diagram.nodes.append(box)
        if node.parent:
            arrow = Arrow(f"n{node.parent.number}", box.key, strong=box.strong)
            parent = next(other for other in diagram.nodes if other.key == arrow.source)
            # Down the gap between two columns, which no box enters.
            turn = box.x - COLUMN / 2 - 4
            arrow.points = [parent.centre + WIDTH / 2, complex(turn, parent.y)]
            arrow.points += [complex(turn, box.y), box.centre - WIDTH / 2]
            diagram.arrows.append(arrow)
        if not children:
            rows += 1
            width = text_width(box.hint, 9.5) + 12
            x = box.x + WIDTH / 2 + 6 + width / 2
            diagram.groups.append(Box(box.key, x, box.y, width, 18, box.hint, strong=box.strong))
    return diagram


def node_number(key: str) -> int:
    return int(key.removeprefix("n"))


def outcomes_behind(node: Node) -> str:
    conflicts = sorted(end.totals.conflicts for end in node.ends())
    if not conflicts:
        return "no run was finished"
    if conflicts[0] == conflicts[-1]:
        return f"{counted(len(conflicts), 'run')}, {counted(conflicts[0], 'conflict')}"
    return f"{len(conflicts):,} runs, {conflicts[0]:,} to {conflicts[-1]:,} conflicts"


def _readable_depth(root: Node) -> int:
    leaves = list(root.children.values())
    for depth in range(1, DEEPEST):
        leaves = [child for leaf in leaves for child in leaf.children.values() or [leaf]]
        if len(leaves) > MAX_ROWS:
            return depth
    return DEEPEST
