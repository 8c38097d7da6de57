"""The SQLite file of saved days. Each change is one transaction, so a kill at any moment leaves a whole day."""

import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from msgspec import Struct

from solver.files.folders import data_folder
from solver.files.json_values import decode
from solver.files.names import distinct
from solver.model import InputError
from solver.store.stored_form import FORMAT, Parts, StoredDay

FILE_NAME = "days.sqlite3"
MOST_NAME_LETTERS = 80
_APPLICATION_ID = int.from_bytes(b"FlFr")
_PATIENCE_S = 5  # for another writer to finish
_SCHEMA = (
    """CREATE TABLE days (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, version TEXT NOT NULL, saved_at REAL NOT NULL, summary TEXT NOT NULL
    )""",
    """CREATE TABLE parts (
        day TEXT NOT NULL REFERENCES days ON DELETE CASCADE, name TEXT NOT NULL, digest TEXT NOT NULL,
        json TEXT NOT NULL, PRIMARY KEY (day, name)
    )""",
    f"PRAGMA application_id = {_APPLICATION_ID}",
)
_ENTRIES = "SELECT id, name, version, saved_at, summary FROM days"


class StoreError(InputError):
    """The store cannot be used just now. Nothing in it was changed."""


class Gone(InputError):
    """No saved day has this id."""

    def __init__(self) -> None:
        super().__init__("That day is not among the saved days. It may have been deleted.")


class ChangedElsewhere(InputError):
    """Somebody else has saved the day since the version that this change was made to."""

    def __init__(self) -> None:
        super().__init__("That day has just been changed in another tab.")


@dataclass(frozen=True)
class Entry:
    """A day as the list shows it."""

    id: str
    name: str
    version: str  # a digest of its parts: two tabs that hold the same day agree on it
    saved_at: float  # seconds since 1970
    orders: int = 0
    routes: int | None = None  # of the chosen plan, if there is one
    cost: float | None = None


class _Summary(Struct):
    orders: int = 0
    routes: int | None = None
    cost: float | None = None


class DayStore:
    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or data_folder()).absolute() / FILE_NAME

    def entries(self) -> list[Entry]:
        """The most recently saved first."""
        with self._transaction() as db:
            return [_entry(row) for row in db.execute(f"{_ENTRIES} ORDER BY saved_at DESC")]

    def entry(self, day_id: str) -> Entry:
        with self._transaction() as db:
            return _find(db, day_id)

    def read(self, day_id: str) -> tuple[Entry, Parts]:
        with self._transaction() as db:
            return _find(db, day_id), dict(db.execute("SELECT name, json FROM parts WHERE day = ?", (day_id,)))

    def add(self, name: str, day: StoredDay) -> Entry:
        """A new day. Its name gets a number if another day has it."""
        with self._transaction(writing=True) as db:
            return _write(db, _insert(db, name), day)

    def save(self, day_id: str, day: StoredDay, over: str) -> Entry:
        """Replace the version `over`. Raises ChangedElsewhere if the store holds another, unless it equals `day`."""
        with self._transaction(writing=True) as db:
            entry = _find(db, day_id)
            digests = _digests(day.parts)
            if entry.version == _version(digests):
                return entry
            if entry.version != over:
                raise ChangedElsewhere
            return _write(db, day_id, day, digests)

    def rename(self, day_id: str, name: str) -> Entry:
        with self._transaction(writing=True) as db:
            db.execute("UPDATE days SET name = ? WHERE id = ?", (_free_name(db, name, day_id), day_id))
            return _find(db, day_id)

    def copy(self, day_id: str) -> Entry:
        with self._transaction(writing=True) as db:
            twin = _insert(db, _find(db, day_id).name, " (copy)")
            db.execute("INSERT INTO parts SELECT ?, name, digest, json FROM parts WHERE day = ?", (twin, day_id))
            theirs = "SELECT version, summary FROM days WHERE id = ?"
            db.execute(f"UPDATE days SET (version, summary) = ({theirs}) WHERE id = ?", (day_id, twin))
            return _find(db, twin)

    def delete(self, day_id: str, unless_changed_since: str | None = None) -> None:
        with self._transaction(writing=True) as db:
            db.execute("DELETE FROM days WHERE id = ? AND version = ifnull(?, version)", (day_id, unless_changed_since))

    @contextmanager
    def _transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        """An exception inside undoes everything. Until the first day is saved, reading creates no file."""
        try:
            if writing:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                if not self.path.exists():
                    self.path.touch(0o600)  # it holds customers' names and addresses
            with closing(self._connect(self.path if self.path.exists() else ":memory:", writing)) as db:
                if self._is_set_up(db):
                    yield db
                elif writing:
                    yield _set_up(db)
                else:
                    with closing(sqlite3.connect(":memory:")) as empty:
                        yield _set_up(empty)
                db.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise StoreError(self._explained(error)) from error

    def _connect(self, target: Path | str, writing: bool) -> sqlite3.Connection:
        db = sqlite3.connect(target, timeout=_PATIENCE_S, isolation_level=None)
        try:
            # A deleted day gives its room back, and leaves no customer's details behind in the file.
            db.execute("PRAGMA secure_delete = ON")
            db.execute("PRAGMA foreign_keys = ON")
            if writing and not db.execute("PRAGMA page_count").fetchone()[0]:
                db.execute("PRAGMA auto_vacuum = FULL")
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
        except sqlite3.Error:
            db.close()
            raise
        return db

    def _is_set_up(self, db: sqlite3.Connection) -> bool:
        owner, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
        if version > FORMAT:
            raise StoreError(
                f"{self.path} was written by a newer Fleetfront (format {version}; this one reads {FORMAT}), "
                "and is left untouched. Update Fleetfront, or point FLEETFRONT_DATA_DIR at another folder."
            )
        if owner != _APPLICATION_ID and db.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise StoreError(f"{self.path} belongs to another program, and is left untouched. Move it away.")
        return owner == _APPLICATION_ID

    def _explained(self, error: sqlite3.Error | OSError) -> str:
        folder = self.path.parent
        if isinstance(error, OSError):
            return f"The data folder {folder} cannot be written to: {(error.strerror or str(error)).lower()}."
        causes = {
            sqlite3.SQLITE_FULL: f"The disk that holds {folder} is full.",
            sqlite3.SQLITE_IOERR: f"The disk that holds {folder} is full or failing.",
            sqlite3.SQLITE_READONLY: f"The data folder {folder} is read-only.",
            sqlite3.SQLITE_CANTOPEN: f"{self.path} cannot be opened. Its folder may be read-only, or its disk full.",
            sqlite3.SQLITE_BUSY: f"Another program is keeping {self.path} locked.",
            **dict.fromkeys(
                (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT),
                f"{self.path} is damaged, and is left untouched. Put back a backup, or move it away to start afresh.",
            ),
        }
        return causes.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, f"{self.path} cannot be used: {error}.")


