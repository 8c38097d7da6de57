"""What the store needs from time to time: a backup, and the purge of days deleted long ago."""

import time
from datetime import date
from pathlib import Path
from threading import Lock

from solver.store import health
from solver.store.backups import Backup, backup_at, backups_of, prune
from solver.store.connection import IN_USE, copy_store, draft_in, explained, transaction
from solver.store.database import DayStore
from solver.store.errors import Damaged, StoreError
from solver.store.published import PublishedStore
from solver.store.published.upkeep import back_up as back_up_published

RENEWED_AFTER_S = 15 * 60
_tending = Lock()


def tend(store: DayStore, *, renew: bool = True) -> None:
    """Make today's backup if there is none. With `renew`, make another if changes have waited long enough for one.

    Raises StoreError.
    """
    if not _tending.acquire(blocking=False):
        return  # another thread is at it
    try:
        # In this order: a day that the latest backup has as not deleted would count as lost.
        if health.exists(store.path) and _is_due(store.path, renew):
            back_up(store)
            store.purge()
        if renew:
            store.tell_published()  # in case a kill came between the two files
        published = PublishedStore(store.path.parent)
        if published.path.exists() and _is_due(published.path, renew):
            back_up_published(published)
    finally:
        _tending.release()


def back_up(store: DayStore) -> Backup:
    """A copy counts, and older ones go, only once all of it has been read back and found sound."""
    store.check()
    backup = backup_at(store.path, time.time())
    with explained(backup.path), draft_in(backup.path.parent) as draft:
        with IN_USE, health.watched(store.path):
            copy_store(store.path, draft)
        try:
            with transaction(draft) as db:
                health.check_whole(db, store.path)
        except Damaged as damage:
            health.check(store.path, afresh=True)
            raise StoreError(f"The disk that holds {backup.path.parent} did not keep the copy.") from damage
        draft.replace(backup.path)
    prune(store.path, backup)
    return backup


def _is_due(store: Path, renew: bool) -> bool:
    now, backups = time.time(), backups_of(store)
    if not backups or backups[0].day != date.fromtimestamp(now):
        return True
    with explained(store):
        changed = store.stat().st_mtime >= backups[0].made_at
    return renew and changed and abs(now - backups[0].made_at) >= RENEWED_AFTER_S
