"""Slides of marks: what they show, and that LaTeX compiles them."""

import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest

from pocdcl.cli.main import main
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.latex import escaped
from pocdcl.engine.settings import Settings, strategy_names
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import finish
from pocdcl.teaching.slides.files import files_of
from pocdcl.teaching.slides.layout import ARROWS_NOTE, HEIGHT, WIDTH, slides_of
from tests.formulas import example, random_3sat

FIXTURES = Path(__file__).parents[1] / "fixtures"
LOGIC_AND_ACCENTS = "φ ⊨ ψ ⊢ □ ∀∃ ⊆ ⟨a⟩ ≺ «déjà» „ja“ Tseĭtin są ș"
CAPTIONS = [
    r"\input{x} 100% & #1 $a_b$ ~^ </text><b>",
    "γ → Δ, 変数 Жук é",
    "WIDE WORDS " * 18,
    LOGIC_AND_ACCENTS,
]


def marked(run, steps):
    for step in steps:
        finish(run.jump(step))
        run.mark("clauses")
    return run


def on_two_branches():
    """After the choice of L1, L1 depends on L3. After that of L3, it is the other way round."""
    run = marked(Run(example("one-good-choice"), Settings()), [0, 5, 13])
    for level in (1, 3):
        finish(run.go_to_mark(2))
        run.choose(level)
        marked(run, [14, 17])
    return run


def part(slide, title):
    return next((pane.diagram for pane in slide.panes if pane.diagram.title == title), None)


def test_a_level_keeps_its_place_across_branches():
    places, arrows = {}, set()
    for slide in finish(slides_of(on_two_branches())):
        graph, origin, scale, _ = slide.panes[0]
        arrows |= {(arrow.source, arrow.target) for arrow in graph.arrows}
        for box in graph.nodes:
            places.setdefault(box.key, set()).add((origin + scale * box.centre, scale))
    assert {("L1", "L3"), ("L3", "L1")} <= arrows
    assert len(places) == 7 and all(len(found) == 1 for found in places.values())
    rows = {place.imag for key in ("L1", "L3", "L4") for place, _ in places[key]}
    assert len(rows) == 1, "the candidates stand side by side"


@pytest.mark.parametrize("strategy", strategy_names())
def test_a_slide_has_the_trail_and_gamma_where_there_is_one(strategy):
    run = marked(Run(example("one-good-choice"), Settings(strategy)), [5])
    finish(run.run_to("conflict"))
    run.mark("clauses")
    early, conflict = finish(slides_of(run))
    trail = [word.text for box in part(conflict, "Trail").nodes for word in box.words]
    assert " ".join(trail) == "a b ¬c d e f g ¬h i j ¬k"
    learnt = part(conflict, "The learnt clause")
    assert part(early, "The learnt clause") is None and (learnt is None) == (strategy == "dpll")
    if learnt:
        assert set(learnt.nodes[0].words[0].text.split(" ∨ ")) == {"¬i", "¬a", "¬e", "¬f"}


@pytest.mark.parametrize("strategy", ["po", "to", "dpll"])
@pytest.mark.parametrize(
    "formula",
    [
        random_3sat(1, 40),
        Formula([[x] for x in range(1, 90)]),
        Formula([[]]),
        Formula([], variables=3),
        Formula([[1, 2], [-1, 2, 3]], names={1: "W" * 40, 2: "変数", 3: "c"}),
    ],
    ids=["random", "units", "empty clause", "no clauses", "long names"],
)
def test_every_box_is_on_the_canvas_and_clear_of_the_others(formula, strategy):
    for slide in finish(slides_of(marked(Run(formula, Settings(strategy)), [0, 2, 30, 60, 150]))):
        boxes = [
            (origin + scale * box.centre, scale * complex(box.width, box.height) / 2)
            for diagram, origin, scale, _ in slide.panes
            for box in diagram.nodes
        ]
        for centre, half in boxes:
            assert half.real <= centre.real <= WIDTH - half.real
            assert half.imag <= centre.imag <= HEIGHT - half.imag
        for (one, half), (other, other_half) in combinations(boxes, 2):
            apart, needed = one - other, half + other_half
            assert abs(apart.real) >= needed.real or abs(apart.imag) >= needed.imag


