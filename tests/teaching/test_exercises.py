import hashlib
import json
import random
import re
import shutil
import subprocess

import pytest
from pysat.solvers import Cadical195

from pocdcl import Formula, PocdclError, Solver, read_formula
from pocdcl.cli.main import main
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.diagrams.latex import escaped
from pocdcl.engine.settings import LEARNING_SCHEMES, Settings
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from pocdcl.teaching.exercises import generator, homework, marking, practice
from pocdcl.teaching.exercises.own_formula import exercise_on
from pocdcl.teaching.exercises.pages import Section, pages_of
from pocdcl.teaching.lessons import page_setup
from tests.formulas import AWKWARD_NAMES, example
from tests.teaching.moodle_reader import read_bank
from tests.teaching.paper_solver import OnPaper, words

NAMES = ["Δ", "x′", "é₁", "x̄²", "Жук", "変数", "a_b^c", "{1:MC:=a~b}", *AWKWARD_NAMES]


def files_of(exercise, title="Title"):
    return finish(homework.files([homework.AssignedExercise(exercise)], title))


def own(formula, **settings):
    return finish(exercise_on(Scenario(formula, Settings(**settings))))


def named(formula, literals):
    return {"¬" * (x < 0) + formula.names.get(abs(x), str(abs(x))) for x in literals}


def levels(numbers):
    return {f"L{number}" for number in numbers}


def listed(numbers):
    *first, last = (f"L{level}" for level in numbers)
    return f"{', '.join(first)} and {last}" if first else last


def with_awkward_names():
    formula = example("three-candidates")
    return Formula(formula.clauses, names=dict(enumerate(NAMES[: formula.variables], 1)))


def random_formula(seed, variables, clauses, name="{}"):
    draw = random.Random(seed)
    sizes = [1, *draw.choices([2, 3, 4], [1, 12, 1], k=clauses - 1)][seed % 2 :]
    chosen = [draw.sample(range(1, variables + 1), size) for size in sizes]
    names = {v: name.format(v) for v in range(1, variables + 1)} if name != "{}" else {}
    return Formula([[draw.choice((v, -v)) for v in clause] for clause in chosen], names=names)


def solved_on_paper(exercise):
    """Holds the key, the solutions and Moodle's bank against a student who has only the sheet."""
    files, formula = files_of(exercise), exercise.formula
    paper, solutions = OnPaper(files["sheet.html"]), words(files["solutions.html"])
    [key], [bank] = json.loads(files["key.json"]), read_bank(files["moodle.xml"])
    assert paper.result == key.get("result")
    for conflict, keyed in zip(paper.conflicts, key["conflicts"], strict=True):
        assert conflict.clause == f"c{keyed['clause']}"
        assert named(formula, keyed["implied"] + keyed["decisions"]) <= set(conflict.trail)
        assert f"{conflict.clause} is false" in solutions
        if "flipped" in keyed:
            assert named(formula, [keyed["flipped"]]) == {conflict.flipped}
        if "learnt" in keyed:
            assert named(formula, keyed["learnt"]) == conflict.learnt
            assert keyed["backjump"] == conflict.target
    first = paper.conflicts[0]
    assert (first.learnt if exercise.settings.learns else {str(first.level)}) in bank
    if paper.result:
        assert bank[-2:] == [{str(len(paper.conflicts))}, {paper.result}]
        assert f"The answer is {paper.result}, after {len(paper.conflicts)} conflict" in solutions
        assert paper.result == "UNSAT" or named(formula, key["model"]) == set(paper.trail)
        with Cadical195(bootstrap_with=formula.clauses) as oracle:
            assert oracle.solve() == (paper.result == "SAT")
    if not exercise.settings.partial:
        assert "Δ" not in words(files["sheet.html"]) + solutions
        jumps = [str(one.target) for one in paper.conflicts if hasattr(one, "target")]
        assert re.findall(r"Jump back to L(\d+)", solutions) == jumps
        return paper
    assert set(map(tuple, key["edges"])) == set(paper.order.edges)
    assert key["candidates"] == paper.candidates and levels(paper.candidates) in bank
    assert f"That leaves {listed(paper.candidates)}." in solutions
    if exercise.with_watches:
        assert key["candidates_without_true_watches"] == paper.candidates_by_reasons
        assert bank[-1] == levels(paper.candidates_by_reasons)
        return paper
    assert (key["pick"], key["cdcl_undos"]) == (paper.pick, paper.cdcl_undos)
    assert bank[-2:] == [levels([paper.pick]), {str(paper.cdcl_undos)}]
    for x in paper.candidates:
        deleted = listed(level for level in paper.levels if level in paper.deleted[x])
        assert f"L{x} {deleted} {paper.undos[x]} {paper.new_edges[x]}" in solutions
    return paper


