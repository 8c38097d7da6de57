"""The live day for pages. On a busy day every request would find new taps, and work out the whole day again."""

import time
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from solver.planner.live.live_day import LiveDay, live_day
from solver.store.published import PublishedDay, PublishedStore

_SHARE_OF_A_CORE = 0.1  # that working out one day may take
_QUICK_S = 0.05  # a day that takes less is always worked out afresh
_MOST_AGE_S = 30
_MOST_DAYS = 4


class _Kept(NamedTuple):
    live: LiveDay
    until: float


_kept: dict[tuple[Path, str], _Kept] = {}
_working = Lock()


def recent_live_day(store: PublishedStore, day: PublishedDay) -> LiveDay:
    """Always of the latest publication. On a large day it may lack the last seconds' taps, which the store has."""
    key = store.path, day.id
    kept = _kept.get(key)
    if kept and _without_taps(kept.live.day) != _without_taps(day):
        kept = None
    if kept and (time.monotonic() < kept.until or _working.locked()):
        return kept.live
    with _working:
        if (newer := _kept.get(key)) and _without_taps(newer.live.day) == _without_taps(day) and newer is not kept:
            return newer.live
        started = time.thread_time()
        live = live_day(store, day.id)
        _ = live.forecasts
        took_s = time.thread_time() - started
        age_s = min(_MOST_AGE_S, took_s / _SHARE_OF_A_CORE) if took_s > _QUICK_S else 0.0
        _kept.pop(key, None)
        _kept[key] = _Kept(live, time.monotonic() + age_s)
        if len(_kept) > _MOST_DAYS:
            del _kept[next(iter(_kept))]
    return live


def _without_taps(day: PublishedDay) -> PublishedDay:
    return day._replace(last_record=0)
