from xml.etree import ElementTree

import pytest

from pocdcl.experiments import Results, cactus, overview, scatter, spread, table
from tests.experiments.helpers import row


def runs(file, result, preset="glucose", **checks):
    return [
        row(file, name.replace("_", "-"), seed, result, clause_checks=count, preset=preset)
        for name, counts in checks.items()
        for seed, count in enumerate(counts)
    ]


def said(rows):
    """Each finding's sentence, and the line under it."""
    parts = ElementTree.fromstring(overview(Results(rows))).iterfind("div[@class='finding']")
    return [["".join(line.itertext()) for line in part] for part in parts]


def test_the_best_of_each_order_meet_on_each_answer():
    slow = (900, 900, 900)
    rows = [
        *runs("a", "UNSAT", to=(50, 100, 200), to_phase=slow, po=slow, po_random=(10, 20, 40)),
        *runs("b", "UNSAT", to=(200, 100, 50), to_phase=slow, po=slow, po_random=(160, 80, 40)),
        *runs("c", "SAT", to=slow, to_phase=(10, 20, 40), po=(30, 60, 120), po_random=slow),
    ]
    assert said(rows) == [
        [
            "Under glucose, the best PO-CDCL needs 0.40 times the clause checks of the better CDCL "
            "on UNSAT (fewer on every seed), and 3.00 times on SAT (this may be luck).",
            "UNSAT, 2 formulas: “PO-CDCL, random” against “CDCL”. "
            "SAT, 1 formula: “PO-CDCL, newest” against “CDCL, phase saving”.",
        ]
    ]


def test_a_gain_that_only_an_old_preset_gives_is_told_as_such():
    rows = [
        *runs("a", "UNSAT", "glucose1", to=[400] * 3, po=[200] * 3),
        *runs("a", "UNSAT", "glucose", to=[100] * 3, po=[300] * 3),
    ]
    old, modern, both = said(rows)
    assert old[0].startswith("Under glucose1, “PO-CDCL, newest” needs 0.50 times")
    assert modern[0].endswith(
        "3.00 times the clause checks of “CDCL” on UNSAT (more on every seed)."
    )
    assert "better preset" in both[0] and "2.00 times" in both[0]
    assert both[1].endswith("“PO-CDCL, newest” under glucose1 against “CDCL” under glucose.")


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        (runs("a", "SAT", to=(90, 99), po=(1, 2)), "too few seeds"),
        (runs("a", "SAT", "textbook", to=[90] * 3, po=[1] * 3), "seeds do not vary"),
        (runs("a", "SAT", to=[90] * 3) + runs("a", "UNKNOWN", po=[1] * 3), "3 time-outs may hide"),
    ],
)
def test_what_the_seeds_cannot_settle_is_not_claimed(rows, doubt):
    [[sentence, _]] = said(rows)
    assert doubt in sentence and "every seed" not in sentence


def test_a_strategy_that_was_cut_off_is_not_the_best():
    rows = runs("a", "SAT", to=[90], po=[45]) + runs("a", "UNKNOWN", po_random=[1])
    assert "0.50 times" in said(rows)[0][0]


def test_with_one_order_the_others_meet_the_baseline():
    [[sentence, _]] = said(runs("a", "SAT", to=[10], to_phase=[20]))
    assert "“CDCL” needs 0.50 times the clause checks of “CDCL, phase saving”" in sentence
    assert said(runs("a", "SAT", po=[10])) == said(runs("a", "UNKNOWN", to=[1], po=[1])) == []


def test_the_cactus_plot_ranks_as_the_finding_does():
    # By the median seed `to` would be the better one.
    rows = runs("a", "UNSAT", to=(10, 10, 900), po=(20, 20, 20))
    assert "needs 0.45 times" in said(rows)[0][0]
    series = ElementTree.fromstring(cactus(Results(rows), "UNSAT", "checks"))
    names = [each.get("aria-label") for each in series.iterfind(".//*[@role='group'][@tabindex]")]
    assert names == ["PO-CDCL, newest solves 1", "CDCL solves 1"]


@pytest.mark.parametrize(("preset", "is_marked"), [("glucose", True), ("textbook", False)])
def test_seeds_that_change_nothing_earn_no_mark(preset, is_marked):
    results = Results(runs("a", "UNSAT", preset, to=(10, 10, 10), po=(20, 20, 20)))
    assert ("▲" in spread(results, "checks")) == ("▲" in table(results, "checks")) == is_marked
    assert ("worse on 1" in scatter(results, "to", "po", "checks")) == is_marked


def test_a_formula_that_lacks_runs_is_named_with_its_preset():
    rows = [
        *runs("a", "UNSAT", "glucose1", to=(1, 2), po=(1, 2)),
        *runs("a", "UNSAT", "glucose", to=(1, 2), po=(1,)),
    ]
    assert "<li>f/a, under glucose</li></ul>" in overview(Results(rows))
