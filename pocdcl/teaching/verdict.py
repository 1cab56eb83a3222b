"""Which of two finished runs did less work, said as plainly whichever it is."""

from pocdcl.debugger.notation import counted, name_of
from pocdcl.debugger.snapshot import Snapshot
from pocdcl.teaching.question import Option, Question

MEASURES = {"conflicts": "conflicts", "clause_checks": "clause checks"}


def verdict(left: Snapshot, right: Snapshot) -> str:
    def against(winner: Snapshot, measure: str) -> str:
        loser = right if winner is left else left
        own, other = (getattr(side.counters, measure) for side in (winner, loser))
        return f"{counted(own, MEASURES[measure][:-1])} against {other:,}"

    winners = [winner for measure in MEASURES if (winner := _winner(left, right, measure))]
    if not winners:
        summary = f"A tie: {' and '.join(against(left, measure) for measure in MEASURES)}"
    elif winners[0] is winners[-1]:
        figures = " and ".join(against(winners[0], measure) for measure in MEASURES)
        summary = f"{name_of(winners[0].settings)} wins: {figures}"
    else:
        parts = (
            f"{name_of(winner.settings)} needs {against(winner, measure)}"
            for winner, measure in zip(winners, MEASURES, strict=True)
        )
        summary = f"No clear winner: {', but '.join(parts)}"
    return f"Both answer {left.result}. {summary}."


def winner_question(left: Snapshot, right: Snapshot) -> Question:
    winner = _winner(left, right, "clause_checks")
    options = [
        Option(name_of(side.settings), side is winner, [verdict(left, right)])
        for side in (left, right)
    ]
    options.append(Option("Neither", winner is None, [verdict(left, right)]))
    return Question("winner", ["Which will need fewer clause checks in all?"], options)


def _winner(left: Snapshot, right: Snapshot, measure: str) -> Snapshot | None:
    difference = getattr(left.counters, measure) - getattr(right.counters, measure)
    return left if difference < 0 else right if difference > 0 else None
