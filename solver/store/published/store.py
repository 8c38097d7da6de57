"""The published days. Each change is one SQLite transaction, and is on the disk when its method returns."""

import base64
import datetime
import hashlib
import re
import secrets
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from typing import Any

import msgspec

from solver.files.atomic import write_whole
from solver.files.folders import data_folder
from solver.files.json_values import decode
from solver.model import EventKind
from solver.store import day_rows
from solver.store.backups import backups_of
from solver.store.connection import connect, explained
from solver.store.errors import BadRows, ChangedElsewhere, Damaged, Gone, StoreError
from solver.store.migrations import Parts, migrated
from solver.store.published import schema
from solver.store.published.clock import DayClock
from solver.store.published.pool import Pool
from solver.store.published.rows import (
    Link,
    LinkKind,
    NewTap,
    PhoneSettings,
    PlannedRoute,
    Proof,
    ProofKind,
    Publication,
    PublishedDay,
    Record,
    Tally,
)
from solver.store.schema import migrate

FILE_NAME = "published.sqlite3"
_PROOFS = "proofs"
_DAY_ID = re.compile("[0-9a-f]{16}")
_LOST_KEPT = "-30 days"
_TOKEN_BYTES = 20  # 32 letters and digits, which messaging apps keep as one link
_DAYS = """SELECT id, name, date, zone, version, ends_min, closed_min,
    (SELECT ifnull(max(number), 0) FROM records WHERE day = days.id),
    (SELECT published_at FROM publications WHERE day = days.id AND version = days.version)
    FROM days WHERE NOT deleted"""
_LINKS = "SELECT token, day, kind, subject, seen_at, seen_version FROM links"
_RECORD = "id, vehicle, kind, time_min, order_id, note, corrects, by_office"
_RECORDS = f"SELECT {_RECORD}, number, received_at, noted FROM records"


