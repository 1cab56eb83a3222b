"""What Windows does, simulated: a coarse CPU clock, and files that a spreadsheet holds."""

import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from pocdcl.experiments import Results, cactus, load_results, scatter, spread, table
from pocdcl.experiments.running.store import Store
from tests.experiments.helpers import FIXTURE, Page, bench, row, stored


def figures_of_time(results):
    return [
        spread(results, "time"),
        scatter(results, "to", "po", "time"),
        cactus(results, "SAT", "time"),
        table(results, "time"),
    ]


@pytest.mark.parametrize("tick", [1 / 64, 0.0156, 0.0156001])
def test_runs_shorter_than_the_clocks_tick_are_not_charted(
    tick, formulas, tmp_path, in_process, monkeypatch
):
    true_time = time.thread_time
    monkeypatch.setattr(time, "thread_time", lambda: true_time() // tick * tick)
    assert bench(formulas, "--out", tmp_path / "out", "--seeds", 3) == 0
    results = load_results((tmp_path / "out" / "results.csv").read_bytes())
    for figure in figures_of_time(results):
        assert not Page(figure).tags & {"svg", "table"}
        assert "ticks every 15.6 ms" in figure and "leaves out every formula" in figure
    assert "svg" in Page(spread(results, "checks")).tags


def test_only_the_formulas_that_the_clock_could_time_are_compared():
    ticks = {("quick", "to"): 1, ("quick", "po"): 0, ("slow", "to"): 64, ("slow", "po"): 32}
    results = Results(row(*run, cpu_seconds=count / 64) for run, count in ticks.items())
    for figure in figures_of_time(results):
        assert "leaves out 1 formula" in figure and "quick" not in figure
    assert "0.50×" in Page(spread(results, "time")).texts
    cells = ElementTree.fromstring(table(results, "time")).iter("b")
    assert [cell.text for cell in cells] == ["1.00", "0.500"]


def test_a_fine_clock_times_short_runs():
    results = load_results(FIXTURE.read_bytes())
    assert results.timed == results.instances != []


@pytest.fixture
def held(monkeypatch):
    """The names in this set can be read, but not written, replaced or deleted."""
    names = set()

    def guard(method, touched):
        original = getattr(Path, method)

        def guarded(*arguments, **options):
            if (path := touched(*arguments, **options)) and path.name in names:
                raise PermissionError(13, "Permission denied", str(path))
            return original(*arguments, **options)

        monkeypatch.setattr(Path, method, guarded)

    guard("open", lambda path, mode="r", *_, **__: None if "r" in mode else path)
    guard("replace", lambda _, target: target)
    guard("unlink", lambda path, **_: path)
    return names


@pytest.mark.parametrize("name", ["results.csv", "set-aside.csv"])
def test_a_file_open_in_a_spreadsheet_stops_nothing_and_loses_nothing(
    name, held, formulas, tmp_path, in_process, capsys
):
    out = tmp_path / "out"
    words = [formulas, "--out", out, "--strategies"]
    assert bench(*words, "to,to-phase") == bench(*words, "to") == 0
    held.add(name)
    assert bench(*words, "to,po") == 0
    told = capsys.readouterr().err
    assert told.count("open in another program") == 1 and f"but not {out / name}" in told
    assert "PO-CDCL, newest" in (out / "report.html").read_text(encoding="utf-8")
    assert bench(*words, "to,po", "--seeds", 2) == 0
    assert "4 of 8 runs done already" in capsys.readouterr().err

    held.clear()
    assert bench(*words, "to,po", "--seeds", 2) == 0
    assert "8 of 8 runs done already" in capsys.readouterr().err
    assert (len(stored(out)), len(stored(out, "set-aside.csv"))) == (8, 2)
    names = {path.name for path in out.iterdir()}
    assert names == {".lock", "report.html", "results.csv", "set-aside.csv"}


def test_rows_catch_up_as_soon_as_the_spreadsheet_is_closed(held, tmp_path):
    rows = [row(seed=seed) for seed in range(4)]
    store = Store(tmp_path, rows)
    store.add(rows[0])
    held.add("results.csv")
    store.add(rows[1])
    store.add(rows[2])
    assert (len(stored(tmp_path)), len(stored(tmp_path, "waiting.csv"))) == (1, 2)
    held.clear()
    store.add(rows[3])
    assert [each["seed"] for each in stored(tmp_path)] == ["0", "1", "2", "3"]
    assert not store.blocked and not store.waiting_path.exists()
