"""Lending the plain schedule its own choice of times in compiled form. The answers are the same, and come sooner."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple
from operator import attrgetter

import numpy as np

from solver.algorithms.search.kernels.choosing import CHOICE, choose
from solver.algorithms.search.kernels.layout import VEHICLE_FIELDS
from solver.algorithms.search.kernels.timetable_layout import CALL
from solver.model import Vehicle
from solver.model.departure import Table, times_chooser
from solver.model.traffic import Traffic

_GIVEN = (
    *("count", "earliest_min", "now_min", "margin_min", "by_driving", "by_finish"),
    *("has_left", "left_at_min", "rested_min", "last_start_min"),
)
_DRIVER = (*VEHICLE_FIELDS, "has_breaks")
_figures_of_call = attrgetter(*CALL.names or ())


@contextmanager
def compiled_times() -> Iterator[None]:
    """For the routes that this thread schedules meanwhile."""
    token = times_chooser.set(_Chooser())
    try:
        yield
    finally:
        times_chooser.reset(token)


class _Chooser:
    def __init__(self) -> None:
        self._box = box = np.zeros(1, dtype=CHOICE)
        self._given, self._driver = box["timetable"][[*_GIVEN]], box["vehicle"][[*_DRIVER]]
        self._calls, self._best = box["timetable"]["calls"][0], box["timetable"]["best"][0]
        self._traffic: Traffic | None = None

    def __call__(self, table: Table, vehicle: Vehicle, traffic: Traffic) -> bool:
        if traffic is not self._traffic:
            self._traffic, rush_hours = traffic, self._box["rush_hours"][0]
            rush_hours["size"], rush_hours["items"][: traffic.size] = traffic.size, list(map(astuple, traffic.items))
        self._given[0], self._driver[0] = attrgetter(*_GIVEN)(table), attrgetter(*_DRIVER)(vehicle)
        self._calls[: table.count] = list(map(_figures_of_call, table.calls))
        if found := choose(self._box):
            best = table.best
            best.depart_min, best.breaks = float(self._best["depart_min"]), int(self._best["breaks"])
            best.breaks_min = self._best["breaks_min"][: best.breaks].tolist()
        return found