class PublishedStore:
    """Any method raises StoreError if the file cannot be used."""

    def __init__(self, folder: Path | None = None, *, pooled: bool = False) -> None:
        self.path = (folder or data_folder()).absolute() / FILE_NAME
        self._pool = Pool(self.path) if pooled else None

    def days(self) -> list[PublishedDay]:
        """The latest date first."""
        with self.transaction() as db:
            return [_day(*row) for row in db.execute(f"{_DAYS} ORDER BY date DESC, rowid DESC")]

    def day(self, day_id: str) -> PublishedDay | None:
        with self.transaction() as db:
            return _find(db, day_id)

    def place_on_its_date(self, day: PublishedDay) -> int:
        """From 1. Deleted days count, so that deleting one does not move the others."""
        query = "SELECT count(*) FROM days WHERE date = ? AND rowid <= (SELECT rowid FROM days WHERE id = ?)"
        with self.transaction() as db:
            return int(db.execute(query, (day.clock.date.isoformat(), day.id)).fetchone()[0])

    def parts(self, day_id: str) -> tuple[PublishedDay, Parts] | None:
        """The latest publication, as a day of today's format with just that plan."""
        with self.transaction() as db:
            if (day := _find(db, day_id)) is None:
                return None
            parts = dict(db.execute("SELECT name, json FROM parts WHERE day = ?", (day_id,)))
        return day, migrated(parts, day.clock.date)

    def publications(self, day_id: str) -> list[Publication]:
        """The earliest first."""
        query = "SELECT version, published_at, last_record, routes FROM publications WHERE day = ? ORDER BY version"
        with self.transaction() as db:
            rows = db.execute(query, (day_id,)).fetchall()
        return [
            Publication(version, at, last, decode(routes, dict[str, PlannedRoute]))
            for version, at, last, routes in rows
        ]

    def publish(
        self,
        day: PublishedDay,
        parts: Parts,
        routes: Mapping[str, PlannedRoute],
        links: Iterable[tuple[LinkKind, str]],
        withdrawn: Iterable[tuple[LinkKind, str]] = (),
    ) -> None:
        """Those of `links` that lack a token get one. Raises ChangedElsewhere unless `day` has the next version."""
        with self.transaction(writing=True) as db:
            held = db.execute("SELECT version FROM days WHERE id = ?", (day.id,)).fetchone()
            if day.version != 1 + (held[0] if held else 0):
                raise ChangedElsewhere
            row = day.name, day.clock.date.isoformat(), day.clock.zone, day.version, day.ends_min
            columns = "name, date, zone, version, ends_min"
            db.execute(
                f"INSERT INTO days (id, {columns}) VALUES (?, ?, ?, ?, ?, ?)"
                # A tap may have settled the zone since `day` was read.
                f" ON CONFLICT (id) DO UPDATE SET ({columns}, closed_min)"
                " = (?, ?, ifnull(nullif(?, ''), zone), ?, ?, NULL)",
                (day.id, *row, *row),
            )
            day_rows.write_parts(db, day.id, parts, day_rows.digests_of(parts))
            summary = day.version, time.time(), day.last_record, msgspec.json.encode(routes).decode()
            db.execute("INSERT INTO publications VALUES (?, ?, ?, ?, ?)", (day.id, *summary))
            _remove_links(db, day.id, withdrawn)
            _add_links(db, day.id, links)

    def close(self, day_id: str, minute: float | None) -> None:
        """None opens it again."""
        with self.transaction(writing=True) as db:
            db.execute("UPDATE days SET closed_min = ? WHERE id = ?", (minute, day_id))

    def links(self, day_id: str) -> list[Link]:
        with self.transaction() as db:
            return [Link(*row) for row in db.execute(f"{_LINKS} WHERE day = ? ORDER BY rowid", (day_id,))]

    def link(self, token: str) -> tuple[Link, PublishedDay] | None:
        """None for a token that is wrong or withdrawn, or whose day is deleted. It may have expired."""
        with self.transaction() as db:
            row = db.execute(f"{_LINKS} WHERE token = ?", (token,)).fetchone()
            day = row and _find(db, row[1])
        return (Link(*row), day) if day else None

    def renew_links(self, day_id: str, links: Iterable[tuple[LinkKind, str]]) -> None:
        """Withdraw their tokens, and give each a new one."""
        links = list(links)
        with self.transaction(writing=True) as db:
            _remove_links(db, day_id, links)
            _add_links(db, day_id, links)

    def note_seen(self, token: str, version: int) -> None:
        with self.transaction(writing=True) as db:
            db.execute("UPDATE links SET seen_at = ?, seen_version = ? WHERE token = ?", (time.time(), version, token))

    def records(self, day_id: str, vehicle: str | None = None) -> list[Record]:
        """As they arrived."""
        query = f"{_RECORDS} WHERE day = ? AND vehicle = ifnull(?, vehicle) ORDER BY number"
        with self.transaction() as db:
            rows = db.execute(query, (day_id, vehicle)).fetchall()
        return [_record(row) for row in rows]

    def records_about(self, day_id: str, orders: Iterable[str], vehicle: str | None = None) -> list[Record]:
        """All records of that vehicle, and of each that has reported on one of the orders."""
        # In this shape both steps use an index, and neither reads the whole day.
        others = "SELECT vehicle FROM records WHERE day = :day AND order_id IN (SELECT value FROM json_each(:orders))"
        query = f"{_RECORDS} WHERE day = :day AND vehicle IN (SELECT :vehicle UNION {others}) ORDER BY +number"
        values = {"day": day_id, "vehicle": vehicle, "orders": msgspec.json.encode(list(orders)).decode()}
        with self.transaction() as db:
            rows = db.execute(query, values).fetchall()
        return [_record(row) for row in rows]

    def add_records(self, day_id: str, records: Iterable[Record]) -> None:
        """One whose vehicle has sent its id before is passed over."""
        with self.transaction(writing=True) as db:
            _add_records(db, day_id, records)

    def add_tap(self, day_id: str, vehicle: str, tap_id: str, make: Callable[[DayClock, Tally], NewTap]) -> Record:
        """Gives the record that has this id. If there is none yet, it is made while nobody else can write."""
        with self.transaction(writing=True) as db:
            query = f"{_RECORDS} WHERE day = ? AND vehicle = ? AND id = ?"
            if row := db.execute(query, (day_id, vehicle, tap_id)).fetchone():
                return _record(row)
            if (day := _find(db, day_id)) is None:
                raise Gone
            query = "SELECT total(taps * (vehicle = ?)), total(taps) FROM tallies WHERE day = ?"
            tap = make(day.clock, Tally(*db.execute(query, (vehicle, day_id)).fetchone()))
            if tap.clock != day.clock:
                db.execute("UPDATE days SET zone = ? WHERE id = ?", (tap.clock.zone, day_id))
            _add_records(db, day_id, [tap.record])
            count = "INSERT INTO tallies VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET taps = taps + excluded.taps"
            db.execute(count, (day_id, vehicle, tap.counts_as))
        return tap.record

    def mark_noted(self, day_id: str, numbers: Iterable[int]) -> None:
        with self.transaction(writing=True) as db:
            db.executemany("UPDATE records SET noted = 1 WHERE day = ? AND number = ?", [(day_id, n) for n in numbers])

    def proofs(self, day_id: str, vehicle: str | None = None) -> list[Proof]:
        folder = self.proof_folder(day_id)
        query = """SELECT vehicle, record, kind, text, file FROM proofs
            WHERE day = ? AND vehicle = ifnull(?, vehicle) ORDER BY rowid"""
        with self.transaction() as db:
            rows = db.execute(query, (day_id, vehicle)).fetchall()
        return [Proof(*row)._replace(path=folder / file if file else None) for *row, file in rows]

    def add_proof(
        self, day_id: str, vehicle: str, record: str, kind: ProofKind, *, text: str = "", jpeg: bytes = b""
    ) -> None:
        """A tap has one proof of each kind, and the first stays."""
        file = f"{hashlib.sha256(jpeg).hexdigest()[:32]}.jpg" if jpeg else ""
        if jpeg:
            with explained(self.path):
                self.proof_folder(day_id).parent.mkdir(mode=0o700, exist_ok=True)
                self.proof_folder(day_id).mkdir(exist_ok=True)
            write_whole(self.proof_folder(day_id) / file, jpeg)
        with self.transaction(writing=True) as db:
            row = day_id, vehicle, record, kind, text, file
            db.execute("INSERT INTO proofs VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING", row)

    def proof_folder(self, day_id: str) -> Path:
        return self.path.with_name(_PROOFS) / day_id

    def follow_saved_days(self, kept: Set[str], deleted: Set[str], erased: Set[str]) -> None:
        """A deleted day's links stop working, and one that is erased or purged goes with all its proofs.

        A day that the saved days have merely lost stays for a while: a tab may put it back, and drivers may be out.
        """
        with self.transaction() as db:
            rows = db.execute("SELECT id, deleted, date < date('now', ?) FROM days", (_LOST_KEPT,)).fetchall()
        saved = kept | deleted
        gone = {day for day, hidden, old in rows if day not in saved and (day in erased or hidden or old)}
        changed = [(day in deleted, day) for day, hidden, _ in rows if day in saved and hidden != (day in deleted)]
        if gone or changed:
            with self.transaction(writing=True) as db:
                db.executemany("UPDATE days SET deleted = ? WHERE id = ?", changed)
                db.executemany("DELETE FROM days WHERE id = ?", [(day,) for day in gone])
        staying = saved | {day for day, *_ in rows if day not in gone}
        for folder in self.path.with_name(_PROOFS).glob("*"):
            if folder.name not in staying and _DAY_ID.fullmatch(folder.name):
                shutil.rmtree(folder, ignore_errors=True)  # a photo that is open elsewhere goes the next time

    def settings(self) -> PhoneSettings:
        with self.transaction() as db:
            row = db.execute("SELECT json FROM settings WHERE name = 'phones'").fetchone()
        return decode(row[0], PhoneSettings) if row else PhoneSettings()

    def save_settings(self, settings: PhoneSettings) -> None:
        with self.transaction(writing=True) as db:
            db.execute("REPLACE INTO settings VALUES ('phones', ?)", (msgspec.json.encode(settings).decode(),))

    @contextmanager
    def transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        """Until something is published, reading creates no file."""
        with explained(self.path), self._connection(writing) as db:
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            if (found := schema.format_of(db)) > schema.FORMAT:
                raise StoreError(f"{self.path} was written by a newer Fleetfront, and is left untouched.")
            if found < schema.FORMAT:
                db.execute("ROLLBACK")
                if not found and backups_of(self.path):
                    raise Damaged(self.path, "it has been emptied")
                db.execute(schema.JOURNAL)
                db.execute("BEGIN IMMEDIATE")
                migrate(db, schema.MIGRATIONS)
            yield db
            db.execute("COMMIT")

    def _connection(self, writing: bool) -> AbstractContextManager[sqlite3.Connection]:
        if not self.path.exists():
            if backups_of(self.path):
                raise Damaged(self.path, "the file is missing")
            if not writing:
                return closing(connect(":memory:"))
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(mode=0o600)  # it holds the tokens
        return self._pool.connection() if self._pool else closing(connect(self.path))


