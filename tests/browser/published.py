"""A published day that is under way, whatever the time of the test."""

import datetime
from dataclasses import replace
from pathlib import Path

from solver.planner.live.publishing import publish
from solver.store.database import DayStore
from solver.store.published import PublishedDay, PublishedStore
from solver.store.stored_form import stored
from solver.store.work import DayWork


def published_now(work: DayWork, minute: float, folder: Path, name: str = "Monday") -> PublishedDay:
    """Saved and published for today, in a time zone where it is this minute of the day."""
    now = datetime.datetime.now(datetime.UTC)
    offset = round(minute) - (60 * now.hour + now.minute)
    zone = f"{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}"
    work, store = replace(work, date=now.date()), PublishedStore(folder)
    day_id = DayStore(folder).add(name, stored(work)).id
    publish(work, store, day_id, name, zone)
    day = store.day(day_id)
    assert day
    return day
