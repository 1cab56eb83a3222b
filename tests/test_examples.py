"""Each bundled example shows what its line says, under the textbook preset."""

import re
import shlex
from itertools import product

import networkx as nx
import pytest

from pocdcl import Formula, Solver, parse_formula, read_formula
from pocdcl.cli.main import main
from pocdcl.debugger.exploring.choice_tree import explore
from pocdcl.debugger.files.examples import FIRST, FOLDER, catalog, example, in_menu
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import DETAIL
from pocdcl.engine.settings import PAPER_STRATEGIES, TOTAL_ORDERS, Settings
from pocdcl.jobs import finish
from tests.formulas import by_pysat
from tests.generators.helpers import conflicts_of_each_run, models

PARTIAL = [name for name in PAPER_STRATEGIES if name not in TOTAL_ORDERS]


class Run:
    """A whole run: its totals, and its events down to each clause check."""

    def __init__(self, name, strategy="po"):
        self.formula, self.events = example(name).formula, []
        engine = Engine(self.formula, Settings(strategy))
        engine.run(Until(), DETAIL, self.events.append)
        self.result, self.totals = engine.result, engine.state.counters

    def of(self, *kinds):
        return [event for event in self.events if event["event"] in kinds]

    def named(self, literals):
        return " ".join(("¬" if x < 0 else "") + self.formula.names[abs(x)] for x in literals)

    def literals(self, *kinds):
        return self.named(event["literal"] for event in self.of(*kinds))

    def learnt(self):
        return [self.named(event["literals"]) for event in self.of("analyze")]

    def deleted(self):
        return [event["deleted"] for event in self.of("backtrack")]


def steps(name, strategy="po"):
    """The solver after each step."""
    solver = Solver(example(name).formula, strategy=strategy)
    while solver.result == "UNKNOWN":
        solver.step()
        yield solver


def says(name, *numbers):
    """Whether these are all the numbers in the example's line."""
    return tuple(map(int, re.findall(r"\d+", example(name).watch))) == numbers


def test_the_catalog_lists_every_file_with_a_short_line():
    assert set(catalog()) == {path.stem for path in FOLDER.glob("*.cnf")}
    assert next(iter(catalog())) == FIRST
    assert max(len(entry.watch) for entry in catalog().values()) < 110


@pytest.mark.parametrize("name", catalog())
def test_an_example_needs_no_repair_stays_small_and_is_answered_rightly(name):
    expected = by_pysat(read_formula(FOLDER / f"{name}.cnf", strict=True))
    for strategy in PAPER_STRATEGIES:
        for solver in steps(name, strategy):
            assert len(solver.levels) <= 13  # With level 0.
        assert solver.result == expected


@pytest.mark.parametrize("name", ["dense", "pigeonhole"])
def test_a_generated_example_names_its_command(name, capsys):
    [command] = re.findall("c pocdcl (.*)", (FOLDER / f"{name}.cnf").read_text(encoding="utf-8"))
    assert main(shlex.split(command)) == 0
    assert parse_formula(capsys.readouterr().out) == example(name).formula


@pytest.mark.parametrize("name", catalog())
def test_the_menu_has_each_example_with_letters(name):
    listed = in_menu()[example(name).with_letters or name].formula
    assert listed.clauses == example(name).formula.clauses
    assert len(listed.names) == listed.variables == example(name).formula.variables
    assert not (example(name).with_letters and example(name).formula.names)


def test_one_good_choice():
    name = "one-good-choice"
    count, solver = next((n, s) for n, s in enumerate(steps(name), 1) if s.candidates)
    assert count == 13 and [abs(x.literal) for x in solver.trail] == list(range(1, 12))
    assert [(c.level, c.undos) for c in solver.candidates] == [(1, 6), (3, 5), (4, 3)]
    outcomes, deleted = {}, {}
    for candidate in solver.candidates:
        branch = solver.snapshot()
        deleted[candidate.level] = branch.choose(candidate.level)[-1]["deleted"]
        outcomes[candidate.level] = set(conflicts_of_each_run(branch))
    assert outcomes == {1: {1}, 3: {4, 5}, 4: {4}}
    total, partial = Run(name, "to"), Run(name)
    assert deleted == {1: [2, 6], 3: [5, 6], 4: [6]} and total.deleted()[0] == [5, 6]
    assert says(name, len(outcomes), *outcomes[1], total.totals.conflicts)
    assert partial.totals.conflicts == 4


def test_three_candidates():
    solver = next(solver for solver in steps("three-candidates") if solver.candidates)
    deleted = set()
    for candidate in solver.candidates:
        other = Solver(example("three-candidates").formula)
        while not other.candidates:
            other.step()
        deleted.add(tuple(other.choose(candidate.level)[-1]["deleted"]))
    assert len(solver.candidates) == len(deleted) == 3


def test_propagation():
    run = Run("propagation")
    checks = run.of("check")
    moves = sum(check["outcome"] == "moved" for check in checks)
    [unchecked] = set(range(1, len(run.formula) + 1)) - {check["clause"] for check in checks}
    assert says("propagation", len(run.of("decide")), len(run.of("imply")), moves, unchecked)
    assert not run.of("conflict")


