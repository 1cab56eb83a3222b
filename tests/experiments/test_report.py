import math
import re
from xml.etree import ElementTree

import pytest

from pocdcl import experiments
from pocdcl.engine.settings import STRATEGIES
from pocdcl.experiments import Results, cactus, overview, report_html, scatter, spread, table
from pocdcl.experiments.outcomes.measures import COSTS, relative_costs
from pocdcl.experiments.report.cactus_plot import steps
from pocdcl.experiments.report.drawing import log_axis, look
from tests.experiments.helpers import Page, row


def cells(results, name):
    """By family: the lines of text in each cell."""
    rows = ElementTree.fromstring(table(results, name)).iter("tr")
    return {tr[0].text: [list(cell.itertext()) for cell in tr[2:]] for tr in rows}


def figures(results, across="po", up="po"):
    return [
        overview(results),
        *(table(results, name) for name in experiments.TABLES),
        *(spread(results, by) for by in COSTS),
        *(scatter(results, across, up, by) for by in COSTS),
        *(cactus(results, answer, by) for by in COSTS for answer in experiments.ANSWERS),
    ]


def test_time_outs_count_the_limit_and_the_fewest_checks_among_them():
    results = Results(
        [
            row("a", "to", result="UNKNOWN", cpu_seconds=10.0, clause_checks=900),
            row("a", "to-phase", result="UNKNOWN", cpu_seconds=10.0, clause_checks=500),
            row("a", "po", cpu_seconds=2.0, clause_checks=100),
            row("b", "to", family="g", cpu_seconds=1.0, clause_checks=7),
            row("b", "to-phase", family="g", cpu_seconds=3.0, clause_checks=8),
            row("b", "po", family="g", result="UNKNOWN", cpu_seconds=10.0, clause_checks=60),
        ]
    )
    out = "1 time-out"
    assert cells(results, "time") == {
        "Family": [["CDCL", "to"], ["CDCL, phase saving", "to-phase"], ["PO-CDCL, newest", "po"]],
        "f": [["10.0", out], ["10.0", out], ["2.00"]],
        "g": [["1.00"], ["3.00"], ["10.0", out]],
        "Total": [["11.0", out], ["13.0", out], ["12.0", out]],
    }
    assert cells(results, "checks")["Total"] == [["507", out], ["508", out], ["160", out]]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("undone", "6.00"),
        ("checks-a-conflict", "30"),
        ("several", "30.0%"),
        ("candidates", "3.50"),
        ("saved", "30.0%"),
        ("density", "40.0%"),
    ],
)
def test_each_formula_weighs_the_same_in_a_mean(name, expected):
    names = "conflicts undone saved clause_checks multi_candidate_conflicts multi_candidates"
    a = dict(zip(names.split(), (10, 30, 30, 100, 1, 2), strict=True))
    b = dict(zip(names.split(), (100, 900, 100, 5000, 50, 250), strict=True))
    results = Results([row("a", density=0.2, **a), row("b", density=0.6, **b), row("no conflict")])
    assert cells(results, name)["f"] == [[expected]]


def test_only_what_lies_beyond_the_spread_is_marked():
    times = {"to-phase": (4, 5, 6), "po": (1, 1, 4.3), "to": (7, 8, 9), "po-random": (1, 2, 3)}
    rows = [row("a", s, n, cpu_seconds=t) for s, its in times.items() for n, t in enumerate(its)]
    assert cells(Results(rows), "time")["f"] == [
        ["▲ 8.00", "7.00–9.00"],
        ["5.00", "4.00–6.00"],
        ["2.10", "1.00–4.30"],
        ["▼ 2.00", "1.00–3.00"],
    ]
    unit = 120 ** (1 / 3)
    assert relative_costs(Results(rows), COSTS["time"])["to"] == pytest.approx(
        [7 / unit, 8 / unit, 9 / unit]
    )
    assert "better on 1, worse on 0" in scatter(Results(rows), "to-phase", "po-random", "time")
    assert "within the spread on 1" in scatter(Results(rows), "to-phase", "po", "time")
    two_seeds = report_html(Results(each for each in rows if each.seed < 2))
    assert "▼" not in two_seeds and "cannot be told from luck" in two_seeds


def test_a_cactus_sorts_each_seed_and_leaves_time_outs_unsolved():
    times = {"a": (1, 5, 2), "b": (4, 3, None), "c": (None, 6, None)}
    results = Results(
        row(file, seed=seed, result="SAT" if time else "UNKNOWN", cpu_seconds=time or 10)
        for file, its in times.items()
        for seed, time in enumerate(its)
    )
    found = steps(results, COSTS["time"], results.instances, "po")
    assert [(step.run.file, step.run.seed) for step in found[:2]] == [("a", 2), ("a", 1)]
    assert [step[:3] for step in found] == [
        (1, 2, 3),
        (4, 5, math.inf),
        (6, math.inf, math.inf),
    ]
    assert "PO-CDCL, newest solves 2" in cactus(results, "SAT", "time")
    assert "No formula was found to be UNSAT" in cactus(results, "UNSAT", "time")


