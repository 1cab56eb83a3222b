"""An experiment's folder: each row is on disk as it arrives, and no finished run is lost."""

import contextlib
import os
import sqlite3
from collections.abc import Iterable, Iterator
from pathlib import Path

from pocdcl.errors import PocdclError
from pocdcl.experiments.outcomes.results_csv import from_csv, to_csv
from pocdcl.experiments.outcomes.rows import FAILED, Row


class Store:
    """results.csv holds the rows of the present grid alone; set-aside.csv keeps all others."""

    def __init__(self, folder: Path, wanted: Iterable[Row]) -> None:
        self.path, self.aside_path = folder / "results.csv", folder / "set-aside.csv"
        keys = {row.key for row in wanted}
        before = _read(self.path)
        known = {row.key: row for row in (*_read(self.aside_path), *before)}
        self.rows = [row for key, row in known.items() if key in keys]
        self.newly_aside = sum(row.key not in keys for row in before)
        # In this order, every row is in one of the files at every moment.
        if self.newly_aside:
            write_whole(self.aside_path, to_csv(known.values()))
        write_whole(self.path, to_csv(self.rows))
        if aside := [row for key, row in known.items() if key not in keys]:
            write_whole(self.aside_path, to_csv(aside))
        else:
            self.aside_path.unlink(missing_ok=True)

    def add(self, row: Row) -> None:
        _write(self.path, "ab", to_csv([row], header=False))
        self.rows.append(row)


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make the folder, and keep a second command out of it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # SQLite's lock works on every system, and dies with its process.
        lock = sqlite3.connect(folder / ".lock", timeout=0)
    except (OSError, sqlite3.Error) as error:
        cause = "it is a file" if folder.is_file() else getattr(error, "strerror", error)
        raise PocdclError(f"cannot write to the folder {folder}: {cause}") from None
    with contextlib.closing(lock):
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise PocdclError(f"another `pocdcl bench` is writing to {folder}") from None
            raise PocdclError(f"cannot lock the folder {folder}: {error}") from None
        yield


def write_whole(path: Path, data: bytes) -> None:
    """Replace the file in one move, so that a kill leaves the old one or the new one."""
    draft = path.with_name(f".{path.name}.draft")
    _write(draft, "wb", data)
    draft.replace(path)


def _write(path: Path, mode: str, data: bytes) -> None:
    try:
        with path.open(mode) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise PocdclError(f"cannot write {path}: {error.strerror}") from None


def _read(path: Path) -> list[Row]:
    """The finished runs. A failed one is tried again, so its row is dropped."""
    data = path.read_bytes() if path.exists() else b""
    if data.startswith(to_csv([])):
        data = data[: data.rfind(b"\n") + 1]  # A kill can cut the last line short.
    try:
        return [row for row in from_csv(data) if row.result != FAILED] if data else []
    except PocdclError as error:
        raise PocdclError(f"{path}: {error}. Mend or move it, or name another folder") from None
