"""The errors that a user's input can cause. Each message names the cause and the place."""


class PocdclError(ValueError):
    """Input that pocdcl refuses."""


class FormulaError(PocdclError):
    """A formula that cannot be read or built. `line` and `column` count from 1, if known."""

    def __init__(self, *args: object, line: int | None = None, column: int | None = None) -> None:
        super().__init__(*args)
        self.line = line
        self.column = column


class NotCnfError(FormulaError):
    """A well-formed formula that is not in CNF. Reading it with `to_cnf` converts it."""


class TraceError(PocdclError):
    """A trace that cannot be read, and so gets no verdict. `line` counts from 1, if known."""

    def __init__(self, *args: object, line: int | None = None) -> None:
        super().__init__(*args)
        self.line = line


class ServerFullError(PocdclError):
    """Work that the server's memory budget has no room for. Nothing is wrong with the input."""


class IllegalMoveError(PocdclError):
    """A decision or assertion level that the rules do not allow. The run is unchanged."""
