"""The question on a comparison: which of two strategies does less work."""

from pocdcl.debugger.moment.notation import name_of
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.teaching.questions.question import Option, Question
from pocdcl.wording import counted


def winner(left: Snapshot, right: Snapshot) -> Question:
    """Takes the ends of the two runs."""

    def option(side: Snapshot, other: Snapshot) -> Option:
        name = name_of(side.settings)
        own, rival = side.counters.clause_checks, other.counters.clause_checks
        fact = f"By the end, that side needs {counted(own, 'clause check')}"
        if own < rival:
            return Option(name, True, [f"{fact}, and the other {rival:,}."])
        return Option(name, False, [f"{fact}, which is not fewer than the other."])

    checks = left.counters.clause_checks
    if checks == right.counters.clause_checks:
        neither = Option("Neither", True, [f"Both need {counted(checks, 'clause check')}."])
    else:
        neither = Option("Neither", False, ["By the end, one side needs fewer than the other."])
    options = [option(left, right), option(right, left), neither]
    return Question(["Which will need fewer clause checks in all?"], options)
