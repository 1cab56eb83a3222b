"""The two ways to write a printable document: HTML and LaTeX. pages.py has its parts."""

from collections.abc import Callable, Iterable

from markupsafe import Markup

from pocdcl.diagrams.latex import DEFINITIONS, escaped
from pocdcl.diagrams.svg import to_svg
from pocdcl.diagrams.tikz import picture
from pocdcl.markup import Child, html_document, tag
from pocdcl.teaching.exercises.pages import (
    GAP,
    GUTTER,
    HEIGHT,
    LINE,
    SMALL_LINE,
    WIDTH,
    Beside,
    Block,
    Paragraph,
    PrintedFigure,
    PrintedTable,
    Section,
)

STYLE = f"""
@page {{ margin: 14mm; }}
body {{ max-width: {WIDTH}mm; margin: 0 auto; background: white; color: #1b2330;
  font: 9pt/{LINE}mm system-ui, sans-serif; overflow-wrap: anywhere; }}
section + section {{ break-before: page; }}
header {{ display: flex; justify-content: space-between; align-items: baseline; gap: {GUTTER}mm;
  margin-bottom: 2mm; border-bottom: 1px solid; line-height: 7mm; }}
h2 {{ margin: 0; font-size: 13pt; }}
.name {{ width: 40%; }}
.page {{ display: flex; flex-direction: column; }}
.page:has(.task) {{ min-height: {HEIGHT}mm; }}
p, table, figure {{ margin: 0 0 {GAP}mm; }}
table {{ width: 100%; table-layout: fixed; border-collapse: collapse; }}
th, td {{ padding: 0 1mm 0 0; text-align: left; vertical-align: top; }}
table:has(thead) tr {{ border-bottom: 1px solid #c5ccd6; }}
.small, figcaption {{ font-size: 8pt; line-height: {SMALL_LINE}mm; }}
figure {{ text-align: center; }}
figure > div {{ max-width: 100%; margin: 0 auto 1mm; }}
svg {{ display: block; width: 100%; height: auto; }}
.beside {{ display: flex; gap: {GUTTER}mm; }}
.beside > figure {{ flex: 1; }}
@media screen {{ body {{ padding: 0 4mm; }} section {{ margin: 10mm 0; }} }}
@media screen and (max-width: 600px) {{ .beside {{ display: contents; }}
  .beside > div {{ width: auto !important; }} }}
"""

Drawing = Callable[[PrintedFigure, float], Child]  # It is given the width that there is room for.


def to_html(title: str, pages: Iterable[Section]) -> str:
    sections = (
        tag(
            "section",
            tag(
                "header",
                tag("h2", page.heading),
                tag("span", page.title) if page.title else tag("span.name", "Name:"),
            ),
            tag("div.page", (html_of(block, _inline_svg) for block in page.blocks)),
        )
        for page in pages
    )
    return html_document(title, STYLE, sections)


def _inline_svg(figure: PrintedFigure, room: float) -> Child:
    return tag("div", to_svg(figure.diagram), style=f"width: {figure.size(room)[0]:.1f}mm")


def html_of(block: Block, draw: Drawing, room: float = WIDTH) -> Child:
    match block:
        case Paragraph(text, lead, space):
            words = [tag("b", f"{lead} ") if lead else None, text]
            if not space:
                return tag("p", words)
            return tag("p.task", words, style=f"padding-bottom: {space}mm; flex-grow: {space}")
        case PrintedTable(headings, rows, widths, is_small):
            columns = tag("colgroup", (Markup(f'<col style="width: {w:.1%}">') for w in widths))
            head = tag("thead", tag("tr", (tag("th", heading) for heading in headings)))
            body = tag("tbody", (tag("tr", (tag("td", cell) for cell in row)) for row in rows))
            return tag(
                "table.small" if is_small else "table", columns, head if headings else None, body
            )
        case PrintedFigure(_, caption):
            return tag("figure", draw(block, room), tag("figcaption", caption))
        case Beside(blocks, figure, share):
            text = tag("div", (html_of(one, draw) for one in blocks), style=f"width: {share:.0%}")
            return tag("div.beside", text, html_of(figure, draw, block.widths[1]))


PREAMBLE = rf"""\documentclass[a4paper,10pt]{{article}}
\usepackage[textwidth={WIDTH}mm, vmargin=18mm]{{geometry}}
\usepackage{{array,tikz}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{{GAP}mm}}
\setlength{{\tabcolsep}}{{0pt}}
\renewcommand{{\arraystretch}}{{1.08}}
\pagestyle{{empty}}
\raggedright"""


def to_latex(pages: Iterable[Section]) -> str:
    def page(section: Section) -> str:
        corner = escaped(section.title) or r"\makebox[0.4\linewidth][l]{Name:}"
        heading = rf"{{\Large\bfseries {escaped(section.heading)}}}\hfill {corner}"
        return "\n\n".join(
            [heading + r"\par\smallskip\hrule\smallskip", *map(_latex, section.blocks)]
        )

    body = "\n\n\\clearpage\n".join(map(page, pages))
    return "\n".join(
        [PREAMBLE, DEFINITIONS, r"\begin{document}\small", body, r"\end{document}", ""]
    )


def _latex(block: Block, room: float = WIDTH) -> str:
    match block:
        case Paragraph(text, lead, space):
            words = rf"\textbf{{{escaped(lead)}}} {escaped(text)}" if lead else escaped(text)
            return rf"{words}\par\vspace*{{{space}mm plus {space}fill}}" if space else words
        case PrintedTable(headings, rows, widths, is_small):
            column = r">{{\raggedright\arraybackslash}}p{{{:.4f}\linewidth}}"
            lines = [" & ".join(map(escaped, row)) + r" \\" for row in rows]
            if headings:
                titles = " & ".join(rf"\textbf{{{escaped(heading)}}}" for heading in headings)
                lines = [titles + r" \\ \hline", *lines, r"\hline"]
            size = r"\footnotesize" if is_small else ""
            columns = "".join(column.format(0.999 * width) for width in widths)  # For rounding.
            begin = rf"{{{size}\begin{{tabular}}[t]{{{columns}}}"
            return "\n".join([begin, *lines, r"\end{tabular}\par}"])
        case PrintedFigure(diagram, caption):
            drawn = rf"\resizebox{{{block.size(room)[0]:.1f}mm}}{{!}}{{{picture(diagram)}}}"
            return rf"{{\centering{drawn}\\[1mm]\footnotesize {escaped(caption)}\par}}"
        case Beside(blocks, figure):
            left, right = block.widths
            text = "\n\n".join(map(_latex, blocks))
            return _column(text, left) + r"\hfill" + _column(_latex(figure, right), right)


def _column(content: str, width: float) -> str:
    begin = rf"\begin{{minipage}}[t]{{{width:.1f}mm}}\vspace{{-{GAP}mm}}"
    return (
        rf"{begin}\raggedright\setlength{{\parskip}}{{{GAP}mm}}" + f"\n{content}\n\\end{{minipage}}"
    )
