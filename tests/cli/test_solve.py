"""`pocdcl solve`, called in this process."""

import io
import json
import lzma
import os
from pathlib import Path

import dratify
import pytest
from pysat.formula import CNF

from pocdcl import PRESETS, STRATEGIES, Formula
from pocdcl.cli.main import main
from pocdcl.engine import settings
from pocdcl.engine.driving import records
from pocdcl.formula.writer import to_dimacs
from tests.formulas import EXAMPLES, by_pysat, pigeonhole, random_3sat, varied
from tests.referee import Referee

THREE = [EXAMPLES / "three-candidates.cnf", "--preset=textbook"]
FIXTURES = Path(__file__).parents[1] / "fixtures"
STATISTICS = {
    *("conflicts", "decisions", "propagations", "clause_checks", "undone", "saved"),
    *("multi_candidate_conflicts", "search_seconds"),
}


@pytest.fixture
def solve(capsys, tmp_path, monkeypatch, compiled):
    """Run the command in an empty folder; a formula is first written to f.cnf."""
    monkeypatch.chdir(tmp_path)

    def solve(formula, *flags):
        if not isinstance(formula, str | Path):
            Path("f.cnf").write_text(to_dimacs(formula))
            formula = "f.cnf"
        return main(["solve", str(formula), *flags]), *capsys.readouterr()

    return solve


