"""Where the app and the examples are: inside an installed package, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent


def licence_comment() -> str:
    """Return the licence as an HTML comment, for a web page that holds our scripts."""
    licence = (ROOT / "LICENSE").read_text(encoding="utf-8")
    return f"<!--\nThis page contains scripts and styles of pocdcl.\n\n{licence}-->"
