"""A rectangle of latitudes and longitudes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.model import Point
from solver.travel.straight import EARTH_RADIUS_KM

KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)


class Area(NamedTuple):
    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, places: Sequence[Point]) -> "Area":
        return cls(*np.min(places, axis=0).tolist(), *np.max(places, axis=0).tolist())

    @property
    def km_a_degree_east(self) -> float:
        """At the side where a degree is shortest."""
        return KM_A_DEGREE * max(0.01, math.cos(math.radians(max(abs(self.south), abs(self.north)))))

    @property
    def height_km(self) -> float:
        return (self.north - self.south) * KM_A_DEGREE

    @property
    def width_km(self) -> float:
        return (self.east - self.west) * self.km_a_degree_east

    def widened(self, km: float) -> "Area":
        up, across = km / KM_A_DEGREE, km / self.km_a_degree_east
        south, north = max(-90, self.south - up), min(90, self.north + up)
        return Area(south, max(-180, self.west - across), north, min(180, self.east + across))

    def holds(self, place: Point) -> bool:
        return self.south <= place[0] <= self.north and self.west <= place[1] <= self.east

    def covers(self, other: "Area") -> bool:
        return self.holds((other.south, other.west)) and self.holds((other.north, other.east))
