"""What the date and the clock have against publishing a day, or against its links."""

import math
import time
from collections.abc import Iterator

from solver.model import InputError
from solver.model.clock import clock_label
from solver.model.events import standing_events
from solver.planner.live.live_day import published_work
from solver.store.dates import date_text
from solver.store.published import DayClock, PublishedDay, PublishedStore
from ui.shared.followed import followed_day
from ui.shared.present_time import PHONES_AHEAD_MIN
from ui.shared.workspace import Workspace

_OTHER_DATE = "change the delivery date in the menu, and publish again"


def check_present_time(workspace: Workspace, zone: str) -> None:
    """A live day is never earlier than its publication, so a time that has not come would hold it there."""
    terms, live = workspace.terms, followed_day(workspace)
    clock = DayClock(workspace.work.date, zone or (live.day.clock.zone if live else ""))
    minute = math.floor(clock.minute_at(time.time()))
    last_event_min = max((event.time_min for event in standing_events(terms.events).values()), default=0.0)
    # Once there are reports, the time can no longer be turned back to before the publication.
    published_min = live.published.terms.now_min if live and live.records else 0.0
    if terms.now_min <= max(minute + (PHONES_AHEAD_MIN if terms.events else 1), last_event_min, published_min):
        return
    really = f"it is only {clock_label(minute)}" if minute >= 0 else f"{date_text(clock.date)} has not begun"
    if last_event_min > max(minute, 0):
        way_out = f"turn the time back to the last event, {clock_label(last_event_min)}, or take the events back"
    else:
        way_out = "switch on Follow the clock" if minute >= 0 else "clear The time is now"
    raise InputError(
        f"This plan is made as if it were {clock_label(terms.now_min)}, but {really}. Drivers and customers would "
        f"get wrong times. On the Adjust page, under Record, {way_out}. Then publish."
    )


def date_doubts(store: PublishedStore, day: PublishedDay) -> Iterator[str]:
    date, minute = date_text(day.clock.date), day.clock.minute_at(time.time())
    if minute >= day.ends_min:
        advice = "" if day.last_record else f" To drive this plan on another day, {_OTHER_DATE}."
        yield f"This plan is for {date}, which is over, so its links have expired.{advice}"
        return
    if minute < 0:
        yield f"This plan is for {date}, not for today. If it is for today, {_OTHER_DATE}."
    elif not day.last_record and (typed_min := published_work(store, day).terms.now_min) > minute + 1:
        yield (
            f"This plan was published as if it were {clock_label(typed_min)}, but it is {clock_label(minute)}. "
            "Clear the present time on the Adjust page, and publish again."
        )
    for other in store.days():
        if other.id != day.id and other.clock.date == day.clock.date and other.closed_min is None:
            yield f"“{other.name}” is published for the same date. Its links still work, and show its own routes."
