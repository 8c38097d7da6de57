"""A look inside a workbook before it is loaded: a small file can hold an enormous sheet, and errors load as blanks."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from html import unescape
from xml.etree import ElementTree

from solver.model import InputError
from solver.reading.limits import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, TOO_MANY_ROWS

_MAX_AREA = 10_000_000  # a sheet is loaded as one rectangle, blank cells included
_XLSX_CELL = re.compile(rb'c [^>]*?\br=["\']([A-Z]{1,3})([0-9]{1,9})["\'][^>/]*>')
_XLSX_NO_VALUE = re.compile(
    rb'<c r="([A-Z]{1,3})([0-9]{1,9})"(?:[^>/]* t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)'
    rb'|(?![^>]* t="str")[^>/]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>)'
)
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell([^>]*)>")

_ODS_SHEET = re.compile(rb'<table:table [^>]*?table:name="([^"]*)"')
_ODS_ERROR = b'calcext:value-type="error"'
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..[\x00\x07\x0f\x17\x1d\x24\x2a]\x01|\x06\x00..(...\x00)..\x02\x00.\x00{3}\xff\xff",
    re.DOTALL,
)


class Package:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError("Unpacked, it is larger than the limit of 200 MB for a workbook.")
        names = self._zip.namelist()
        self._sheet_parts: dict[str, str] = {}
        self._ods_errors: dict[str, dict[tuple[int, int], str]] = {}
        if "xl/workbook.xml" in names:
            self._sheet_parts = self._find_sheets()
        elif "content.xml" in names:
            self._inspect_ods()  # all of its sheets are loaded at once
        else:
            raise InputError("It is a zip archive, but neither an xlsx nor an ods workbook. Save it as one of these.")

    def inspect(self, sheet: str) -> dict[tuple[int, int], str]:
        """Refuse a sheet past the limits. Returns its errors and uncomputed formulas, which would load as blanks."""
        if sheet not in self._sheet_parts:
            return self._ods_errors.get(sheet, {})
        part, failed = self._sheet_parts[sheet], {}
        rows = 0
        for piece in self._pieces(part):  # a quick count first, for the common way of being too large
            rows += piece.count(b"</v></c></row>") + piece.count(b"</is></c></row>")
            if rows > MAX_ROWS:
                raise InputError(TOO_MANY_ROWS)
        rows = cells = height = width = 0
        for piece in self._pieces(part):
            if found := _XLSX_CELL.findall(piece):
                numbers = {int(number) for number in {number for _, number in found}}
                rows, cells, height = rows + len(numbers), cells + len(found), max(height, *numbers)
                width = max(width, *map(_column_number, {letters for letters, _ in found}))
                _check(rows, cells, height, width)
            if b't="e"' in piece or b"<f" in piece:
                for letters, number, error, formula in _XLSX_NO_VALUE.findall(piece):
                    text = unescape((error or b"=" + formula).decode(errors="replace"))
                    failed[int(number), _column_number(letters) - 1] = text
        return failed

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
        sheet = ""
        for piece in self._pieces("content.xml", b"</table:table-row>"):
            for at, row in enumerate(re.split(rb"<table:table-row(?=[ />])", piece)):
                times = _repeats(row[: row.find(b">")], b"rows") if at else 0
                below += times
                if at and (filled := row.count(b"office:value-type")):
                    rows, cells, height = rows + times, cells + filled * times, below
                    columns = _ods_columns(row) if b"columns-repeated" in row or _ODS_ERROR in row else {filled: b""}
                    width = max([width, *columns])
                    _check(rows, cells, height, width)
                    errors = {(below, column - 1): "#ERROR" for column, tag in columns.items() if _ODS_ERROR in tag}
                    self._ods_errors.setdefault(sheet, {}).update(errors)
                if names := _ODS_SHEET.findall(row):
                    sheet, below, width = unescape(names[-1].decode(errors="replace")), 0, 0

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


def _check(rows: int, cells: int, height: int, width: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(TOO_MANY_ROWS)
    if cells > MAX_CELLS:
        raise InputError(f"It has more than the limit of {MAX_CELLS:,} cells.")
    if height * width > _MAX_AREA:
        raise InputError(
            f"Its cells reach as far as row {height:,} and column {width:,}, past the limit of {_MAX_AREA:,} cells."
            " Copy the table to a new sheet."
        )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _repeats(tag: bytes, what: bytes) -> int:
    found = re.search(rb"number-%s-repeated=.([0-9]{1,12})" % what, tag) if b"repeated" in tag else None
    return int(found[1]) if found else 1


def _ods_columns(row: bytes) -> dict[int, bytes]:
    """The tag of each cell that has a value, by the last column that it covers."""
    reached, columns = 0, {}
    for tag in _ODS_CELL.findall(row):
        reached += _repeats(tag, b"columns")
        if b"office:value-type" in tag:
            columns[reached] = tag
    return columns


def xls_errors(data: bytes, sheet: int) -> dict[tuple[int, int], str]:
    """The error cells of an xls file's sheet (from 0), by the two BIFF8 records that can hold one."""
    records = data.split(_XLS_SHEET)[sheet + 1 : sheet + 2]
    return {
        (int.from_bytes(place[:2], "little") + 1, int.from_bytes(place[2:], "little")): "#ERROR"
        for found in _XLS_ERROR.findall(b"".join(records))
        for place in filter(None, found)
    }
