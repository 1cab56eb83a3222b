"""From the editor's fields to a run, and back."""

import random
from dataclasses import replace

import pytest

from pocdcl.debugger.files import draft, examples, new_runs, saved_run
from pocdcl.debugger.files.draft import Draft, draft_of
from pocdcl.debugger.moment.notation import clause_text, plain
from pocdcl.debugger.time_travel.run import Run, Source
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula
from pocdcl.formula.typed_literals import write_literals
from pocdcl.jobs import finish
from tests.debugger.helpers import moments
from tests.formulas import AWKWARD_NAMES, random_3sat

FIRST = new_runs.of_example(examples.FIRST, Settings())
# No clause is ever unit, so each variable is decided.
LOOSE = "(x10 ∨ ¬x10 ∨ x2) ∧ (x7 ∨ ¬x7 ∨ x1 ∨ x3)"


def loaded(fields, run=FIRST):
    return draft.load(fields, draft.read(fields, run))


def decisions(run):
    events = (now.event("decide") for now in moments(run))
    return write_literals(run.formula, [event["literal"] for event in events if event])


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (Draft(LOOSE), "x1, x2, x3, x7, x10"),
        (Draft(LOOSE, "¬x1, x3, x7=1"), "¬x1, x3, x7, x2, x10"),
        (Draft(LOOSE, "7", first="false"), "x7, ¬x1, ¬x2, ¬x3, ¬x10"),
        (Draft(LOOSE, rest="numbers"), "x10, x2, x7, x1, x3"),
        (Draft(LOOSE, "-2", "given", "x7 x3"), "¬x2, x7, x3, x1, x10"),
    ],
)
def test_the_list_comes_first_and_then_the_rule(fields, expected):
    run = loaded(fields)
    reopened = finish(saved_run.from_link(saved_run.to_link(run)))
    assert replace(draft_of(reopened), rest=fields.rest) == fields
    assert loaded(draft_of(reopened), reopened).settings == run.settings
    assert decisions(reopened) == expected


def test_an_upload_is_decided_in_order_of_names_and_keeps_its_text():
    last = Settings("to", decisions=(3,), first_value=False)
    run = new_runs.of_file(LOOSE.encode("utf-16"), "mine.txt", last)
    assert (draft_of(run), run.settings.strategy) == (Draft(LOOSE), "to")
    assert decisions(run) == "x1, x2, x3, x7, x10"


@pytest.mark.parametrize("name", examples.catalog())
def test_an_example_is_shown_as_on_the_page_and_keeps_its_order_through_an_edit(name):
    run = new_runs.of_example(name, Settings())
    fields = draft_of(run)
    assert not draft.read(fields, run).remarks
    if run.formula.names:
        lines = [line for line in fields.formula.splitlines() if not line.startswith("#")]
        assert lines == [plain(clause_text(run.formula, each, 99)) for each in run.formula.clauses]
    else:
        assert fields == Draft(examples.example(name).text)
    same = loaded(fields, run)
    assert (same.formula, same.settings, same.title) == (run.formula, Settings(), name)
    names = run.formula.names
    added = f"({names[1]} ∨ {names[2]})\n" if names else "1 2 0\n"
    longer = loaded(replace(fields, formula=fields.formula + added), run)
    for again in (longer, loaded(draft_of(longer), longer)):
        assert (again.settings, again.title) == (Settings(), f"{name} (edited)")
        assert again.formula.clauses == [*run.formula.clauses, [1, 2]]
    other = loaded(Draft(LOOSE), run)
    assert (decisions(other), other.title) == ("x1, x2, x3, x7, x10", "Your formula")


@pytest.mark.parametrize(
    ("fields", "remark"),
    [
        (Draft("a | b\nb | | c"), ("error", "formula", "line 2", 2, 5)),
        (Draft("(a | b)\n(b | c) ^ d"), ("note", "formula", "'^'", 2)),
        (Draft("a | b", "a, 7"), ("error", "decisions", "'7' is no variable")),
        (Draft("a | b", "a, z"), ("note", "decisions", "z is in no clause")),
        (Draft("a | b", "", "given", "b, b"), ("error", "order", "b twice")),
        (Draft("a | b", "", "given", "-b"), ("error", "order", "takes variables")),
        (Draft("(a | b) & (c | d)", "-a, b"), ("note", "decisions", "c1 has implied it")),
        (Draft("(a | b) & (c | d)", "-a, -b"), ("note", "decisions", "c1 has implied b")),
        (Draft("a | b | c", "a, -a"), ("note", "decisions", "a has been decided already")),
        (Draft("a | b", "-a, -b"), ("note", "decisions", "ends with SAT before it can decide ¬b")),
    ],
)
def test_remarks_have_their_place(fields, remark):
    kind, field, words, *place = remark
    [found] = draft.read(fields, FIRST).remarks
    assert (found.kind, found.field, *found[3 : 3 + len(place)]) == (kind, field, *place)
    assert words in found.text
    assert (loaded(fields) is None) == (kind == "error")


