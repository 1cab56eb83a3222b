"""Small pieces of sentences that messages and pages share."""

_QUOTED_LENGTH = 60


def quote(text: str | bytes) -> str:
    """The user's text, short and with no character that a terminal would obey."""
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
