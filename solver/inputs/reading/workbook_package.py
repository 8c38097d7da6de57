"""A look inside a workbook's file, for what its loader does not tell.

A small file can hold an enormous sheet, errors load as blanks, and hidden rows load like any other.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from xml.etree import ElementTree

from solver.inputs.reading.limits import MAX_UNPACKED_BYTES, SizeLimit
from solver.model import InputError

PASSWORD = "The workbook is protected by a password. Save a copy without one."

_MAX_AREA = 10_000_000  # a sheet is loaded as one rectangle, blank cells included
_XLSX_CELL = re.compile(rb'c [^>]*?\br=["\']([A-Z]{1,3})([0-9]{1,9})["\'][^>/]*>')
_XLSX_NO_VALUE = re.compile(
    rb'<c r="([A-Z]{1,3})([0-9]{1,9})"(?:[^>/]* t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)'
    rb'|(?![^>]* t="str")[^>/]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>)'
)
_XLSX_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden=["\'](?:1|true))[^>]*?\br=["\']([0-9]{1,9})')
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell([^>]*)>")
_ODS_HIDDEN = re.compile(rb"table:visibility=.(?:collapse|filter)")
_ODS_SHEET = re.compile(rb'<table:table [^>]*?table:name="([^"]*)"')
_ODS_ERROR = b'calcext:value-type="error"'
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..[\x00\x07\x0f\x17\x1d\x24\x2a]\x01|\x06\x00..(...\x00)..\x02\x00.\x00{3}\xff\xff",
    re.DOTALL,
)
_XLS_ROW = re.compile(rb"\x08\x02\x10\x00(..).{10}(.)", re.DOTALL)  # its number, and the byte of its flags
_XLS_HIDDEN = 0x20

Corner = tuple[int, int]  # a row and a column, both from 0


@dataclass
class SheetDetails:
    errors: dict[tuple[int, int], str] = field(default_factory=dict)  # by row number, and column from 0
    hidden: set[int] = field(default_factory=set)  # row numbers
    merged: list[tuple[Corner, Corner]] = field(default_factory=list)  # for ods only: the loader knows the others'


class Package:
    """An xlsx or ods file."""

    def __init__(self, data: bytes, limit: SizeLimit) -> None:
        self._limit = limit
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError("Unpacked, it is larger than the limit of 200 MB for a workbook.")
        names = self._zip.namelist()
        self._sheet_parts: dict[str, str] = {}
        self._ods_sheets: dict[str, SheetDetails] = {}
        if "META-INF/manifest.xml" in names and b"encryption-data" in self._zip.read("META-INF/manifest.xml"):
            raise InputError(PASSWORD)
        self.is_ods = False
        if "xl/workbook.xml" in names:
            self._sheet_parts = self._find_sheets()
        elif "content.xml" in names:
            self.is_ods = True
            self._inspect_ods()  # all of its sheets are loaded at once
        else:
            raise InputError("It is a zip archive, but neither an xlsx nor an ods workbook. Save it as one of these.")

    def inspect(self, sheet: str) -> SheetDetails:
        """Refuses a sheet past the limits."""
        if sheet not in self._sheet_parts:
            return self._ods_sheets.get(sheet, SheetDetails())
        part, details = self._sheet_parts[sheet], SheetDetails()
        rows = 0
        for piece in self._pieces(part):  # a quick count first, for the common way of being too large
            rows += piece.count(b"</v></c></row>") + piece.count(b"</is></c></row>")
            self._limit.check(rows)
        rows = cells = height = width = 0
        for piece in self._pieces(part):
            if found := _XLSX_CELL.findall(piece):
                numbers = {int(number) for number in {number for _, number in found}}
                rows, cells, height = rows + len(numbers), cells + len(found), max(height, *numbers)
                width = max(width, *map(_column_number, {letters for letters, _ in found}))
                self._check(rows, cells, height, width)
            if b't="e"' in piece or b"<f" in piece:
                for letters, number, error, formula in _XLSX_NO_VALUE.findall(piece):
                    text = unescape((error or b"=" + formula).decode(errors="replace"))
                    details.errors[int(number), _column_number(letters) - 1] = text
            if b"hidden=" in piece:
                details.hidden.update(map(int, _XLSX_HIDDEN_ROW.findall(piece)))
        return details

    def _find_sheets(self) -> dict[str, str]:
        links = ElementTree.fromstring(self._zip.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        return {
            sheet.get("name", ""): posixpath.normpath(parts[value]).lstrip("/")
            for sheet in ElementTree.fromstring(self._zip.read("xl/workbook.xml")).iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id") and value in parts
        }

    def _inspect_ods(self) -> None:
        rows = cells = height = width = below = 0
        details = SheetDetails()
        for piece in self._pieces("content.xml", b"</table:table-row>"):
            for at, row in enumerate(re.split(rb"<table:table-row(?=[ />])", piece)):
                row_tag = row[: row.find(b">")]
                times = _count(row_tag, b"rows-repeated") if at else 0
                below += times
                if at and (filled := row.count(b"office:value-type")):
                    rows, cells, height = rows + times, cells + filled * times, below
                    unusual = b"columns-repeated" in row or b"rows-spanned" in row or _ODS_ERROR in row
                    columns = _ods_columns(row) if unusual else {filled: b""}
                    width = max([width, *columns])
                    self._check(rows, cells, height, width)
                    _note_ods_cells(details, below, columns)
                    if _ODS_HIDDEN.search(row_tag):
                        details.hidden.update(range(below - times + 1, below + 1))
                if names := _ODS_SHEET.findall(row):
                    details, below, width = SheetDetails(), 0, 0
                    self._ods_sheets[unescape(names[-1].decode(errors="replace"))] = details

    def _check(self, rows: int, cells: int, height: int, width: int) -> None:
        self._limit.check(rows, cells)
        if height * width > _MAX_AREA:
            raise InputError(
                f"Its cells reach as far as row {height:,} and column {width:,}, past the limit of {_MAX_AREA:,} cells."
                " Copy the table to a new sheet."
            )

    def _pieces(self, part: str, row_end: bytes = b"row>") -> Iterator[bytes]:
        """The part's XML, about a megabyte of whole rows at a time."""
        with self._zip.open(part) as file:
            rest = b""
            while more := file.read(1 << 20):
                rows, end, rest = (rest + more).rpartition(row_end)
                if len(rest) > 16 << 20:
                    raise InputError("One of its rows is larger than the limit of 16 MB.")
                yield rows + end
            yield rest


