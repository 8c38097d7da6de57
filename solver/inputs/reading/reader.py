"""One file to one canonical table, with an account of how it was understood."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice

from solver.inputs.reading.changes import ask_about_columns, new_headers, with_recipe
from solver.inputs.reading.dates import split_dates
from solver.inputs.reading.day_choice import choose_day, leave_out_other_weekdays
from solver.inputs.reading.depot_rows import take_depots
from solver.inputs.reading.draft import Draft, FoundDepot
from solver.inputs.reading.headers import Meaning, spare_role
from solver.inputs.reading.joins import Joiner
from solver.inputs.reading.layout import Sheet
from solver.inputs.reading.limits import check_size
from solver.inputs.reading.log import Log, Question, listed
from solver.inputs.reading.mapping import map_columns
from solver.inputs.reading.options import ReadOptions, Recipe
from solver.inputs.reading.order_rules import add_collection_stops, add_flag_skills, add_hard_windows, move_pickups
from solver.inputs.reading.roles import IGNORE, LOAD_UNITS, PLACE_ROLES, SHARED_ROLES, SPANS, load_roles
from solver.inputs.reading.row_choice import choose_run, filter_rows, leave_out_finished, leave_out_unavailable
from solver.inputs.reading.shop import join_address, join_line_items, join_name
from solver.inputs.reading.table_kind import open_sheet
from solver.inputs.reading.values import read_values
from solver.inputs.tables import Table, TableName, columns_of
from solver.inputs.tables.columns import every_column
from solver.inputs.tables.table import Origin
from solver.model import Fault, InputError, Point
from solver.model.day import MAX_DEPOTS, MAX_ORDERS, MAX_VEHICLES

_MOST_ROWS = {"orders": MAX_ORDERS, "vehicles": MAX_VEHICLES, "depots": MAX_DEPOTS}
_MOST_VALUES = 200  # that are offered to choose rows by


@dataclass(frozen=True)
class FileColumn:
    header: str
    role: str
    values: tuple[str, ...]  # its first different cells
    gaps: bool = False  # some are blank
    joined: int = 0  # the join (from 1) that added it

    @property
    def used(self) -> bool:
        return self.role != IGNORE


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
    options: ReadOptions  # with the recipe's columns, filters and values
    joined: tuple[tuple[FileColumn, ...], ...] = ()  # the columns of each second table
    from_list: frozenset[str] = frozenset()  # the table's columns that the customer list has added to

    @property
    def kind(self) -> str:
        return "customers" if self.options.customers == "listed" else self.name

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(column.header for column in self.columns if not column.joined)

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
    log = start_log(source, options)
    try:
        name, grid, sheet = open_sheet(content, name, log)
        joiner = Joiner(sheet, grid, name, options, log)
        for join in options.joins if sheet.columns else ():
            joiner.add(join, content)
        if options.recipe and sheet.columns:
            options = with_recipe(options, options.recipe, sheet, log)
        fills = {} if new_headers(options.recipe, sheet) else options.fills  # a new column may have those values
        mapping = {**joiner.mapping, **options.mapping}
        meanings = map_columns(sheet, name, log, replace(options, mapping=mapping, fills=fills))
        joiner.settle(meanings)
        if options.recipe and sheet.columns:
            ask_about_columns(options, sheet, meanings, name, log)
        columns = _file_columns(sheet, meanings)
        draft = _draft(sheet, columns, meanings)
        if sheet.columns:
            filter_rows(draft, sheet, options.filters, grid.hidden, log)
            if options.customers != "listed":
                _check_count(_fewest_rows(draft, name), name)
            read_values(draft, name, grid.separator, log)
            _read_rows(draft, name, columns, options, log)
    except InputError as error:
        raise InputError(replace(fault, source=fault.source or source) for fault in error.faults) from None
    account = tuple(log.assumed), tuple(log.warnings), tuple(log.questions), tuple(log.faults)
    joined = tuple(_file_columns(other, {}) for other in joiner.tables)
    return Reading(source, name, _table(draft, name, source), columns, tuple(draft.depots), *account, options, joined)


def start_log(source: str, options: ReadOptions) -> Log:
    recipe = options.recipe or Recipe(layout="")
    recalled = {key: recipe.seen.get(key, ()) for key in recipe.answers if key not in options.answers}
    answers = {**recipe.answers, **options.answers}
    if options.for_date and "date" not in answers:
        answers["date"], recalled["date"] = options.for_date, ()
    return Log(source, answers, recalled)


def _file_columns(sheet: Sheet, meanings: Mapping[str, Meaning]) -> tuple[FileColumn, ...]:
    columns = []
    for header, cells in sheet.columns.items():
        role = meanings[header].role if header in meanings else IGNORE
        values = tuple(islice(dict.fromkeys(filter(None, cells)), _MOST_VALUES))
        columns.append(FileColumn(header, role, values, "" in cells, sheet.joined.get(header, 0)))
    return tuple(columns)


def _draft(sheet: Sheet, columns: tuple[FileColumn, ...], meanings: Mapping[str, Meaning]) -> Draft:
    headers = {meaning.role: header for header, meaning in meanings.items() if meaning.role not in SHARED_ROLES}
    return Draft(
        sheet.numbers,
        cells={role: sheet.columns[header] for role, header in headers.items()},
        headers=headers,
        extra={one.header: sheet.columns[one.header] for one in columns if _is_kept(one)},
        units={meaning.role: meaning.unit for meaning in meanings.values()},
        load_parts=[one.header for one in columns if one.role == "load_part" and one.values],
    )


def _is_kept(column: FileColumn) -> bool:
    """Whether it stays with the rows as it is written: it is unused, or no column holds all that it says."""
    of_a_collection = column.role.startswith("pickup_") and column.role != "pickup_volume"
    return bool(column.values) and (of_a_collection or column.role in (IGNORE, "date", "item", *SHARED_ROLES))


def _read_rows(draft: Draft, name: TableName, columns: tuple[FileColumn, ...], options: ReadOptions, log: Log) -> None:
    headers = [column.header for column in columns]
    add_flag_skills(draft, [column.header for column in columns if column.role == "skill"], log)
    if name == "orders":
        _find_customers(draft, options)
        add_hard_windows(draft)
    if name != "vehicles":
        _check_place_columns(draft, headers, log)
        join_name(draft)
        join_address(draft, headers, log)
    if options.customers == "listed":
        return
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
        leave_out_other_weekdays(draft, log)
        move_pickups(draft, log)
        add_collection_stops(draft, log)
    if name == "vehicles":
        leave_out_unavailable(draft, log)
        _ask_for_missing_figures(draft, {*options.values, *options.fills}, log)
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


def _find_customers(draft: Draft, options: ReadOptions) -> None:
    """A customer's number may serve as the id. It is the customer's as well, if anything is to be looked up by it."""
    header = draft.headers.get("id", "")
    wanted = options.customers or not draft.cells.keys() & PLACE_ROLES
    is_number = options.customers == "listed" or spare_role(header, "orders")
    if header and wanted and is_number and "customer_id" not in draft.cells:
        draft.cells["customer_id"], draft.headers["customer_id"] = draft.cells["id"], header


def _check_place_columns(draft: Draft, headers: list[str], log: Log) -> None:
    if log.roles_in_question() & PLACE_ROLES:
        return
    for pair in (("lat", "lon"), ("x", "y")):
        for found, missing in (pair, pair[::-1]):
            if found in draft.cells and missing not in draft.cells:
                log.fault(f"There is a column for {found}, but none for {missing}. The columns are {listed(headers)}.")
    if not draft.cells.keys() & {*PLACE_ROLES, "customer_id"}:
        log.fault(
            "No column was recognised as coordinates (lat and lon, or x and y) or as an address."
            f" Say which is which. The columns are {listed(headers)}."
        )


def _ask_for_missing_figures(draft: Draft, given: set[str], log: Log) -> None:
    """Fleet lists kept for other purposes seldom have a speed or a cost."""
    for column in columns_of("vehicles"):
        offered = [question for question in log.questions if question.role == column.name and not question.chosen]
        if column.required and offered:
            log.questions[log.questions.index(offered[0])] = replace(offered[0], chosen=None)
        elif column.required and column.name not in {*draft.cells, *given}:
            unit = f", in {column.unit}" if column.unit else ""
            text = f"No column gives it. {column.label} of every vehicle{unit}:"
            draft.cells[column.name] = [(log.ask(column.name, text, {}) or "").strip()] * len(draft.numbers)


def _table(draft: Draft, name: TableName, source: str) -> Table:
    # Orders with addresses alone are on the globe: that is where they will be found.
    columns = {
        column.name: draft.column(column.name) for column in columns_of(name, not draft.cells.keys() & {"x", "y"})
    }
    if "customer_id" in draft.cells and not draft.cells.keys() & PLACE_ROLES:  # the list says which kind they are
        del columns["lat"], columns["lon"]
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
