"""What a variable may be called."""

from pocdcl.formula.limits import MAX_NAME_LENGTH


def fault_in_name(name: str) -> str | None:
    """Why `name` would not survive a `c var` line, or None if it would."""
    if not name:
        return "is empty"
    if len(name) > MAX_NAME_LENGTH:
        return f"is longer than the limit of {MAX_NAME_LENGTH} characters"
    if not name.isprintable():
        return "is not printable text on one line"
    if name != name.strip():
        return "begins or ends with a space"
    return None