def test_a_mark_after_a_pure_literal_is_saved_and_drawn_as_one():
    run = Run(Formula([[1, 2], [-2, 3], [-3, 2]]), Settings("dpll"))
    run.assign_pure(1)
    run.mark("clauses")
    [slide] = finish(slides_of(finish(saved_run.from_json(saved_run.to_json(run)))))
    assert [word.text for word in part(slide, "Trail").nodes[0].words] == ["1 (pure)"]


@pytest.mark.parametrize(("strategy", "later"), [("dpll", "Clauses"), ("to", "Implication graph")])
def test_the_clauses_show_why_a_literal_is_pure(strategy, later):
    run = Run(Formula([[1, 2], [-2, 3], [-3, 2]]), Settings(strategy))
    run.assign_pure(1)
    pure, decided = finish(slides_of(marked(run, [1, 2])))
    assert part(pure, "Clauses") and part(decided, later)


def notes(slide):
    return " ".join(note.text for note in slide.notes)


def test_a_slide_explains_arrows_that_do_not_rise():
    explained = [ARROWS_NOTE in notes(slide) for slide in finish(slides_of(on_two_branches()))]
    assert explained == [False, False, False, False, True, False, True]


def test_slides_name_no_heuristic_that_was_overruled():
    alone = marked(Run(example("one-good-choice"), Settings()), [17])
    assert "1/1 · PO-CDCL, newest · " in notes(finish(slides_of(alone))[0])
    assert "5/7 · PO-CDCL · " in notes(finish(slides_of(on_two_branches()))[4])


def test_latex_prints_the_signs_of_logic_and_european_letters():
    assert "codepoint" not in escaped(LOGIC_AND_ACCENTS)


def with_odd_captions():
    run = on_two_branches()
    for index, caption in enumerate(CAPTIONS):
        run.marks.rename(index, caption)
    return run


def test_captions_stay_text_in_svg():
    files = finish(files_of(with_odd_captions()))
    for number, caption in enumerate(CAPTIONS, 1):
        picture = ElementTree.fromstring(files[f"slide-{number}.svg"])
        lines = picture.findall(".//*[@class='caption']")
        assert " ".join(line.text for line in lines) == caption.strip()
        assert picture.get("viewBox") == "0 0 960 540"


def compiled(folder, name):
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", f"{name}.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, input="").stdout
    assert "Output written" in log and "Overfull" not in log, log[-2000:]
    return int(re.search(r"\((\d+) page", log)[1])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs LaTeX with TikZ and Beamer")
@pytest.mark.slow
def test_the_command_writes_slides_that_compile_and_can_be_pointed_at(tmp_path):
    run = with_odd_captions()
    run.marks.rename(4, "W" * 200)
    (tmp_path / "run.json").write_text(saved_run.to_json(run), encoding="utf-8")
    folder = tmp_path / "new"
    assert main(["slides", str(tmp_path / "run.json"), "--out", str(folder)]) == 0
    assert len(list(folder.glob("slide-*.svg"))) == 7
    assert compiled(folder, "handout") == 2
    frames = (folder / "slides.tex").read_text(encoding="ascii").split("\n\\end{tikzpicture}")
    frames[2] += "\n\\draw<2> (L4.north) -- (trail-L4) -- (gamma) -- (c6);"
    (folder / "slides.tex").write_text("\n\\end{tikzpicture}".join(frames), encoding="ascii")
    assert compiled(folder, "slides") == 7 + 1, "a page for each mark, and one for the overlay"


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        ("run-v3.json", "no marks.*press Mark"),
        ("lesson-v3.toml", "not a saved run.*mark the moments"),
        ("missing.json", "No such file"),
    ],
)
def test_the_command_refuses_with_the_reason(file, reason, tmp_path, capsys):
    assert main(["slides", str(FIXTURES / file), "--out", str(tmp_path / "new")]) == 1
    assert re.search(f"{file}: .*{reason}", capsys.readouterr().err)
    assert not (tmp_path / "new").exists()
