"""A formula with names as text to edit: `(¬a ∨ b)`, as the page shows it, and not as DIMACS.

Such a text has no numbers, and the reader numbers its variables in order of first use. An example
is numbered otherwise, and its run depends on that. So the editor gives each variable its old
number again when it reads the text back.
"""

from collections.abc import Collection, Sequence

import numpy as np

from pocdcl.debugger.files.opening import open_formula
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula, assemble, flat
from pocdcl.formula.typed_literals import write_literals

MAX_LITERALS = 20_000  # A larger formula is edited as DIMACS, which is much quicker to read.


def named_text(formula: Formula, comments: Sequence[str] = ()) -> str | None:
    """Write a formula as text to edit: the comments, and then a clause on each line.

    None if a variable has no name, or if the text would not read back as this very formula, as when
    a name holds a bracket.
    """
    if not is_named(formula) or len(flat(formula)[0]) > MAX_LITERALS:
        return None
    lines = [f"# {comment}" for comment in comments]
    for number, clause in enumerate(formula.clauses, 1):
        label = f"{formula.labels[number]}: " if number in formula.labels else ""
        literals = (write_literals(formula, [literal]) for literal in clause)
        lines.append(f"{label}({' ∨ '.join(literals)})")
    text = "".join(f"{line}\n" for line in lines)
    try:
        again = open_formula(text)
    except PocdclError:
        return None
    is_same = is_named(again) and numbered_like(again, formula) == formula
    return text if is_same and again.labels == formula.labels else None


def is_named(formula: Formula) -> bool:
    """Tell whether the formula has variables, and a name for each."""
    return 0 < len(formula.names) == formula.variables


def is_in_order_of_first_use(formula: Formula) -> bool:
    """Tell whether the clauses bring in the variables 1, 2, 3… in turn, as typed ones do."""
    highest_so_far = np.maximum.accumulate(np.abs(flat(formula)[0]))
    return bool(np.all(np.diff(highest_so_far, prepend=0, append=formula.variables + 1) <= 1))


def numbered_like(formula: Formula, old: Formula, unwanted: Collection[str] = ()) -> Formula:
    """Renumber the variables of `formula` in their order in `old`, with any new ones last.

    No text can show a variable that is in no clause. So those of `old` are kept, except for the
    `unwanted` names. Both formulas must have a name for every variable.
    """
    used_before, names_now = set(np.abs(flat(old)[0]).tolist()), set(formula.names.values())
    kept = [
        name
        for variable, name in old.names.items()
        if name in names_now or not (variable in used_before or name in unwanted)
    ]
    names = dict(enumerate(dict.fromkeys([*kept, *formula.names.values()]), 1))
    numbers = {name: variable for variable, name in names.items()}
    new_numbers = np.array([0, *(numbers[name] for name in formula.names.values())])
    literals, offsets = flat(formula)
    renumbered = np.sign(literals) * new_numbers[np.abs(literals)]
    return assemble(renumbered, offsets, len(names), names, formula.notes, dict(formula.labels))
