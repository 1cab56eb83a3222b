"""A diagram in Graphviz's DOT language, which lays it out anew."""

from html import escape

from pocdcl.diagrams.palette import ROLES
from pocdcl.diagrams.shapes import Box, Diagram, Word


def to_dot(diagram: Diagram) -> str:
    lines = [
        f"digraph {_quoted(diagram.title)} {{",
        f"rankdir={'LR' if diagram.groups else 'BT'}; label={_quoted(diagram.left_out)};",
        'node [shape=box, style="rounded,filled", fontname="Helvetica"];',
        *_clusters(diagram.groups, diagram.nodes),
    ]
    for arrow in diagram.arrows:
        style = f'style={arrow.stroke}, color="{ROLES[arrow.role].light.line}"'
        lines.append(f"{_quoted(arrow.source)} -> {_quoted(arrow.target)} [{style}];")
    return "\n  ".join(lines) + "\n}\n"


def _quoted(*lines: str) -> str:
    # In a label, Graphviz also reads backslash sequences and HTML entities.
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(line.translate(escapes) for line in lines if line) + '"'


def _clusters(groups: list[Box], nodes: list[Box]) -> list[str]:
    """Write each group as a cluster of its nodes. A group must come before those inside it."""
    if not groups:
        return [_node(node) for node in nodes]
    group, *others = groups
    inside = _clusters(
        [other for other in others if group.contains(other)],
        [node for node in nodes if group.contains(node)],
    )
    outside = _clusters(
        [other for other in others if not group.contains(other)],
        [node for node in nodes if not group.contains(node)],
    )
    style = f'label={_quoted(group.label)}; color="{ROLES[group.role].light.line}";'
    opening = f"subgraph {_quoted(f'cluster {group.label or group.centre}')} {{ {style}"
    return [opening, *(f"  {line}" for line in inside), "}", *outside]


def _node(node: Box) -> str:
    (line, fill), _, badge = ROLES[node.role]
    name = f"{node.label} {badge}".strip()
    label = _quoted(name, node.detail)
    if node.words:  # Only Graphviz's HTML-like labels can set a single word apart.
        label = f"<{escape(name)}<BR/>{' '.join(map(_word, node.words))}>"
    return f'{_quoted(node.key)} [label={label}, color="{line}", fillcolor="{fill}"];'


def _word(word: Word) -> str:
    text = escape(word.text).replace("\\", "\\\\")
    if word.is_decision:
        text = f"<B>{text}</B>"
    colour = ROLES["learnt"].light.line
    return f'<FONT COLOR="{colour}"><U>{text}</U></FONT>' if word.in_learnt else text
