"""The comparison's Share panel: a link to this moment, and its level graphs as figures."""

from components.state.run_comparison import RunComparison
from components.state.visit import Visit
from components.surface.commands import command
from components.views.compare.side import diagram_of
from components.views.debugger.saving import FORMATS, file_name
from components.views.shared import exporting, links
from components.views.shared.toolbar import drop_down
from components.views.shared.widgets import button, cells, note, row, table
from pocdcl.engine.settings import require_one_of
from pocdcl.jobs import Job
from pocdcl.markup import Child
from pocdcl.teaching.comparing import bookmark, story
from pocdcl.teaching.comparing.figure import side_by_side

# Graphviz lays a graph out anew, so it cannot keep the two beside each other.
FIGURES = {"both": ("SVG", "TikZ"), "left": tuple(FORMATS), "right": tuple(FORMATS)}


def share(compare: RunComparison) -> Child:
    """Draw the Share button, with its panel while that is open."""
    return drop_down(compare, "share", "Share", lambda: sharing(compare))


def sharing(compare: RunComparison) -> Child:
    """Draw the controls for every way to take the comparison out of the app."""
    link = links.link_or_button(compare, lambda: _link(compare), make_link)
    left, right = story.titles(compare.comparison)
    labels = {"both": "Both level graphs", "left": left, "right": right}
    figures = [
        cells(
            label,
            row(
                button(kind, export, figure, kind, aria_label=f"{label} as {kind}")
                for kind in FIGURES[figure]
            ),
        )
        for figure, label in labels.items()
    ]
    return [
        table(
            (), [cells("This comparison", row(link, exporting.export_button("compare"))), *figures]
        ),
        note("A link holds the formula, the settings, both strategies, your moves and the place."),
    ]


def _link(compare: RunComparison) -> links.Link | None:
    sides = bookmark.packed(bookmark.bookmark_of(compare.comparison))
    return links.link_to(compare.run, "compare", sides)


def open_sides(visit: Visit, packed: str) -> Job[None]:
    """Follow the `sides` part of a link, once its run is open."""
    compare = yield from visit.compare_run()
    yield from compare.open(bookmark.unpacked(packed))
    visit.picks = compare.picks


@command
def make_link(visit: Visit) -> Job[None]:
    compare = yield from visit.compare_run()
    advice = "Press Debug on a side, and download that run under Share."
    links.offer(visit, compare, _link(compare), "comparison", advice)


@command
def export(visit: Visit, figure: str, kind: str) -> Job[None]:
    require_one_of("figure", figure, tuple(FIGURES))
    require_one_of("format", kind, FIGURES[figure])
    compare = yield from visit.compare_run()
    both = compare.comparison
    left, right = (diagram_of(compare, index) for index in (0, 1))
    titles = story.titles(both)
    diagram = {"both": side_by_side([left, right], titles), "left": left, "right": right}[figure]
    suffix, write = FORMATS[kind]
    name = file_name(visit, f"-{figure}-conflict-{both.snapshots[0].counters.conflicts}.{suffix}")
    visit.download(name, write(diagram))
