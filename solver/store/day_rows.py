"""A day as rows of the tables `days` and `parts`. The caller holds the transaction."""

import datetime
import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from msgspec import Struct

from solver.files.json_values import decode
from solver.files.names import distinct
from solver.model import InputError
from solver.store.errors import BadRows, Deleted, Gone
from solver.store.stored_form import StoredDay

MOST_NAME_LETTERS = 80
COLUMNS = ("id", "name", "version", "saved_at", "summary", "date", "deleted_at")
_LAST_SECOND = 2**33  # in the year 2242; Windows cannot show much later times


@dataclass(frozen=True)
class Entry:
    """A day as the list shows it."""

    id: str
    name: str
    version: str  # a digest of its parts: two tabs that hold the same day agree on it
    saved_at: float  # seconds since 1970; each save of a day is later than the one before
    date: datetime.date  # of delivery
    orders: int = 0
    routes: int | None = None  # of the chosen plan, if there is one
    cost: float | None = None
    deleted_at: float | None = None


class _Summary(Struct):
    orders: int = 0
    routes: int | None = None
    cost: float | None = None


def select(db: sqlite3.Connection, where: str = "1", *values: object) -> list[Entry]:
    rows = db.execute(f"SELECT {', '.join(COLUMNS)} FROM days WHERE {where}", values)
    return [entry_of(dict(zip(COLUMNS, row, strict=True))) for row in rows]


def lookup(db: sqlite3.Connection, day_id: str) -> Entry | None:
    """Deleted or not."""
    return next(iter(select(db, "id = ?", day_id)), None)


def find(db: sqlite3.Connection, day_id: str) -> Entry:
    entry = lookup(db, day_id)
    if entry is None:
        raise Gone
    if entry.deleted_at is not None:
        raise Deleted
    return entry


def entry_of(row: Mapping[str, Any]) -> Entry:
    try:
        summary = decode(str(row["summary"]), _Summary)
    except ValueError:
        summary = _Summary()  # it only adorns the list, and the next save writes it again
    try:
        texts = row["id"], row["name"], row["version"]
        times = row["saved_at"], row["deleted_at"] or 0
        if not (all(isinstance(text, str) for text in texts) and all(0 <= at < _LAST_SECOND for at in times)):
            raise ValueError(row)
        date = datetime.date.fromisoformat(row["date"])
    except (TypeError, ValueError) as error:
        raise BadRows("its list of days is overwritten") from error
    return Entry(*texts, row["saved_at"], date, summary.orders, summary.routes, summary.cost, row["deleted_at"])


def checked_parts(db: sqlite3.Connection, entry: Entry) -> dict[str, bytes]:
    """Exactly what was saved, or else BadRows."""
    rows = db.execute("SELECT name, digest, CAST(json AS BLOB) FROM parts WHERE day = ?", (entry.id,)).fetchall()
    whole = all(isinstance(name, str) and text and digest_of(text) == digest for name, digest, text in rows)
    if not whole or version_of({name: digest for name, digest, _ in rows}) != entry.version:
        raise BadRows(f"the day “{entry.name}” is not as it was saved")
    return {name: text for name, _, text in rows}


def insert(db: sqlite3.Connection, name: str, suffix: str = "", day_id: str = "") -> str:
    """A row for `write` to fill."""
    day_id = day_id or secrets.token_hex(8)
    name = free_name(db, name[: MOST_NAME_LETTERS - len(suffix)] + suffix, day_id)
    db.execute("INSERT INTO days (id, name, version, saved_at, summary) VALUES (?, ?, '', 0, '{}')", (day_id, name))
    return day_id


def free_name(db: sqlite3.Connection, wanted: str, day_id: str) -> str:
    name = " ".join(wanted.replace("\0", " ").split())[:MOST_NAME_LETTERS]
    if not name:
        raise InputError("A day needs a name.")
    others = db.execute("SELECT name FROM days WHERE id != ? AND deleted_at IS NULL", (day_id,))
    return distinct([name], taken=(row[0] for row in others))[0]


def write(
    db: sqlite3.Connection,
    day_id: str,
    day: StoredDay,
    digests: Mapping[str, str] | None = None,
    saved_at: float | None = None,
) -> Entry:
    digests = digests or digests_of(day.parts)
    write_parts(db, day_id, day.parts, digests)
    work = day.work
    figures = {"routes": len(work.plan.schedules), "cost": work.plan.cost} if work.plan else {}
    summary = json.dumps({"orders": len(work.tables.order_table), **figures})
    # Even if the clock was set back: the time tells a tab whether the store is ahead of it or behind.
    db.execute(
        "UPDATE days SET version = ?, saved_at = max(?, saved_at + 0.001), summary = ?, date = ? WHERE id = ?",
        (version_of(digests), saved_at or time.time(), summary, work.date.isoformat(), day_id),
    )
    return select(db, "id = ?", day_id)[0]


def write_parts(db: sqlite3.Connection, day_id: str, parts: Mapping[str, str], digests: Mapping[str, str]) -> None:
    """Only the parts that differ are written, so choosing another plan does not rewrite a large front."""
    held = dict(db.execute("SELECT name, digest FROM parts WHERE day = ?", (day_id,)))
    for name, _ in held.items() - digests.items():
        db.execute("DELETE FROM parts WHERE day = ? AND name = ?", (day_id, name))
    for name, digest in sorted(digests.items() - held.items()):
        db.execute("INSERT INTO parts VALUES (?, ?, ?, ?)", (day_id, name, digest, parts[name]))


def digests_of(parts: Mapping[str, str]) -> dict[str, str]:
    return {name: digest_of(text.encode()) for name, text in parts.items()}


def version_of(digests: Mapping[str, str]) -> str:
    return digest_of(json.dumps(digests, sort_keys=True).encode())


def digest_of(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:32]