def _set_up(db: sqlite3.Connection) -> sqlite3.Connection:
    for statement in _SCHEMA:
        db.execute(statement)
    return db


def _find(db: sqlite3.Connection, day_id: str) -> Entry:
    row = db.execute(f"{_ENTRIES} WHERE id = ?", (day_id,)).fetchone()
    if row is None:
        raise Gone
    return _entry(row)


def _entry(row: tuple[str, str, str, float, str]) -> Entry:
    try:
        summary = decode(row[4], _Summary)
    except ValueError:
        summary = _Summary()  # it only adorns the list, and the next save writes it again
    return Entry(*row[:4], summary.orders, summary.routes, summary.cost)


def _insert(db: sqlite3.Connection, name: str, suffix: str = "") -> str:
    day_id = secrets.token_hex(8)
    name = _free_name(db, name[: MOST_NAME_LETTERS - len(suffix)] + suffix, day_id)
    db.execute("INSERT INTO days VALUES (?, ?, '', ?, '{}')", (day_id, name, time.time()))
    return day_id


def _free_name(db: sqlite3.Connection, wanted: str, day_id: str) -> str:
    name = " ".join(wanted.replace("\0", " ").split())[:MOST_NAME_LETTERS]
    if not name:
        raise InputError("A day needs a name.")
    return distinct([name], taken=(row[0] for row in db.execute("SELECT name FROM days WHERE id != ?", (day_id,))))[0]


def _write(db: sqlite3.Connection, day_id: str, day: StoredDay, digests: dict[str, str] | None = None) -> Entry:
    """Only the parts that differ are written, so choosing another plan does not rewrite a large front."""
    digests = digests or _digests(day.parts)
    held = dict(db.execute("SELECT name, digest FROM parts WHERE day = ?", (day_id,)))
    for name, _ in held.items() - digests.items():
        db.execute("DELETE FROM parts WHERE day = ? AND name = ?", (day_id, name))
    for name, digest in sorted(digests.items() - held.items()):
        db.execute("INSERT INTO parts VALUES (?, ?, ?, ?)", (day_id, name, digest, day.parts[name]))
    plan = day.work.plan
    figures = {"routes": len(plan.schedules), "cost": plan.cost} if plan else {}
    summary = json.dumps({"orders": len(day.work.tables.order_table), **figures})
    # Older days stay as they are, but an older Fleetfront must not misread this one.
    db.execute(f"PRAGMA user_version = {FORMAT}")
    changes = (_version(digests), time.time(), summary, day_id)
    db.execute("UPDATE days SET version = ?, saved_at = ?, summary = ? WHERE id = ?", changes)
    return _find(db, day_id)


def _digests(parts: Parts) -> dict[str, str]:
    return {name: _digest(text) for name, text in parts.items()}


def _version(digests: dict[str, str]) -> str:
    return _digest(json.dumps(digests, sort_keys=True))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
