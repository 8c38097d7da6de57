"""The copies of a store in the folder beside it: the first of each day, and the latest."""

import time
from contextlib import suppress
from datetime import UTC, date, datetime
from pathlib import Path
from typing import NamedTuple

from solver.store.connection import DRAFT_PREFIX

DAY_S = 24 * 3600
MOST_DAILY = 7
KEPT_DAYS = 30  # so that a purged day leaves the backups too, however seldom Fleetfront runs


class Backup(NamedTuple):
    path: Path
    made_at: float  # seconds since 1970

    @property
    def day(self) -> date:
        return date.fromtimestamp(self.made_at)


def backup_folder(store: Path) -> Path:
    return store.with_name("backups")


def backup_at(store: Path, now: float) -> Backup:
    """The time is in the name, since copying a folder can change its files' times."""
    return Backup(backup_folder(store) / datetime.fromtimestamp(now, UTC).strftime(_name_for(store)), now)


def backups_of(store: Path) -> list[Backup]:
    """The latest first. Those from a clock that ran ahead come last, or they would pass for the latest for ever."""
    found = []
    with suppress(OSError):
        for path in backup_folder(store).iterdir():
            with suppress(ValueError):
                made = datetime.strptime(path.name, _name_for(store))
                found.append(Backup(path, made.replace(tzinfo=UTC).timestamp()))
    now = time.time()
    return sorted(found, key=lambda backup: (backup.made_at <= now, backup.made_at), reverse=True)


def prune(store: Path, latest: Backup) -> None:
    """Only for when `latest` has just been found sound."""
    backups = backups_of(store)
    first_of_day = {backup.day: backup for backup in backups}
    recent = [backup for backup in first_of_day.values() if latest.made_at - backup.made_at < KEPT_DAYS * DAY_S]
    kept = {backup.path for backup in (latest, *recent[:MOST_DAILY])}
    for backup in backups:
        if backup.path not in kept:
            with suppress(OSError):  # open in another program; the next backup tries again
                backup.path.unlink()
    for folder in (store.parent, backup_folder(store)):
        for draft in folder.glob(f"{DRAFT_PREFIX}*"):  # left by a kill
            with suppress(OSError):
                if latest.made_at - draft.stat().st_mtime > DAY_S:
                    draft.unlink()


def _name_for(store: Path) -> str:
    return f"{store.stem}-%Y-%m-%dT%H%M%SZ.sqlite3"
