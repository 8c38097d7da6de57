"""From a workbook (xlsx, xls or ods) to the cells of its sheets."""

import datetime
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver.inputs.reading.grid import Exact, Grid, PastADay, Row, clean, gather
from solver.inputs.reading.limits import TABLE_SIZE, SizeLimit
from solver.inputs.reading.workbook_package import PASSWORD, Package, SheetDetails, inspect_xls
from solver.inputs.tables.cells import clock_cell
from solver.model import InputError

# A time past 24:00 comes as a moment just after the day zero of the workbook's date system.
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_DAY_ZERO_1904 = datetime.datetime(1904, 1, 1)
_ODS_TIME = re.compile(r"PT([0-9]{1,4})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S")  # one past 24:00 comes as this text
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the stream in which Excel wraps an xlsx with a password


class Workbook:
    def __init__(self, data: bytes, limit: SizeLimit = TABLE_SIZE) -> None:
        zipped = data.startswith(b"PK")
        if not zipped and _ENCRYPTED in data:
            raise InputError(PASSWORD)
        with _explained():
            self._data = data
            self._package = Package(data, limit) if zipped else None
            self._book = CalamineWorkbook.from_filelike(BytesIO(data))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        with _explained():
            return _grid(name, *self._load(name))

    def cells(self, name: str) -> list[list[str]]:
        """Every row of a sheet, the blank ones too."""
        with _explained():
            return [list(map(_text, row)) for row in self._load(name)[0]]

    def _load(self, name: str) -> tuple[list[list[Any]], SheetDetails]:
        details = self._package.inspect(name) if self._package else inspect_xls(self._data, self.names.index(name))
        knows_merges = not (self._package and self._package.is_ods)
        sheet = self._book.get_sheet_by_name(name, load_merged_cells=knows_merges)
        if knows_merges:
            details.merged += sheet.merged_cell_ranges
        values: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        for (number, column), text in details.errors.items():
            if 0 < number <= len(values):
                row = values[number - 1]
                row += [""] * (column + 1 - len(row))
                row[column] = text if row[column] == "" else row[column]
        return values, details


def _grid(title: str, values: list[list[Any]], details: SheetDetails) -> Grid:
    rows = gather(Row(number, list(map(_text, row))) for number, row in enumerate(values, start=1))
    grid = Grid(rows, hidden=details.hidden, title=title)
    by_number = {row.number: row.cells for row in grid.rows}
    for (top, column), (bottom, _) in details.merged:
        first = by_number.get(top + 1, [])
        for number in range(top + 2, min(bottom + 1, len(values)) + 1):
            if column < min(len(first), len(by_number.get(number, []))):
                by_number[number][column] = first[column]
                grid.merged.add((number, column))
    return grid


def _text(value: object) -> str:
    if isinstance(value, str):
        if value.startswith("PT") and (time := _ODS_TIME.fullmatch(value)):
            return Exact(clock_cell(int(time[1]) * 60 + int(time[2]) + float(time[3]) / 60))
        return (value if value.isascii() and value.isprintable() else clean(value)).strip()
    if isinstance(value, float):
        return Exact(f"{value:.15g}")  # what lies beyond a spreadsheet's 15 digits is the noise of its sums
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime.date) and (value.year <= 1900 or (value.year, value.month) == (1904, 1)):
        moment = value if isinstance(value, datetime.datetime) else datetime.datetime.combine(value, datetime.time())
        value = max(moment - (_DAY_ZERO_1904 if value.year == 1904 else _DAY_ZERO), datetime.timedelta())
        if value.days:
            return PastADay(clock_cell(value.total_seconds() / 60))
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
            raise InputError(PASSWORD) from None
        raise InputError("It cannot be opened as a workbook: it is damaged, cut short, or of another kind.") from None
