"""Telling a day that is over from the one that the user has come to plan."""

import datetime

from solver.model.clock import MINUTES_A_DAY
from solver.store.dates import TOMORROW_FROM_HOUR, usual_date
from ui.saving.bookmark import bookmark_of
from ui.shared.followed import followed_day
from ui.shared.samples import sample_behind
from ui.shared.workspace import Workspace

_OVERRUN_MIN = 120  # by which a night's routes may run late


def is_old(workspace: Workspace) -> bool:
    """Its date is past, no route of it runs on into this morning, and the user has not chosen it today.

    For a firm that plans in the afternoon, the day that was planned yesterday is old once its routes are over.
    """
    mark, work = bookmark_of(workspace), workspace.work
    now = mark.local().replace(tzinfo=None)
    if mark.entry is None or mark.chosen_on == now.date():
        return False
    last_end = max((schedule.end_min for schedule in work.plan.schedules), default=0.0) if work.plan else 0.0
    over_min = last_end + _OVERRUN_MIN if last_end > MINUTES_A_DAY else MINUTES_A_DAY
    if work.plan and mark.local(mark.entry.saved_at).date() < work.date:
        over_min = min(over_min, max(last_end, 60 * TOMORROW_FROM_HOUR))
    return (now - datetime.datetime.combine(work.date, datetime.time())).total_seconds() >= 60 * over_min


def next_date(workspace: Workspace) -> datetime.date:
    """Of the day that would follow the open one. A sample takes up no date, unless it is published."""
    mark = bookmark_of(workspace)
    in_earnest = followed_day(workspace) or not sample_behind(workspace.tables)
    taken = mark.entry.date if mark.entry and in_earnest else None
    return usual_date(mark.local(), taken)
