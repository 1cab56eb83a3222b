"""The errors that a user's input can cause. Each message names the cause and the place."""


class PocdclError(ValueError):
    """Input that pocdcl refuses."""


class FormulaError(PocdclError):
    """A formula that cannot be read or built."""


class IllegalMoveError(PocdclError):
    """A decision or assertion level that the rules do not allow. The run is unchanged."""
