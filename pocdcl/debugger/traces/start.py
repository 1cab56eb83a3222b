"""A trace's `start` event: its formula, and which rules its strategy follows."""

from collections.abc import Mapping

from pocdcl.debugger.moment.notation import clause_key
from pocdcl.debugger.traces.known_clauses import Clause, is_tautology
from pocdcl.debugger.traces.phrases import BrokenRuleError, clause_of
from pocdcl.debugger.traces.reading import unreadable
from pocdcl.debugger.traces.traced_search import OnMove, Rules, TracedSearch
from pocdcl.engine.driving.events import Event
from pocdcl.engine.driving.records import TRACE_VERSION
from pocdcl.engine.score import is_meant_as_score
from pocdcl.engine.settings import DPLL, TOTAL_ORDERS
from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula, assemble, flat
from pocdcl.formula.messages import Notes
from pocdcl.wording import counted, quote

EXAMPLE = '{"event": "start", "strategy": "to", "clauses": [[-1, 2], [1]]}'


def search_from(
    start: Event, set_formula: Formula | None, notes: Notes, on_move: OnMove | None
) -> TracedSearch:
    """Return the search before its first move.

    `set_formula` is the one that the trace must be about.
    """
    line = start["line"]
    if start["event"] != "start":
        raise unreadable(line, f"a trace must begin with a line such as {EXAMPLE}")
    if (version := start.get("version", TRACE_VERSION)) != TRACE_VERSION:
        problem = f"the trace is of version {version}, and this pocdcl reads {TRACE_VERSION}"
        raise unreadable(line, problem)
    if "strategy" not in start:
        notes.add('no "strategy" is given, so the trace is judged as classic CDCL', line)
    rules = _rules_of(start.get("strategy", "to"), line)
    variables = start.get("variables", None if set_formula is None else set_formula.variables)
    if set_formula is not None and not start.get("clauses"):
        formula = set_formula
    elif "clauses" not in start:
        advice = f"print them there, as in {EXAMPLE}, or use `pocdcl check --formula FILE`"
        raise unreadable(line, f"'start' has no \"clauses\"; {advice}")
    else:
        try:
            formula = Formula(start["clauses"], variables=variables or 0)
        except FormulaError as error:
            raise unreadable(line, str(error)) from None
    names = start.get("names") or (set_formula.names if set_formula is not None else {})
    return TracedSearch(_named(formula, names, notes, line), rules, variables, on_move)


def _rules_of(strategy: str, line: int) -> Rules:
    name = strategy.strip().lower()
    if name in (*TOTAL_ORDERS, "cdcl"):
        return "to"
    if name == DPLL:
        return "dpll"
    if name == "po-lean":
        return "po-lean"
    # The rest differ only in their pick. A user's own heuristic is named FILE.py:function.
    if name == "po" or name.startswith("po-") or is_meant_as_score(name) or ":" in name:
        return "po"
    choices = '"to" for classic CDCL, "po" for PO-CDCL, "po-lean" or "dpll"'
    raise unreadable(line, f"the strategy {quote(strategy)} is unknown; write {choices}")


def _named(formula: Formula, names: object, notes: Notes, line: int) -> Formula:
    """Give the formula the trace's names. Faulty names are no reason to refuse a trace."""
    if isinstance(names, Mapping):
        # JSON's keys are text.
        names = {int(k) if str(k).isdecimal() and len(str(k)) < 20 else k: names[k] for k in names}
    try:
        checked = Formula([], variables=formula.variables, names=names).names  # type: ignore[arg-type]
    except FormulaError as error:
        notes.add(f"left out the names of the variables ({error})", line)
        return formula
    return assemble(*flat(formula), formula.variables, dict(checked), (), dict(formula.labels))


def require_same_formula(search: TracedSearch, start: Event, set_formula: Formula | None) -> None:
    """Refuse a trace that is not about `set_formula`.

    The order of clauses and literals does not count, nor do repetitions and tautologies.
    """
    if set_formula is not None:
        own, wanted = _numbered(search.formula), _numbered(set_formula)
        template = "starts from another formula than the one that was set: it {} {}."
        for content, number in own.items():
            if content not in wanted:
                clause, culprit = clause_of(search, number), clause_key(number)
                raise BrokenRuleError(start, template, "adds", clause, culprit=culprit)
        for content in wanted:
            if content not in own:
                raise BrokenRuleError(start, template, "lacks", clause_of(search, content))
    highest = max((abs(x) for clause in search.clauses.inputs for x in clause), default=0)
    if search.variables is not None and highest > search.variables:
        size = counted(search.variables, "variable")
        raise BrokenRuleError(start, f"is about {size}, but its clauses use variable {highest}.")


def _numbered(formula: Formula) -> dict[Clause, int]:
    """Return the number of each clause, by its sorted literals."""
    contents = (tuple(sorted(set(clause), key=abs)) for clause in formula.clauses)
    return {each: number for number, each in enumerate(contents, 1) if not is_tautology(each)}
