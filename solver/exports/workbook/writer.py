"""Writing a worksheet from top to bottom. Text is only ever written as text, so none becomes a formula or a link."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from solver.exports.cells import Cell, Clock
from solver.exports.wording import xml_text
from solver.files.names import distinct
from solver.model.clock import MINUTES_A_DAY

Look = dict[str, Any]

TITLE: Look = {"bold": True, "font_size": 16}
HEADING: Look = {"bold": True, "font_size": 12}
QUIET: Look = {"font_color": "#5b6778"}
ALARM: Look = {"bold": True, "font_color": "#b3261e"}
TOTAL: Look = {"bold": True, "top": 1}
DEPOT_ROW: Look = {"italic": True, "bg_color": "#f2f5f9"}
_HEADER: Look = {"bold": True, "font_color": "white", "bg_color": "#12213a", "text_wrap": True, "valign": "vcenter"}
_LINK: Look = {"font_color": "#1f5fd6", "underline": 1}

_A4 = 9
_NAME_UNITS = 24  # Excel allows 31 UTF-16 units; the rest is for a number that tells two alike apart


class Column(NamedTuple):
    title: str
    width: float = 10
    number_format: str = ""  # blank for a column of text


class Book:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def format(self, look: Look) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(look)
        return self._formats[key]


class Sheet:
    def __init__(self, book: Book, name: str, columns: Sequence[Column]) -> None:
        self.book, self.columns, self.row = book, columns, 0
        self.page = book.workbook.add_worksheet(name)
        self.page.set_landscape()
        self.page.set_paper(_A4)
        self.page.fit_to_pages(1, 0)
        self.page.set_footer("&L&A&RPage &P of &N")
        self.page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for at, column in enumerate(columns):
            self.page.set_column(at, at, column.width)

    def skip(self) -> None:
        self.row += 1

    def line(self, text: str, look: Look | None = None) -> None:
        self._put(0, text, look or {})
        self.skip()

    def fact(self, label: str, value: Cell, number_format: str = "General") -> None:
        self._put(0, label, QUIET)
        self._put(1, value, {"bold": True, "align": "right", "num_format": number_format})
        self.skip()

    def header(self, *, pinned: bool = False) -> None:
        """With `pinned`, it stays in view while scrolling and tops every printed page."""
        for at, column in enumerate(self.columns):
            self._put(at, column.title, _HEADER | _alignment(column))
        self.page.set_row(self.row, 32)
        if pinned:
            self.page.freeze_panes(self.row + 1, 0)
            self.page.repeat_rows(self.row)
        self.skip()

    def cells(self, cells: Iterable[Cell], look: Look | None = None) -> None:
        for at, (column, cell) in enumerate(zip(self.columns, cells, strict=True)):
            if look or (cell is not None and cell != ""):
                wraps = {"text_wrap": True} if isinstance(cell, str) and column.width >= 24 else {}
                figures = {"num_format": column.number_format} if column.number_format else {}
                self._put(at, cell, {"valign": "top"} | _alignment(column) | wraps | figures | (look or {}))
        self.skip()

    def link_last_row(self, text: str, sheet_name: str) -> None:
        target = "internal:'{}'!A1".format(sheet_name.replace("'", "''"))
        self.page.write_url(self.row - 1, 0, target, self.book.format(_LINK | {"valign": "top"}), xml_text(text))

    def _put(self, at: int, cell: Cell, look: Look) -> None:
        if isinstance(cell, Clock):
            # Excel cuts the seconds off where the other exports round them.
            days = round(cell.minutes) / MINUTES_A_DAY
            self.page.write_number(self.row, at, days, self.book.format(look | {"num_format": "[hh]:mm"}))
        elif cell is None or cell == "":
            self.page.write_blank(self.row, at, None, self.book.format(look))
        elif isinstance(cell, str):
            # Without the prefix, Excel would run the text as soon as somebody edits the cell.
            guard = {"quote_prefix": True} if cell[0] in "=+-@" else {}
            self.page.write_string(self.row, at, xml_text(cell), self.book.format(look | guard))
        else:
            self.page.write_number(self.row, at, cell, self.book.format(look))


def sheet_names(wanted: Iterable[str], taken: Iterable[str]) -> list[str]:
    """Names that Excel takes, as near to those wanted as it allows."""
    return distinct(map(_sheet_name, wanted), [*taken, "History"])


def _sheet_name(text: str) -> str:
    name = re.sub(r"[\[\]:*?/\\\s]+", " ", xml_text(text))
    name = name.encode("utf-16-le")[: 2 * _NAME_UNITS].decode("utf-16-le", "ignore")
    return name.strip("' ") or "Vehicle"


def _alignment(column: Column) -> Look:
    return {"align": "right"} if column.number_format else {"align": "left", "indent": 1}
