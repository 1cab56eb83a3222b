"""How an object of the API shows itself: as plain text for `repr`, and as HTML in a notebook."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pocdcl.markup import Child, tag


class Table(NamedTuple):
    """A table has rows under headings. Numbers are set to the right, and text to the left."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str | int]]

    def as_text(self) -> Iterator[str]:
        """Yield the table's lines, with the columns aligned."""
        lines = [self.headings, *([_cell(value) for value in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            cells = zip(line, self._sides(), widths, strict=True)
            padded = (x.rjust(n) if side == "right" else x.ljust(n) for x, side, n in cells)
            yield f"  {'  '.join(padded)}".rstrip()

    def as_html(self) -> Child:
        def row(kind: str, values: Sequence[str | int]) -> Child:
            cells = zip(values, self._sides(), strict=True)
            style = "padding:0.2em 0.7em;text-align:"
            return tag("tr", [tag(kind, value, style=style + side) for value, side in cells])

        body = tag("tbody", [row("td", values) for values in self.rows])
        return tag("table", tag("thead", row("th", self.headings)), body, style="margin-left:0")

    def _sides(self) -> list[str]:
        return ["right" if isinstance(value, int) else "left" for value in self.rows[0]]


Summary = list[str | Table]  # Each string is a paragraph.


def as_text(summary: Summary) -> str:
    parts = ([part] if isinstance(part, str) else part.as_text() for part in summary)
    return "\n".join(line for lines in parts for line in lines)


def as_html(summary: Summary, picture: Child = None) -> str:
    """Return the summary, after a picture if there is one.

    The two stand side by side if they fit.
    """
    parts = [tag("p", part) if isinstance(part, str) else part.as_html() for part in summary]
    figure = tag("div", picture, style="max-width:100%;overflow:auto") if picture else None
    style = "display:flex;flex-wrap:wrap;gap:1em 2em;align-items:flex-start"
    return str(tag("div", figure, tag("div", parts, style="flex:1 1 24em"), style=style))


def _cell(value: str | int) -> str:
    return f"{value:,}" if isinstance(value, int) else value