def _note_ods_cells(details: SheetDetails, number: int, columns: dict[int, bytes]) -> None:
    for column, tag in columns.items():
        if _ODS_ERROR in tag:
            details.errors[number, column - 1] = "#ERROR"
        if (rows := _count(tag, b"rows-spanned")) > 1:
            details.merged.append(((number - 1, column - 1), (number + rows - 2, column - 1)))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _count(tag: bytes, what: bytes) -> int:
    found = re.search(rb"number-%s=.([0-9]{1,12})" % what, tag) if what in tag else None
    return int(found[1]) if found else 1


def _ods_columns(row: bytes) -> dict[int, bytes]:
    """The tag of each cell that has a value, by the last column that it covers."""
    reached, columns = 0, {}
    for tag in _ODS_CELL.findall(row):
        reached += _count(tag, b"columns-repeated")
        if b"office:value-type" in tag:
            columns[reached] = tag
    return columns


def inspect_xls(data: bytes, sheet: int) -> SheetDetails:
    """Of an xls file's sheet (from 0), by the BIFF8 records that describe a row or can hold an error."""
    records = b"".join(data.split(_XLS_SHEET)[sheet + 1 : sheet + 2])
    errors = {
        (int.from_bytes(place[:2], "little") + 1, int.from_bytes(place[2:], "little")): "#ERROR"
        for found in _XLS_ERROR.findall(records)
        for place in filter(None, found)
    }
    rows = _XLS_ROW.findall(records)
    return SheetDetails(errors, {int.from_bytes(row, "little") + 1 for row, flags in rows if flags[0] & _XLS_HIDDEN})
