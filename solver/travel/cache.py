"""What one road engine has answered, stored on disk. It only saves time: if it is damaged or full, we ask again."""

import secrets
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray

from solver.model import Point

# [0] decimetres and [1] tenths of a second, which is all that OSRM tells; origins down and destinations across.
Cells = NDArray[np.int32]
PER_KM, PER_MIN = 10_000, 600

_MOST_ANSWERS = 300_000
_MOST_MATRICES = 20
_MOST_MATRIX_BYTES = 2**30


@dataclass(frozen=True)
class Cache:
    folder: Path

    def recall(self, keys: Iterable[str]) -> dict[str, Any]:
        with self._answers() as database:
            # One statement and one row: sqlite3 gives up the GIL for each, and crawls beside a busy thread.
            wanted = "key IN (SELECT value FROM json_each(?))"
            query = f"SELECT json_group_object(key, json(answer)) FROM answers WHERE {wanted}"
            return orjson.loads(database.execute(query, [orjson.dumps(list(keys)).decode()]).fetchone()[0])
        return {}

    def remember(self, answers: Mapping[str, Any]) -> None:
        with self._answers() as database, database:
            rows = orjson.dumps({key: orjson.dumps(value).decode() for key, value in answers.items()}).decode()
            database.execute("INSERT OR REPLACE INTO answers SELECT key, value FROM json_each(?)", [rows])
            database.execute("DELETE FROM answers WHERE rowid <= (SELECT max(rowid) FROM answers) - ?", [_MOST_ANSWERS])

    def fill(self, points: list[Point], cells: Cells) -> list[int]:
        """Copy into `cells` the stored matrix that has most of these points, and return the points that it had."""
        wanted = {point: at for at, point in enumerate(points)}
        shared = {file: [point in wanted for point in stored] for file, stored in self._matrices().items()}
        for file in sorted(shared, key=lambda file: -sum(shared[file])):
            with suppress(OSError, ValueError, IndexError, EOFError):
                theirs = np.flatnonzero(shared[file])
                ours = [wanted[lat, lon] for lat, lon in np.load(file)[theirs].tolist()]
                stored = np.load(_cells_file(file), mmap_mode="r")
                for our, their in zip(ours, theirs, strict=True):
                    cells[:, our, ours] = stored[:, their, theirs]
                with suppress(OSError):
                    file.touch()
                return ours
        return []

    def store(self, points: list[Point], cells: Cells) -> None:
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            file, have = self.folder / f"{secrets.token_hex(8)}.points.npy", set(points)
            try:
                np.save(_cells_file(file), cells)
                np.save(file, np.array(points))  # last, since a matrix is found by this file
            except OSError:
                _forget(file)
                raise
            count, size = 1, cells.nbytes
            for other, stored in self._matrices().items():
                if other == file:
                    continue
                if (
                    have.issuperset(stored)
                    or count >= _MOST_MATRICES
                    or size + 8 * len(stored) ** 2 > _MOST_MATRIX_BYTES
                ):
                    _forget(other)
                else:
                    count, size = count + 1, size + 8 * len(stored) ** 2

    def _matrices(self) -> dict[Path, list[Point]]:
        """The last used first."""
        found = {}
        for file in self.folder.glob("*.points.npy"):
            with suppress(OSError, ValueError, TypeError, EOFError):
                found[-file.stat().st_mtime, file] = [(lat, lon) for lat, lon in np.load(file).tolist()]
        return {file: found[used, file] for used, file in sorted(found)}

    @contextmanager
    def _answers(self) -> Iterator[sqlite3.Connection]:
        file = self.folder / "answers.sqlite"
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
        try:
            database = _open(file)
        except sqlite3.Error:
            database = _open(":memory:")
        with closing(database), suppress(sqlite3.Error, orjson.JSONDecodeError):
            yield database


def _open(file: Path | str) -> sqlite3.Connection:
    database = sqlite3.connect(file, timeout=10)
    try:
        database.execute("CREATE TABLE IF NOT EXISTS answers (key TEXT PRIMARY KEY, answer TEXT)")
    except sqlite3.Error as error:
        database.close()
        if error.sqlite_errorname in ("SQLITE_NOTADB", "SQLITE_CORRUPT"):
            with suppress(OSError):
                Path(file).unlink()
        raise
    return database


def _cells_file(points_file: Path) -> Path:
    return points_file.with_name(points_file.name.replace(".points.", ".cells."))


def _forget(points_file: Path) -> None:
    for file in (points_file, _cells_file(points_file)):
        with suppress(OSError):
            file.unlink()
