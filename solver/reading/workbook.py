"""From a workbook (xlsx, xls or ods) to the cells of one sheet."""

import datetime
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver.model import InputError
from solver.reading.grid import Exact, Grid, Row, clean, gather
from solver.reading.log import Log
from solver.reading.workbook_package import Package, xls_errors
from solver.tables.cells import clock_cell

_DAY_ZERO = datetime.datetime(1899, 12, 31)  # a time past 24:00 comes as a moment just after this


def read_workbook(data: bytes, suits: Callable[[Grid], bool], log: Log) -> Grid:
    """The sheet that the user chose, or else the only one that `suits`."""
    with _explained():
        package = Package(data) if data.startswith(b"PK") else None
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]

    def load(name: str) -> Grid:
        with _explained():
            failed = package.inspect(name) if package else xls_errors(data, list(names).index(name))
            sheet = book.get_sheet_by_name(name)
            return _grid(sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [], failed)

    names = {sheet.name: sheet.name for sheet in sheets}
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if "sheet" in log.answers:
        chosen = log.ask("sheet", "Sheet", names)
        return Grid([]) if chosen is None else load(chosen)

    filled: dict[str, Grid] = {}
    refusals = []
    for name in visible:
        try:
            if (grid := load(name)).rows:
                filled[name] = grid
        except InputError as error:
            refusals.append(error)
        if sum(map(suits, filled.values())) > 1:
            break
    suitable = [name for name, grid in filled.items() if suits(grid)]
    if refusals and not suitable:
        raise refusals[0]
    if len(filled) + len(refusals) <= 1:
        return next(iter(filled.values()), Grid([]))
    default = suitable[0] if len(suitable) == 1 else None
    chosen = log.ask("sheet", "Sheet" if default else "The workbook has several sheets. Which one?", names, default)
    return Grid([]) if chosen is None else filled[chosen]


def _grid(values: list[list[Any]], spans: list[Any], failed: Mapping[tuple[int, int], str]) -> Grid:
    for (number, column), text in failed.items():
        if 0 < number <= len(values):
            row = values[number - 1]
            row += [""] * (column + 1 - len(row))
            row[column] = text if row[column] == "" else row[column]
    grid = Grid(gather(Row(number, list(map(_text, row))) for number, row in enumerate(values, start=1)))
    by_number = {row.number: row.cells for row in grid.rows}
    for (top, column), (bottom, _) in spans:
        first = by_number.get(top + 1, [])
        for number in range(top + 2, min(bottom + 1, len(values)) + 1):
            if column < min(len(first), len(by_number.get(number, []))):
                by_number[number][column] = first[column]
                grid.merged.add((number, column))
    return grid


def _text(value: object) -> str:
    if isinstance(value, str):
        return (value if value.isascii() and value.isprintable() else clean(value)).strip()
    if isinstance(value, float):
        return Exact(f"{value:.15g}")  # what lies beyond a spreadsheet's 15 digits is the noise of its sums
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime.date) and value.year <= 1900:
        moment = value if isinstance(value, datetime.datetime) else datetime.datetime.combine(value, datetime.time())
        value = max(moment - _DAY_ZERO, datetime.timedelta())
    if isinstance(value, datetime.timedelta):
        return Exact("-" * (value.days < 0) + clock_cell(abs(value.total_seconds()) / 60))
    if isinstance(value, datetime.datetime) and value.year < 9999:
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(value)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the compiled parser is not an Exception
        if "password" in f"{type(error).__name__} {error}".lower():
            raise InputError("The workbook is protected by a password. Save a copy without one.") from None
        raise InputError("It cannot be opened as a workbook: it is damaged, cut short, or of another kind.") from None
