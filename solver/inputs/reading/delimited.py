"""From text to cells: CSV, TSV and rows pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from solver.inputs.reading.grid import Grid, Row, clean, gather
from solver.inputs.reading.headers import header_score
from solver.model import Fault, InputError

_SEPARATORS = ("\t", ",", ";", "|", "，", " ")
_NOT_TABLES = {
    r"%PDF": "It is a PDF, not a table. Export the table as CSV or xlsx.",
    r"<(\?xml|!doctype|html|table|head|meta)": "It is a web page or XML inside. Open it and save it as xlsx or CSV.",
    r"\[?\s*\{\s*\"": "It is JSON, not a table. Use a CSV, TSV, xlsx, xls or ods file.",
    r"NAME\s*:.*\n(COMMENT|TYPE|DIMENSION)": "It is a VRPLIB file: a whole day. Give it as the orders, as NAME.vrp.",
}
_DECORATION = re.compile(r"```\w*|[-:| +=]*---[-:| +=]*|\"?sep=.?\"?", re.IGNORECASE)


def split_text(text: str) -> Grid:
    # Spreadsheets may write a million rows of bare separators below the data.
    end = text.find("\n", len(text.rstrip(",;\t \r\n")))
    text = clean(text if end < 0 else text[:end])
    for start, cause in _NOT_TABLES.items():
        if re.match(start, text[:500].lstrip(), re.IGNORECASE):
            raise InputError(cause)
    told = re.match(r'"?sep=([^\w"\n])', text, re.IGNORECASE)
    separator = told[1] if told else max(_SEPARATORS, key=lambda one: _fit(text[:30_000], one))
    return Grid(gather(_rows(text, separator)), separator)


def _fit(head: str, separator: str) -> tuple[int, float]:
    """How many headers the separator brings out, and then how many rows it cuts into equally many cells."""
    if separator not in head:
        return (0, 0.0) if separator != "\t" else (max(header_score([line]) for line in head.split("\n")[:5]), 0.1)
    rows = [row for row in islice(csv.reader(io.StringIO(head), delimiter=separator, skipinitialspace=True), 40) if row]
    if not rows:
        return 0, 0.0
    width, times = Counter(map(len, rows)).most_common(1)[0]
    known, even = max(map(header_score, rows[:25])), times / len(rows) if width > 1 else 0.0
    if separator != " ":
        return known, even
    # Spaces also part the words of one header, so they have to bring out several, or only numbers, and fit every row.
    only_numbers = width > 2 and not re.search(r"[^-0-9. \n]", head)
    return (known, even) if (known > 2 or only_numbers) and even > 0.9 else (-1, 0.0)


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines: list[str] = []  # of the row being read

    def feed() -> Iterator[str]:
        for line in io.StringIO(text):
            lines.append(line)
            yield line

    number = 0
    try:
        for number, cells in enumerate(csv.reader(feed(), delimiter=separator, skipinitialspace=True), start=1):
            if len(lines) > 1 and not _quotes_close(lines, separator):
                raise InputError(Fault('A quotation mark (") opens a cell here and is never closed.', row=number))
            decoration = lines[0][:1] in '`-|:+=sS"' and _DECORATION.fullmatch(lines[0].strip())
            lines.clear()
            yield Row(number, [] if decoration else [cell.strip() for cell in cells])
    except csv.Error:
        cause = 'A cell is longer than 131,072 characters, or a quotation mark (") is never closed.'
        raise InputError(Fault(cause, row=number + 1)) from None


def _quotes_close(lines: list[str], separator: str) -> bool:
    """A stray quotation mark would swallow the rows below it into one cell."""
    tight = (re.sub(f'" +(?={re.escape(separator)}|$)', '"', line) for line in lines)
    try:
        list(csv.reader(tight, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True
