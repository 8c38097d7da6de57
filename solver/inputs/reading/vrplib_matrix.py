"""The distances that a VRPLIB file states, in any of TSPLIB's nine forms."""

import numpy as np

from solver.inputs.reading.vrplib_file import Instance
from solver.model import InputError
from solver.model.travel import Matrix
from solver.travel.matrix import MAX_PLACES

# Which triangle is listed row by row, and how far from the diagonal it begins. Its mirror lists it by columns.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}


def stated_distances(instance: Instance) -> Matrix:
    """By node, origins down. Line breaks among the numbers mean nothing."""
    nodes, form = instance.nodes, instance.word("edge_weight_format", "FULL_MATRIX")
    if nodes > MAX_PLACES:
        raise InputError(f"Its matrix has {nodes:,} places; the limit is {MAX_PLACES:,}.")
    if form == "FULL_MATRIX":
        km = _weights(instance, form, nodes * nodes).reshape(nodes, nodes)
    elif form in _TRIANGLES:
        triangle, offset = _TRIANGLES[form]
        rows, columns = triangle(nodes, offset)
        km = np.zeros((nodes, nodes))
        km[rows, columns] = km[columns, rows] = _weights(instance, form, len(rows))
    else:
        raise InputError(f"Not supported: EDGE_WEIGHT_FORMAT {form}.")
    np.fill_diagonal(km, 0)  # files put a huge number there
    if not (np.isfinite(km) & (km >= 0)).all():
        raise InputError("EDGE_WEIGHT holds a number that is out of range.")
    return km


def places_to_draw(km: Matrix) -> Matrix:
    """Points on a plane whose distances come near to these (classical multidimensional scaling)."""
    squares = ((km + km.T) / 2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return (vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0))).round(3)


def _weights(instance: Instance, form: str, count: int) -> Matrix:
    try:
        weights = np.array(str(instance.fields["edge_weight"]).split(), dtype=float)
    except ValueError:
        raise InputError("EDGE_WEIGHT must hold numbers only.") from None
    if len(weights) != count:
        raise InputError(f"EDGE_WEIGHT has {len(weights):,} numbers, but {form} needs {count:,} for its nodes.")
    return weights
