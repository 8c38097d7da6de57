"""What passes between the customer list and a day: filled cells, standing orders, corrections and new customers."""

import datetime
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from solver.files.names import distinct
from solver.inputs.customers import keeping
from solver.inputs.customers.columns import NUMBER, Changes, Customer, filled_cells
from solver.inputs.customers.filling import filled, new_numbers
from solver.inputs.customers.keeping import Difference
from solver.inputs.customers.loads import first_units, units_of
from solver.inputs.customers.standing import standing_orders
from solver.inputs.tables import DayTables, Table
from solver.inputs.tables.cells import quoted
from solver.inputs.tables.presets import rows_without_service, with_usual_service
from solver.inputs.tables.table import Origin
from solver.inputs.tables.taken_out import orders_without, still_out, with_bans_kept
from solver.model.wording import some_of
from solver.planner.carried_orders import without_carried
from solver.store.customers import Changed, CustomerList
from solver.store.database import DayStore
from solver.store.errors import StoreError
from solver.store.work import DayWork

_MOST_NAMED = 20
_NO_FLEET = Table()


def from_the_list(tables: DayTables) -> tuple[DayTables, list[str]]:
    """The day with its orders' blank cells filled from their customers, and warnings, such as of unknown numbers."""
    orders = tables.order_table
    numbers = new_numbers(orders)
    try:
        customers = CustomerList().with_numbers(numbers)
        unknown = [number for number in dict.fromkeys(numbers) if number and number not in customers]
        listed = CustomerList().numbers() if unknown else []
    except StoreError as error:  # orders that have places of their own can still be planned
        return tables, [f"The customer list could not be read, and fills no cells. {error}"]
    if customers:
        if not any(orders.column("demand") + orders.column("pickup")):  # its loads will be the customers' usual ones
            units = first_units(customers.values()) | units_of(orders, tables.vehicle_table)
            orders = replace(orders, load_unit=units.get("load_unit", ""), volume_unit=units.get("volume_unit", ""))
        tables = tables.with_orders(filled(orders, customers))
    if not listed:
        return tables, []
    return tables, [f"Not in the customer list: {some_of(_with_hints(unknown, listed), _MOST_NAMED)}."]


def has_customers() -> bool:
    """Makes no store where there is none."""
    with suppress(StoreError):
        return DayStore().path.exists() and CustomerList().count() > 0
    return False


def _with_hints(unknown: Sequence[str], listed: Iterable[str]) -> list[str]:
    """A spreadsheet turns 007 into 7. But 7 may be another customer, so it is only pointed out."""

    def loosely(number: str) -> str:
        return number.casefold().removesuffix(".0").lstrip("0")

    alike = {loosely(number): number for number in listed}
    hints = (alike.get(loosely(number)) for number in unknown)
    return [
        quoted(n) + (f" (the list has {quoted(hint)})" if hint else "") for n, hint in zip(unknown, hints, strict=True)
    ]


def filled_again(tables: DayTables, rows: Collection[int], usual_service: str) -> DayTables:
    """As if these rows, from 0, had just come in. The day's usual time at a stop gives way to a customer's own."""
    service = tables.order_table.column("service_min")
    table = tables.order_table.with_cells({(row, "service_min"): "" for row in rows if service[row] == usual_service})
    origin = Origin("", tuple(row + 1 if row in rows else 0 for row in range(len(table))), {})
    tables = from_the_list(tables.with_orders(replace(table, origin=origin)))[0].without_origin()
    blank = [row for row in rows_without_service(tables) if row in rows]
    return tables.with_cells("orders", {(row, "service_min"): usual_service for row in blank})


def following_numbers(work: DayWork, after: DayTables) -> DayTables:
    """After an edit, a row with another customer number gives up the old customer's cells, and takes the new one's."""
    old, new = work.tables.order_table.column(NUMBER), after.order_table.column(NUMBER)
    was = dict(enumerate(old))
    rows = {row for row, number in enumerate(new) if number and number != was.get(row)}
    if not rows or len(new) < len(old):
        return after
    try:
        known = CustomerList().with_numbers([*old, *new])
    except StoreError:
        return after
    # A number that the list lacks only renames the customer.
    rows = {row for row in rows if new[row].strip() in known}
    records = after.order_table.records()
    stale = {
        (row, name): ""
        for row in rows
        for name, text in known.get(was.get(row, "").strip(), {}).items()
        if records[row].get(name) == text
    }
    return with_bans_kept(filled_again(after.with_cells("orders", stale), rows, work.usual_service), work.taken_out)


