"""A link to what a page shows, for the debugger and for Compare.

No page lists what its link depends on. The link is made again from all that it holds whenever it
is drawn, and is offered only if that gives the address which the visitor asked for.
"""

from collections.abc import Callable
from typing import NamedTuple

from components.state.page import PageState
from components.state.visit import Visit
from components.surface.commands import Command
from components.views.shared.widgets import button
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.errors import PocdclError
from pocdcl.markup import Child, tag

LIMIT = f"{saved_run.MAX_LINK_LENGTH:,} characters"


class Link(NamedTuple):
    address: str
    has_source: bool  # Whether it had room for the formula's text as it was written.


def link_to(run: Run, route: str = "", sides: str = "") -> Link | None:
    """Make a link that opens `run` at `route`, with any comparison's `sides`.

    Return None if it would be too long.
    """
    for with_source in (True, False):
        packed = saved_run.to_link(run, with_source)
        if packed and len(packed) + len(sides) <= saved_run.MAX_LINK_LENGTH:
            address = f"./{route}?run={packed}"
            return Link(f"{address}&sides={sides}" if sides else address, with_source)
    return None


def link_or_button(
    page: PageState, present_link: Callable[[], Link | None], make: Command
) -> Child:
    """Draw the link that the visitor has made, if it is still current, or a button for `make`."""
    link = present_link() if page.made_link else None
    if link is None or link.address != page.made_link:
        return button("Make a link", make)
    return [
        tag("a", "Link to this moment", href=link.address, target="_blank", id="link"),
        tag("button.chip", "Copy", type="button", data_copy="link"),
    ]


def offer(visit: Visit, page: PageState, link: Link | None, subject: str, advice: str) -> None:
    """Put a new link on the page. If the `subject` did not fit in one, refuse with `advice`."""
    if link is None:
        raise PocdclError(f"This {subject} does not fit in a link of {LIMIT}. {advice}")
    if not link.has_source:
        visit.tell(
            f"To fit in {LIMIT}, the link has the clauses but not the text as it was written. "
            "A downloaded run has both."
        )
    page.made_link = link.address
