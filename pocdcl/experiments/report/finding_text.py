"""The experiment's finding in a sentence, for each preset and across them."""

from markupsafe import Markup

from pocdcl.experiments.outcomes.findings import Contender, Finding, Sides, findings, sides_of
from pocdcl.experiments.outcomes.measures import FEWEST_SEEDS
from pocdcl.experiments.outcomes.results import Results
from pocdcl.experiments.report.figures import SIDES, multiple, quoted
from pocdcl.markup import Child, tag
from pocdcl.wording import counted


def stated(results: Results) -> list[Markup]:
    by_preset = [each for each in results.by_preset() if each.instances]
    parts = [_paragraph(f"Under {each.preset}", [each]) for each in by_preset]
    if len(by_preset) > 1 and all(each.strategies == by_preset[0].strategies for each in by_preset):
        parts.append(_paragraph("With each side under its better preset", by_preset))
    return [part for part in parts if part]


def _paragraph(opening: str, by_preset: list[Results]) -> Markup | None:
    sides = sides_of(by_preset[0])
    found = findings(by_preset, sides)
    if not found:
        return None
    subject, rival = _names(sides)
    first, *others = found
    sentence: list[Child] = [f"{opening}, {subject} needs ", _ratio(first)]
    sentence.append(f" the clause checks of {rival} on {first.answer} ({_certainty(first)})")
    for other in others:
        sentence += [", and ", _ratio(other), f" on {other.answer} ({_certainty(other)})"]
    details = " ".join(_who_met(each, with_presets=len(by_preset) > 1) for each in found)
    return tag("div.finding", tag("p", sentence, "."), tag("p.key", details))


def _names(sides: Sides) -> tuple[str, str]:
    if len(sides.challengers) == 1:
        subject = quoted(sides.challengers[0])
    else:
        subject = "the best PO-CDCL" if sides.by_order else "the best other strategy"
    return subject, quoted(sides.defenders[0]) if len(sides.defenders) == 1 else "the better CDCL"


def _ratio(finding: Finding) -> Markup:
    side = finding.side if _doubt(finding) is None else 0
    return tag(f"b.{SIDES[side]}", f"{multiple(finding.ratio)} times")


def _certainty(finding: Finding) -> str:
    by_side = {-1: "fewer on every seed", 0: "this may be luck", 1: "more on every seed"}
    return _doubt(finding) or by_side[finding.side]


def _doubt(finding: Finding) -> str | None:
    """Why the seeds cannot settle it, if so."""
    pair = finding.challenger, finding.defender
    if timeouts := sum(each.timeouts for each in pair):
        return f"{counted(timeouts, 'time-out')} may hide the true figure"
    if any(each.preset == "textbook" for each in pair):
        return "seeds do not vary the textbook preset, so this may be luck"
    if min(len(each.checks) for each in pair) < FEWEST_SEEDS:
        return "too few seeds to tell this from luck"
    return None


def _who_met(finding: Finding, with_presets: bool) -> str:
    def named(contender: Contender) -> str:
        name = quoted(contender.strategy)
        return f"{name} under {contender.preset}" if with_presets else name

    return (
        f"{finding.answer}, {counted(finding.formulas, 'formula')}: "
        f"{named(finding.challenger)} against {named(finding.defender)}."
    )
