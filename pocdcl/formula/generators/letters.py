"""Letters for modules, vertices and the files of a chessboard."""

from string import ascii_lowercase


def letters(index: int) -> str:
    """From 0: a to z, then aa, ab and so on."""
    rest, last = divmod(index, 26)
    return (letters(rest - 1) if rest else "") + ascii_lowercase[last]
