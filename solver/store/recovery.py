"""Replacing a damaged store by the latest sound backup, with whatever newer work can still be read."""

import datetime
import json
import shutil
import sqlite3
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from solver.files.names import distinct
from solver.model import InputError
from solver.store import customer_rows, day_rows, health
from solver.store.backups import Backup, backups_of
from solver.store.connection import IN_USE, draft_in, explained, set_up, transaction
from solver.store.database import DayStore
from solver.store.errors import Damaged
from solver.store.migrations import migrated
from solver.store.salvage import Remains, Wreck, wreck_of
from solver.store.stored_form import StoredDay, reopened, stored


@dataclass
class Restored:
    """The lists hold days' names."""

    backup: Backup | None = None
    set_aside: Path | None = None  # the damaged file
    rescued: list[str] = field(default_factory=list)  # whole, and newer than the backup
    partly_rescued: list[str] = field(default_factory=list)
    set_back: list[str] = field(default_factory=list)  # their changes since the backup are lost
    lost: list[str] = field(default_factory=list)
    customers: int = 0  # in the restored list
    customers_rescued: int = 0  # changes to them that are newer than the backup


def restore(store: DayStore) -> Restored | None:
    """None if the store is sound, as it is once another tab has restored it. A failure leaves the store as it was."""
    path = store.path
    with IN_USE:
        with suppress(Damaged):
            health.check(path, afresh=True)
            return None
        with explained(path), draft_in(path.parent) as draft:
            backup, damaged = _start_from_backup(path, draft)
            outcome = Restored(backup)
            with transaction(draft, writing=True) as db:
                for file in [*reversed(damaged), *([path] if path.exists() else [])]:
                    with wreck_of(file) as wreck:
                        for day_id in wreck.days:
                            _rescue(db, wreck, day_id, outcome)
                        outcome.customers_rescued += customer_rows.put(db, wreck.customers)
                outcome.customers = customer_rows.count(db)
            for file in damaged:  # or the days that only they list would count as lost again
                file.rename(_aside(path))
            outcome.set_aside = _swap(path, draft)
        health.check(path, afresh=True)
        store.tell_published()
        return outcome


def _start_from_backup(store: Path, draft: Path) -> tuple[Backup | None, list[Path]]:
    """Fill the draft. Gives the backup that it came from, and the later ones that are damaged too."""
    damaged: list[Path] = []
    for backup in backups_of(store):
        shutil.copyfile(backup.path, draft)
        with suppress(Damaged), transaction(draft) as db:
            health.check_rows(db)
            return backup, damaged
        damaged.append(backup.path)
    draft.write_bytes(b"")
    set_up(draft)
    return None, damaged


def _rescue(db: sqlite3.Connection, wreck: Wreck, day_id: str, outcome: Restored) -> None:
    remains, held = wreck.days[day_id], day_rows.lookup(db, day_id)
    entry, version = remains.entry, day_rows.version_of(remains.digests)
    if held and entry and entry.saved_at < held.saved_at:
        return
    if held and held.version in (version, entry and entry.version):
        if entry:
            db.execute("UPDATE days SET name = ?, deleted_at = ? WHERE id = ?", (entry.name, entry.deleted_at, day_id))
        return
    texts = {name: wreck.text(remains, name) or _held_text(db, digest) for name, digest in remains.digests.items()}
    parts = {name: text for name, text in texts.items() if text}
    all_listed = entry is not None and entry.version == version
    if entry and all_listed and len(parts) == len(texts):
        _put_whole(db, entry, remains, parts)
        outcome.rescued += [entry.name] if entry.deleted_at is None else []
        return
    if entry and entry.deleted_at is not None:
        db.execute("UPDATE days SET deleted_at = ? WHERE id = ?", (entry.deleted_at, day_id))
        return
    if held and not entry and all(_held_text(db, digest) for digest in remains.digests.values()):
        return  # nothing shows that it has changed since the backup

    known = entry or held
    name = known.name if known else "Rescued day"
    if day := _readable(parts, remains, all_listed, known.date if known else datetime.date.today()):
        # Beside the backup's whole day, since only the user can tell which is worth more.
        new_id = day_rows.insert(db, name, " (rescued)") if held else day_rows.insert(db, name, day_id=day_id)
        # As older than the save that it is left of, so that a tab which still holds that puts it back.
        saved_at = entry.saved_at - 1 if entry else outcome.backup and outcome.backup.made_at
        outcome.partly_rescued.append(day_rows.write(db, new_id, day, saved_at=saved_at).name)
    elif held:
        outcome.set_back.append(name)
    elif entry:
        outcome.lost.append(name)


def _held_text(db: sqlite3.Connection, digest: str) -> str | None:
    row = db.execute("SELECT json FROM parts WHERE digest = ?", (digest,)).fetchone()
    return row[0] if row else None


def _put_whole(db: sqlite3.Connection, entry: day_rows.Entry, remains: Remains, parts: dict[str, str]) -> None:
    """As it was stored, in its own format."""
    row = entry.id, entry.name, entry.version, entry.saved_at, remains.summary, entry.date.isoformat(), entry.deleted_at
    columns, marks = ", ".join(day_rows.COLUMNS), ", ".join("?" * len(row))
    # Not a deletion of the day's row, which would take along the rows of other tables that refer to it.
    db.execute(
        f"INSERT INTO days ({columns}) VALUES ({marks}) ON CONFLICT (id) DO UPDATE SET ({columns}) = ({marks})", row * 2
    )
    db.execute("DELETE FROM parts WHERE day = ?", (entry.id,))
    rows = [(entry.id, name, remains.digests[name], text) for name, text in parts.items()]
    db.executemany("INSERT INTO parts VALUES (?, ?, ?, ?)", rows)


def _readable(parts: dict[str, str], remains: Remains, all_listed: bool, date: datetime.date) -> StoredDay | None:
    """As much of a day as these parts give. That is nothing without its tables."""
    parts = dict(parts)
    for plans in ("front", "edited"):
        # Plans must not be priced on other tables than their own.
        own_tables = f"{plans}_tables"
        if own_tables not in parts and (own_tables in remains.digests or not all_listed):
            parts.pop(plans, None)
    for attempt in (parts, parts | {"day": json.dumps({"format": 1})}):
        with suppress(InputError):
            return stored(reopened(migrated(attempt, date)).work)
    return None


def _aside(store: Path) -> Path:
    stem = f"days-damaged-{datetime.datetime.now():%Y-%m-%d-%H%M%S}"
    return store.with_stem(distinct([stem], (file.stem for file in store.parent.iterdir()), "{}-{}")[0])


def _swap(path: Path, draft: Path) -> Path | None:
    """Gives the damaged file's new name."""
    aside = _aside(path)
    with ExitStack() as undo:
        for ending in ("", "-journal"):  # SQLite would play an old journal into the new file
            source, target = Path(f"{path}{ending}"), Path(f"{aside}{ending}")
            if source.exists():
                source.rename(target)
                undo.callback(target.rename, source)
        draft.rename(path)
        undo.pop_all()
    return aside if aside.exists() else None
