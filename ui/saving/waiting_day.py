"""Finding the day that orders were carried over to, so that the next morning does not start another beside it."""

import datetime

from solver.inputs.tables import DayTables
from solver.model import InputError
from solver.planner.carried_orders import has_only_carried
from solver.planner.live.carrying_over import those_with_carried_orders
from solver.store.database import DayStore
from solver.store.day_rows import Entry
from solver.store.work import DayWork
from ui.saving.bookmark import bookmark_of
from ui.saving.old_day import is_old
from ui.shared.workspace import Workspace

_LOOK_BACK = datetime.timedelta(days=14)  # they may have been carried to a day on which nobody worked


def waiting_day(workspace: Workspace, new: DayWork) -> tuple[Entry | None, list[Entry]]:
    """A day with the new one's fleet, no plan and only carried orders. And the date's other days that have any."""
    open_one = bookmark_of(workspace).entry
    in_use = open_one.id if open_one and not is_old(workspace) else ""

    def may_have_any(entry: Entry) -> bool:
        was_passed_over = entry.routes is None and new.date - _LOOK_BACK <= entry.date < new.date
        return entry.id != in_use and (entry.date == new.date or was_passed_over)

    try:
        days = those_with_carried_orders(filter(may_have_any, DayStore().entries()))
    except InputError:  # the page says so already
        return None, []
    fitting = (entry for entry, tables in days if entry.routes is None and _waits_for(tables, new.tables))
    waiting = next(fitting, None)
    return waiting, [entry for entry, _ in days if entry != waiting and entry.date == new.date]


def _waits_for(tables: DayTables, new: DayTables) -> bool:
    return has_only_carried(tables) and (tables.vehicle_table, tables.all_depots) == (new.vehicle_table, new.all_depots)
