import base64
import json
import random
import zlib
from pathlib import Path

import pytest

from pocdcl import PocdclError
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.files.draft import draft_of
from pocdcl.debugger.time_travel.run import Run, Source
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.formulas import random_3sat

FIXTURES = Path(__file__).parents[1] / "fixtures"
TEXTBOOK = (FIXTURES / "run-v1.json").read_text(encoding="utf-8")
PICKED = (FIXTURES / "run-v3.json").read_text(encoding="utf-8")
MARKED = (FIXTURES / "run-v4-marks.json").read_text(encoding="utf-8")
TYPED = (FIXTURES / "run-v2.json").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "opened",
    [
        lambda: saved_run.from_json(TEXTBOOK),
        lambda: saved_run.from_link((FIXTURES / "link-v1.txt").read_text().strip()),
    ],
)
def test_version_1_opens_whole(opened):
    run = finish(opened())
    assert (run.title, run.formula.names[1], run.by_hand) == ("choice-matters", "a", False)
    assert [[act[1:] for act in branch.script] for branch in run.branches] == [
        [("choose", 2)],
        [("decide", -3), ("heuristic", "po-least-deps")],
    ]
    assert (run.branch.name, run.snapshot.position) == ("2", "2+1")
    assert run.breakpoints == [("literal", -5), ("candidates", 3)]
    again, old = json.loads(saved_run.to_json(run)), json.loads(TEXTBOOK)
    old["settings"] |= {"decisions": [], "order": [], "first_value": None, "learning": "first-uip"}
    assert again == old | {"version": 4, "source": vars(Source())}


@pytest.mark.parametrize(
    "opened",
    [
        lambda: saved_run.from_json(TYPED),
        lambda: saved_run.from_link((FIXTURES / "link-v2.txt").read_text().strip()),
    ],
)
def test_version_2_opens_with_its_text_and_decisions(opened):
    run = finish(opened())
    fields = draft_of(run)
    assert fields.formula.startswith("# From the blackboard\n(¬x10 ∨ ¬x2")
    assert (fields.decisions, fields.order, fields.first) == ("x10, x1=0, x3, 2", "x4", "false")
    old = json.loads(TYPED)
    old["settings"]["learning"] = "first-uip"
    assert json.loads(saved_run.to_json(run)) == old | {"version": 4}


@pytest.mark.parametrize(
    "opened",
    [
        lambda: saved_run.from_json(PICKED),
        lambda: saved_run.from_link((FIXTURES / "link-v3.txt").read_text().strip()),
    ],
)
def test_version_3_opens_with_its_labels_learning_and_unit_clauses(opened):
    run = finish(opened())
    assert (run.formula.labels[6], run.settings.learning) == ("ω6", "last-uip")
    assert [act[1:] for act in run.branch.script] == [("propagate", 2)]
    assert [run.formula.names[x] for x in run.snapshot.learnt] == ["x1", "x31", "x21"]
    assert draft_of(run).decisions == "x21=0@2, x31=0@3, x1=0@5"
    assert json.loads(saved_run.to_json(run)) == json.loads(PICKED) | {"version": 4}


@pytest.mark.parametrize("learning", ["last-uip", "decisions"])
def test_a_link_keeps_the_learning_scheme(learning):
    run = Run(random_3sat(1, 20, 5), Settings(learning=learning))
    finish(run.to_conflict(3))
    again = finish(saved_run.from_link(saved_run.to_link(run)))
    assert (again.settings, again.snapshot.learnt) == (run.settings, run.snapshot.learnt)


@pytest.mark.parametrize(
    "path", sorted(FIXTURES.glob("run-v1-glucose-*.json")), ids=lambda p: p.stem
)
def test_long_version_1_runs_still_replay(path, compiled):
    """If this fails, the search has changed, and every run that users saved would be refused."""
    totals = finish(saved_run.from_json(path.read_bytes())).snapshot.counters
    assert totals.conflicts == 12_000 and totals.restarts and totals.forgotten


def changed(**fields):
    return json.dumps(json.loads(TEXTBOOK) | fields)


def with_branch(**fields):
    branches = json.loads(TEXTBOOK)["branches"]
    return changed(branches=[branches[0] | fields, branches[1]])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (TEXTBOOK[:200], "not JSON"),
        ("[" * 100_000, "not JSON"),
        ('{"a": 1}', "not a saved pocdcl run"),
        (changed(version=5), "newer pocdcl"),
        (changed(formula="1 0"), "formula was changed"),
        (changed(branch="7"), "names of its branches"),
        (TEXTBOOK.replace('"po"', '"os:getcwd"'), "unknown strategy"),
        (
            TEXTBOOK.replace('"po"', '"po-most-undos"').replace("false}", "true}"),
            "no longer replays",
        ),
        (with_branch(interventions=[]), "no longer replays"),
        (with_branch(interventions=[[3, "choose", 2]]), "no longer replays"),
        (TEXTBOOK.replace('"po-least-deps"', '"po-lean"'), "intervention 2 has a wrong"),
        (TEXTBOOK.replace('"po"', '"to"'), "intervention 2 has a wrong"),
        (with_branch(reached=10**15), "limit"),
        (with_branch(interventions=[[1, "decide", 1]] * 100_001), "limit"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals_give_the_reason(text, reason):
    with pytest.raises(PocdclError, match=reason):
        finish(saved_run.from_json(text))


@pytest.mark.parametrize(
    "text", [TEXTBOOK, TYPED, MARKED], ids=["version 1", "version 2", "version 4"]
)
@pytest.mark.slow
def test_any_damage_gives_a_run_or_our_own_error(text):
    def places(value):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            if isinstance(value[key], dict | list):
                yield from places(value[key])

    rng, refused = random.Random(0), 0
    for _ in range(600):
        record = json.loads(text)
        owner, key = rng.choice(list(places(record)))
        owner[key] = rng.choice(
            [None, True, -1, 0, 2, 10**30, 1.5, "", "²", [], [[]], {}, [1, 2, 3]]
        )
        try:
            run = finish(saved_run.from_record(record))
            saved_run.to_json(run), draft_of(run)
        except PocdclError:
            refused += 1
    assert refused > 500


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        ("é", "damaged"),
        ("x" * 8001, "limit"),
        (base64.urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode(), "limit"),
        ((FIXTURES / "link-v1.txt").read_text()[:300], "cut short"),
    ],
    ids=lambda value: value[:12],
)
def test_bad_links(link, reason):
    with pytest.raises(PocdclError, match=reason):
        finish(saved_run.from_link(link))


def test_a_large_run_gets_no_link():
    assert saved_run.to_link(Run(random_3sat(0, 2000), Settings())) is None