def test_first_uip():
    for strategy in ("to", "po"):
        run = Run("first-uip", strategy)
        assert says("first-uip", len(run.of("resolve")))
        assert run.literals("decide").startswith("a b c ") and run.of("conflict")[0]["level"] == 3
        assert (run.literals("resolve"), run.learnt()) == ("h g f", ["¬e ¬a"])


def test_unit_learnt():
    run = Run("unit-learnt")
    [analysis], [choice] = run.of("analyze"), run.of("choose")
    assert len(analysis["literals"]) == 1 and [c["level"] for c in choice["candidates"]] == [0]


def test_wasted_backjump():
    total, partial = Run("wasted-backjump", "to"), Run("wasted-backjump")
    assert (total.deleted(), partial.deleted()) == ([[2, 3, 4, 5]], [[5]])
    assert total.literals("decide", "imply") == "a b x c y d z e f ¬e b x c y d z f"
    assert partial.literals("decide", "imply") == "a b x c y d z e f ¬e f"
    assert says("wasted-backjump", 3, partial.totals.saved)


def test_true_watch():
    run = Run("true-watch")
    assert len(run.of("depend")) == 1 and not run.of("imply")


def test_new_dependencies():
    least, most = (Run("new-dependencies", f"po-{end}-deps") for end in ("least", "most"))
    assert least.of("choose")[0]["level"] != most.of("choose")[0]["level"]
    assert least.totals.saved and most.totals.saved


def test_components():
    total, partial = Run("components", "to"), Run("components")
    graph = nx.Graph()
    for clause in partial.formula.clauses:
        nx.add_path(graph, map(abs, clause))
    parts = list(nx.connected_components(graph))
    decisions = {event["level"]: abs(event["literal"]) for event in partial.of("decide")}
    assert partial.of("depend")
    for edge in partial.of("depend"):
        assert any({decisions[edge["lower"]], decisions[edge["upper"]]} <= part for part in parts)
    assert total.learnt() == partial.learnt()
    totals = partial.totals
    assert says("components", len(parts), totals.conflicts, totals.undone, total.totals.undone)


@pytest.mark.parametrize("strategy", PARTIAL)
def test_dense(strategy):
    orders = [solver.dependencies for solver in steps("dense", strategy) if solver.candidates]
    for order in orders:
        order.remove_node(0)
        assert nx.dag_longest_path_length(order) == len(order) - 1
    assert max(map(len, orders)) >= 4
    total, partial = Run("dense", "to"), Run("dense", strategy)
    kinds = ("decide", "check", "imply", "backtrack", "learn")
    assert partial.of(*kinds) == total.of(*kinds) and partial.totals.saved == 0


def test_choice_matters():
    conflicts = {name: Run("choice-matters", name).totals.conflicts for name in PARTIAL}
    assert len(set(conflicts.values())) == len(PARTIAL)
    assert says("choice-matters", conflicts["po-most-deps"], conflicts["po"])
    tree = finish(explore(example("choice-matters").formula, Settings(), 100))
    assert tree.complete
    assert says("choice-matters", *(end.totals.conflicts for end in tree.extremes))


def test_phase_saving():
    plain, phase, partial = (Run("phase-saving", name).totals for name in ("to", "to-phase", "po"))
    assert says("phase-saving", plain.undone, phase.undone) and phase.undone == partial.undone
    assert plain.conflicts > phase.conflicts == partial.conflicts and partial.saved
    assert plain.clause_checks > 1.5 * max(phase.clause_checks, partial.clause_checks)


@pytest.mark.parametrize("strategy", PARTIAL)
def test_cdcl_wins(strategy):
    total, partial = Run("cdcl-wins", "to"), Run("cdcl-wins", strategy)
    assert says("cdcl-wins", partial.totals.conflicts, total.totals.conflicts)
    assert partial.totals.clause_checks > 3 * total.totals.clause_checks
    assert partial.literals("decide").startswith("a b ")
    assert 2 in total.deleted()[0] and all(2 not in levels for levels in partial.deleted()[:-1])
    assert not any("b" in model for model in models(total.formula))


def test_colouring():
    total, partial = Run("colouring", "to"), Run("colouring")
    [level] = [e["level"] for e in partial.of("decide") if partial.named([e["literal"]]) == "PT.r"]
    assert says("colouring", level, partial.totals.conflicts) and partial.result == "SAT"
    assert all(level not in levels for levels in partial.deleted())
    assert not any("PT" in clause for clause in partial.learnt())
    assert [run.literals("decide").count("PT") for run in (partial, total)] == [1, 2]


def test_pigeonhole():
    run = Run("pigeonhole")
    pigeons, holes = ({name[i] for name in run.formula.names.values()} for i in (1, 3))
    assert says("pigeonhole", len(pigeons), len(holes), run.totals.conflicts)
    assert (run.result, run.totals.saved) == ("UNSAT", 0)


def test_circuit():
    run = Run("circuit")
    assert says("circuit", run.totals.conflicts)
    assert (run.result, run.learnt()[0]) == ("UNSAT", "¬ab")
    gates = Formula(run.formula.clauses[:-2], names=run.formula.names)
    assert sorted(
        tuple(wire in model for wire in ("a", "b", "c", "maj", "carry")) for model in models(gates)
    ) == [(*bits, sum(bits) > 1, sum(bits) > 1) for bits in product((False, True), repeat=3)]
