"""What choosing a candidate would do to the level graph. No box moves."""

from dataclasses import dataclass

from pocdcl.debugger.moment.choice import MeasuredCandidate, lean_reason
from pocdcl.debugger.moment.notation import level_key, level_list, level_name, plain
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.levels import LevelDiagram, appearance
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import Arrow
from pocdcl.wording import counted

MAX_NEW_EDGES = 10


@dataclass(frozen=True)
class Preview:
    boxes: dict[str, tuple[str, str]]  # Each box's role and second line.
    arrows: list[Arrow]  # The new edges.
    caption: str


def preview(now: Snapshot, diagram: LevelDiagram, option: MeasuredCandidate) -> Preview:
    level = option.candidate.level
    roles = {
        **dict.fromkeys(option.deletes, "deleted"),
        **dict.fromkeys(option.saves, "saved"),
        level: "candidate",
    }
    boxes = {node.key: node for node in diagram.nodes}
    arrows = []
    if target := boxes.get(level_key(level)):
        sources = [boxes[key] for key in map(level_key, option.adds) if key in boxes]
        sources.sort(key=lambda source: abs(source.centre - target.centre))
        arrows = [Arrow(box.key, target.key, role="candidate") for box in sources[:MAX_NEW_EDGES]]
        route(diagram.nodes, arrows, beside=diagram.arrows)
    looks = {node.key: appearance(diagram, node, roles) for node in diagram.nodes}
    return Preview(looks, arrows, _caption(now, option, len(arrows)))


def _caption(now: Snapshot, option: MeasuredCandidate, drawn: int) -> str:
    def named(levels: list[int]) -> str:
        return plain(level_list(now, levels)) if len(levels) <= 3 else counted(len(levels), "level")

    caption = f"Choosing {level_name(now, option.candidate.level)} deletes {named(option.deletes)}."
    if option.saves:
        caption += f" It keeps {named(option.saves)} that CDCL would delete."
    caption += plain(lean_reason(now, option.candidate.level, briefly=True))
    if option.adds:
        caption += f" Δ gains {counted(len(option.adds), 'edge')}"
        caption += "." if drawn == len(option.adds) else f" ({drawn} drawn)."
    return caption
