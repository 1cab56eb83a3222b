"""Rows outlive an upgrade, and every strategy's row can be read again."""

from dataclasses import replace

import pytest

from pocdcl import STRATEGIES
from pocdcl.experiments import load_results, report_html
from pocdcl.experiments.outcomes.results_csv import from_csv
from pocdcl.experiments.outcomes.rows import SEARCH_VERSION
from tests.experiments.helpers import FIXTURE, bench, pigeons, stored, write

# Written by the third release, with its negative counts for DPLL.
RELEASED = FIXTURE.with_name("results-v1-every-strategy.csv")
RELEASES = ("b158fae0ae8a5958", "7521c6d09ea100da", "e40fadd44c1bad30")


@pytest.fixture
def words(tmp_path):
    """The command that wrote the fixture."""
    formula = write(tmp_path / "guard" / "holes.cnf", pigeons(8, 7))
    strategies = ",".join(dict.fromkeys(row.strategy for row in from_csv(RELEASED.read_bytes())))
    presets = "glucose,glucose1,textbook"
    return [formula, "--out", tmp_path, "--strategies", strategies, "--preset", presets]


@pytest.mark.slow
def test_this_version_of_the_search_counts_as_the_release_did(words, tmp_path, in_process):
    """If this fails, so do users' saved runs. Make the change as a new preset or strategy."""
    assert bench(*words) == 0
    now, then = (
        [replace(row, cpu_seconds=0) for row in load_results(path.read_bytes()).rows]
        for path in (tmp_path / "results.csv", RELEASED)
    )
    assert len(now) == 33 and now == then


@pytest.mark.parametrize("release", RELEASES)
def test_the_rows_of_a_release_are_not_made_again(release, words, tmp_path, capsys):
    data = RELEASED.read_bytes()
    assert data.count(RELEASES[-1].encode()) == 33 and b",-" in data
    (tmp_path / "results.csv").write_bytes(data.replace(RELEASES[-1].encode(), release.encode()))
    assert bench(*words) == 0
    assert "33 of 33 runs done already" in capsys.readouterr().err
    assert {row["engine_hash"] for row in stored(tmp_path)} == {SEARCH_VERSION}


def test_a_release_s_rows_of_dpll_open():
    rows = load_results(RELEASED.read_bytes()).rows
    assert [row.multi_candidates for row in rows if row.strategy == "dpll"] == [0, 0, 0]


def test_every_strategy_goes_through_the_file_and_back(formulas, tmp_path, in_process, capsys):
    scores = ["max(-size + 2*parents)", "min(size)"]
    typed = ",".join([*STRATEGIES, *scores, " MIN( size )"])
    words = [formulas, "--out", tmp_path, "--strategies", typed]
    assert bench(*words) == 0
    results = load_results((tmp_path / "results.csv").read_bytes())
    assert results.strategies == [*STRATEGIES, *scores] and len(results.instances) == 2
    assert all(row.multi_candidates >= 2 * row.multi_candidate_conflicts for row in results.rows)
    assert all(score in report_html(results) for score in scores)
    # A spreadsheet would run a cell that began with a sign.
    assert all(row["strategy"][0].isalpha() for row in stored(tmp_path))
    assert bench(*words) == 0
    runs = 2 * len(results.strategies)
    assert f"{runs} of {runs} runs done already" in capsys.readouterr().err


def test_a_comma_in_a_score_is_that_score_s_mistake(formulas, tmp_path, capsys):
    assert bench(formulas, "--out", tmp_path, "--strategies", "to,min(size,parents),po") == 1
    assert "the score 'min(size,parents)', column 9" in capsys.readouterr().err
