"""The user's own matrix from its files: a long list of pairs, or square tables."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solver.inputs.reading.grid import clean
from solver.inputs.reading.matrix_sheets import MatrixSheet, sheets_of
from solver.inputs.reading.matrix_units import (
    FROM,
    TO,
    UNITS,
    MatrixUnit,
    Quantity,
    column_of,
    likely_distance_unit,
    likely_time_unit,
    meaning_of,
    parse_units,
)
from solver.inputs.reading.vrplib_file import is_vrplib
from solver.inputs.tables.cells import quoted
from solver.model import Fault, InputError
from solver.model.travel import Matrix
from solver.travel.matrix import MAX_MATRIX_MB, DistanceMatrix, check_place_count

_LAYOUTS = (
    "A matrix is a list with the columns from, to, km and minutes, or a square table with the ids of the orders and "
    "depots in its first row and its first column."
)

File = tuple[str, bytes]  # its name and its content


@dataclass(frozen=True)
class MatrixReading:
    matrix: DistanceMatrix
    assumed: tuple[str, ...]  # the units that nothing stated


@dataclass
class _Quantity:
    """The distances or the times of one sheet, as written."""

    source: str
    ids: list[str]
    figures: Matrix
    kind: Quantity | None
    unit: MatrixUnit | None


def read_matrix(path: str | Path, times: str | Path | None = None, *, units: str = "") -> DistanceMatrix:
    """`times` is a second square table. `units`, such as "m,s", overrules the headers. A guess is a warning."""
    reading = read_matrix_paths([path, times] if times else [path], units)
    for assumption in reading.assumed:
        warnings.warn(assumption, stacklevel=2)
    return reading.matrix


def read_matrix_paths(paths: Sequence[str | Path], units: str = "") -> MatrixReading:
    if len(paths) == 1 and is_vrplib(paths[0]):
        from solver.inputs.reading.vrplib_day import read_vrplib_matrix

        if matrix := read_vrplib_matrix(paths[0]):
            return MatrixReading(matrix, ())
        raise InputError(Fault("It holds no matrix: its EDGE_WEIGHT_TYPE is not EXPLICIT.", Path(paths[0]).name))
    return read_matrix_files([_file_at(path) for path in paths], units)


def _file_at(path: str | Path) -> File:
    try:
        with Path(path).open("rb") as file:
            return Path(path).name, file.read(MAX_MATRIX_MB * 2**20 + 1)
    except OSError as error:
        raise InputError(Fault(f"It cannot be read: {error.strerror}.", str(path))) from None


def read_matrix_files(files: Sequence[File], units: str = "") -> MatrixReading:
    """One file, or two that hold the distances and the times."""
    told = parse_units(units)
    quantities = [quantity for file in files for quantity in _quantities_in(*file)]
    name = " and ".join(name for name, _ in files)
    distances, times = _distances_and_times(quantities, name)
    ids = list(dict.fromkeys(id for quantity in quantities for id in quantity.ids))
    check_place_count(len(ids), name)

    assumed = []
    if not (unit := told.get("distance") or distances.unit):
        unit = likely_distance_unit(distances.figures)
        assumed.append(f"{distances.source} does not state the unit of its distances. They are read as {unit.name}.")
    km, minutes = _aligned(distances, ids) * unit.size, None
    if times:
        if not (unit := told.get("time") or times.unit):
            unit = likely_time_unit(times.figures, km)
            assumed.append(f"{times.source} does not state the unit of its times. They are read as {unit.name}.")
        minutes = _aligned(times, ids) * unit.size
    return MatrixReading(DistanceMatrix(ids, km, minutes, name), tuple(assumed))


def _quantities_in(name: str, content: bytes) -> list[_Quantity]:
    if len(content) > MAX_MATRIX_MB * 2**20:
        raise InputError(Fault(f"It is larger than the limit of {MAX_MATRIX_MB} MB for a matrix.", name))
    # A workbook may hold the orders or notes as well, so a sheet of another layout is passed over.
    sheets = [sheet for sheet in sheets_of(content, name) if sheet.layout]
    found = [one for sheet in sheets for one in (_long_list(sheet) if sheet.layout == "list" else [_square(sheet)])]
    if not found:
        raise InputError(Fault(f"No matrix was found in it. {_LAYOUTS}", name))
    return found


def _distances_and_times(quantities: list[_Quantity], name: str) -> tuple[_Quantity, _Quantity | None]:
    """Of tables that do not say what they hold, the distances come first."""
    by_kind: dict[Quantity, _Quantity] = {}
    for quantity in sorted(quantities, key=lambda one: one.kind is None):
        kind = quantity.kind or ("time" if "distance" in by_kind else "distance")
        if kind in by_kind:
            raise InputError(f"{by_kind[kind].source} and {quantity.source} both hold {kind}s. Give only one of them.")
        by_kind[kind] = quantity
    if "distance" not in by_kind:
        raise InputError(Fault("It has times, but no distances. Add a km column, or a second square table.", name))
    return by_kind["distance"], by_kind.get("time")


def _long_list(sheet: MatrixSheet) -> list[_Quantity]:
    origin, destination = column_of(sheet.header, FROM), column_of(sheet.header, TO)
    assert origin is not None and destination is not None
    columns: dict[Quantity, tuple[int, MatrixUnit | None]] = {}
    for column, header in enumerate(sheet.header):
        kind, unit = meaning_of(header)
        if kind and column not in (origin, destination):
            columns.setdefault(kind, (column, unit))
    if not columns:
        return []

    pairs, groups = sheet.read([origin, destination], [[column] for column, _ in columns.values()])
    ids, (origins, destinations) = _numbered([pairs[origin], pairs[destination]])
    check_place_count(len(ids), sheet.source)
    quantities = []
    for (kind, (column, unit)), group in zip(columns.items(), groups, strict=True):
        group.values[origins == destinations] = np.nan
        sheet.check_range(group.values, pairs.index, [column])
        given = np.flatnonzero(~np.isnan(group.values))
        cells, values = (origins[given], destinations[given]), group.values[given, 0]
        figures = np.full((len(ids), len(ids)), np.nan)
        figures[cells] = values
        if len(differing := given[figures[cells] != values]):
            at = differing[0]
            pair = f"{quoted(ids[origins[at]])} to {quoted(ids[destinations[at]])}"
            cause = f"{pair} stands in another row too, with a different figure."
            raise InputError(Fault(cause, sheet.source, int(pairs.index[at]), sheet.header[column]))
        if len(given) or kind == "distance":
            quantities.append(_Quantity(sheet.source, ids, figures, kind, UNITS["min"] if group.as_clock else unit))
    return quantities


def _square(sheet: MatrixSheet) -> _Quantity:
    columns = [column for column, id in enumerate(sheet.header) if column and id]
    across = [sheet.header[column] for column in columns]
    rows, [group] = sheet.read([0], [columns])
    down = [_id(cell) for cell in rows[0]]
    for side, what in ((down, "row"), (across, "column")):
        if (repeated := pd.Index(side).duplicated()).any():
            cause = f"More than one {what} has the id {quoted(side[repeated.argmax()])}."
            raise InputError(Fault(cause, sheet.source))
    ids = pd.Index(list(dict.fromkeys([*across, *down])))
    check_place_count(len(ids), sheet.source)
    origins, destinations = ids.get_indexer(down), ids.get_indexer(across)
    group.values[origins[:, None] == destinations] = np.nan
    sheet.check_range(group.values, rows.index, columns)
    figures = np.full((len(ids), len(ids)), np.nan)
    figures[np.ix_(origins, destinations)] = group.values

    kind, unit = meaning_of(sheet.header[0])
    if not unit:
        kind, unit = meaning_of(f"{sheet.header[0]} {sheet.title}") if kind else meaning_of(sheet.title)
    if group.as_clock:
        kind, unit = "time", UNITS["min"]
    return _Quantity(sheet.source, list(ids), figures, kind, unit)


def _numbered(columns: list[pd.Series]) -> tuple[list[str], list[NDArray[np.intp]]]:
    """The distinct ids of these columns, and each cell's number among them."""
    number_of: dict[str, int] = {}
    numbers = []
    for column in columns:
        codes, distinct = pd.factorize(column)
        by_code = [number_of.setdefault(_id(cell), len(number_of)) for cell in distinct]
        numbers.append(np.array(by_code, dtype=np.intp)[codes])
    return list(number_of), numbers


def _id(cell: str) -> str:
    return clean(cell).strip()


def _aligned(quantity: _Quantity, ids: list[str]) -> Matrix:
    if quantity.ids == ids:
        return quantity.figures
    return pd.DataFrame(quantity.figures, quantity.ids, quantity.ids).reindex(index=ids, columns=ids).to_numpy()
