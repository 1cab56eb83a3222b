"""The files that commands write: each whole or not at all, and never over an input."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from types import TracebackType
from typing import Self

from pocdcl.errors import PocdclError


class FileHeldError(PocdclError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"cannot write {path}: it is read-only, or open in another program")
        self.path = path


def refuse_overwriting(inputs: Iterable[Path], outputs: Iterable[Path | None]) -> None:
    """Refuse an output that is an input, or that shares a file with another.

    Call this before the work.
    """
    read = {_identity(path): path for path in inputs}
    written = set()
    for path in outputs:
        if path is None or (path.exists() and not path.is_file()):
            continue  # A terminal or a pipe can be shared.
        identity = _identity(path)
        if identity in read:
            raise PocdclError(f"writing {path} would overwrite an input; name another file")
        if identity in written:
            raise PocdclError(f"{path} is named twice; each output needs a file of its own")
        written.add(identity)


def _identity(path: Path) -> object:
    """Return a value that is equal for all the names and links of one file."""
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def write_whole(path: Path, content: str | bytes) -> None:
    write_all({path: content})


def write_all(contents: Mapping[Path, str | bytes]) -> None:
    """Write files that belong together, so that none is replaced until all are written."""
    with contextlib.ExitStack() as stack:
        for path, content in contents.items():
            output = stack.enter_context(Output(path))
            output.write(content)
            output.close()


class Output:
    """An output writes to a draft, which replaces the file if its `with` block succeeds.

    Text is written as UTF-8. A pipe or a device cannot be replaced, and is written directly.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._target = Path(os.path.realpath(path))  # A link stays a link.
        self._draft: Path | None = None
        with explained(path):
            if not is_stream(path):
                if path.exists() and not os.access(path, os.W_OK):
                    raise FileHeldError(path)
                self._draft = self._target.with_name(f".{path.name[:50]}.{os.getpid()}.draft")
            self._file = (self._draft or path).open("wb")

    def write(self, content: str | bytes) -> None:
        try:
            self._file.write(content.encode() if isinstance(content, str) else content)
        except OSError as error:
            raise _refusal(self.path, error) from None

    def close(self) -> None:
        if self._file.closed:
            return
        with explained(self.path), self._file:
            if self._draft:
                self._file.flush()
                os.fsync(self._file.fileno())

    def discard(self) -> bool:
        """Remove the draft, from any thread, and say whether there was one."""
        draft, self._draft = self._draft, None
        if draft is None or not draft.exists():
            return False
        with contextlib.suppress(OSError):
            self._file.close()
        draft.unlink(missing_ok=True)
        return True

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, traceback: TracebackType | None
    ) -> None:
        try:
            if kind is None:
                self._keep()
        finally:
            with contextlib.suppress(OSError):
                self._file.close()
            self.discard()

    def _keep(self) -> None:
        self.close()
        if draft := self._draft:
            with contextlib.suppress(OSError):
                shutil.copymode(self._target, draft)
            with explained(self.path):
                draft.replace(self._target)


def is_stream(path: Path) -> bool:
    # /dev/stdout leads to an ordinary file if the shell redirects it.
    is_descriptor = path.absolute().parent.as_posix() in ("/dev", "/dev/fd", "/proc/self/fd")
    return path.exists() and (is_descriptor or not path.is_file())


@contextlib.contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a failure to write into a message that names the file."""
    try:
        yield
    except OSError as error:
        raise _refusal(path, error) from None


def _refusal(path: Path, error: OSError) -> PocdclError:
    if isinstance(error, PermissionError):
        return FileHeldError(path)
    return PocdclError(f"cannot write {path}: {error.strerror}")
