"""A matrix file's cells. pandas reads them, as there may be millions."""

import csv
import io
import re
import string
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solver.inputs.reading.decoding import decode
from solver.inputs.reading.grid import clean
from solver.inputs.reading.limits import SizeLimit
from solver.inputs.reading.log import Log
from solver.inputs.reading.matrix_units import FROM, TO, column_of
from solver.inputs.reading.numbers import decimal_marks
from solver.inputs.reading.sources import WORKBOOK_STARTS
from solver.inputs.tables.cells import quoted
from solver.model import Fault, InputError
from solver.travel.matrix import MAX_FIGURE, check_place_count

Layout = Literal["list", "square"]

_MOST_TITLE_ROWS = 10
_WORKBOOK_SIZE = SizeLimit(rows=1_048_576, cells=4_500_000)
_SEPARATORS = ",;\t|"
_SAMPLE_CHARACTERS = 200_000
_NO_FIGURE = ["", "-", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None", "inf", "Inf", "Infinity"]
_OVERLONG = "It has more cells than the header."
_CLOCK = r"^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$"


@dataclass(frozen=True)
class MatrixFigures:
    values: NDArray[np.float64]  # rows by columns; NaN where there is none
    as_clock: bool  # written as h:mm or h:mm:ss, and so now in minutes


class MatrixSheet:
    """A text file, or one sheet of a workbook. Its `layout` is None if it holds no matrix."""

    def __init__(self, text: str, source: str, title: str) -> None:
        self.source, self.title = source, title
        self._content = text.encode(errors="replace")
        self.layout: Layout | None = None
        head = text if len(text) <= _SAMPLE_CHARACTERS else text[:_SAMPLE_CHARACTERS].rstrip(string.digits + ".,")
        # The separator is the one that brings out a header, which may stand below a title.
        for self._separator in _SEPARATORS:
            rows = _first_rows(head, self._separator)
            for self._header_row, header in enumerate(rows[:_MOST_TITLE_ROWS]):
                self.header, self._sample = header, rows[self._header_row + 1 :]
                if _is_bare_square(header, self._sample):
                    return
                self.layout = _layout_of(header, self._sample)
                if self.layout == "square":
                    check_place_count(sum(map(bool, header[1:])), source)
                    if len(self._sample[0]) == len(header) + 1 and self._sample[0][-1]:
                        header.insert(0, "")  # some programs write no corner cell
                if self.layout:
                    return

    def read(
        self, id_columns: Sequence[int], figure_columns: Sequence[Sequence[int]]
    ) -> tuple[pd.DataFrame, list[MatrixFigures]]:
        """The ids, indexed by row number, and the figures of each group of columns. Blank rows are left out."""
        numeric = [column for group in figure_columns for column in group]
        marks = decimal_marks(row[column] for row in self._sample for column in numeric if column < len(row))
        mark = self._decimal_mark(marks, numeric)
        frame = self._frame(id_columns, numeric, mark)
        frame.index += self._header_row + 2
        if (overlong := (frame.iloc[:, len(self.header) :].fillna("") != "").any(axis=1)).any():
            raise InputError(Fault(_OVERLONG, self.source, int(overlong.idxmax())))
        no_id = (frame[list(id_columns)] == "").any(axis=1)
        if no_id.any():
            filled = frame.loc[no_id, numeric].notna().any(axis=1)
            if filled.any():
                raise InputError(Fault("It has figures, but no id.", self.source, int(filled.idxmax())))
            frame = frame[~no_id]
        return frame[list(id_columns)], [self._figures(frame[list(group)], mark) for group in figure_columns]

    def _decimal_mark(self, marks: set[str], columns: list[int]) -> str:
        if len(marks) == 1:
            return marks.pop()
        # Only figures such as 1,250 are left, whose comma parts thousands unless semicolons part the cells.
        has_comma = any("," in row[column] for row in self._sample for column in columns if column < len(row))
        return "," if has_comma and self._separator == ";" else "."

    def _frame(self, id_columns: Sequence[int], numeric: list[int], mark: str) -> pd.DataFrame:
        width = max([len(self.header), *map(len, self._sample[:1])])
        try:
            return pd.read_csv(
                io.BytesIO(self._content),
                sep=self._separator,
                decimal=mark,
                skiprows=self._header_row + 1,
                names=range(width),
                index_col=False,
                dtype={column: object for column in range(width) if column not in set(numeric)},
                keep_default_na=False,
                na_values=dict.fromkeys(numeric, _NO_FIGURE),
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            if line := re.search(r"fields in line (\d+)", str(error)):
                raise InputError(Fault(_OVERLONG, self.source, int(line[1]))) from None
            raise InputError(Fault('A quotation mark (") opens a cell and is never closed.', self.source)) from None

    def _figures(self, frame: pd.DataFrame, mark: str) -> MatrixFigures:
        values, as_clock = np.empty(frame.shape), False
        for at, (column, cells) in enumerate(frame.items()):
            if cells.dtype.kind in "iuf":
                values[:, at] = cells
                continue
            text = cells.astype("str").str.strip()
            text = text.where(~text.isin(_NO_FIGURE))
            clocks = bool(text.str.contains(":", regex=False).any())
            values[:, at] = _clock_minutes(text) if clocks else _numbers(text, mark)
            as_clock |= clocks
            if (unread := np.isnan(values[:, at]) & text.notna()).any():
                row = int(unread.idxmax())
                cause = f"{quoted(text[row])} is not {'a time such as 0:12:30' if clocks else 'a number'}."
                raise InputError(Fault(cause, self.source, row, self.header[int(str(column))]))
        return MatrixFigures(values, as_clock)

    def check_range(self, values: NDArray[np.float64], rows: pd.Index, columns: Sequence[int]) -> None:
        if len(wrong := np.argwhere((values < 0) | (values > MAX_FIGURE))):
            row, column = wrong[0]
            cause = f"{values[row, column]:g} is not from 0 to {MAX_FIGURE:,.0f}. Leave an unknown figure blank."
            raise InputError(Fault(cause, self.source, int(rows[row]), self.header[columns[column]]))


def sheets_of(content: bytes, name: str) -> list[MatrixSheet]:
    try:
        if not content.startswith(WORKBOOK_STARTS):
            return [MatrixSheet(decode(content, Log(name)), name, name.rpartition(".")[0] or name)]
        from solver.inputs.reading.workbook import Workbook

        book = Workbook(content, _WORKBOOK_SIZE)
        sheets = {title: book.cells(title) for title in book.visible}
    except InputError as error:
        raise InputError(Fault(fault.cause, name, fault.row) for fault in error.faults) from None
    filled = {title: rows for title, rows in sheets.items() if any(map(any, rows))}
    if len(filled) == 1:
        [(title, rows)] = filled.items()
        return [MatrixSheet(_as_text(rows), name, f"{title} {name.rpartition('.')[0]}")]
    return [MatrixSheet(_as_text(rows), f"{name}, sheet {title}", title) for title, rows in filled.items()]


def _as_text(rows: list[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(rows)
    return text.getvalue()


def _first_rows(head: str, separator: str) -> list[list[str]]:
    try:
        rows = islice(csv.reader(io.StringIO(head, newline=None), delimiter=separator, skipinitialspace=True), 200)
        return [[clean(cell).strip() for cell in row] for row in rows]
    except csv.Error:
        return []


def _is_bare_square(first: list[str], rows: list[list[str]]) -> bool:
    """Figures without ids. If they are the same both ways, the first row and column would pass for ids."""
    if len(first) < 2 or not rows or len(rows[0]) != len(first):
        return False
    return all(re.fullmatch(r"0([.,]0*)?", cell) for cell in (first[0], rows[0][1]))


def _layout_of(header: list[str], rows: list[list[str]]) -> Layout | None:
    if column_of(header, FROM) is not None and column_of(header, TO) is not None:
        return "list"
    down, across = [row[0] for row in rows if row and row[0]], set(header) - {""}
    return "square" if len(across) > 1 and 2 * sum(id in across for id in down) > len(down) else None


def _numbers(text: pd.Series, mark: str) -> pd.Series:
    other = "," if mark == "." else "."
    grouped = text.str.fullmatch(rf"\d{{1,3}}([{other}'’ \xa0]\d{{3}})+([{mark}]\d*)?")
    plain = text.where(~grouped, text.str.replace(rf"[{other}'’ \xa0]", "", regex=True))
    return pd.to_numeric(plain.str.replace(",", ".", regex=False), errors="coerce")


def _clock_minutes(text: pd.Series) -> pd.Series:
    parts = text.replace("0", "0:00").str.extract(_CLOCK).astype(float)
    return parts[0] * 60 + parts[1] + parts[2].fillna(0) / 60
