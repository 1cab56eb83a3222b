import random
from dataclasses import replace
from pathlib import Path

import pytest
from pysat.solvers import Cadical195

from pocdcl import Formula, PocdclError, Solver
from pocdcl.debugger.moment import without_edge
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import Ref, plain
from pocdcl.jobs import finish
from pocdcl.teaching.comparing.comparison import Comparison
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import bundled, parse_lesson
from pocdcl.teaching.lessons.prose import TERM, emphasised
from pocdcl.teaching.questions import choice_questions
from tests.debugger.helpers import conflicts
from tests.formulas import example

FIXTURES = Path(__file__).parents[1] / "fixtures"
FIXTURE = (FIXTURES / "lesson-v1.toml").read_text(encoding="utf-8")
FIXTURE_2 = (FIXTURES / "lesson-v2.toml").read_text(encoding="utf-8")

# For each page: its answer, and what the run says once that is shown. The texts rely on these.
PAGES = {
    "propagation": [
        ("", "nothing assigned yet"),
        ("b", "c1 (¬a ∨ b) is unit, so b is implied at L1"),
        ("The watch moves", "c2 (¬a ∨ ¬c ∨ d): its watch ¬a is false, so the watch moves to d"),
        ("A literal is implied", "c2 (¬a ∨ ¬c ∨ d) is unit"),
        ("", "d is implied at L1"),
    ],
    "dpll": [
        ("d", "try ¬d"),
        ("c", "try ¬c"),
        ("", "after 8 conflicts"),
        ("L2 L3 L4", "Learn c6 (¬a ∨ ¬d). It is unit, so ¬d is implied at L1"),
        ("", "after 2 conflicts"),
    ],
    "analysis": [
        ("e", "c6 (¬g ∨ ¬h) is false, so the solver learns γ = ¬e ∨ ¬a. It must backjump to L1"),
        ("", "γ = ¬e ∨ ¬a"),
        ("L2 L3", "Backjump to L1"),
        ("¬p ¬b ¬r", "γ = ¬r ∨ ¬p ∨ ¬b"),
    ],
    "backjump": [
        ("L2 L3 L4 L5", "undoes 8 literals"),
        ("", "SAT"),
        ("PO-CDCL, newest", "SAT"),
    ],
    "reason-edges": [
        ("L2", "Δ gains L2 < L3"),
        ("L4", "Δ gains L4 < L5"),
        ("L1 L3", "Δ gains L1 < L8 and L3 < L8"),
    ],
    "true-watch": [
        ("The watch stays", "the watch ¬b is false, but stays because a is true at L1"),
        ("", "go back to the only candidate, L1"),
        ("L2", "the watch ¬d is false, but stays because b is true at L2"),
    ],
    "candidates": [
        ("L3 L4 L6", "three candidates"),
        ("L5 L8", "It keeps L7, with 2 literals that CDCL's backjump to L6"),
        ("L1 L3 L6", "¬h is implied at L4"),
        ("", "¬h is implied at L4"),
        ("L0", "Backtrack to L0: L1, L2 and L3 are deleted"),
        ("", "three candidates"),
    ],
    "heuristics": [
        ("L4", "three candidates"),
        ("L2", "two candidates"),
        ("PO-CDCL, most new edges", "after 2 conflicts"),
        ("", "three candidates"),
    ],
    "limits": [
        ("¬y3", "Decide ¬y3"),
        ("CDCL, phase saving", "SAT"),
        ("Neither", "UNSAT"),
        ("CDCL", "after 9 conflicts"),
        ("", "nothing assigned yet"),
        ("L5 L7 L8", "Lean keeps only the later levels that γ needs: L6"),
    ],
}


def played(lesson):
    for index in range(len(lesson.pages)):
        prepared = finish(page_setup.set_up(lesson, index))
        after = finish(page_setup.reveal(lesson, index, prepared.subject))
        subject = prepared.subject
        now = subject.snapshots[1] if isinstance(subject, Comparison) else subject.snapshot
        solution = " ".join(prepared.question.solution) if prepared.question else ""
        yield solution, plain(narrate(now)), plain(prepared.text), plain(after)


def test_a_tenth_lesson_comes_after_the_ninth(tmp_path, monkeypatch):
    (tmp_path / "lessons").mkdir()
    for name in ("10-tenth", "1-first", "9-ninth"):
        (tmp_path / "lessons" / f"{name}.toml").write_text(FIXTURE, encoding="utf-8")
    monkeypatch.setattr("pocdcl.debugger.files.examples.FOLDER", tmp_path)
    assert list(bundled.__wrapped__()) == ["first", "ninth", "tenth"]


