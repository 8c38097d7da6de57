"""CSV that a spreadsheet opens with its accents, and without running anything."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# A spreadsheet set for another country splits at semicolons or tabs, quoted or not: a cell can begin there too.
_FORMULA = re.compile(r"""^(?=\s*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?="*[=+\-@＝＋－＠])""")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+([.,][0-9]+)?")


def csv_bytes(header: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Text that would run as a formula gets an apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert_cell, header))
    writer.writerows(map(_inert_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _inert_cell(cell: object) -> object:
    if not isinstance(cell, str) or _NEGATIVE_NUMBER.fullmatch(cell):
        return cell
    return inert(cell)


def inert(text: str) -> str:
    return _FORMULA.sub("'", text)


def printable(text: str) -> str:
    """For drivers' text, which must not command the terminal that shows it."""
    return _CONTROL.sub(" ", text)
