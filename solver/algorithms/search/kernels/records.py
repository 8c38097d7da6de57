"""The types that the kernels' records are built from."""

from typing import Any

import numpy as np

from solver.model.day import MAX_ORDERS, MAX_VEHICLES
from solver.model.loads import LOAD_KINDS

Record = Any  # a numpy record
Box = Any  # an array of one record

MAX_STOPS = 2 * MAX_ORDERS + 2 * MAX_VEHICLES
LOADS = len(LOAD_KINDS)

INDEX, WHOLE, REAL, FLAG = np.uint32, np.int64, np.float64, np.bool_
LOAD = (REAL, LOADS)


def record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


def boxed(whole: Record) -> Box:
    """The record as an array of one, for a kernel's caller. Numba takes over half a millisecond to accept it bare."""
    return np.asarray(whole.base).reshape(1)


def stack(size: int, item: Any = INDEX) -> np.dtype:
    return record(size=WHOLE, items=(item, size))
