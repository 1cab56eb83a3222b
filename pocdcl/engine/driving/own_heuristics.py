"""A user's own heuristic: one Python function from the candidates to a level."""

import contextlib
import importlib
import importlib.util
import reprlib
import sys
import traceback
from numbers import Integral
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from pocdcl.engine.candidate import Candidate, OwnHeuristic
from pocdcl.engine.score import is_meant_as_score
from pocdcl.engine.settings import OWN_HEURISTICS, require_strategy
from pocdcl.errors import PocdclError
from pocdcl.wording import first_few


class LoadedFile(NamedTuple):
    """The Python file of a heuristic, and what it held when it was loaded."""

    path: Path
    source: bytes

    @property
    def has_changed(self) -> bool:
        """Tell whether the file has changed since it was loaded.

        A deleted file counts as unchanged.
        """
        with contextlib.suppress(OSError):
            return self.path.read_bytes() != self.source
        return False


LOADED_FILES: dict[str, LoadedFile] = {}  # By strategy name. A module may have no such file.


def load(spec: str) -> str:
    """Import `FILE.py:function` or `module:function`, register it, and return its strategy name.

    A built-in strategy or a score passes through. This runs the user's code, so `spec` must come
    from the command line, never from a visitor, a link or a saved run.
    """
    source, _, name = spec.rpartition(":")
    if not (source and name) or is_meant_as_score(spec):
        return require_strategy(spec, also=("FILE.py:function",))
    if source.endswith(".py") and not Path(source).is_file():
        raise PocdclError(f"cannot load the heuristic {spec}: there is no file {source}")
    try:
        module = _import(source)
    except (Exception, SystemExit) as error:
        raise PocdclError(f"cannot load the heuristic {spec}: {_described(error)}") from error
    if not callable(getattr(module, name, None)):
        raise PocdclError(f"cannot load the heuristic {spec}: {source} has no function {name}")
    OWN_HEURISTICS[spec] = getattr(module, name)
    path = Path(getattr(module, "__file__", None) or "").absolute()
    if path.suffix == ".py" and path.is_file():
        LOADED_FILES[spec] = LoadedFile(path, path.read_bytes())
    return spec


def ask(heuristic: OwnHeuristic, candidates: list[Candidate], conflict: int) -> int:
    """Return the level that `heuristic` chooses. It is asked only if there is a choice."""
    levels = [candidate.level for candidate in candidates]
    if len(levels) == 1:
        return levels[0]
    who = f"at conflict {conflict}, the heuristic {getattr(heuristic, '__name__', heuristic)}"
    try:
        level = heuristic(candidates)
    except (Exception, SystemExit) as error:
        raise PocdclError(f"{who} raised {_described(error)}") from error
    if isinstance(level, bool) or not isinstance(level, Integral) or level not in levels:
        raise PocdclError(
            f"{who} returned {reprlib.repr(level)}, "
            f"not the `level` of a candidate: one of {first_few(levels)}"
        )
    return int(level)


def _import(source: str) -> ModuleType:
    if not source.endswith(".py"):
        return importlib.import_module(source)
    # The prefix keeps a file called random.py from replacing the real module.
    spec = importlib.util.spec_from_file_location(f"pocdcl_own_{Path(source).stem}", source)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _described(error: BaseException) -> str:
    """Describe an error, with the innermost line of the user's code that it passed."""
    text = f"{type(error).__name__}: {error}"
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename != __file__ and "importlib" not in frame.filename:
            return f"{text} ({Path(frame.filename).name}, line {frame.lineno})"
    return text
