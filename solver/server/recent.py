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
    made_at: float
    took_s: float
    good_for_s: float


_kept: dict[tuple[Path, str], _Kept] = {}
_working = Lock()


def recent_live_day(store: PublishedStore, day: PublishedDay) -> LiveDay:
    """Always of the latest publication. On a large day it may lack the last seconds' taps, which the store has."""
    key = store.path, day.id
    if live := _still_good(_kept.get(key), day, while_working=_working.locked()):
        return live
    with _working:
        before = _kept.get(key)
        if live := _still_good(before, day):
            return live
        started = time.thread_time()
        live = live_day(store, day.id)
        _ = live.forecasts
        if before is None or live is not before.live:
            took_s = time.thread_time() - started
            # The lesser of two, since the first also loads the plan and the code.
            usual_s = min(took_s, before.took_s) if before else 0.0
            good_for_s = min(_MOST_AGE_S, usual_s / _SHARE_OF_A_CORE) if usual_s > _QUICK_S else 0.0
            _kept[key] = _Kept(live, time.monotonic(), took_s, good_for_s)
        if len(_kept) > _MOST_DAYS:
            del _kept[min(_kept, key=lambda each: _kept[each].made_at)]
    return live


def _still_good(kept: _Kept | None, day: PublishedDay, *, while_working: bool = False) -> LiveDay | None:
    """While a newer one is being worked out, nobody need wait for it."""
    if kept is None or kept.live.day._replace(last_record=day.last_record) != day:
        return None
    most_age_s = kept.good_for_s * (2 if while_working else 1)
    return kept.live if time.monotonic() - kept.made_at < most_age_s else None
