"""What goes on with no click: backups, the purge of deleted days, and freeing idle browsers' work."""

import logging
import time
from functools import cache
from pathlib import Path
from threading import Thread
from typing import NamedTuple

from solver.server.running import ensure_running_if_needed
from solver.store.database import DayStore
from solver.store.errors import Damaged, StoreError
from solver.store.published import PublishedStore
from solver.store.upkeep import RENEWED_AFTER_S, tend
from ui.saving.save_and_open import is_only_copy
from ui.shared.browsers import free_idle
from ui.shared.jobs import Job
from ui.shared.workspace import Workspace

_EVERY_S = 60


class _Failure(NamedTuple):
    at: float
    cause: str
    published_is_damaged: bool = False


_failures: dict[Path, _Failure] = {}  # of the last backup, by store


def keep_house(store: DayStore, *, renew: bool = False) -> None:
    """A page makes the day's first backup itself, so that one exists from the first save on. The timer renews it."""
    failure = _failures.get(store.path)
    if failure is None or time.monotonic() - failure.at >= RENEWED_AFTER_S:  # each try may fill the disk again
        try:
            tend(store, renew=renew)
            _failures.pop(store.path, None)
        except Damaged as damage:
            note_damage(store, damage)
        except StoreError as error:
            _failures[store.path] = _Failure(time.monotonic(), str(error))
    free_idle(must_stay)


def backup_trouble(store: DayStore) -> str:
    failure = _failures.get(store.path)
    return failure.cause if failure else ""


def note_damage(store: DayStore, damage: Damaged) -> None:
    """Of damage to the saved days, every tab is told by its own look at them."""
    if damage.path == PublishedStore(store.path.parent).path:
        _failures[store.path] = _Failure(time.monotonic(), str(damage), published_is_damaged=True)


def published_is_damaged(store: DayStore) -> bool:
    failure = _failures.get(store.path)
    return failure is not None and failure.published_is_damaged


def retry_backup(store: DayStore) -> None:
    _failures.pop(store.path, None)
    keep_house(store, renew=True)


def must_stay(workspace: Workspace) -> bool:
    held = (value for note in (*workspace.notes, *workspace.tab_notes) for value in _fields_of(note))
    busy = workspace.running or any(isinstance(value, Job) and not value.ended for value in held)
    return busy or is_only_copy(workspace)


@cache
def start_timer(folder: Path) -> None:
    """Once for each data folder. It goes on when the last tab is closed."""
    Thread(target=_keep_house_for_ever, args=(DayStore(folder),), name="housekeeping", daemon=True).start()


def _keep_house_for_ever(store: DayStore) -> None:
    while True:
        time.sleep(_EVERY_S)
        try:
            keep_house(store, renew=True)
            ensure_running_if_needed(PublishedStore(store.path.parent))  # a command may have published a day
        except Exception:  # or there would be no more backups, and nobody told
            logging.getLogger(__name__).exception("Housekeeping failed")


def _fields_of(note: object) -> tuple[object, ...]:
    return note if isinstance(note, tuple) else tuple(getattr(note, "__dict__", {}).values())
