"""Commands that change a day's tables. A late change goes into the shown plan at once."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from solver.inputs.tables import DayTables
from solver.inputs.tables.taken_out import with_bans_kept
from solver.model import Event, EventKind, InputError, StopState
from solver.model.clock import clock_label
from solver.model.wording import some_of
from solver.planner import customers, table_changes
from solver.planner.carried_orders import carried_in, with_carried
from solver.planner.planner import Change
from solver.planner.recording import record
from solver.planner.rewording import reworded
from solver.planner.updating import report_of, updated_if_possible
from solver.store.work import DayWork
from solver.travel.defaults import fitting_travel
from solver.travel.source import TravelChoice

TOOK_A_FILE = "Took in a file"


def change_tables(work: DayWork, tables: DayTables, words: str = "Changed the tables") -> Change:
    return Change(work if tables == work.tables else replace(work, tables=tables), words)


def edit_tables(work: DayWork, tables: DayTables) -> Change:
    """For cells that are typed. If only words have changed, the plans stay up to date."""
    return Change(work if tables == work.tables else reworded(work, tables), "Changed the tables")


def change_travel(work: DayWork, travel: TravelChoice) -> Change:
    return Change(
        work if travel == work.travel else replace(work, travel=travel), "Changed the distances", repeats=True
    )


def take_upload(work: DayWork, tables: DayTables, travel: TravelChoice | None = None) -> Change:
    """Another day's orders may reuse this day's ids, so locks and the time last only if most orders stay put.

    Events last in any case: another day's orders then belong in a new day. Orders that were carried over stay.
    """
    if tables.geographic == work.tables.geographic:
        # Once links or events name an order, a clash of ids is for the dispatcher to settle.
        tables = with_carried(tables, carried_in(work.tables), keep_ids=bool(work.published or work.terms.events))
    before, after = _ids_and_places(work.tables), _ids_and_places(tables)
    if 2 * len(before & after) < len(before) and not work.terms.events:
        work = replace(work.with_terms(locks=(), now_min=0.0), told=None)
    travel = travel or fitting_travel(work.travel, tables.geographic, work.tables.geographic)
    tables = with_bans_kept(tables.without_origin(), work.taken_out)
    return Change(replace(work, tables=tables, travel=travel), TOOK_A_FILE)


def _ids_and_places(tables: DayTables) -> set[tuple[str, ...]]:
    return set(zip(*map(tables.order_table.column, ("id", "x", "y", "lat", "lon")), strict=True))


def forget_plans(work: DayWork) -> Change:
    """As a part of the last step."""
    return Change(replace(work, solved=None, chosen=0, edited=None, shows_front=False, told=None))


def add_file(work: DayWork, tables: DayTables) -> Change:
    return updated_if_possible(take_upload(work, tables).work, "Took in a file of orders")


def add_order(work: DayWork, cells: Mapping[str, str]) -> Change:
    if work.problem and (name := cells.get("id", "").strip()) in work.problem.visited:
        raise InputError(f"There is an order {name} today already. Give the new one another id.")
    tables = table_changes.add_orders(work.tables, [customers.order_of(work, cells)])
    change = updated_if_possible(replace(work, tables=tables), f"Added order {tables.order_table.column('id')[-1]}")
    # Such as a time in the small hours of a night shift.
    new = (each for each in report_of(tables).warnings if each.fixes and each not in report_of(work.tables).warnings)
    return change._replace(notes=(*change.notes, *(f"{each.in_words()} See the Orders page." for each in new)))


def cancel_orders(work: DayWork, orders: Collection[str]) -> Change:
    """A vehicle that is on its way to one finishes that leg. One that is over cannot be cancelled."""
    over = {order: stop for order, (_, stop) in (work.problem.visited.items() if work.problem else ()) if stop.is_over}
    for order in filter(over.__contains__, orders):
        stop, when = over[order], clock_label(over[order].leave_min)
        if stop.state is StopState.FAILED:
            raise InputError(f"Order {order} failed at {when}, and is over for the day already.")
        if stop.state is StopState.DONE:
            raise InputError(f"Order {order} was done at {when}. If that is a mistake, take the event back.")
        raise InputError(f"By the plan, order {order} was done at {when}. If it was not, record where its vehicle is.")
    tables = table_changes.cancel_orders(work.tables, orders, but=over)
    words = f"Cancelled {'order' if len(orders) == 1 else 'orders'} {some_of(list(orders))}"
    return updated_if_possible(replace(work, tables=tables), words)


def has_begun_its_day(work: DayWork, vehicle: str) -> bool:
    past = work.problem.past_of.get(vehicle) if work.problem else None
    return past is not None and (past.depart_min is not None or past.recorded or bool(past.goods))


def take_vehicle_out(work: DayWork, vehicle: str) -> Change:
    """One that has begun its day stops where it is, and keeps what it has done. Any other leaves the day's fleet."""
    if has_begun_its_day(work, vehicle):
        change = record(work, Event(work.terms.now_min, vehicle, EventKind.STOPPED, note="Taken out"))
        return change._replace(words=f"Took {vehicle} out")
    tables, out = table_changes.take_vehicle_out(work.tables, vehicle)
    return updated_if_possible(replace(work, tables=tables, taken_out=(*work.taken_out, out)), f"Took {vehicle} out")
