"""Taking the orders that a day has not delivered into a later day."""

import datetime
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from solver.exports.csv_text import inert, printable
from solver.exports.report.results import DayReport, OrderResult, Outcome
from solver.inputs.tables import PART_OF, DayTables, Table, tables_of
from solver.inputs.tables.columns import CARRIED_OVER, CARRIED_WHY
from solver.model import Day, InputError, StopState
from solver.model.loads import load_of, pickup_of
from solver.planner.carried_orders import carried_in, with_carried
from solver.planner.live.live_day import LiveDay
from solver.planner.updating import day_of
from solver.store.database import DayStore
from solver.store.dates import date_text, usual_name
from solver.store.day_rows import Entry
from solver.store.migrations import UNREADABLE
from solver.store.published import PublishedDay, PublishedStore
from solver.store.stored_form import reopened, stored
from solver.store.stored_tables import tables_from
from solver.store.work import DayWork

USUALLY_CARRIED = (Outcome.FAILED, Outcome.UNSERVED)
LOOK_AHEAD = datetime.timedelta(days=31)  # for days that have taken orders over


def left_over(store: PublishedStore, live: LiveDay, report: DayReport, outcomes: Collection[Outcome]) -> Table:
    """The published rows of the orders with these outcomes, as another day needs them."""
    table, day = live.published.tables.order_table, day_of(live.published.tables)
    results = {each.id: each for each in report.orders}
    carried = _with_their_ties(day, results, outcomes)
    dropped = _failed_and_dropped(live, day) if Outcome.FAILED in outcomes else Table()
    carried.update(dropped.ids())
    of_the_day = _of_the_day(store, live.day)
    rows = []
    for name, row in zip([*table.ids(), *dropped.ids()], [*table.records(), *dropped.records()], strict=True):
        if name in carried and any(row.values()):
            result, source = results[name], row["collect_at"].strip()
            row["id"], row["ready_at"] = name, ""
            row["collect_at"] = source if source in carried else ""  # what was collected has come to the depot
            if row.get(PART_OF):
                row[PART_OF] += of_the_day  # it is no part of tomorrow's order with that id
            why = f"{result.outcome.capitalize()}. {result.reason}".strip()
            rows.append(row | {CARRIED_OVER: name + of_the_day, CARRIED_WHY: inert(printable(why))})
    columns = list(dict.fromkeys([*table.columns, *dropped.filled_columns(), CARRIED_OVER, CARRIED_WHY]))
    cells = tuple(tuple(row.get(column, "") for column in columns) for row in rows)
    return replace(table, columns=tuple(columns), rows=cells, origin=None)


def _failed_and_dropped(live: LiveDay, listed: Day) -> Table:
    """A later upload may have had only the orders that were still to do."""
    failed = (stop.order for _, stop in live.problem.visited.values() if stop.order and stop.state is StopState.FAILED)
    orders = [replace(each, collect_at="") for each in failed if not (each.stands_at or each.id in listed.order_by_id)]
    return tables_of(replace(live.problem.day, orders=tuple(orders))).order_table if orders else Table()


def _with_their_ties(day: Day, results: Mapping[str, OrderResult], outcomes: Collection[Outcome]) -> set[str]:
    """An order and the stop where its goods are collected go together, unless one of them is done."""
    carried: set[str] = set()
    for chain in dict.fromkeys(day.chain_of(order.id) for order in day.orders):
        for run in _open_runs(chain, results):
            last = day.order_by_id[run[-1]]
            # A stop that only collects is needless once its goods have been delivered.
            if last.id != chain[-1] and not any(load_of(last) + pickup_of(last)):
                run = run[:-1]
            if any(results[name].outcome in outcomes for name in run):
                carried.update(run)
    return carried


def _open_runs(chain: tuple[str, ...], results: Mapping[str, OrderResult]) -> Iterator[list[str]]:
    """The stretches of a chain between its orders that are done."""
    run: list[str] = []
    for name in chain:
        if results[name].outcome is not Outcome.DONE:
            run.append(name)
        elif run:
            yield run
            run = []
    if run:
        yield run


def _of_the_day(store: PublishedStore, day: PublishedDay) -> str:
    """` of Mon 3 May 2027`, with a number for all but the first day of that date."""
    place = store.place_on_its_date(day)
    return f" of {date_text(day.clock.date)}" + (f" ({place})" if place > 1 else "")


def carried_already(store: PublishedStore, day: PublishedDay) -> dict[str, Entry]:
    """By the id that it has on this day, the saved day that has taken over each order."""
    of_the_day = _of_the_day(store, day)
    found: dict[str, Entry] = {}
    later = (entry for entry in DayStore().entries() if day.clock.date <= entry.date <= day.clock.date + LOOK_AHEAD)
    for entry, tables in those_with_carried_orders(later):
        marks = (mark for mark in tables.order_table.column(CARRIED_OVER) if mark.endswith(of_the_day))
        found |= dict.fromkeys((mark.removesuffix(of_the_day) for mark in marks), entry)
    return found


def those_with_carried_orders(entries: Iterable[Entry]) -> list[tuple[Entry, DayTables]]:
    folder = DayStore().path.parent
    found = ((entry, _tables_if_carrying(folder, entry.id, entry.version)) for entry in entries)
    return [(entry, tables) for entry, tables in found if tables]


@lru_cache(maxsize=64)
def _tables_if_carrying(folder: Path, day_id: str, _version: str) -> DayTables | None:
    text = DayStore(folder).read(day_id)[1].get("tables", "")
    try:
        tables = tables_from(text) if CARRIED_OVER in text else None
    except UNREADABLE:
        return None
    return tables if tables and carried_in(tables).rows else None


def carry_to(store: PublishedStore, live: LiveDay, orders: Table, target: Entry | DayWork) -> Entry:
    """Into a saved day, or into a new one. Those of `orders` that another day has already stay where they are."""
    elsewhere = carried_already(store, live.day)
    orders = orders.without_rows(row for row, name in enumerate(orders.column("id")) if name in elsewhere)
    if not orders.rows:
        raise InputError("These orders have been carried over already.")
    days = DayStore()
    if isinstance(target, DayWork):
        return days.add(usual_name(target.date), stored(replace(target, tables=with_carried(target.tables, orders))))
    entry, parts = days.read(target.id)
    saved = reopened(parts)
    if saved.losses:
        raise InputError(f"“{entry.name}” does not open whole, so it is left as it is. {' '.join(saved.losses)}")
    if saved.work.tables.geographic != live.published.tables.geographic:
        raise InputError(f"“{entry.name}” has another kind of coordinates. Carry the orders to a new day.")
    work = replace(saved.work, tables=with_carried(saved.work.tables, orders))
    return days.save(entry.id, stored(work, saved), over=entry.version)
