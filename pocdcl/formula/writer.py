"""Formula to DIMACS."""

from pocdcl.formula.cnf import Formula


def to_dimacs(formula: Formula) -> str:
    """The formula as DIMACS text, with a `c var` comment for each name."""
    lines = [f"c var {variable} {name}" for variable, name in formula.names.items()]
    lines.append(f"p cnf {formula.variables} {len(formula)}")
    lines += [" ".join(map(str, [*clause, 0])) for clause in formula.clauses]
    return "\n".join(lines) + "\n"