def order_of(work: DayWork, cells: Mapping[str, str]) -> Mapping[str, str]:
    """A late order's cells, with its customer's."""
    if not cells.get(NUMBER, "").strip():
        return cells
    table = replace(work.tables.order_table, origin=None, columns=tuple(cells), rows=(tuple(cells.values()),))
    tables, _ = from_the_list(replace(work.tables, order_table=table))
    tables = with_bans_kept(with_usual_service(tables, work.usual_service), work.taken_out)
    return filled_cells(tables.order_table.records()[0])


def with_standing_orders(tables: DayTables, date: datetime.date) -> DayTables:
    """And those of that date whose customers have no order yet."""
    present = tables.order_table
    due = CustomerList().all(date.weekday())
    ordered = {number.strip() for number in without_carried(tables).order_table.column(NUMBER)}
    lacking = (customer for number, customer in due.items() if number not in ordered)
    new = standing_orders(lacking, date.weekday(), units_of(present, tables.vehicle_table))
    if not present.filled_rows():
        return tables.with_orders(new)
    new = new.with_cells({(row, "id"): name for row, name in enumerate(distinct(new.ids(), present.ids()))})
    both = Table.from_records([*present.records(), *new.records()])
    return replace(tables, order_table=replace(present, columns=both.columns, rows=both.rows, origin=None))


def standing_orders_for(date: datetime.date, fleet: Table = _NO_FLEET) -> Table:
    """With the loads in the fleet's unit, if it names one."""
    due = CustomerList().all(date.weekday())
    return standing_orders(due.values(), date.weekday(), units_of(fleet))


def differences_of(work: DayWork) -> list[Difference]:
    """That a vehicle is out for the day is no correction of a customer."""
    orders = work.tables.order_table
    customers = CustomerList().with_numbers(orders.column(NUMBER))
    for out in still_out(work.tables, work.taken_out):
        orders = orders_without(orders, out)
        customers = {number: {**each, **out.cells_without(each)} for number, each in customers.items()}
    return keeping.differences(orders, customers, work.usual_service)


def keep_corrections(kept: Collection[Difference]) -> Changed:
    """Days hold their own copies of the cells, so none of them changes."""

    def changes_to(held: Mapping[str, Customer]) -> Changes:
        return keeping.with_corrections(held, (each for each in kept if each.number in held))

    return CustomerList().change({each.number for each in kept}, changes_to)


def as_in_the_list(tables: DayTables, undone: Iterable[Difference]) -> DayTables:
    """The day with the list's side of these differences."""
    present = tables.order_table.columns
    other_axes = ("x", "y") if tables.geographic else ("lat", "lon")
    cells = {(each.row, name): text for each in undone for name, text in each.in_the_list.items()}
    needed = {at: text for at, text in cells.items() if at[1] not in other_axes and (text or at[1] in present)}
    return tables.with_cells("orders", needed)


def keep_found_places(tables: DayTables) -> None:
    """So that a customer's address is looked up once. If the store is in trouble, the page says so already."""
    orders = tables.order_table
    with suppress(StoreError):
        if found := keeping.found_places(orders, CustomerList().with_numbers(orders.column(NUMBER))):
            keep_corrections(found)


def keep_as_customers(tables: DayTables, columns: Collection[str]) -> tuple[Changed, DayTables]:
    """Add the day's customers that the list lacks. Gives the day too, with a customer number for every order."""
    numbers: dict[int, str] = {}

    def changes_to(held: Mapping[str, Customer]) -> Changes:
        customers, found = keeping.new_customers(tables.order_table, held, columns)
        numbers.update(found)
        return customers

    changed = CustomerList().change(None, changes_to)
    return changed, tables.with_cells("orders", {(row, NUMBER): number for row, number in numbers.items()})
