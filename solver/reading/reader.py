"""One file to one canonical table, with an account of how it was understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from solver.model import Fault, InputError, Point
from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.reading.dates import split_dates
from solver.reading.draft import Draft
from solver.reading.grid import Grid
from solver.reading.headers import recognise
from solver.reading.layout import Sheet, find_header, find_table
from solver.reading.limits import check_size
from solver.reading.log import Log, Question, listed
from solver.reading.mapping import map_columns
from solver.reading.order_rows import choose_day, leave_out_cancelled, take_depot
from solver.reading.roles import ADDRESS_PARTS, CLOCKS, IGNORE, LOAD_UNITS, load_roles
from solver.reading.shop import join_address, join_line_items, join_name
from solver.reading.sources import read_grid
from solver.reading.values import read_values
from solver.tables import Table, TableName, columns_of
from solver.tables.columns import VEHICLE_COLUMNS, every_column
from solver.tables.table import Origin

_FLEET_ROLES = {"capacity", "speed_kmh", "cost_per_km", "fixed_cost", "late_cost_per_min"}
_PLACE_ROLES = {"lat", "lon", "x", "y", "coordinates", *ADDRESS_PARTS}


@dataclass(frozen=True)
class ReadOptions:
    mapping: Mapping[str, str] = field(default_factory=dict)  # a role, or "ignore", by header
    answers: Mapping[str, str] = field(default_factory=dict)  # by the question's key, such as sheet, date, encoding


@dataclass(frozen=True)
class FileColumn:
    header: str
    role: str
    examples: tuple[str, ...]


@dataclass(frozen=True)
class Reading:
    """A file as it was understood. Its cells have yet to be checked, with the rest of the day."""

    source: str
    name: TableName
    table: Table
    columns: tuple[FileColumn, ...]
    depot: Point | None
    depot_address: str
    assumed: tuple[str, ...]
    warnings: tuple[str, ...]
    questions: tuple[Question, ...]
    faults: tuple[Fault, ...]  # of the file's layout or mapping, which no edit of a cell can fix

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.chosen is None]

    @property
    def usable(self) -> bool:
        return not self.faults and not self.open_questions


def read_table(
    content: bytes | str, source: str, name: TableName | None = None, options: ReadOptions | None = None
) -> Reading:
    """Read a file's bytes, or pasted text, as the table `name`, or as whichever its headers suggest.

    Raises InputError where there is no table to show at all.
    """
    check_size(content, source)
    options = options or ReadOptions()
    log = Log(source, options.answers)
    try:
        grid = read_grid(content, lambda grid: _kind(grid) == (name or "orders"), log)
        if not grid.rows and all(question.chosen for question in log.questions):
            raise InputError("It is empty.")
        kind = _kind(grid)
        name = name or kind or "orders"
        if kind and kind != name:
            log.warnings.append(f"It looks like a table of {kind}, not of {name}.")
        sheet = find_table(grid, name, log) if grid.rows else Sheet({}, [])
        draft, columns = _map(sheet, name, options.mapping if grid.rows else {}, log)
        if grid.rows:
            _read_rows(draft, name, grid.separator, list(sheet.columns), log)
    except InputError as error:
        raise InputError(replace(fault, source=source) for fault in error.faults) from None
    account = tuple(log.assumed), tuple(log.warnings), tuple(log.questions), tuple(log.faults)
    return Reading(source, name, _table(draft, name, source), columns, draft.depot, draft.depot_address, *account)


def _kind(grid: Grid) -> TableName | None:
    def roles(table: TableName) -> set[str]:
        at = find_header(grid.rows, table) if grid.rows else None
        cells = [] if at is None else grid.rows[at].cells
        return {m.role for cell in cells for m in recognise(cell, table) if not m.weak or m.role in _PLACE_ROLES}

    of_orders, of_a_fleet = roles("orders"), len(roles("vehicles") & _FLEET_ROLES)
    if of_a_fleet > 1 or (of_a_fleet and not of_orders & {"demand", *_PLACE_ROLES}):
        return "vehicles"
    return "orders" if of_orders & _PLACE_ROLES else None


def _map(sheet: Sheet, name: TableName, told: Mapping[str, str], log: Log) -> tuple[Draft, tuple[FileColumn, ...]]:
    chosen = map_columns(sheet, name, told, log)
    roles = {header: role for role, (header, _) in chosen.items()}
    draft = Draft(
        sheet.numbers,
        cells={role: sheet.columns[header] for header, role in roles.items()},
        headers={role: header for header, role in roles.items()},
        extra={h: cells for h, cells in sheet.columns.items() if roles.get(h) in (None, "date", "item") and any(cells)},
        units={role: meaning.unit for role, (_, meaning) in chosen.items()},
    )
    return draft, tuple(
        FileColumn(header, roles.get(header, IGNORE), tuple(dict.fromkeys(islice(filter(None, cells), 50)))[:3])
        for header, cells in sheet.columns.items()
    )


def _read_rows(draft: Draft, name: TableName, separator: str, headers: list[str], log: Log) -> None:
    _check_count(_fewest_rows(draft), name)
    read_values(draft, name, separator, log)
    if name == "orders":
        _check_place_columns(draft, headers, log)
        join_name(draft)
        join_address(draft, headers, log)
    take_depot(draft, log)
    if name == "orders":
        join_line_items(draft, log)
        leave_out_cancelled(draft, log)
    choose_day(draft, log)
    if all(question.chosen for question in log.questions if question.key == "date"):
        _check_count(len(draft.numbers), name)
    if name == "vehicles":
        _ask_for_missing_figures(draft, log)
    if not draft.numbers:
        log.fault(f"It has a header, but no {name}.")


def _fewest_rows(draft: Draft) -> int:
    """The fewest orders or vehicles that the rows can come to, known before their cells are read."""
    times = {
        cell for role in draft.cells.keys() & CLOCKS for cell in draft.cells[role][:: len(draft.numbers) // 500 + 1]
    }
    days = {"".join(split_dates(cell)[0][:1]) for cell in times} | set(draft.column("date"))
    if len(days - {""}) > 1:
        return 0
    ids = draft.column("id")
    return (len(set(ids)) if any(ids) else len(ids)) - 10  # a few may be depots


def _check_count(rows: int, name: TableName) -> None:
    most = MAX_ORDERS if name == "orders" else MAX_VEHICLES
    if rows > most:
        raise InputError(f"It has more than the limit of {most:,} {name}.")


def _check_place_columns(draft: Draft, headers: list[str], log: Log) -> None:
    for pair in (("lat", "lon"), ("x", "y")):
        for found, missing in (pair, pair[::-1]):
            if found in draft.cells and missing not in draft.cells:
                log.fault(f"There is a column for {found}, but none for {missing}. The columns are {listed(headers)}.")
    if not draft.cells.keys() & _PLACE_ROLES:
        log.fault(
            "No column was recognised as coordinates (lat and lon, or x and y) or as an address."
            f" Say which is which. The columns are {listed(headers)}."
        )


def _ask_for_missing_figures(draft: Draft, log: Log) -> None:
    """Fleet lists kept for other purposes seldom have a speed or a cost."""
    for column in VEHICLE_COLUMNS:
        if column.required and column.name not in draft.cells:
            unit = f", in {column.unit}" if column.unit else ""
            text = f"There is no column {column.name}. {column.label} of every vehicle{unit}:"
            draft.cells[column.name] = [(log.ask(column.name, text, {}) or "").strip()] * len(draft.numbers)


def _table(draft: Draft, name: TableName, source: str) -> Table:
    # Orders with addresses alone are on the globe: that is where they will be found.
    columns = {
        column.name: draft.column(column.name) for column in columns_of(name, not draft.cells.keys() & {"x", "y"})
    }
    taken = set(every_column(name))
    for header, cells in draft.extra.items():
        while header in taken:
            header += " (file)"
        taken.add(header)
        columns[header] = cells
    rows = tuple(zip(*(map(str, cells) for cells in columns.values()), strict=True))
    origin = Origin(source, tuple(draft.numbers), draft.headers)
    units = {
        field: next(filter(None, map(draft.units.get, load_roles(name, kind))), "")
        for kind, (field, _) in LOAD_UNITS.items()
    }
    return Table(tuple(columns), rows, origin, **units)
