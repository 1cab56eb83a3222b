"""Every command writes its files whole or not at all, and never over an input."""

import errno
import os
from pathlib import Path

import pytest

from pocdcl import read_formula
from pocdcl.cli.main import main
from pocdcl.errors import PocdclError
from pocdcl.outputs import write_all, write_whole

FORMULA = "p cnf 2 2\n1 2 0\n-1 0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.cnf").write_text(FORMULA)


def contents():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("solve f.cnf --trace old", "old"),
        ("solve f.cnf --proof old", "old"),
        ("export f.cnf --frames 1 --out old.html", "old.html"),
        ("exercises --count 1 --out .", "sheet.html"),
    ],
)
@pytest.mark.slow
def test_a_full_disk_leaves_the_earlier_file(words, name, monkeypatch, capsys, compiled):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path(name).write_text("earlier")
    before = contents()
    monkeypatch.setattr(os, "fsync", full)
    assert main(words.split()) == 1
    assert "No space left" in capsys.readouterr().err and contents() == before


@pytest.mark.parametrize(
    "words",
    [
        "export three-candidates --out f.cnf",
        "export report.html --out ./report.html",
        "solve report.html --proof f.cnf",
        "solve report.html --core f.cnf",
        "solve f.cnf --cnf report.html",
        "solve b.txt --core a.txt",
        "solve b.txt --trace a.txt",
        "solve f.cnf --core a.txt",
        "solve f.cnf --cnf rows",
        "solve more.cnf --core f.cnf",
        "solve more.cnf --cnf f.cnf",
        "solve f.cnf --strategy h.py:first --trace h.py",
        "bench report.html --out .",
    ],
)
def test_no_formula_or_other_input_is_overwritten(words, capsys):
    Path("report.html").write_text("p cnf 1 2\n1 0\n-1 0\n")
    Path("more.cnf").write_text("p cnf 2 3\n1 2 0\n-1 0\n-2 0\n")
    for name in ("a.txt", "b.txt"):
        Path(name).write_text("(a | b) & ~a")
    Path("rows").write_text("7 8 0\n-7 0\n")
    Path("h.py").write_text("def first(candidates): return candidates[0].level")
    before = contents()
    assert main(words.split()) == 1
    assert "would overwrite" in capsys.readouterr().err and contents() == before


@pytest.mark.parametrize("fault", ["--decide=9,-9", "--trace=absent/t", "--trace=/dev/full"])
def test_a_failed_solve_replaces_none_of_its_files(fault, compiled):
    if "/dev" in fault and not Path("/dev/full").exists():
        pytest.skip("needs a device that is always full")
    for name in ("old.txt", "old.drat"):
        Path(name).write_text("earlier")
    before = contents()
    assert main(["solve", "f.cnf", "--cnf=old.txt", "--proof=old.drat", fault]) == 1
    assert contents() == before


@pytest.mark.parametrize("flag", ["--cnf", "--core"])
def test_our_own_formula_is_written_again_until_it_is_edited(flag):
    Path("a.cnf").write_text("p cnf 2 3\n1 0\n-1 0\n2 0\n")
    Path("b.cnf").write_text("p cnf 2 2\n2 0\n-2 0\n")
    for name in ("a.cnf", "b.cnf"):
        assert main(["solve", name, flag, "out.cnf"]) == 20
    assert read_formula("out.cnf", strict=True).clauses == [[2], [-2]]
    Path("out.cnf").write_text(Path("out.cnf").read_text() + "1 0\n")
    assert main(["solve", "a.cnf", flag, "out.cnf"]) == 1
    # An earlier release wrote no signature, and the same command must go on working.
    Path("out.cnf").write_text(Path("b.cnf").read_text())
    assert main(["solve", "b.cnf", flag, "out.cnf"]) == 20


@pytest.mark.parametrize(("trace", "proof"), [("t.txt", "p.txt"), ("f.cnf.jsonl", "f.cnf.drat")])
def test_a_trace_and_a_proof_are_written_again_under_a_formula_s_suffix(trace, proof):
    Path("f.txt").write_text("(a | b) & (a | ~b) & (~a | b) & (~a | ~b)")
    for _ in range(2):
        assert main(["solve", "f.txt", "--trace", trace, "--proof", proof]) == 20


def test_files_that_belong_together_fail_together():
    with pytest.raises(PocdclError, match="cannot write absent"):
        write_all({Path("f.cnf"): "new", Path("absent/g.cnf"): "new"})
    assert contents() == {"f.cnf": FORMULA.encode()}


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_link_and_a_mode_survive():
    Path("f.cnf").chmod(0o600)
    Path("link").symlink_to("f.cnf")
    write_whole(Path("link"), "é\n")
    assert Path("link").is_symlink() and Path("f.cnf").read_bytes() == "é\n".encode()
    assert Path("f.cnf").stat().st_mode & 0o777 == 0o600
