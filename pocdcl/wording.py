"""Small pieces of sentences that messages and pages share."""

from collections.abc import Callable

_QUOTED_LENGTH, _MAX_NAMED = 60, 30


def quote(text: str | bytes) -> str:
    """Quote a user's text, cut short and with no character that a terminal would obey."""
    if isinstance(text, bytes):
        text = text.strip()[: 4 * _QUOTED_LENGTH + 1].decode(errors="replace")
    text = text.strip()
    shown = "".join(
        character if character.isprintable() else ascii(character)[1:-1]
        for character in text[:_QUOTED_LENGTH].replace("\t", " ")
    )
    return f"'{shown}…'" if len(text) > _QUOTED_LENGTH else f"'{shown}'"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def rounded(mean: float) -> str:
    """Write a mean to a tenth if it is below 100, and with no ".0"."""
    return f"{mean:,.0f}" if mean >= 100 else f"{mean:.1f}".removesuffix(".0")


def listed(words: list[str]) -> str:
    return " and ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def first_few(numbers: list[int], name: Callable[[int], str] = str) -> str:
    """Return the start of a list, and how many more it has."""
    shown, more = ", ".join(map(name, numbers[:_MAX_NAMED])), len(numbers) - _MAX_NAMED
    return f"{shown} and {more:,} more" if more > 0 else shown
