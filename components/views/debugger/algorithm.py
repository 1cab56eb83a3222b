"""The Algorithm view: the pseudocode with the lines that just ran, and the invariants."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.shared.widgets import note, switch
from pocdcl.debugger.moment import invariants, pseudocode
from pocdcl.markup import Child, tag


def algorithm(debugger: DebuggerState) -> Child:
    lit, checking = pseudocode.lit_tags(debugger.now), debugger.preferences.invariants
    listings = pseudocode.listings(debugger.now)
    is_cdcl = not any(line.in_cdcl for lines in listings.values() for line in lines)
    differs = None if is_cdcl else "≠ differs from CDCL. "
    return [
        tag("div.columns", (_listing(title, lines, lit) for title, lines in listings.items())),
        note("▸ just ran. ", differs, pseudocode.symbols(debugger.now)),
        switch("Check the invariants after every move", checking, set_checking),
        tag("ul.findings", map(_finding, invariants.check(debugger.now))) if checking else None,
    ]


def _listing(title: str, lines: Sequence[pseudocode.Line], lit: set[str]) -> Markup:
    items = (
        tag(
            "li",
            line.text,
            tag("small", f"≠ CDCL: {line.in_cdcl}") if line.in_cdcl else None,
            style=f"--depth:{line.depth}",
            aria_current="step" if line.tag in lit else None,
        )
        for line in lines
    )
    is_running = any(line.tag in lit for line in lines)
    style = "div.procedure.running" if is_running else "div.procedure"
    return tag(style, tag("h3", title), tag("ol.code", items))


def _finding(finding: invariants.CheckedInvariant) -> Markup:
    if finding.violation:
        return tag("li.broken", tag("b", "Broken"), f"{finding.statement} But {finding.violation}.")
    return tag(
        "li" if finding.applies else "li.soft",
        tag("b", "Holds" if finding.applies else "Not due"),
        finding.statement,
    )


@command
def set_checking(debugger: DebuggerState, on: bool) -> None:
    debugger.preferences.invariants = on
