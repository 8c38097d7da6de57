"""Backing up the published days, and getting them back if their file is damaged. Photos are not backed up."""

import datetime
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from solver.store.backups import Backup, backup_at, backups_of, prune
from solver.store.connection import connect, draft_in, explained
from solver.store.day_rows import digest_of
from solver.store.errors import BadRows, Damaged
from solver.store.published import schema
from solver.store.published.store import PublishedStore
from solver.store.schema import migrate

_UNREADABLE = (sqlite3.DatabaseError, UnicodeDecodeError, BadRows)
_BESIDE = ("-wal", "-shm", "-journal")  # SQLite would play an old one of these into a new file
_SWAP_TRIES = 500  # Windows refuses while the drivers' server has the file open, but that lets go every few seconds


class Restored(NamedTuple):
    backup: Backup | None
    records: int  # newer than the backup, and read from the damaged file
    set_aside: Path | None


def check(store: PublishedStore) -> None:
    """Raises Damaged."""
    with store.transaction() as db:
        _check_rows(db)


def back_up(store: PublishedStore) -> Backup:
    """A copy counts, and older ones go, only once it has been read back and found sound. Raises StoreError."""
    backup = backup_at(store.path, time.time())
    with explained(backup.path), draft_in(backup.path.parent) as draft:
        with store.transaction() as db, closing(connect(draft)) as copy:
            db.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # one file, which any disk can hold
            _check_rows(copy)
        draft.replace(backup.path)
    prune(store.path, backup)
    return backup


def restore(store: PublishedStore) -> Restored | None:
    """The latest sound backup, with all that is newer and can still be read. None if the store is sound."""
    with suppress(Damaged):
        check(store)
        return None
    with explained(store.path), draft_in(store.path.parent) as draft:
        backup = _start_from_backup(store.path, draft)
        with closing(connect(draft)) as db:
            db.execute("BEGIN")
            migrate(db, schema.MIGRATIONS)
            records = _rescue(db, store.path) if store.path.exists() else 0
            db.execute("COMMIT")
            db.execute(schema.JOURNAL)
        return Restored(backup, records, _swap(store.path, draft))


def _check_rows(db: sqlite3.Connection) -> None:
    if db.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
        raise BadRows("it is partly overwritten")
    for digest, text in db.execute("SELECT digest, json FROM parts"):
        _check_part(digest, text)
    for table in ("days", "publications", "links", "records", "proofs", "settings"):
        db.execute(f"SELECT * FROM {table}").fetchall()  # finds text that is no longer UTF-8


def _check_part(digest: str, text: object) -> None:
    if not isinstance(text, str) or digest_of(text.encode()) != digest:
        raise BadRows("a plan is not as it was published")


def _start_from_backup(store: Path, draft: Path) -> Backup | None:
    for backup in backups_of(store):
        shutil.copyfile(backup.path, draft)
        with suppress(*_UNREADABLE), closing(connect(draft)) as db:
            _check_rows(db)
            return backup
    draft.write_bytes(b"")
    return None


def _rescue(db: sqlite3.Connection, damaged: Path) -> int:
    """Gives the number of records that the backup lacked."""
    with suppress(*_UNREADABLE), closing(connect(damaged)) as wreck:
        wreck.execute("PRAGMA writable_schema = ON")  # SQLite then also reads a file that is cut short
        for day in _readable_rows(wreck, "days"):
            _rescue_plan(db, wreck, day)
        for (day_id,) in db.execute("SELECT id FROM days").fetchall():
            with suppress(*_UNREADABLE):
                # All or none, since one that is missing may have been withdrawn.
                if links := wreck.execute("SELECT * FROM links NOT INDEXED WHERE day = ?", (day_id,)).fetchall():
                    db.execute("DELETE FROM links WHERE day = ?", (day_id,))
                    _put(db, "links", links)
        for table in ("publications", "proofs", "tallies", "settings"):
            _put(db, table, list(_readable_rows(wreck, table)))
        before = db.execute("SELECT count(*) FROM records").fetchone()[0]
        _put(db, "records", list(_readable_rows(wreck, "records")))
        db.execute("DELETE FROM publications WHERE version > (SELECT version FROM days WHERE id = day)")
        return int(db.execute("SELECT count(*) FROM records").fetchone()[0] - before)
    return 0


def _rescue_plan(db: sqlite3.Connection, wreck: sqlite3.Connection, day: tuple[Any, ...]) -> None:
    """The day as it was last published, if all of that can be read."""
    day_id, version = day[0], day[4]
    with suppress(*_UNREADABLE):
        parts = wreck.execute("SELECT * FROM parts WHERE day = ?", (day_id,)).fetchall()
        for *_, digest, text in parts:
            _check_part(digest, text)
        latest = wreck.execute("SELECT * FROM publications WHERE day = ? AND version = ?", (day_id, version)).fetchall()
        if parts and latest:
            # Not a REPLACE, which would take along the rows that refer to the day.
            columns = ", ".join(row[1] for row in db.execute("PRAGMA table_info(days)"))
            marks = ", ".join("?" * len(day))
            db.execute(f"INSERT INTO days VALUES ({marks}) ON CONFLICT DO UPDATE SET ({columns}) = ({marks})", day * 2)
            db.execute("DELETE FROM parts WHERE day = ?", (day_id,))
            _put(db, "parts", parts)


def _readable_rows(wreck: sqlite3.Connection, table: str) -> Iterator[tuple[Any, ...]]:
    """From both ends, as far as the damage."""
    for direction in ("ASC", "DESC"):
        with suppress(*_UNREADABLE):
            yield from wreck.execute(f"SELECT * FROM {table} ORDER BY rowid {direction}")
            return


def _put(db: sqlite3.Connection, table: str, rows: list[tuple[Any, ...]]) -> None:
    for row in rows:
        with suppress(sqlite3.IntegrityError):  # its day is lost
            db.execute(f"REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def _swap(path: Path, draft: Path) -> Path | None:
    """Gives the damaged file's new name."""
    aside = path.with_stem(f"{path.stem}-damaged-{datetime.datetime.now():%Y-%m-%d-%H%M%S}")
    for tries_left in reversed(range(_SWAP_TRIES)):
        try:
            for ending in ("", *_BESIDE):
                with suppress(FileNotFoundError):
                    Path(f"{path}{ending}").replace(f"{aside}{ending}")
            break
        except PermissionError:
            if not tries_left:
                raise
            time.sleep(0.01)
    draft.replace(path)
    return aside if aside.exists() else None