@pytest.mark.parametrize("seed", range(8))
def test_each_listed_decision_is_made_or_remarked_on(seed):
    rng, run = random.Random(seed), Run(random_3sat(seed, 9), Settings())
    listed = [rng.choice((variable, -variable)) for variable in rng.sample(range(1, 10), 5)]
    fields = replace(draft_of(run), decisions=" ".join(map(str, listed)))
    texts = [remark.text for remark in draft.read(fields, run).remarks]
    unmade = [text.split()[0] for text in texts if "cannot be decided" in text]
    for text in texts:
        if "before it can decide" in text:
            unmade += text.removesuffix(".").partition("decide ")[2].split(", ")
    expected = [
        word for word in write_literals(run.formula, listed).split(", ") if word not in unmade
    ]
    assert decisions(loaded(fields, run)).split(", ")[: len(expected)] == expected


def test_a_conversion_keeps_the_text_as_it_was_written():
    fields = Draft("(a ∧ b) ∨ c")
    assert draft.read(fields, FIRST).can_convert and loaded(fields) is None
    run = loaded(replace(fields, to_cnf=True))
    assert sorted(map(sorted, run.formula.clauses)) == [[1, 3], [2, 3]]
    assert draft_of(finish(saved_run.from_json(saved_run.to_json(run)))) == Draft(
        fields.formula, to_cnf=True
    )


def test_a_conversions_helpers_are_decided_last():
    fields = Draft(" ∨ ".join(f"(x{n} ∧ y{n})" for n in range(12, 0, -1)), to_cnf=True)
    run = loaded(fields)
    names = [run.formula.names[variable] for variable in run.settings.order]
    assert names[:24] == [f"{stem}{n}" for stem in "xy" for n in range(1, 13)] and names[24:]
    assert draft_of(run) == fields


def test_a_formula_too_large_to_edit_still_takes_decisions(monkeypatch):
    monkeypatch.setattr(draft, "MAX_EDITABLE", 50)
    assert draft_of(FIRST) == Draft()
    run = loaded(Draft(decisions="-c"))
    assert (run.formula, run.settings.decisions) == (FIRST.formula, (-3,))


def test_a_run_whose_text_was_once_read_differently_keeps_its_clauses_and_says_so():
    text = "[[neg(a), b], [a]]"
    misread = Formula([[-1], [2], [1]], names={1: "a", 2: "b"})
    saved = saved_run.to_json(Run(misread, Settings(), "Old", Source(text)))
    run = finish(saved_run.from_json(saved))
    assert run.formula == misread
    reading = draft.read(draft_of(run), run)
    assert reading.remarks[-1].text == draft.READ_ANEW
    run = draft.load(draft_of(run), reading)
    assert run.formula.clauses == [[-1, 2], [1]]
    assert draft.READ_ANEW not in [each.text for each in draft.read(draft_of(run), run).remarks]


@pytest.mark.parametrize("seed", range(60))
def test_any_named_formula_loaded_unchanged_gives_the_same_run(seed):
    rng = random.Random(seed)
    pool = [*"abcvxT", "x1", "x10", "FR.g", "p2h3", "ab", "not_a", "ω"]
    pool += [*AWKWARD_NAMES, "or", "7", "a'"] if seed % 4 == 0 else []
    names = dict(enumerate(rng.sample(pool, rng.randint(3, 9)), 1))
    literals = [*names, *(-variable for variable in names)]
    clauses = [rng.choices(literals, k=rng.randint(1, 4)) for _ in range(rng.randint(1, 12))]
    settings = Settings(
        preset=rng.choice(["textbook", "glucose"]),
        decisions=tuple(rng.sample(list(names), rng.randint(0, 2))),
        order=tuple(rng.sample(list(names), len(names))) if seed % 3 == 0 else (),
    )
    run = again = Run(Formula(clauses, variables=len(names), names=names), settings, "mine")
    assert seed % 4 == 0 or "p cnf" not in draft_of(run).formula
    for _ in range(2):  # The second time, the run has the text as its source.
        again = loaded(draft_of(again), finish(saved_run.from_json(saved_run.to_json(again))))
        assert (again.formula, again.settings, again.title) == (run.formula, settings, "mine")


def test_an_edit_drops_a_variable_with_its_last_clause_and_numbers_a_new_one_last():
    run = new_runs.of_example("wasted-backjump", Settings())
    fields = draft_of(run)
    edited = loaded(replace(fields, formula=fields.formula.replace("¬c ∨ y", "¬c ∨ aa")), run)
    assert list(edited.formula.names.values()) == [*"abcdexzf", "aa"]
