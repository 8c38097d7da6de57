"""One file to one canonical table, with an account of how it was understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from solver.inputs.reading.dates import split_dates
from solver.inputs.reading.day_choice import choose_day
from solver.inputs.reading.depot_rows import take_depots
from solver.inputs.reading.draft import Draft, FoundDepot
from solver.inputs.reading.grid import Grid
from solver.inputs.reading.headers import Meaning
from solver.inputs.reading.layout import Sheet, find_table
from solver.inputs.reading.limits import check_size
from solver.inputs.reading.log import Log, Question, listed
from solver.inputs.reading.mapping import map_columns
from solver.inputs.reading.order_rules import add_collection_stops, add_flag_skills, add_hard_windows, move_pickups
from solver.inputs.reading.roles import IGNORE, LOAD_UNITS, PLACE_ROLES, SHARED_ROLES, SPANS, load_roles
from solver.inputs.reading.row_choice import (
    RowFilter,
    choose_run,
    filter_rows,
    leave_out_finished,
    leave_out_unavailable,
)
from solver.inputs.reading.shop import join_address, join_line_items, join_name
from solver.inputs.reading.sideways import upright
from solver.inputs.reading.sources import read_grid
from solver.inputs.reading.table_kind import kind_by_cells, kind_by_headers, sheet_fit
from solver.inputs.reading.values import read_values
from solver.inputs.tables import Table, TableName, columns_of
from solver.inputs.tables.columns import every_column
from solver.inputs.tables.table import Origin
from solver.model import Fault, InputError, Point
from solver.model.day import MAX_DEPOTS, MAX_ORDERS, MAX_VEHICLES

_MOST_ROWS = {"orders": MAX_ORDERS, "vehicles": MAX_VEHICLES, "depots": MAX_DEPOTS}
_MOST_VALUES = 200  # that are offered to choose rows by
# The columns in these roles also stay with their rows, as they are written.
_ALSO_KEPT = (IGNORE, "date", "item", *SHARED_ROLES, "pickup_address", "pickup_lat", "pickup_lon")


@dataclass(frozen=True)
class ReadOptions:
    mapping: Mapping[str, str] = field(default_factory=dict)  # a role, or "ignore", by header
    answers: Mapping[str, str] = field(default_factory=dict)  # by the question's key, such as sheet, date, encoding
    filters: tuple[RowFilter, ...] = ()  # a row has to pass them all
    given: frozenset[str] = frozenset()  # columns that will get one value for all rows, and so are not asked about
    depot_ids: frozenset[str] = frozenset()  # of the day's table of depots, which the rows may name


@dataclass(frozen=True)
class FileColumn:
    header: str
    role: str
    values: tuple[str, ...]  # its first different cells

    @property
    def examples(self) -> tuple[str, ...]:
        return self.values[:3]


@dataclass(frozen=True)
class Reading:
    """A file as it was understood. Its cells have yet to be checked, with the rest of the day."""

    source: str
    name: TableName
    table: Table
    columns: tuple[FileColumn, ...]
    depots: tuple[FoundDepot, ...]  # found among the orders or the vehicles
    assumed: tuple[str, ...]
    warnings: tuple[str, ...]
    questions: tuple[Question, ...]
    faults: tuple[Fault, ...]  # of the file's layout or mapping, which no edit of a cell can fix

    @property
    def depot(self) -> Point | None:
        return self.depots[0].place if self.depots else None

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
        grid = upright(read_grid(content, lambda grid: sheet_fit(upright(grid, Log("")), name), log), log)
        if not grid.rows and all(question.chosen for question in log.questions):
            raise InputError("It is empty.")
        name = _table_name(grid, name, log)
        sheet, meanings = Sheet({}, []), dict[str, Meaning]()
        if grid.rows:
            sheet = find_table(grid, name, log)
            meanings = map_columns(sheet, name, log, options.mapping, _given(options, name), options.depot_ids)
        columns = tuple(_file_column(header, cells, meanings) for header, cells in sheet.columns.items())
        draft = _draft(sheet, columns, meanings)
        if grid.rows:
            filter_rows(draft, sheet, options.filters, grid.hidden, log)
            _check_count(_fewest_rows(draft, name), name)
            read_values(draft, name, grid.separator, log)
            _read_rows(draft, name, columns, options, log)
    except InputError as error:
        raise InputError(replace(fault, source=source) for fault in error.faults) from None
    account = tuple(log.assumed), tuple(log.warnings), tuple(log.questions), tuple(log.faults)
    return Reading(source, name, _table(draft, name, source), columns, tuple(draft.depots), *account)


def _table_name(grid: Grid, name: TableName | None, log: Log) -> TableName:
    kind = kind_by_headers(grid)
    if name is None:
        return kind or kind_by_cells(grid) or "orders"
    if kind and kind != name and (kind, name) != ("orders", "depots"):
        log.warnings.append(f"It looks like a table of {kind}, not of {name}.")
    return name


def _given(options: ReadOptions, name: TableName) -> set[str]:
    """The columns that get one value for all rows, also as the answer to a question."""
    return {*options.given, *(one.name for one in columns_of(name) if one.required and one.name in options.answers)}


def _file_column(header: str, cells: list[str], meanings: Mapping[str, Meaning]) -> FileColumn:
    values = tuple(islice(dict.fromkeys(filter(None, cells)), _MOST_VALUES))
    return FileColumn(header, meanings[header].role if header in meanings else IGNORE, values)


def _draft(sheet: Sheet, columns: tuple[FileColumn, ...], meanings: Mapping[str, Meaning]) -> Draft:
    headers = {meaning.role: header for header, meaning in meanings.items() if meaning.role not in SHARED_ROLES}
    return Draft(
        sheet.numbers,
        cells={role: sheet.columns[header] for role, header in headers.items()},
        headers=headers,
        extra={one.header: sheet.columns[one.header] for one in columns if one.role in _ALSO_KEPT and one.values},
        units={meaning.role: meaning.unit for meaning in meanings.values()},
        load_parts=[one.header for one in columns if one.role == "load_part" and one.values],
    )


def _read_rows(draft: Draft, name: TableName, columns: tuple[FileColumn, ...], options: ReadOptions, log: Log) -> None:
    headers = [column.header for column in columns]
    add_flag_skills(draft, [column.header for column in columns if column.role == "skill"], log)
    if name != "vehicles":
        _check_place_columns(draft, headers, log)
        join_name(draft)
        join_address(draft, headers, log)
    choose_run(draft, log)
    if name == "depots":
        draft.cells["id"] = [id_ or label for id_, label in zip(draft.column("id"), draft.column("name"), strict=True)]
    else:
        take_depots(draft, log)
    if name == "orders":
        join_line_items(draft, log)
        leave_out_finished(draft, log)
    choose_day(draft, log)
    if name == "orders":
        add_hard_windows(draft)
        move_pickups(draft, log)
        add_collection_stops(draft, log)
    if name == "vehicles":
        leave_out_unavailable(draft, log)
        _ask_for_missing_figures(draft, options.given, log)
    if all(question.chosen for question in log.questions if question.key in ("date", "run")):
        _check_count(len(draft.numbers), name)
    if not draft.numbers:
        log.fault(
            f"No {name} are left." if any(column.values for column in columns) else f"It has a header, but no {name}."
        )


def _fewest_rows(draft: Draft, name: TableName) -> int:
    """The fewest orders or vehicles that the rows can come to, known before their cells are read."""
    clocks = draft.cells.keys() & {role for span in SPANS[name] for role in span}
    times = {cell for role in clocks for cell in draft.cells[role][:: len(draft.numbers) // 500 + 1]}
    days = {"".join(split_dates(cell)[0][:1]) for cell in times} | set(draft.column("date"))
    if len(days - {""}) > 1:
        return 0
    ids = draft.column("id")
    return (len(set(ids)) if any(ids) else len(ids)) - 10  # a few may be depots


def _check_count(rows: int, name: TableName) -> None:
    if rows > (most := _MOST_ROWS[name]):
        raise InputError(f"It has more than the limit of {most:,} {name}.")


def _check_place_columns(draft: Draft, headers: list[str], log: Log) -> None:
    if log.roles_in_question() & PLACE_ROLES:
        return
    for pair in (("lat", "lon"), ("x", "y")):
        for found, missing in (pair, pair[::-1]):
            if found in draft.cells and missing not in draft.cells:
                log.fault(f"There is a column for {found}, but none for {missing}. The columns are {listed(headers)}.")
    if not draft.cells.keys() & PLACE_ROLES:
        log.fault(
            "No column was recognised as coordinates (lat and lon, or x and y) or as an address."
            f" Say which is which. The columns are {listed(headers)}."
        )


def _ask_for_missing_figures(draft: Draft, given: frozenset[str], log: Log) -> None:
    """Fleet lists kept for other purposes seldom have a speed or a cost."""
    for column in columns_of("vehicles"):
        if column.required and column.name not in {*draft.cells, *given, *log.roles_in_question()}:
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
