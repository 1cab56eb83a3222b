"""The tree of assertion-level choices, growing to the right."""

from pocdcl.debugger.exploring.choice_tree import Node, Tree
from pocdcl.diagrams.shapes import Arrow, Box, Diagram, text_width
from pocdcl.formula.messages import counted

COLUMN, ROW, WIDTH, HEIGHT = 70, 30, 46, 22
MOST_NODES = 160


def tree_diagram(tree: Tree) -> Diagram:
    """A node's key is n and its number. Of a large tree, the runs with a name are drawn first."""
    best, worst = tree.best, tree.worst
    names: dict[Node, list[str]] = {}
    if best and worst and best.cost != worst.cost:
        names[best] = ["best" if tree.complete else "best found"]
        names[worst] = ["worst" if tree.complete else "worst found"]
    extremes = {node for end in names for node in end.path}
    for heuristic, end in tree.landings.items():
        names.setdefault(end, []).append(heuristic)

    shown = {tree.nodes[0], *(node for end in names for node in end.path)}
    for node in sorted(tree.nodes, key=lambda node: len(node.path)):
        if len(shown) < MOST_NODES:
            shown.add(node)

    diagram = Diagram("Tree of choices")
    rows = 0
    stack = [(tree.nodes[0], 0)]
    while stack:
        node, depth = stack.pop()
        children = [child for _, child in sorted(node.children.items()) if child in shown]
        stack += [(child, depth + 1) for child in reversed(children)]
        label = "start" if node.level is None else f"L{node.level}"
        box = Box(f"n{node.number}", depth * COLUMN, rows * ROW, WIDTH, HEIGHT, label)
        box.strong, box.hint = node in extremes, _outcome(node)
        box.role = "candidate" if node.candidates else "plain"
        diagram.nodes.append(box)
        if node.parent:
            diagram.arrows.append(Arrow(f"n{node.parent.number}", box.key, strong=box.strong))
        if not children:
            rows += 1
            text = _outcome(node) + (f" ← {', '.join(names[node])}" if node in names else "")
            width = text_width(text, 11) + 16
            x = box.x + WIDTH / 2 + 6 + width / 2
            diagram.groups.append(Box(box.key, x, box.y, width, HEIGHT, text, strong=node in names))
    if hidden := len(tree.nodes) - len(shown):
        diagram.left_out = f"Left out: {hidden:,} of {len(tree.nodes):,} nodes."
    return diagram


def _outcome(node: Node) -> str:
    if node.result == "UNKNOWN":
        return f"goes on from conflict {node.totals.conflicts:,}"
    conflicts, checks = node.cost
    return f"{node.result}, {counted(conflicts, 'conflict')}, {counted(checks, 'check')}"