@pytest.mark.parametrize("name", bundled())
def test_each_page_shows_what_its_text_says(name):
    for (solution, said, *_), expected in zip(played(bundled()[name]), PAGES[name], strict=True):
        assert solution == expected[0]
        assert expected[1] in said


@pytest.mark.parametrize(
    ("name", "page", "expected"),
    [
        ("true-watch", 1, {"e2-3": "Then t has no value, so c2 (t ∨ ¬c) is unit."}),
        ("candidates", 5, {"e2-3": "p has no value, but q stays", "e1-8": "other edges imply it"}),
    ],
)
def test_the_edges_that_a_page_names_can_be_selected_and_thought_away(name, page, expected):
    prepared = finish(page_setup.set_up(bundled()[name], page))
    now = prepared.subject.snapshot
    assert {x.key for x in prepared.text if isinstance(x, Ref) and " < " in x.text} == set(expected)
    for key, words in expected.items():
        missing = without_edge.asked_for(now, f"{key}-without")
        said = without_edge.explain_backtrack(now, missing) + without_edge.explain_harm(
            now, missing
        )
        assert words in plain(said)


def test_the_comparisons_are_asked_where_their_texts_say():
    def sides(name, page):
        return finish(page_setup.set_up(bundled()[name], page)).subject.snapshots

    assert [now.saved_levels for now in sides("backjump", 2)] == [[], [2, 3, 4]]
    assert [plain(narrate(now))[:10] for now in sides("limits", 1)] == ["Decide y3.", "Decide ¬y3"]
    assert [(now.counters.conflicts, now.value(2)) for now in sides("limits", 3)] == [
        (1, 0),
        (1, 1),
    ]


@pytest.mark.parametrize("name", bundled())
def test_each_question_is_a_real_one_and_each_mistake_has_its_reason(name):
    lesson = bundled()[name]
    assert lesson.summary and lesson.scored_pages
    for index, page in enumerate(lesson.pages):
        assert page.show is not None
        if question := finish(page_setup.set_up(lesson, index)).question:
            assert 0 < len(question.solution) < len(question.options)
            assert question.first_mistake(question.solution) is None
            for option in question.options:
                assert question.first_mistake({*question.solution} ^ {option.label}) == option
                assert plain(option.reason).endswith(".")


@pytest.mark.parametrize("strategy", ["po", "po-most-undos", "po-least-deps"])
def test_the_answers_agree_with_the_next_step(strategy):
    for run in conflicts(range(8), strategy):
        now = run.snapshot
        choose, backtrack = finish(run.peek("steps")).events
        for question, levels in [
            (choice_questions.candidates(now), [c["level"] for c in choose["candidates"]]),
            (choice_questions.pick(now, strategy), [choose["level"]]),
            (choice_questions.deleted(now, choose["level"]), backtrack["deleted"]),
        ]:
            offered = {option.label for option in question.options}
            assert set(question.solution) == offered & {f"L{level}" for level in levels} != set()


def test_facts_that_the_texts_state_in_words():
    with Cadical195(bootstrap_with=example("cdcl-wins").clauses) as oracle:
        assert oracle.solve() and not oracle.solve([2])  # No model has b true.

    def count(strategy, more):
        """On the formula of the lesson on DPLL, with more variables like b."""
        d, e = 4 + more, 5 + more
        clauses = [[1, 2, 3], *([-1, x, y] for x in (-d, d) for y in (e, -e))]
        solver = Solver(Formula(clauses), strategy=strategy, preset="textbook")
        solver.solve()
        return solver.statistics.conflicts

    assert [count("dpll", more) for more in (0, 1, 3)] == [8, 16, 64]
    assert count("to", 10) == 2


def test_a_unit_clause_whose_watch_moves_is_explained():
    page = "example = 'propagation'\ndo = ['step 2']\nask = 'watch'\ntext = ''"
    lesson = parse_lesson(f"version=1\ntitle=''\n[[page]]\n{page}".encode())
    mistake = finish(page_setup.set_up(lesson, 0)).question.first_mistake(["A literal is implied"])
    assert plain(mistake.reason).startswith("The clause is unit, but")


