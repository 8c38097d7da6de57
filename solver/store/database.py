"""The saved days. Each change is one SQLite transaction, so a kill at any moment leaves a whole day."""

import datetime
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from solver.files.folders import data_folder
from solver.store import customer_rows, day_rows, health
from solver.store.connection import IN_USE, create, empty_store, transaction
from solver.store.day_rows import Entry
from solver.store.errors import ChangedElsewhere, Gone, StoreError
from solver.store.migrations import Parts, migrated
from solver.store.published import PublishedStore
from solver.store.stored_form import StoredDay

FILE_NAME = "days.sqlite3"
DELETED_KEPT_DAYS = 30
_ERASED = day_rows.version_of({})  # the version of a day that has no parts left


class DayStore:
    """Any method raises StoreError if the file cannot be used, and none writes to one known to be damaged."""

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or data_folder()).absolute() / FILE_NAME

    def entries(self) -> list[Entry]:
        """The most recently saved first."""
        with self.transaction() as db:
            return day_rows.select(db, "deleted_at IS NULL ORDER BY saved_at DESC")

    def deleted(self) -> list[Entry]:
        """Those that can be brought back, the most recently deleted first."""
        where = "deleted_at > ? AND version != ? ORDER BY deleted_at DESC"
        with self.transaction() as db:
            return day_rows.select(db, where, _purged_until(), _ERASED)

    def entry(self, day_id: str) -> Entry:
        with self.transaction() as db:
            return day_rows.find(db, day_id)

    def read(self, day_id: str) -> tuple[Entry, Parts]:
        """The parts are in today's format, whichever they are stored in."""
        with self.transaction() as db:
            entry = day_rows.find(db, day_id)
            parts = {name: text.decode() for name, text in day_rows.checked_parts(db, entry).items()}
        return entry, migrated(parts, entry.date)

    def check(self, day_id: str = "") -> None:
        """Raises Damaged if the store is, and this day above all. Cheap enough for every click."""
        health.check(self.path, day_id)

    def add(self, name: str, day: StoredDay, suffix: str = "") -> Entry:
        """A new day. Its name gets a number if another day has it."""
        with self.transaction(writing=True) as db:
            return day_rows.write(db, day_rows.insert(db, name, suffix), day)

    def save(self, day_id: str, day: StoredDay, over: str) -> Entry:
        """Replace the version `over`. Raises ChangedElsewhere if the store holds another, unless it equals `day`."""
        with self.transaction(writing=True, day_id=day_id) as db:
            entry = day_rows.find(db, day_id)
            digests = day_rows.digests_of(day.parts)
            if entry.version == day_rows.version_of(digests):
                return entry
            if entry.version != over:
                raise ChangedElsewhere
            return day_rows.write(db, day_id, day, digests)

    def put_back(self, entry: Entry, day: StoredDay) -> Entry:
        """Repeat a save that the store has lost. It keeps its time, so that of several tabs the latest wins."""
        with self.transaction(writing=True) as db:
            held = day_rows.lookup(db, entry.id)
            if held is None:
                day_rows.insert(db, entry.name, day_id=entry.id)
            elif held.saved_at >= entry.saved_at:
                raise ChangedElsewhere
            return day_rows.write(db, entry.id, day, saved_at=entry.saved_at)

    def rename(self, day_id: str, name: str) -> Entry:
        with self.transaction(writing=True) as db:
            db.execute("UPDATE days SET name = ? WHERE id = ?", (day_rows.free_name(db, name, day_id), day_id))
            return day_rows.find(db, day_id)

    def copy(self, day_id: str) -> Entry:
        with self.transaction(writing=True, day_id=day_id) as db:
            twin = day_rows.insert(db, day_rows.find(db, day_id).name, " (copy)")
            db.execute("INSERT INTO parts SELECT ?, name, digest, json FROM parts WHERE day = ?", (twin, day_id))
            theirs = "SELECT version, summary, date, ? FROM days WHERE id = ?"
            update = f"UPDATE days SET (version, summary, date, saved_at) = ({theirs}) WHERE id = ?"
            db.execute(update, (time.time(), day_id, twin))
            return day_rows.find(db, twin)

    def delete(self, day_id: str, unless_changed_since: str | None = None) -> None:
        """Its links stop working. It can be brought back until it is purged."""
        with self.transaction(writing=True) as db:
            db.execute(
                "UPDATE days SET deleted_at = ifnull(deleted_at, ?) WHERE id = ? AND version = ifnull(?, version)",
                (time.time(), day_id, unless_changed_since),
            )
        self.tell_published()

    def erase(self, day_id: str) -> None:
        """Remove a deleted day now. An empty row stays until the purge, and tells tabs that nothing was lost."""
        with self.transaction(writing=True) as db:
            emptied = "UPDATE days SET name = '', summary = '{}', version = ? WHERE id = ? AND deleted_at IS NOT NULL"
            if db.execute(emptied, (_ERASED, day_id)).rowcount:
                db.execute("DELETE FROM parts WHERE day = ?", (day_id,))
        self.tell_published()

    def bring_back(self, day_id: str) -> Entry:
        with self.transaction(writing=True) as db:
            entry = day_rows.lookup(db, day_id)
            if entry is None or entry.version == _ERASED:
                raise Gone
            name = day_rows.free_name(db, entry.name, day_id)
            db.execute("UPDATE days SET deleted_at = NULL, name = ? WHERE id = ?", (name, day_id))
            entry = day_rows.find(db, day_id)
        self.tell_published()
        return entry

    def purge(self) -> None:
        """Remove for good the days, and the numbers of customers, that were deleted long enough ago."""
        removed = f"NOT {customer_rows.LISTED} AND changed_at <= {_purged_until()}"
        with self.transaction() as db:
            if not (day_rows.select(db, "deleted_at <= ?", _purged_until()) or customer_rows.numbers(db, removed)):
                return  # looking leaves an older store in its format
        with self.transaction(writing=True) as db:
            db.execute("DELETE FROM days WHERE deleted_at <= ?", (_purged_until(),))
            db.execute(f"DELETE FROM customers WHERE {removed}")
        self.tell_published()

    def tell_published(self) -> None:
        """Let links and proofs share their days' fate. If that fails, the saved days go on, and upkeep tries again."""
        with IN_USE, suppress(StoreError):
            with self.transaction() as db:
                entries = day_rows.select(db)
            erased = {entry.id for entry in entries if entry.version == _ERASED}
            kept = {entry.id for entry in entries if entry.deleted_at is None}
            deleted = {entry.id for entry in entries} - kept - erased
            PublishedStore(self.path.parent).follow_saved_days(kept, deleted, erased)

    @contextmanager
    def transaction(self, *, writing: bool = False, day_id: str = "") -> Iterator[sqlite3.Connection]:
        """Until something is saved, reading creates no file."""
        with IN_USE:
            if not health.exists(self.path):
                if not writing:
                    with closing(empty_store()) as db:
                        yield db
                    return
                create(self.path)
            if writing:
                self.check(day_id)
            with health.watched(self.path, writing=writing), transaction(self.path, writing=writing) as db:
                yield db


def _purged_until() -> float:
    return time.time() - datetime.timedelta(days=DELETED_KEPT_DAYS).total_seconds()