def _find(db: sqlite3.Connection, day_id: str) -> PublishedDay | None:
    row = db.execute(f"{_DAYS} AND id = ?", (day_id,)).fetchone()
    return _day(*row) if row else None


def _day(day_id: str, name: str, date: str, zone: str, *rest: Any) -> PublishedDay:
    try:
        return PublishedDay(day_id, name, DayClock(datetime.date.fromisoformat(date), zone), *rest)
    except (TypeError, ValueError) as error:
        raise BadRows("its list of days is overwritten") from error


def _record(row: tuple[Any, ...]) -> Record:
    tap_id, vehicle, kind, time_min, order, note, corrects, by_office, number, received_at, noted = row
    said = time_min, order, note, corrects
    return Record(tap_id, vehicle, EventKind(kind), *said, bool(by_office), number, received_at, bool(noted))


def _add_records(db: sqlite3.Connection, day_id: str, records: Iterable[Record]) -> None:
    insert = f"""INSERT INTO records (day, {_RECORD}, received_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT DO NOTHING"""
    db.executemany(insert, [(day_id, *record[:8], time.time()) for record in records])


def _remove_links(db: sqlite3.Connection, day_id: str, links: Iterable[tuple[LinkKind, str]]) -> None:
    db.executemany("DELETE FROM links WHERE day = ? AND kind = ? AND subject = ?", [(day_id, *each) for each in links])


def _add_links(db: sqlite3.Connection, day_id: str, links: Iterable[tuple[LinkKind, str]]) -> None:
    rows = [(base64.b32encode(secrets.token_bytes(_TOKEN_BYTES)).decode().lower(), day_id, *each) for each in links]
    db.executemany("INSERT INTO links (token, day, kind, subject) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING", rows)
