"""Travel in straight lines: Euclidean on a plane, great circles times a detour factor on the globe."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from solver.model import Day, InputError, Point
from solver.model.travel import Matrix

EARTH_RADIUS_KM = 6371.0088
DEFAULT_DETOUR = 1.3
Rounding = Literal["exact", "round", "dimacs"]  # the conventions of the public benchmarks
ROUNDING_STEPS = {"round": (1, 0.5), "dimacs": (10, 1e-9)}  # steps in a km, and what is added before rounding down

_ROWS_AT_ONCE = 64  # keeps the temporaries of a 10,000-stop matrix small


def great_circle_km(a: Point, b: Point) -> float:
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    north = math.sin((lat_b - lat_a) / 2) ** 2
    east = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(north + east)))


@dataclass(frozen=True)
class StraightLines:
    day: Day = field(repr=False)
    detour: float = DEFAULT_DETOUR
    rounding: Rounding = "exact"

    def __post_init__(self) -> None:
        if not 1 <= self.detour <= 10:
            raise InputError(f"The detour factor must be from 1 to 10, not {self.detour:g}.")

    @property
    def label(self) -> str:
        return f"Straight lines × {self.detour:g} for detours" if self.day.geographic else "Straight lines"

    @property
    def unreachable(self) -> Mapping[int, str]:
        return {}

    def leg(self, origin: int, destination: int) -> tuple[float, None]:
        a, b = self.day.places[origin], self.day.places[destination]
        km = great_circle_km(a, b) * self.detour if self.day.geographic else math.dist(a, b)
        return km if self.rounding == "exact" else float(self._rounded(np.asarray(km))), None

    def matrices(self, nodes: Sequence[int]) -> tuple[Matrix, None]:
        return self.legs_between(nodes, nodes)

    def legs_between(self, origins: Sequence[int], destinations: Sequence[int]) -> tuple[Matrix, None]:
        down, across = (np.ascontiguousarray(self.points(nodes).T) for nodes in (origins, destinations))
        km = np.empty((len(origins), len(destinations)))
        for first in range(0, len(origins), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            squares = ((own[rows, None] - other) ** 2 for own, other in zip(down, across, strict=True))
            km[rows] = self.km_of(np.sqrt(sum(squares)))
        return km, None

    def points(self, nodes: Sequence[int]) -> Matrix:
        """On the plane, or in space on a sphere of radius 1. A chord then needs no trigonometry but one arcsine."""
        return self._points[np.asarray(nodes, dtype=int)]

    @cached_property
    def _points(self) -> Matrix:
        places = np.array(self.day.places, dtype=float)
        if not self.day.geographic:
            return places
        lat, lon = np.radians(places.T)
        return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    @property
    def diameter_km(self) -> float:
        """Of the globe, with the detour; 0 on a plane."""
        return 2 * EARTH_RADIUS_KM * self.detour if self.day.geographic else 0.0

    def km_of(self, chords: Matrix) -> Matrix:
        """Of the legs whose `points` are so far apart."""
        km = self.diameter_km * np.arcsin(np.minimum(1.0, chords / 2)) if self.day.geographic else chords
        return self._rounded(km)

    def shape(self, nodes: Sequence[int]) -> list[Point]:
        return [self.day.places[node] for node in nodes]

    def _rounded(self, km: Matrix) -> Matrix:
        if self.rounding not in ROUNDING_STEPS:
            return km
        steps, round_up = ROUNDING_STEPS[self.rounding]
        return np.floor(km * steps + round_up) / steps