def read_trace(path="t"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def test_a_model_lists_every_variable_in_order(solve):
    formula = random_3sat(0, 40, 3)
    status, out, err = solve(formula)
    lines = [line.split() for line in out.splitlines()]
    assert (status, err) == (10, "")
    assert [line for line in lines if line[0] not in "cv"] == [["s", "SATISFIABLE"]]
    assert {line[1] for line in lines if line[0] == "c"} >= STATISTICS
    model = [int(word) for line in lines if line[0] == "v" for word in line[1:]]
    assert list(map(abs, model)) == [*range(1, 41), 0]
    assert all(set(clause) & set(model) for clause in formula.clauses)


@pytest.mark.parametrize(
    ("flags", "status", "last", "result"),
    [
        ([], 20, "s UNSATISFIABLE", "UNSAT"),
        (["--max-conflicts=3"], 0, "s UNKNOWN", "UNKNOWN"),
        (["--timeout=0"], 0, "s UNKNOWN", "UNKNOWN"),
    ],
)
def test_answers_without_a_model(solve, flags, status, last, result):
    exited, out, _ = solve(pigeonhole(4), *flags)
    assert (exited, out.splitlines()[-1]) == (status, last)
    exited, out, _ = solve(pigeonhole(4), "--json", *flags)
    answer = json.loads(out)
    assert (exited, answer["result"], answer["model"]) == (status, result, None)
    assert answer["statistics"].keys() >= STATISTICS


def test_a_converted_formula_has_its_model_by_name(solve):
    Path("f.txt").write_text("(rain -> wet) & rain & !(wet & sun)")
    status, _, err = solve("f.txt")
    assert (status, "--to-cnf" in err) == (1, True)
    status, out, err = solve("f.txt", "--to-cnf", "--strict")
    assert (status, "by distribution" in err) == (10, True)
    assert out.splitlines()[-5:] == [
        *("c model rain = true", "c model wet = true", "c model sun = false"),
        *("s SATISFIABLE", "v 1 2 -3 0"),
    ]
    answer = json.loads(solve("f.txt", "--to-cnf", "--json")[1])
    assert answer["names"] == {"1": "rain", "2": "wet", "3": "sun"}


def test_a_note_comes_with_the_clauses_as_read(solve):
    Path("f.txt").write_text("RvS\n~R")
    as_read = "c read as 2 clauses:\nc   (R | S)\nc   (-R)\n"
    assert solve("f.txt")[1].startswith(as_read)
    _, out, err = solve("f.txt", "--json")
    assert json.loads(out)["model"] == [-1, 2] and err.endswith(as_read)
    for text in ("R | S\n~R", "RvS\n~R\n" * 30):
        Path("f.txt").write_text(text)
        assert "read as" not in solve("f.txt")[1]


def test_the_proof_of_a_typed_formula_can_be_checked(solve):
    Path("f.txt").write_text("(p xor q) & (q xor r) & (r xor p)")
    assert solve("f.txt", "--to-cnf", "--cnf=f.cnf", "--proof=p")[0] == 20
    written = Path("f.cnf").read_text()
    verdict = dratify.check_proof(dratify.parse_dimacs(written), Path("p").read_text())
    assert verdict.ok and verdict.reached_empty and "c var 3 r\np cnf 3 6\n" in written


@pytest.mark.parametrize(
    ("typed", "decided", "note"),
    [("z1,-z5", [2, -1], ""), ("z̄1", [-2], ""), ("1", [1], "decides z5"), ("-3,z1", [-3, 2], "")],
)
def test_decisions_by_name_and_by_number(solve, typed, decided, note):
    Path("f.txt").write_text("z5 | z1 | z3 | a")
    _, _, err = solve("f.txt", f"--decide={typed}", "--trace=t")
    literals = [event["literal"] for event in read_trace() if event["event"] == "decide"]
    assert literals[: len(decided)] == decided
    assert note in err if note else not err


def test_a_run_cut_short_has_a_whole_trace_and_claims_no_proof(solve):
    solve(pigeonhole(4), "--max-conflicts=3", "--trace=t", "--proof=p")
    assert [event["event"] for event in read_trace()].count("conflict") == 3
    assert read_trace()[-1] == {"event": "result", "result": "UNKNOWN"}
    lemmas = Path("p").read_text().splitlines()
    assert len(lemmas) == 3 and "0" not in lemmas


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_trace_json_and_oracle_agree(solve, strategy, preset):
    for formula in map(varied, range(4)):
        _, out, _ = solve(
            formula, "--strategy", strategy, "--preset", preset, "--json", "--trace=t"
        )
        answer, (start, *events) = json.loads(out), read_trace()
        assert (start["version"], start["strategy"]) == (1, strategy)
        assert (start["variables"], start["clauses"]) == (formula.variables, formula.clauses)
        referee = Referee(formula, strategy, preset)
        for event in events:
            referee.see(event)
        assert answer["result"] == events[-1]["result"] == by_pysat(formula)
        assert answer["model"] in (None, sorted(referee.level, key=abs))
        totals, kinds = answer["statistics"], [event["event"] for event in events]
        assert (totals["undone"], totals["saved"]) == (referee.undone, referee.saved)
        assert totals["conflicts"] == kinds.count("conflict")
        assert totals["decisions"] == kinds.count("decide")
        choices = [event for event in events if len(event.get("candidates", ())) > 1]
        assert totals["multi_candidate_conflicts"] == len(choices)


def test_version_1_of_the_trace_stays_as_released(solve):
    """Kinds and fields may be added; those in the fixture must stay."""
    solve(*THREE, "--choose=4", "--trace=t")
    released = read_trace(FIXTURES / "trace-v1.jsonl")
    kinds = {event["event"] for event in released}
    current = [event for event in read_trace() if event["event"] in kinds]
    for old, new in zip(released, current, strict=True):
        assert old.items() <= new.items()
    order = " ".join(event["event"] for event in current)
    assert "conflict analyze choose backtrack learn imply depend" in order


@pytest.mark.parametrize("count", range(6))
def test_the_start_line_is_the_same_in_pieces(count, monkeypatch):
    monkeypatch.setattr(records, "CLAUSES_AT_ONCE", 2)
    formula = Formula([[1, -2], [], [2], [1, 1], [-1]][:count], variables=2, names={1: "é"})
    start = formula, settings.Settings()
    whole = records._start_without_clauses(*start) | {"clauses": formula.clauses}
    assert "".join(records.start_line(*start)) == records.trace_line(whole)


@pytest.mark.parametrize("learning", settings.LEARNING_SCHEMES)
def test_a_core_is_an_unsatisfiable_part_and_leaves_the_trace_alone(solve, learning):
    formula = Formula([[30, 31], *random_3sat(3, 25, 7).clauses])
    solve(formula, f"--learning={learning}", "--trace=plain")
    assert solve(formula, f"--learning={learning}", "--core=core.cnf", "--trace=t")[0] == 20
    core = CNF(from_file="core.cnf").clauses
    assert by_pysat(Formula(core)) == "UNSAT"
    assert set(map(tuple, core)) <= set(map(tuple, formula.clauses[1:]))
    assert read_trace() == read_trace("plain")
    assert read_trace()[0].get("learning", "first-uip") == learning


def test_a_refused_decision_names_its_variable(solve):
    Path("f.txt").write_text("(z5 | x1) & (~z5 | x2) & (y | x1)")
    status, _, err = solve("f.txt", "--decide=z5,~x2")
    assert status == 1 and "3 (x2) is assigned already. Unassigned variables: 2 (x1), 4 (y)" in err


def test_only_unsat_has_a_core(solve):
    status, _, err = solve(Formula([[1]]), "--core=core.cnf")
    assert status == 10 and "core.cnf is not written" in err
    assert list(Path().iterdir()) == [Path("f.cnf")]
    assert solve("f.cnf", "--core=f.cnf")[0] == 1


def test_a_proof_with_deletions_passes_an_independent_checker(solve):
    assert solve(random_3sat(1, 150, 4.6), "--proof=p")[0] == 20
    proof = Path("p").read_text()
    verdict = dratify.check_proof(dratify.parse_dimacs(Path("f.cnf").read_text()), proof)
    assert verdict.ok and verdict.reached_empty and "\nd " in proof


def test_the_defaults_are_po_and_glucose_and_a_seed_fixes_the_run(solve):
    def run(*flags):
        solve(pigeonhole(4), "--trace=t", *flags)
        return read_trace()[1:]

    assert run() == run("--strategy=po", "--preset=glucose", "--seed=0")
    assert run("--seed=7") == run("--seed=7") != run()
    assert run("--strategy=to", "--phase-saving") == run("--strategy=to-phase")


def test_a_decision_may_be_in_no_clause(solve):
    Path("f.txt").write_text("(a | b) & (~a | b)")
    _, out, err = solve("f.txt", "--decide=~y,a@3", "--trace=t")
    assert [e["literal"] for e in read_trace() if e["event"] == "decide"] == [-3, 4, 1]
    assert "v 1 2 -3 4 0" in out and "y is in no clause" in err and "added d2@2" in err


def test_an_unknown_variable_that_is_never_reached_is_only_noted(solve):
    Path("f.cnf").write_text("p cnf 2 1\n1 2 0\n")
    status, _, err = solve("f.cnf", "--decide=-1,999,2")
    assert (status, err) == (10, "c note: the run ended before it used --decide=999,2\n")
    assert solve("f.cnf", "--decide=1,999,2")[0] == 1


def test_a_core_keeps_its_labels(solve):
    Path("f.cnf").write_text("c label 1 ω1\nc label 3 ω3\np cnf 2 3\n2 0\n1 0\n-1 0\n")
    solve("f.cnf", "--core=core.cnf")
    assert Path("core.cnf").read_text().endswith("\nc label 2 ω3\np cnf 2 2\n1 0\n-1 0\n")


def test_scripted_decisions_and_choices(solve):
    solve(*THREE, "--decide=-14,1", "--trace=t")
    assert [e["literal"] for e in read_trace() if e["event"] == "decide"][:3] == [-14, 1, 2]
    status, _, err = solve(*THREE, "--choose=3,9", "--trace=t")
    assert [e["level"] for e in read_trace() if e["event"] == "backtrack"] == [3]
    assert (status, err) == (10, "c note: the run ended before it used --choose=9\n")


def test_a_scripted_choice_waits_for_several_candidates(solve):
    for formula in map(varied, range(2, 30, 4)):
        solve(formula, "--preset=textbook", "--strategy=po-most-undos", "--trace=t")
        expected = read_trace()[1:]
        levels = [str(e["level"]) for e in expected if len(e.get("candidates", ())) > 1]
        solve(formula, "--preset=textbook", f"--choose={','.join(levels)}", "--trace=t")
        assert read_trace()[1:] == expected


def test_an_own_heuristic(solve):
    Path("h.py").write_text("def first(cs): return cs[0].level\ndef wrong(cs): return 99")
    try:
        assert solve(*THREE, "--strategy=h.py:first", "--trace=t")[0] == 10
        status, out, err = solve(*THREE, "--strategy=h.py:wrong")
    finally:
        for name in ("h.py:first", "h.py:wrong"):
            settings.OWN_HEURISTICS.pop(name, None)
    assert [e["level"] for e in read_trace() if e["event"] == "backtrack"] == [3]
    assert (status, out) == (1, "") and "wrong returned 99" in err


@pytest.mark.parametrize("encode", [bytes, lzma.compress])
def test_standard_input_and_notes(solve, encode, monkeypatch):
    def piped(*flags):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(encode(b"p cnf 2 5\n-1 0\n"))))
        return solve("-", "--json", *flags)

    status, out, err = piped()
    assert (status, json.loads(out)["model"]) == (10, [-1, -2]) and err.startswith("c note: ")
    status, out, err = piped("--strict")
    assert (status, out) == (1, "") and "strict" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["absent.cnf"], "absent.cnf: cannot read the file"),
        (["."], "cannot read the file"),
        ([*THREE, "--decide=1,-1"], "variable 1 is assigned already. Unassigned variables: 2, 3"),
        ([*THREE, "--decide=999"], "the formula has variables 1 to 14"),
        ([*THREE, "--decide=x"], "--decide: 'x' is no variable here"),
        ([*THREE, "--choose=x"], "'x' is not a list such as 4,3"),
        ([*THREE, "--cnf=t", "--proof=t"], "is named twice"),
        ([*THREE, "--choose=1"], "level 1 at conflict 1: the candidates are 3, 4, 6"),
        ([*THREE, "--strategy=best"], "choose from to, to-phase, po,"),
        ([*THREE, "--preset=fast"], "invalid choice"),
        ([*THREE, "--seed=-1"], "not a whole number from 0 to 4294967295"),
        ([*THREE, "--max-conflicts=1.5"], "not a whole number from 0"),
        ([*THREE, "--timeout=nan"], "not a number of seconds"),
        ([*THREE, "--time=1"], "unrecognized arguments"),
        ([*THREE, "--trace=absent/t"], f"cannot write absent{os.sep}t"),
        ([*THREE, "--proof=."], "cannot write ."),
        ([*THREE, "--trace=t", "--proof=./t"], "is named twice"),
    ],
)
def test_bad_input_exits_1_with_one_message(solve, words, message):
    status, out, err = solve(*words)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert err.startswith("pocdcl: ") and message in err


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_the_formula_is_never_overwritten(solve, link):
    Path("f.cnf").write_text("1 0\n")
    if link:
        link("f.cnf", "alias")
    assert solve("f.cnf", "--proof", "alias" if link else "f.cnf")[0] == 1
    assert Path("f.cnf").read_text() == "1 0\n"


def test_a_bad_formula_leaves_an_earlier_trace_alone(solve):
    Path("t").write_text("earlier")
    Path("bad.cnf").write_text("p cnf 1 1\n1 x 0\n")
    status, _, err = solve("bad.cnf", "--trace=t")
    assert (status, Path("t").read_text()) == (1, "earlier") and "line 2" in err
