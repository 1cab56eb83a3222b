import gzip
import os
import sys
from dataclasses import replace

import pytest

from pocdcl import Solver, read_formula
from pocdcl.experiments import load_results
from pocdcl.experiments.outcomes.results_csv import from_csv, to_csv
from pocdcl.experiments.running import grid, recipes, worker
from pocdcl.experiments.running.inputs import from_memory, from_paths
from pocdcl.experiments.running.store import locked
from pocdcl.generators.draws import Draws
from pocdcl.generators.superscalar.processor import hazards
from tests.experiments.helpers import (
    Page,
    bench,
    has_ended,
    pigeons,
    start_bench,
    stored,
    wait_for,
    workers_of,
    write,
)

NEWEST = "def pick(candidates):\n    return candidates[-1].level\n"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture(autouse=True)
def forget_own_heuristics():
    before = dict(grid.OWN_HEURISTICS)
    yield
    grid.OWN_HEURISTICS.clear()
    grid.OWN_HEURISTICS.update(before)


@pytest.mark.slow
def test_the_defaults_are_the_papers_and_a_bad_file_costs_one_row(formulas, out, capsys):
    (formulas / "bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
    (formulas / "notes.txt").write_text("not a formula")
    assert bench(formulas, "--out", out, "--jobs", 2) == 0
    results = load_results((out / "results.csv").read_bytes())
    choices = ("least-undos", "most-undos", "least-deps", "most-deps")
    assert results.strategies == ["to", "to-phase", "po", *(f"po-{name}" for name in choices)]
    assert len(results.rows) == 15 and {row.preset for row in results.rows} == {"glucose"}
    assert [results.answer(each) for each in results.instances] == ["SAT", "UNSAT"]
    assert [row.message[:7] for row in results.failures] == ["line 2:"]
    assert "holes" in Page((out / "report.html").read_text(encoding="utf-8")).texts
    printed = capsys.readouterr()
    assert printed.out == "" and "[21/21]" in printed.err and "1 run failed" in printed.err
    assert not workers_of()


@pytest.mark.slow
def test_after_a_kill_the_same_command_resumes_and_loses_nothing(tmp_path, out, in_process):
    words = [write(tmp_path / "hard.cnf", pigeons(13, 12)), "--out", out, "--timeout", 0.15]
    with start_bench(*words, "--jobs", 1) as command:
        wait_for(lambda: len(stored(out)) >= 2)
        children = workers_of(command.pid)
        command.kill()
    assert children and wait_for(lambda: all(map(has_ended, children)))
    before = (out / "results.csv").read_bytes()
    (out / "results.csv").write_bytes(before + b'1,"cut sh')
    assert bench(*words) == 0
    assert (out / "results.csv").read_bytes().startswith(before)
    assert len({row["strategy"] for row in stored(out)}) == len(stored(out)) == 7


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot ask a process to stop")
@pytest.mark.slow
def test_a_dead_worker_costs_one_row_and_a_stop_still_reports(formulas, out):
    write(formulas / "hard.cnf", pigeons(13, 12))
    write(formulas / "very hard.cnf", pigeons(14, 13))
    with start_bench(formulas, "--out", out, "--strategies", "po", "--jobs", 1) as command:
        wait_for(lambda: workers_of(command.pid))[0].kill()
        wait_for(lambda: len(stored(out)) == 3)
        command.terminate()
        assert command.wait() == 130 and "resumes" in command.stderr.read()
    assert [row["result"] for row in stored(out)] == ["ERROR", "SAT", "UNSAT"]
    assert "worker process" in (out / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("change", ["formula", "heuristic", "timeout", "preset", "engine"])
def test_old_rows_are_set_aside_and_come_back(
    change, formulas, out, tmp_path, in_process, monkeypatch, capsys
):
    own = tmp_path / "mine.py"
    own.write_text(NEWEST)
    words = [formulas, "--out", out, "--strategies", f"po,{own}:pick"]
    assert bench(*words) == 0
    first = stored(out)
    with monkeypatch.context() as patch:
        if change == "formula":
            write(formulas / "sat.cnf", pigeons(4, 4))
        if change == "heuristic":
            own.write_text(NEWEST.replace("-1", "0"))
        if change == "engine":
            for module in ("grid", "measuring"):
                patch.setattr(f"pocdcl.experiments.running.{module}.SEARCH_VERSION", "new")
        more = {"timeout": ["--timeout", 30], "preset": ["--preset", "textbook"]}.get(change, [])
        assert bench(*words, *more) == 0
    stale = 2 if change in ("formula", "heuristic") else 4
    assert f"moved {stale} rows" in capsys.readouterr().err
    assert len(stored(out)) == 4 and sum(row not in first for row in stored(out)) == stale
    assert [row for row in first if row not in stored(out)] == stored(out, "set-aside.csv")

    write(formulas / "sat.cnf", pigeons(5, 5))
    own.write_text(NEWEST)
    assert bench(*words) == 0
    assert "4 of 4 runs done already" in capsys.readouterr().err
    assert sorted(map(str, stored(out))) == sorted(map(str, first))


def test_more_seeds_add_rows_and_a_failed_run_is_tried_again(formulas, out, in_process):
    words = [formulas, "--out", out, "--strategies", "po"]
    bench(*words)
    kept, other = from_csv((out / "results.csv").read_bytes())
    (out / "results.csv").write_bytes(to_csv([kept, replace(other, result="ERROR")]))
    assert bench(*words, "--seeds", 2) == 0
    rows = from_csv((out / "results.csv").read_bytes())
    assert rows[0] == kept and [row.result for row in rows] == ["SAT", "SAT", "UNSAT", "UNSAT"]


def test_a_disagreement_is_a_loud_error(formulas, out, in_process, capsys):
    words = [formulas / "sat.cnf", "--out", out, "--strategies"]
    bench(*words, "to")
    path = out / "results.csv"
    path.write_bytes(path.read_bytes().replace(b",SAT,", b",UNSAT,"))
    assert bench(*words, "to,po") == 1
    told = "po, glucose, seed 0 says SAT, but holes/sat.cnf, to, glucose, seed 0 says UNSAT"
    assert capsys.readouterr().err.count(told) == 2
    assert told in (out / "report.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_faulty_heuristic_costs_its_own_rows(formulas, out, tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "STUCK_SECONDS", 1.5)
    own = tmp_path / "mine.py"
    own.write_text(
        "import os, time\n"
        "def talks(candidates): print('hello'); return candidates[-1].level\n"
        "def raises(candidates): return 1 / 0\n"
        "def exits(candidates): os._exit(3)\n"
        "def hangs(candidates): time.sleep(100)\n"
    )
    names = ",".join(f"{own}:{name}" for name in ("talks", "raises", "exits", "hangs"))
    assert bench(formulas / "unsat.cnf", "--out", out, "--strategies", f"po,{names}") == 0
    po, talks, raises, exits, hangs = stored(out)
    assert talks["clause_checks"] == po["clause_checks"] and talks["result"] == "UNSAT"
    assert "ZeroDivisionError" in raises["message"] and "mine.py, line 3" in raises["message"]
    assert "exit status 3" in exits["message"] and "no step" in hangs["message"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--strategies", "po,best"], "unknown strategy 'best'"),
        (["--strategies", "gone.py:pick"], "no file gone.py"),
        (["--preset", "glucose,glucose2"], "unknown preset 'glucose2'"),
        (["--paper"], "either formulas as PATH, or --paper"),
        (["--seeds", "0"], "whole number"),
        (["--seeds", "1000000"], "past the limit"),
        (["--timeout", "inf"], "time limit"),
    ],
)
def test_bad_flags_are_refused_before_anything_is_written(words, cause, formulas, out, capsys):
    assert bench(formulas, "--out", out, *words) == 1
    assert cause in capsys.readouterr().err and not out.exists()


def test_bad_places_are_refused_and_left_as_they_are(formulas, out, capsys):
    def refusal(*words):
        assert bench(*words) == 1
        return capsys.readouterr().err

    assert "no such file or folder" in refusal(formulas / "gone.cnf", "--out", out)
    assert "it is a file" in refusal(formulas, "--out", formulas / "sat.cnf")
    with locked(out):
        assert "another `pocdcl bench`" in refusal(formulas, "--out", out)
    assert "holds no .cnf" in refusal(out, "--out", out)
    (out / "results.csv").write_text("my own, file")
    assert "not a results.csv" in refusal(formulas, "--out", out)
    assert (out / "results.csv").read_text() == "my own, file"


def test_families_are_folders_and_names_are_distinct(tmp_path):
    for name in ("a/sat/x.cnf", "b/sat/x.cnf", "b/sat/deep/y.DIMACS", "b/.hidden/z.cnf"):
        write(tmp_path / name, pigeons(2, 2))
    (tmp_path / "b" / "z.cnf.gz").write_bytes(gzip.compress(b"1 0\n"))
    inputs = from_paths([tmp_path / "a", tmp_path / "b", tmp_path / "b/../a/sat/x.cnf"])
    assert [(each.family, each.file) for each in inputs] == [
        ("a/sat", "x.cnf"),
        ("deep", "y.DIMACS"),
        ("b/sat", "x.cnf"),
        ("b", "z.cnf.gz"),
    ]
    assert [each.file for each in from_memory([("f", "x", b"")] * 2)] == ["x", "(2) x"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_odd_names_survive_a_resume(tmp_path, out, in_process, capsys):
    folder = tmp_path / "=cmd|<b>"
    for name in ('-a,"b".cnf', "two\nlines\x1b.cnf", os.fsdecode(b"\xff.cnf")):
        write(folder / name, pigeons(2, 2))
    (folder / "dangling.cnf").symlink_to("nowhere")
    for _ in range(2):
        assert bench(folder, "--out", out, "--strategies", "po") == 0
    assert "3 of 4 runs done already" in capsys.readouterr().err
    assert {row["family"] for row in stored(out)} == {"'=cmd|<b>"}
    assert [row["file"] for row in stored(out)] == [
        '\'-a,"b".cnf',
        r"two\nlines\x1b.cnf",
        r"'\udcff.cnf",
        "dangling.cnf",
    ]


def test_a_file_that_changes_under_way_is_not_run(formulas):
    (found,) = from_paths([formulas / "sat.cnf"])
    write(formulas / "sat.cnf", pigeons(3, 2))
    with pytest.raises(ValueError, match="changed while"):
        found.read()


@pytest.mark.slow
def test_the_papers_experiment_runs_both_presets_on_formulas_that_it_keeps(
    out, in_process, monkeypatch
):
    small = [replace(each, parameters={**each.parameters, "width": 2}) for each in recipes.PAPER]
    monkeypatch.setattr(recipes, "PAPER", [small[0], small[-1]])
    assert bench("--paper", "--out", out, "--strategies", "to,po") == 0
    results = load_results((out / "results.csv").read_bytes())
    old, modern = results.by_preset()
    assert (old.preset, modern.preset) == ("glucose1", "glucose")
    assert len(results.rows) == 2 * 2 * 2 * 5
    buggy, correct = old.instances
    assert (old.answer(buggy), modern.answer(correct)) == ("SAT", "UNSAT")
    for each in (old, modern):
        formula = read_formula(out.joinpath("formulas", *correct))
        solver = Solver(formula, strategy="po", preset=each.preset, seed=4)
        solver.solve()
        assert each.run(correct, "po", 4).clause_checks == solver.statistics.clause_checks
    report = (out / "report.html").read_text(encoding="utf-8")
    assert "Under glucose1, " in report and "Under glucose, " in report


def test_the_papers_bugs_all_differ():
    seeds = [each.seed for each in recipes.PAPER if each.parameters.get("bug")]
    assert len({Draws(seed).below(len(hazards(5))) for seed in seeds}) == len(seeds) == 5


def test_a_resumed_bench_keeps_the_columns_that_a_user_added(formulas, out, in_process):
    (formulas / "bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
    assert bench(formulas, "--out", out, "--strategies", "to,po") == 0
    header, *lines = (out / "results.csv").read_text().splitlines()
    lines = [f'{line},"=1+{n}, é",{n}' for n, line in enumerate(lines)]
    # As Excel saves it, and with no end to the last line.
    text = "\r\n".join([f"{header},mine,mine", *lines])
    (out / "results.csv").write_bytes(text.encode("cp1252"))

    def cells():
        rows = from_csv((out / "results.csv").read_bytes())
        return {(row.file, row.strategy, row.seed): list(row.added.values()) for row in rows}

    before = cells()
    assert len(before) == 5 and before["bad.cnf", "", 0] == ["=1+0, é", "0"]
    assert bench(formulas, "--out", out, "--strategies", "to") == 0
    assert bench(formulas, "--out", out, "--strategies", "to,po", "--seeds", 2) == 0
    after = cells()
    assert len(after) == 9 and after == {key: ["", ""] for key in after} | before
    assert b"'=1+0" in load_results((out / "results.csv").read_bytes()).to_csv()


def test_names_with_accents_are_marked_as_utf8_for_excel(formulas, out, in_process):
    assert bench(formulas, "--out", out, "--strategies", "to") == 0
    assert (out / "results.csv").read_bytes().startswith(b"version,")
    write(formulas / "žluť.cnf", pigeons(2, 2))
    assert bench(formulas, "--out", out, "--strategies", "to", "--seeds", 2) == 0
    data = (out / "results.csv").read_bytes()
    assert data.decode().count("\ufeff") == 1 and data.startswith("\ufeffversion,".encode())
    assert [row.file for row in from_csv(data)].count("žluť.cnf") == 2