@pytest.mark.parametrize("number", [*range(1, 7), generator.MAX_NUMBER])
@pytest.mark.parametrize("topic", generator.TOPICS)
@pytest.mark.slow(but=["cdcl-1"])
def test_a_numbered_sheet_can_be_solved_from_what_it_prints(topic, number):
    exercise = generator.numbered(number, topic)
    paper = solved_on_paper(exercise)
    assert paper.taken is None and len(exercise.formula) <= 14
    if topic == "cdcl":
        assert len(paper.conflicts) in (2, 3) and paper.result
    elif topic == "true-watch":
        assert paper.true_watch_edges and paper.candidates != paper.candidates_by_reasons
    else:
        assert len(set(paper.undos.values())) > 1 and paper.not_maximal
        assert paper.cdcl_undos != paper.undos[paper.pick]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("strategy", ["dpll", "to", "to-phase", "po", "po-most-undos", "po-lean"])
@pytest.mark.slow(but=["dpll-0"])
def test_a_sheet_on_any_run_can_be_solved_from_what_it_prints(strategy, seed):
    settings = {
        "preset": ("textbook", "glucose")[seed // 3],
        "learning": list(LEARNING_SCHEMES)[seed % 3],
        "decisions": (-3, 5)[: seed % 3],
    }
    exercise = own(random_formula(seed, 14, 70), strategy=strategy, **settings)
    assert exercise.settings == Settings(strategy, **settings)
    solved_on_paper(exercise)


@pytest.mark.parametrize("strategy", ["po", "to"])
def test_a_learnt_clause_of_one_literal_leads_to_level_0(strategy):
    paper = solved_on_paper(own(example("unit-learnt"), strategy=strategy))
    assert paper.conflicts[0].target == 0


def test_a_sheet_follows_the_moves_made_by_hand():
    run = Run(example("pigeonhole"), Settings("to"))
    finish(run.decide(-4))
    paper = solved_on_paper(finish(exercise_on(run.scenario)))
    assert named(run.formula, [-4]) == {paper.conflicts[0].trail[0]}


@pytest.mark.parametrize("strategy", ["po", "to"])
def test_a_sheet_follows_the_unit_clause_that_was_picked(strategy):
    run = Run(Formula([[-1, 2], [-2, 3], [-2, -3], [-1, -3]]), Settings(strategy))
    finish(run.jump(2))
    finish(run.propagate(2))
    assert solved_on_paper(finish(exercise_on(run.scenario))).conflicts[0].learnt == {"¬2"}
    assert solved_on_paper(own(run.formula, strategy=strategy)).conflicts[0].learnt == {"¬1"}


def test_a_sheet_prints_no_clause_that_it_asks_for():
    for strategy in ("po", "to"):
        files = files_of(own(example("choice-matters"), strategy=strategy))
        paper = OnPaper(files["sheet.html"])
        assert len(json.loads(files["key.json"])) == files["sheet.html"].count("<section") == 1
        printed = re.findall(r"<td>c\d+: (.*?)</td>", files["sheet.html"])
        asked = [conflict.learnt for conflict in paper.conflicts if hasattr(conflict, "learnt")]
        assert asked and not any(set(clause.split(" ∨ ")) in asked for clause in printed)


@pytest.mark.parametrize("topic", ["cdcl", "true-watch"])
def test_the_new_topics_vary_in_shape_and_sign(topic):
    exercises = [generator.numbered(number, topic) for number in range(1, 9)]
    assert len({(e.formula.variables, len(e.formula)) for e in exercises}) > 4
    assert len({tuple(x > 0 for x in e.first.decisions) for e in exercises}) > 4
    assert topic != "cdcl" or {e.answer.result for e in exercises} == {"SAT", "UNSAT"}


@pytest.mark.parametrize(
    ("topic", "count", "digest"),
    [
        ("candidates", 20, "c69f287f905f"),
        ("cdcl", 8, "5da1d016fbcb"),
        ("true-watch", 8, "2fe51b7223b4"),
    ],
)
def test_a_number_keeps_its_exercise(topic, count, digest):
    """Lecturers' links and printed sheets rely on it."""
    exercises = [generator.numbered(number, topic) for number in range(1, count + 1)]
    text = "".join(
        to_dimacs(e.formula) + ",".join(map(str, e.settings.decisions)) for e in exercises
    )
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize("number", range(1, 4))
@pytest.mark.parametrize("topic", generator.TOPICS)
def test_practice_wants_the_answers_of_a_student_with_paper(topic, number):
    exercise, lesson = generator.numbered(number, topic), practice.numbered(number, topic)
    paper = OnPaper(files_of(exercise)["sheet.html"])
    finish(page_setup.check_lesson(lesson))
    wanted = {}
    for index in lesson.scored_pages:
        question = finish(page_setup.set_up(lesson, index)).question
        assert len(question.options) > len(question.solution)
        wanted.setdefault(lesson.pages[index].ask.split()[0], []).append(set(question.solution))
    analysed = [conflict for conflict in paper.conflicts if hasattr(conflict, "learnt")]
    assert wanted["learnt"] == [conflict.learnt for conflict in analysed]
    if topic == "cdcl":
        assert wanted["target"] == [levels([conflict.target]) for conflict in analysed]
        assert wanted["outcome"] == [{paper.result}]
        return
    assert wanted["order"] == [{f"L{lower} → L{upper}" for lower, upper in paper.order.edges}]
    assert wanted["candidates"] == [levels(paper.candidates)]
    if topic == "true-watch":
        assert {"The watch moves"} in wanted["watch"]
        assert set().union(*wanted.get("edges", ())) <= levels(x for x, _ in paper.true_watch_edges)
    else:
        assert wanted["implied"] == [set(paper.reason)]
        assert wanted["pick"] == [levels([paper.pick])]
        assert wanted["deleted"][0] in map(levels, paper.deleted.values())
        assert wanted["backjump"] == [{str(paper.cdcl_undos)}]


def test_what_is_said_of_cdcl_is_what_cdcl_does():
    for exercise in map(generator.numbered, range(1, 9)):
        solver = Solver(exercise.formula, strategy="to", preset="textbook")
        while not solver.statistics.undone:
            solver.step()
        assert solver.statistics.undone == marking.record_of(exercise)["cdcl_undos"]


def written(folder, *flags):
    assert main(["exercises", f"--out={folder}", *flags]) == 0
    return {path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()}


def test_the_command_writes_its_files_and_repeats_them(tmp_path):
    first = written(tmp_path / "new/folder", "--count=2", "--seed=7")
    documents = {
        f"{name}.{kind}" for name in ("sheet", "solutions", "key") for kind in ("html", "tex")
    }
    assert set(first) == documents | {"key.json", "moodle.xml", "exercise-1.cnf", "exercise-2.cnf"}
    assert written(tmp_path / "again", "--count=2", "--seed=7") == first
    assert not set(written(tmp_path / "other", "--count=2").values()) & set(first.values())
    assert read_formula(tmp_path / "again/exercise-2.cnf") == generator.numbered(7002).formula
    assert "/learn?exercise=7002" in first["solutions.html"]
    assert "<svg" in first["solutions.html"] and "<svg" not in first["sheet.html"]


@pytest.mark.parametrize("topic", generator.TOPICS)
def test_each_student_has_a_sheet_whose_key_the_solver_confirms(topic, tmp_path):
    files = written(tmp_path, f"--topic={topic}", "--count=2", "--students=3")
    key = json.loads(files["key.json"])
    assert [(one["student"], one["exercise"]) for one in key][1:4] == [(1, 2), (2, 1), (2, 2)]
    assert len({files[one["file"]] for one in key}) == len(read_bank(files["moodle.xml"])) == 6
    headings = re.findall("<h2>(.*?)</h2>", files["sheet-2.html"])
    assert headings == ["Sheet 2, exercise 1", "Sheet 2, exercise 2"]
    pages = [files[f"{name}.html"].count("<section") for name in ("sheet", "solutions", "key")]
    assert pages == [6, 6, 1]
    for one in key:
        trace, decide = tmp_path / "trace", ",".join(map(str, one["decisions"]))
        flags = f"--strategy={one['strategy']}", f"--decide={decide}", f"--trace={trace}"
        main(["solve", str(tmp_path / one["file"]), "--preset=textbook", *flags])
        events = {e["event"]: e for e in map(json.loads, trace.read_text().splitlines()[::-1])}
        assert events["analyze"]["literals"] == one["learnt"]
        assert [c["level"] for c in events["choose"]["candidates"]] == one["candidates"]


@pytest.mark.parametrize("topic", generator.TOPICS)
def test_the_key_of_sixty_exercises_is_one_page(topic):
    exercises = {str(place): generator.numbered(1 + place % 8, topic) for place in range(60)}
    assert len(pages_of(Section("Key", [marking.table_of(exercises, "Sheet")]))) == 1


@pytest.mark.parametrize(
    ("flag", "reason"),
    [
        *((flag, flag.partition("=")[0]) for flag in ("--count=0", "--count=1001", "--seed=-1")),
        ("--out={file}", "--out"),
        ("--topic=dpll", "true-watch"),
        ("--students=251", "are 1,004, and the limit is 1,000"),
    ],
)
def test_the_command_refuses_clearly(flag, reason, tmp_path, capsys):
    (tmp_path / "file").touch()
    assert (
        main(["exercises", f"--out={tmp_path / 'new'}", flag.format(file=tmp_path / "file")]) == 1
    )
    assert reason in capsys.readouterr().err and not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        (Formula([[1, 2]]), "without a conflict"),
        (Formula([[1], [-1]]), "without a conflict"),
        (Formula([[1, 51]]), "51 variables"),
    ],
)
def test_a_formula_that_makes_no_sheet_is_told_why(formula, reason):
    with pytest.raises(PocdclError, match=reason):
        own(formula)


