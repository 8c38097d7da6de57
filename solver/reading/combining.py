"""Putting a file's table into a day: in place of the one that is there, or after it."""

from contextlib import suppress
from dataclasses import replace
from itertools import count

from solver.model import Fault, InputError
from solver.reading.reader import Reading
from solver.reading.roles import LOAD_UNITS, load_roles
from solver.tables import DayTables, Table, TableName, number_cell
from solver.tables.cells import parse_number
from solver.tables.units import scaled


def put_in(tables: DayTables, reading: Reading, add: bool = False) -> tuple[DayTables, list[str]]:
    """The day with the file's table in it, and what that took, in words."""
    name, notes = reading.name, list[str]()
    present = tables.table(name) if add else Table()
    other = tables.table("vehicles" if name == "orders" else "orders")
    table = _in_common_units(_with_ids(reading.table, present), name, present, other, notes)
    if present.rows:
        table = _appended(present, _with_same_coordinates(table, tables, reading.source) if name == "orders" else table)
    day = tables.with_table(name, table)
    if reading.depot and present.rows and tables.depot and tables.depot != reading.depot:
        notes.append("The depot stays where it is, and the file's is not used.")
    elif reading.depot and (name == "orders" or day.geographic or not day.order_table.rows):
        day = day.with_depot(reading.depot)
    elif reading.depot_address and not present.rows:
        day = day.with_depot_address(reading.depot_address)
    elif day.geographic != tables.geographic and tables.order_table.rows:
        day = day.with_depot(None)  # km are not degrees
    return day, notes


def _with_ids(table: Table, present: Table) -> Table:
    """Write the row's number into a blank id, so that the id stays when rows move."""
    taken = {*present.column("id"), *table.column("id")}
    unused = (str(number) for number in count(len(present) + 1) if str(number) not in taken)
    blanks = [index for index, name in enumerate(table.column("id")) if not name]
    own = {index: str(index + 1) for index in blanks if not present.rows and str(index + 1) not in taken}
    taken.update(own.values())
    return table.with_cells({(index, "id"): own.get(index) or next(unused) for index in blanks})


def _in_common_units(table: Table, name: TableName, present: Table, other: Table, notes: list[str]) -> Table:
    for kind, (field, sizes) in LOAD_UNITS.items():
        unit, wanted = getattr(table, field), getattr(present, field) or getattr(other, field)
        columns = load_roles(name, kind)
        column = columns[0]
        if unit and wanted in sizes and unit != wanted:
            for one in columns:
                table = _scaled_column(table, one, sizes[unit] / sizes[wanted])
            table = replace(table, **{field: wanted})
            notes.append(f"The {column} is converted from {unit} to {wanted}, the unit of the rest of the day.")
        elif unit and not wanted and (other.rows or present.rows):
            notes.append(f"The {column} is in {unit}. The rest of the day names no unit, and is taken to be in {unit}.")
        elif wanted and not unit and any(table.column(column)):
            notes.append(f"The {column} names no unit, and is taken to be in {wanted} like the rest of the day.")
    return table


def _scaled_column(table: Table, column: str, factor: float) -> Table:
    cells = {}
    for index, cell in enumerate(table.column(column)):
        with suppress(ValueError):
            cells[index, column] = number_cell(scaled(parse_number(cell), factor)) or cell
    return table.with_cells(cells)


def _with_same_coordinates(table: Table, tables: DayTables, source: str) -> Table:
    if ("lat" in table.columns) == tables.geographic:
        return table
    kinds = ["x and y in km", "latitude and longitude or addresses"]
    theirs, ours = kinds if tables.geographic else kinds[::-1]
    raise InputError(Fault(f"Its orders have {theirs}, and cannot be added to orders with {ours}.", source))


def _appended(present: Table, table: Table) -> Table:
    columns = list(dict.fromkeys([*present.columns, *table.columns]))
    origin = table.origin and replace(table.origin, rows=(0,) * len(present) + table.origin.rows)
    rows = present.with_columns(columns).rows + table.with_columns(columns).rows
    units = {field: getattr(present, field) or getattr(table, field) for field, _ in LOAD_UNITS.values()}
    return Table(tuple(columns), rows, origin, **units)
