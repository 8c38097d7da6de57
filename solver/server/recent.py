"""The live day for pages. On a busy day every request would find new taps, and work out the whole day again."""

import time
from pathlib import Path
from typing import NamedTuple

from solver.planner.live.live_day import LiveDay, live_day
from solver.store.published import PublishedDay, PublishedStore

_SHARE_OF_A_CORE = 0.1  # that working out one day may take
_QUICK_S = 0.05  # a day that takes less is always worked out afresh
_MOST_AGE_S = 30
_MOST_DAYS = 4


class _Kept(NamedTuple):
    live: LiveDay
    took_s: float
    good_until: float


_kept: dict[tuple[Path, str], _Kept] = {}


def recent_live_day(store: PublishedStore, day: PublishedDay) -> LiveDay:
    """Always of the latest publication. On a large day it may lack the last seconds' taps, which the store has."""
    key = store.path, day.id
    kept = _kept.get(key)
    if kept and time.monotonic() < kept.good_until and kept.live.day._replace(last_record=day.last_record) == day:
        return kept.live
    started = time.thread_time()
    live = live_day(store, day.id)
    if kept is None or live is not kept.live:
        _ = live.forecasts
        took_s = time.thread_time() - started
        usual_s = min(took_s, kept.took_s) if kept else 0.0  # the first time, the plan and the code are loaded too
        good_for_s = min(_MOST_AGE_S, usual_s / _SHARE_OF_A_CORE) if usual_s > _QUICK_S else 0.0
        _kept[key] = _Kept(live, took_s, time.monotonic() + good_for_s)
    if len(_kept) > _MOST_DAYS:
        del _kept[min(_kept, key=lambda each: _kept[each].good_until)]
    return live