@pytest.mark.parametrize("name", ["dense", "pigeonhole"])
@pytest.mark.parametrize(
    ("settings", "ask"),
    [
        (Settings("to"), "target"),
        (Settings("dpll"), "flip"),
        (Settings("po-random", "glucose", learning="last-uip"), "candidates"),
    ],
)
def test_practice_on_any_formula_goes_round_its_conflicts(name, settings, ask):
    scenario, seen = Scenario(example(name), settings), [0]
    while (number := finish(practice.conflict_after(scenario, seen[-1]))) > seen[-1]:
        seen.append(number)
        if len(seen) < 4:
            lesson = finish(practice.at_conflict(scenario, number))
            finish(page_setup.check_lesson(lesson))
            last = finish(page_setup.set_up(lesson, len(lesson.pages) - 1))
            assert last.subject.snapshot.counters.conflicts == number
            assert ask in [page.ask for page in lesson.pages]
    assert number == seen[1]


def test_names_stay_text():
    exercise = own(with_awkward_names())
    files = files_of(exercise, "<i>")
    for name in ("sheet", "solutions"):
        html, latex = files[f"{name}.html"], files[f"{name}.tex"]
        assert not re.search("<u>|<img|<i>", html) and "<u>a</u>" in words(html)
        assert latex.isascii() and r"\input" not in latex
    [[implied, *_]] = read_bank(files["moodle.xml"])
    assert implied == named(exercise.formula, exercise.first.implied)
    assert "&lt;u&gt;" not in files["moodle.xml"]
    assert escaped("Δx′ é 変") == r"$\Delta$x$'$ \'{e} \codepoint{59}{09}"


def hard_to_print():
    """Each topic, awkward names, and the largest formulas with the widest names."""
    exercises = [generator.numbered(4, topic) for topic in generator.TOPICS]
    wide = random_formula(2, 28, 120, "MODULE_{}_WORKS_NOW")
    exercises += [own(with_awkward_names()), own(wide), own(wide, strategy="to")]
    entries = [
        homework.AssignedExercise(exercise, place) for place, exercise in enumerate(exercises, 1)
    ]
    return finish(homework.files(entries, " ".join(NAMES)))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs LaTeX with TikZ")
def test_the_latex_compiles_and_no_page_spills_over(tmp_path):
    files = hard_to_print()
    for name in ("sheet.tex", "solutions.tex", "key.tex"):
        (tmp_path / name).write_text(files[name], encoding="ascii")
        command = ["pdflatex", "-halt-on-error", "-no-shell-escape", name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, input="")
        assert done.returncode == 0, done.stdout[-2000:]
        assert f"({files[name].count('clearpage') + 1} page" in done.stdout
        assert r"Overfull \vbox" not in done.stdout
