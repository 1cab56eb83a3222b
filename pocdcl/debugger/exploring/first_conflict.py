"""A formula's first conflict, by which an author sees whether an example makes its point."""

from dataclasses import replace

from pocdcl.debugger.moment.notation import Text, clause_ref, level_list, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula, flat
from pocdcl.wording import counted

# Within these, the search to a first conflict takes a few milliseconds, even before it is compiled.
MAX_VARIABLES, MAX_LITERALS = 40, 500


def first_conflict(formula: Formula, settings: Settings) -> Snapshot | None:
    """Run PO-CDCL to its first conflict, or else to its end. Return None for a large formula.

    Every strategy makes the same moves up to there, so the settings' own does not matter.
    """
    if formula.variables > MAX_VARIABLES or len(flat(formula)[0]) > MAX_LITERALS:
        return None
    engine = Engine(formula, replace(settings, strategy="po"))
    engine.run(Until(conflicts=1))
    return Snapshot(engine, ())


def describe(now: Snapshot) -> Text:
    """Say what `first_conflict` has found, in a sentence or two."""
    if now.result == "SAT":
        return ["There is none: these decisions lead straight to a model."]
    if now.result == "UNSAT":
        return ["It comes before any decision, so the formula is unsatisfiable and Δ is empty."]
    false = clause_ref(now.formula, now.conflict or 0)
    text = say("{} is false after {}. ", false, counted(now.counters.decisions, "decision"))
    levels = level_list(now, sorted(candidate.level for candidate in now.candidates))
    if len(now.candidates) == 1:
        return [*text, *say("The only candidate is {}, so there is no choice.", levels)]
    return [*text, *say("The candidates are {}.", levels)]
