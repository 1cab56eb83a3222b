"""A set of generated formulas that is solved in seconds, for a first experiment."""

from pocdcl.formula.cnf import Formula
from pocdcl.formula.generators import generate

_SIZE = {"instructions": 3, "address_bits": 2}
_FAMILIES: dict[str, tuple[str, list[dict[str, float]]]] = {
    "pipeline, correct": (
        "pipeline",
        [{**_SIZE, "width": w, "depth": d} for w in (1, 2) for d in (1, 2)],
    ),
    "pipeline, with a bug": (
        "pipeline",
        [{**_SIZE, "width": w, "bug": True} for w in (2, 4, 6, 8)],
    ),
    "modules": ("modules", [{"modules": n, "variables": 50, "ratio": 3.8} for n in (4, 6, 8, 10)]),
    "random 3-SAT": ("random", [{"variables": n} for n in (100, 110, 120, 130)]),
}


def sample() -> list[tuple[str, str, Formula]]:
    """Each formula with its family and name."""
    return [
        (family, f"{name}-{seed}", generate(name, seed, 10**6, **parameters))
        for family, (name, sizes) in _FAMILIES.items()
        for seed, parameters in enumerate(sizes, 1)
    ]
