"""One colour means one thing, in every view and export. A badge says the same without colour."""

from typing import NamedTuple


class Colours(NamedTuple):
    line: str
    fill: str


class Role(NamedTuple):
    light: Colours
    dark: Colours
    badge: str = ""


# The hues are those that Okabe and Ito chose to stay apart for colour-blind readers.
ROLES = {
    "plain": Role(Colours("#738094", "#ffffff"), Colours("#8391a5", "#1b212b")),
    "current": Role(Colours("#1263b8", "#e1eefc"), Colours("#6cb2f7", "#16304d"), "λ"),
    "conflict": Role(Colours("#c0350a", "#fde6de"), Colours("#ff8a66", "#4a2016"), "!"),
    "candidate": Role(Colours("#8f6200", "#ffeeb3"), Colours("#f2c84b", "#403410"), "★"),
    "saved": Role(Colours("#007558", "#d9f4ea"), Colours("#4fd6ab", "#10392e"), "✓"),
    "deleted": Role(Colours("#636b79", "#eceef1"), Colours("#8d96a5", "#161a21"), "✕"),
    "learnt": Role(Colours("#9a3b86", "#f9e6f4"), Colours("#e79ad5", "#3f1f39"), "γ"),
}
ROLES["resolvent"] = ROLES["learnt"]._replace(badge="")  # In a clause of an analysis that is not γ.
ROLES["illegal"] = ROLES["conflict"]._replace(badge="⊘")  # In a preview: it breaks a rule.
INK = Colours("#1b2330", "#ffffff")
FLIPPED = "⇄"  # Marks a decision that DPLL has flipped.


def role_names(partial: bool) -> dict[str, str]:
    """Return what a legend calls each role, in the legend's order."""
    return {
        "current": "current",
        "conflict": "conflict",
        "candidate": "candidate" if partial else "backjump level",
        "learnt": "level of γ",
        "deleted": "deleted",
        "saved": "kept, unlike in CDCL",
        "illegal": "wrongly kept",
    }


def fate_counts(roles: list[str]) -> list[str]:
    """Count the deleted and the saved among some levels, as in ✕184 and ✓1, but not a zero."""
    fates = (fate for fate in ("deleted", "saved") if fate in roles)
    return [f"{ROLES[fate].badge}{roles.count(fate):,}" for fate in fates]