def test_the_better_strategy_lies_below_the_diagonal():
    results = Results([row(strategy="to", clause_checks=1000), row(clause_checks=10)])
    chart = ElementTree.fromstring(scatter(results, "to", "po", "checks"))
    ticks = [text for text in chart.iter("text") if text.get("class") == "tick"]
    x = next(t.get("x") for t in ticks if t.text == "1k" and t.get("text-anchor") == "middle")
    y = next(float(t.get("y")) - 4 for t in ticks if t.text == "10")
    assert chart.find(".//g[title]")[-1].get("d").startswith(f"M{float(x):.1f} {y:.1f}")


def test_a_formula_that_lacks_a_run_is_left_out_and_named():
    rows = [row(file, strategy, cpu_seconds=1.0) for file in "ab" for strategy in ("to", "po")]
    results = Results([*rows[:3], row("b", result="ERROR", message="died")])
    assert cells(results, "time")["f"] == [["1.00"], ["1.00"]]
    assert {"f/b", "f/b, po, glucose, seed 0: died"} <= set(Page(overview(results)).texts)


def test_a_disagreement_is_found_under_any_name():
    rows = [row("a", formula_hash="same"), row("b", result="UNSAT", formula_hash="same")]
    assert "f/a, po, glucose, seed 0 says SAT, but f/b, po, glucose, seed 0 says UNSAT" in overview(
        Results(rows)
    )
    assert not Results([row(), row(strategy="to", result="UNKNOWN")]).disagreements


@pytest.mark.parametrize(
    "name", ["<script>alert(1)</script>", '"><img src=x onerror=a()>', "</svg></style>&lt;' on='"]
)
@pytest.mark.parametrize("column", ["family", "file", "strategy", "message", "preset"])
def test_names_stay_text_in_html_and_svg(column, name):
    def results_with(text):
        named = {column: text + "padding" * 4}
        rows = [
            row(**{"strategy": strategy, "file": file, **named})
            for strategy, file in (("po", "a"), ("po", "b"), ("to", "a"), ("to", "b"))
        ]
        return Results({each.key: each for each in rows}.values())

    results = results_with(name)
    page, plain = Page(report_html(results)), Page(report_html(results_with("x")))
    assert (page.tags, page.attributes) == (plain.tags, plain.attributes)
    assert any(name in text for text in page.texts)
    parsed = map(ElementTree.fromstring, figures(results, *results.strategies[:1] * 2))
    assert any(name in text for each in parsed for text in each.itertext())


@pytest.mark.parametrize(
    "rows", [[], [row()], [row(result="ERROR")], [row(result="UNKNOWN", timeout=0.0)]]
)
def test_pieces_stand_alone_however_little_there_is(rows):
    for figure in figures(Results(rows)):
        assert type(figure) is str and "\n" not in figure
        assert ElementTree.fromstring(figure).get("class").startswith("pocdcl-results ")
        assert "id" not in Page(figure).attributes


def test_the_report_is_made_of_the_pieces_and_needs_nothing_else():
    results = Results(row(strategy=name, seed=seed) for name in ("to", "po") for seed in range(3))
    html = report_html(results)
    assert all(figure in html for figure in figures(results, "to", "po"))
    page = Page(html)
    assert not page.tags & {"script", "link", "img", "iframe"}
    assert not re.search(r'url\(|@import|https?:|href="[^#]', html)


def test_no_two_strategies_differ_by_colour_alone():
    names = [f"own{n}" for n in range(24)]
    looks = [look(name, names) for name in (*STRATEGIES, *names)]
    assert len({(each.shape, each.dashes) for each in looks}) == len(looks)


@pytest.mark.parametrize("low", [1e-4, 0.013, 1, 6.3, 8.2, 950, 1.2e6, 1e18])
@pytest.mark.parametrize("span", [1, 1.7, 9, 300, 1e12])
def test_an_axis_has_ticks_that_say_where_they_are(low, span):
    axis = log_axis([low, low * span], 0, 100)
    assert 2 <= len(axis.ticks) <= 7
    for value, text in axis.ticks.items():
        digits = text.rstrip("kMGTPE")
        scale = 1000 ** " kMGTPE".index(text[len(digits) :] or " ")
        assert float(digits.replace(",", "")) * scale == pytest.approx(value)


def test_an_own_rule_does_not_take_the_colour_of_cdcl():
    names = ["to", "to-phase", *(f"min({weight}*size)" for weight in range(1, 10))]
    colours = [look(name, names).colour for name in names]
    assert set(colours[:2]).isdisjoint(colours[2:]) and len(set(colours[2:])) == 7
