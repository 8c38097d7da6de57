"""What the date and the clock have against a published day's links, in sentences."""

import time
from collections.abc import Iterator

from solver.model.clock import clock_label
from solver.planner.live.live_day import published_work
from solver.store.dates import date_text
from solver.store.published import PublishedDay, PublishedStore

_OTHER_DATE = "change the delivery date in the menu, and publish again"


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
