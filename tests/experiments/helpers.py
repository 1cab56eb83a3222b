import csv
import subprocess
import sys
import time
from html.parser import HTMLParser
from itertools import combinations
from pathlib import Path

import psutil

from pocdcl import Formula
from pocdcl.cli.main import main
from pocdcl.experiments.outcomes.rows import Row
from pocdcl.formula.writer import to_dimacs

ROOT = Path(__file__).parents[2]
FIXTURE = ROOT / "tests" / "fixtures" / "results-v1.csv"


def pigeons(count, holes):
    """Satisfiable exactly if count <= holes. Thirteen in twelve outlast any test."""
    seats = [[p * holes + h + 1 for h in range(holes)] for p in range(count)]
    apart = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    return Formula(seats + apart)


def write(path, formula):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(to_dimacs(formula))
    return path


def row(file="a.cnf", strategy="po", seed=0, result="SAT", family="f", **more):
    settings = {"preset": "glucose", "timeout": 10.0, "heuristic_hash": "", "engine_hash": "e"}
    fields = {"formula_hash": f"h{family}{file}", **settings, **more}
    return Row(family=family, file=file, strategy=strategy, seed=seed, result=result, **fields)


def bench(*words):
    return main(["bench", "--jobs", "1", *map(str, words)])


def start_bench(*words):
    command = [sys.executable, "-m", "pocdcl", "bench", *map(str, words)]
    return subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True)


def stored(folder, name="results.csv"):
    if not (folder / name).exists():
        return []
    with (folder / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def workers_of(pid=None):
    """The live worker processes that this process started."""
    found = []
    for child in psutil.Process(pid).children():
        try:
            if "worker.serve" in " ".join(child.cmdline()):
                found.append(child)
        except psutil.Error:
            pass
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Page(HTMLParser):
    """What a browser would make of some HTML."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.texts.append(data)
