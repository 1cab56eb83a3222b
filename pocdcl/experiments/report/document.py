"""report.html: all the tables and charts in one file, with no script and no network."""

from importlib.resources import files
from itertools import combinations

from markupsafe import Markup

from pocdcl.experiments.outcomes.measures import COSTS
from pocdcl.experiments.outcomes.results import Results
from pocdcl.experiments.outcomes.rows import ANSWERS
from pocdcl.experiments.report.cactus_plot import cactus
from pocdcl.experiments.report.figures import nothing, quoted, report_name
from pocdcl.experiments.report.notices import overview
from pocdcl.experiments.report.scatter_plot import scatter
from pocdcl.experiments.report.spread_plot import spread
from pocdcl.experiments.report.tables import ORDER_TABLES, PAPER_TABLES, table
from pocdcl.markup import html_document, tag
from pocdcl.themes import for_every_browser
from pocdcl.version import VERSION

STYLESHEET = files(__package__).joinpath("figures.css").read_text(encoding="utf-8")
_PAGE_STYLE = files(__package__).joinpath("document.css").read_text(encoding="utf-8")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"

# Every pair's scatter is in the file. Past this many points, only those with the baseline are.
MAX_SCATTERED = 25_000


def report_html(results: Results) -> str:
    body = [Markup(overview(results))]
    style = STYLESHEET + _PAGE_STYLE
    links = []
    if by_preset := [each for each in results.by_preset() if each.instances]:
        spreads = [spread(each, by) for by in COSTS for each in by_preset]
        cacti = [
            cactus(each, answer, by) for by in COSTS for answer in ANSWERS for each in by_preset
        ]
        sections = {
            "At a glance": [_side_by_side(spreads)],
            "By family": _tables(by_preset, PAPER_TABLES),
            "Cactus plots": [_side_by_side(cacti)],
            "Head to head": [_head_to_head(each) for each in by_preset],
            "The partial order": _tables(by_preset, ORDER_TABLES),
        }
        for index, (title, figures) in enumerate(sections.items()):
            links.append(tag("a", title, href=f"#part-{index}"))
            body.append(tag("section", tag("h2", title), figures, id=f"part-{index}"))
        pairs = sorted({pair for each in by_preset for pair in _pairs(each)})
        style += "".join(_shown_when_chosen(*pair) for pair in pairs)
    header = tag("header", tag("h1", "PO-CDCL experiment"), tag("nav", links))
    credit = (
        f"Written by pocdcl {VERSION}. The tables and cactus plots follow Monnet and Villemaire, "
        "“Efficient Partial Order CDCL Using Assertion Level Choice Heuristics”, "
        "arXiv:1301.7676."
    )
    page = header, tag("main", body), tag("footer", credit)
    return html_document("PO-CDCL experiment", for_every_browser(style), page, policy=_POLICY)


def _tables(by_preset: list[Results], names: tuple[str, ...]) -> list[Markup]:
    return [Markup(table(each, name)) for name in names for each in by_preset]


def _side_by_side(figures: list[str], classes: str = "") -> Markup:
    return tag(f"div.charts.{classes}", map(Markup, figures))


def _pairs(results: Results) -> list[tuple[int, int]]:
    pairs = list(combinations(range(len(results.strategies)), 2))
    if len(pairs) * len(results.instances) <= MAX_SCATTERED:
        return pairs
    return [pair for pair in pairs if results.strategies.index(results.baseline) in pair]


def _head_to_head(results: Results) -> Markup:
    names, pairs = results.strategies, _pairs(results)
    if not pairs:
        return nothing("A head-to-head plot needs two strategies.")
    rivals = [name for name in names if name != results.baseline]
    first = _menu("Compare", names, "po" if "po" in rivals else rivals[0])
    second = _menu("with", names, results.baseline)
    plots = [
        _side_by_side([scatter(results, names[a], names[b], by) for by in COSTS], f"pair p{a}-{b}")
        for a, b in pairs
    ]
    hint = "Choose two different strategies"
    if 2 * len(pairs) < len(names) * (len(names) - 1):
        hint += f", one of them {quoted(results.baseline)}: this report cannot hold every pair"
    return tag("div.duel", tag("p.menus", first, second), plots, nothing(f"{hint}."))


def _menu(label: str, names: list[str], chosen: str) -> Markup:
    options = (
        tag(f"option.s{index}", report_name(name), selected=name == chosen)
        for index, name in enumerate(names)
    )
    return tag("label", label, tag("select", options))


def _shown_when_chosen(a: int, b: int) -> str:
    duel = f".duel:has(.s{a}:checked):has(.s{b}:checked)"
    return f"{duel} .p{a}-{b}{{display:grid}}{duel}>.nothing{{display:none}}\n"