def test_version_2_opens_whole():
    lesson = parse_lesson(FIXTURE_2.encode())
    assert lesson.summary == ("Only **maximal** levels are candidates.",)
    assert [(page.show, page.reveal) for page in lesson.pages] == [
        (("implications",), ("levels",)),
        (("step", "levels", "trail"), ("candidates",)),
        (None, ()),
    ]
    assert lesson.scored_pages == [0, 1]
    assert [page[0] for page in played(lesson)] == ["¬1 ¬3 ¬4 ¬6 ¬8", "4", "L4"]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("scored = false", 'scored = "no"', "Page 3 .* true or false"),
        ('show = ["implications"]', "", "Page 1 .* `show`, which is missing"),
        ('["Only **maximal** levels are candidates."]', "3", "`summary` must be a list"),
        ("version = 2", "version = 1", "`version = 2`"),
    ],
)
def test_a_fault_in_version_2_is_refused(old, new, reason):
    with pytest.raises(PocdclError, match=reason):
        parse_lesson(FIXTURE_2.replace(old, new, 1).encode())


@pytest.mark.parametrize("move", ["decide -7", "decide ¬ 7", "decide g=0"])
def test_a_number_means_the_variable_even_if_it_has_a_name(move):
    page = f"example = 'propagation'\ndo = ['{move}']\ntext = ''"
    [(_, said, _, _)] = played(parse_lesson(f"version=1\ntitle=''\n[[page]]\n{page}".encode()))
    assert said.startswith("Decide ¬g")


def test_names_as_decisions_and_braces_as_text():
    page = "example = 'propagation'\ndo = ['decide ¬g']\ntext = '{a, b} at {level}'"
    [(_, said, text, _)] = played(parse_lesson(f"version=1\ntitle=''\n[[page]]\n{page}".encode()))
    assert (said[:9], text) == ("Decide ¬g", "{a, b} at L1")


def one_page(page, version):
    return parse_lesson(f"version = {version}\ntitle = ''\n[[page]]\n{page}".encode())


@pytest.mark.parametrize("version", [3, 4])
def test_versions_3_and_4_open_whole(version):
    lesson = parse_lesson((FIXTURES / f"lesson-v{version}.toml").read_bytes())
    finish(page_setup.check_lesson(lesson))
    (solution, _, text, after), _ = played(lesson)
    assert text.endswith("The set {a} is no placeholder, nor is {{a, b}, {c, d}}.")
    assert (solution, after) == ("L1 L3 L4", "{undone} is now 6.")
    assert Ref(TERM, "(¬i ∨ ¬a ∨ ¬e ∨ ¬f) at L6") in finish(page_setup.set_up(lesson, 0)).text
    assert plain(emphasised(lesson.summary[0], lesson.is_lenient)).endswith("such as {a}.")


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_lesson_keeps_its_braces(version):
    text = "{{a, b}} {{undone}} **{a}** **{undone}**"
    [(_, _, said, _)] = played(one_page(f"example = 'dense'\ntext = '{text}'", version))
    assert said == "{{a, b}} {0} {a} 0"


@pytest.mark.parametrize(
    ("page", "reason"),
    [
        ("do = ['step 0']", "'step 0' must count from 1"),
        ("then = ['back -2']", "must count from 1"),
        ("do = ['check 0']", "must count from 1"),
        ("do = ['conflict 0']", "must count from 1"),
        ("against = 'to'\ndo = ['step 0']", "must count from 1"),
        ("do = ['end']\nask = 'forced'", "'forced' has no options here"),
        ("against = 'po'", "compares po with itself"),
        ("strategy = 'to'\nagainst = 'to'", "compares to with itself"),
        ("after = '**{a}**'", "unknown placeholder 'a'.* double them"),
    ],
)
def test_version_3_refuses_a_slip_with_which_older_lessons_open(page, reason):
    page = f"example = 'propagation'\ntext = ''\n{page}"
    for version in (1, 2):
        finish(page_setup.check_lesson(one_page(page, version)))
    with pytest.raises(PocdclError, match=f"Page 1 .*{reason}"):
        finish(page_setup.check_lesson(one_page(page, 3)))


