"""The generated formulas of two ready-made experiments: a quick sample, and the paper's."""

import functools
from dataclasses import dataclass

from pocdcl.formula.writer import to_dimacs
from pocdcl.generators import generate


@dataclass(frozen=True)
class Recipe:
    family: str
    file: str
    generator: str
    seed: int
    parameters: dict[str, float]

    @functools.cached_property
    def data(self) -> bytes:
        """Generate the formula as DIMACS.

        That can take a second or two, so all visitors share one copy.
        """
        return to_dimacs(generate(self.generator, self.seed, 10**6, **self.parameters)).encode()


def _family(name: str, generator: str, sizes: list[dict[str, float]]) -> list[Recipe]:
    return [
        Recipe(name, f"{generator}-{seed}", generator, seed, parameters)
        for seed, parameters in enumerate(sizes, 1)
    ]


_SIZE = {"instructions": 3, "address_bits": 2}
SAMPLE = [
    *_family(
        "pipeline, correct",
        "pipeline",
        [{**_SIZE, "width": width, "depth": depth} for width in (1, 2) for depth in (1, 2)],
    ),
    *_family(
        "pipeline, with a bug",
        "pipeline",
        [{**_SIZE, "width": width, "bug": True} for width in (2, 4, 6, 8)],
    ),
    *_family(
        "modules",
        "modules",
        [{"modules": count, "variables": 50, "ratio": 3.8} for count in (4, 6, 8, 10)],
    ),
    *_family("random 3-SAT", "random", [{"variables": count} for count in (100, 110, 120, 130)]),
]

# As in the paper: correct processors of several widths, and different bugs in one of them.
PAPER = [
    *(
        Recipe("superscalar-correct", f"width-{width}.cnf", "superscalar", 0, {"width": width})
        for width in (3, 4, 5)
    ),
    *(
        Recipe(
            "superscalar-buggy", f"bug-{seed}.cnf", "superscalar", seed, {"width": 5, "bug": True}
        )
        for seed in (0, 1, 2, 3, 5)  # Seed 4 draws the bug of seed 3.
    ),
]
PAPER_PRESETS = ("glucose1", "glucose")
PAPER_SEEDS = 5