@pytest.mark.parametrize(
    ("page", "reason"),
    [
        ("do = ['conflict 9']", "'conflict 9' cannot be made: the run has only 1 conflict"),
        ("then = ['conflict', 'choose 1', 'conflict']", "'conflict' cannot be made: the run ends"),
        ("strategy = 'dpll'\ndo = ['choice']", "'choice' cannot be made"),
        ("do = ['end', 'decision']", "'decision' cannot be made"),
        ("do = ['step 900']", "ends before that"),
        ("do = ['check 900']", "ends before that"),
        ("do = ['step 2', 'back 3']", "only at step 2"),
        ("against = 'to'\ndo = ['step 9']", "both runs end"),
        ("against = 'po-least-deps'\ndo = ['difference']", "never differ"),
    ],
)
def test_version_4_refuses_a_move_that_falls_short(page, reason):
    page = f"formula = '(¬a ∨ ¬b ∨ c) ∧ (¬a ∨ ¬b ∨ ¬c)'\ntext = ''\n{page}"
    [warning] = finish(page_setup.check_lesson(one_page(page, 3)))
    assert reason in warning
    with pytest.raises(PocdclError, match=f"Page 1 .*{reason}"):
        finish(page_setup.check_lesson(one_page(page, 4)))


@pytest.mark.parametrize("name", bundled())
def test_no_move_of_a_bundled_lesson_falls_short(name):
    finish(page_setup.check_lesson(replace(bundled()[name], version=4)))


def test_a_check_makes_each_move_once():
    pages = "example = 'pigeonhole'\n" + "[[page]]\n".join(["text = ''\nthen = ['step']\n"] * 50)
    assert list(page_setup.check_lesson(one_page(pages, 3))).count("step") == 50


def test_version_1_opens_whole():
    first, second, third = played(parse_lesson(FIXTURE.encode()))
    assert first[0] == "L1 L2"
    assert first[2].startswith("The solver has learnt (¬c ∨ ¬a ∨ ¬b). Its maximal levels")
    assert first[3] == "Going back to L1 undoes 2 literals and saves 1."
    assert second[2] == "The learnt clause is now c3 (¬a ∨ ¬b ∨ ¬c)."
    assert third[0] == "PO-CDCL, newest"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_lesson_saved_on_windows(encoding):
    data = FIXTURE.replace("\n", "\r\n").encode(encoding)
    assert parse_lesson(data).pages == parse_lesson(FIXTURE.encode()).pages


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("version = 1", "version = 5", "newer pocdcl"),
        ('title = "My', "title = My", "line 2"),
        ("ask =", "asks =", "Page 1 .* unknown key"),
        ('"choose 1"', '"choose 3"', "Page 1 .* candidates are 1, 2"),
        ('"candidates"', '"watch"', "Page 1 .* needs a clause check"),
        ("{c3}", "{c3.__class__}", "Page 2 .* unknown placeholder"),
        ('"components"', '"../pyproject"', "Page 3 .* no example"),
        ('"po"', '"os:getcwd"', "Page 3 .* unknown strategy"),
        ('view = "clauses"', 'show = ["clauses"]', "Page 2 .* needs `version = 2`"),
        ("My lesson", "x" * 200_000, "limit"),
    ],
    ids=lambda value: value[:12],
)
def test_a_fault_is_refused_with_its_place(old, new, reason):
    with pytest.raises(PocdclError, match=reason):
        finish(page_setup.check_lesson(parse_lesson(FIXTURE.replace(old, new, 1).encode())))


def test_any_moves_and_questions_give_a_lesson_or_our_own_error():
    rng, accepted = random.Random(0), 0
    moves = ["step", "step 7", "check 3", "back 2", "back -4", "decision", "conflict", "choice"]
    moves += ["end", "decide -2", "decide 0", "choose 2", "choose 0", ""]
    moves += ["conflict 2", "back"]
    asks = ["forced", "watch", "edges", "decision", "uip", "candidates", "pick po", "deleted 1"]
    asks += ["implied", "order", "flip", "learnt", "backjump", "pick po-most-deps"]
    for _ in range(300):
        name, do = rng.choice(["unit-learnt", "pigeonhole", "first-uip"]), rng.choices(moves, k=2)
        page = f"example = '{name}'\ndo = {do}\nask = '{rng.choice(asks)}'\ntext = '{{level}}'"
        page += f"\nstrategy = '{rng.choice(['po', 'po', 'to', 'dpll'])}'"
        page += f"\npreset = '{rng.choice(['textbook', 'glucose'])}'"
        try:
            finish(
                page_setup.check_lesson(
                    parse_lesson(f"version=1\ntitle=''\n[[page]]\n{page}".encode())
                )
            )
            accepted += 1
        except PocdclError as error:
            assert str(error).startswith("Page 1 of the lesson")
    assert 20 < accepted < 280
