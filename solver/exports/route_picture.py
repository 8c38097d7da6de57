"""A small picture of one route, laid out for an SVG of fixed size."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from solver.model import Point
from solver.store.units import Units
from solver.travel.straight import EARTH_RADIUS_KM

WIDTH, HEIGHT = 300, 210
BADGE_RADIUS = 8
_MARGIN = 22
_KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)
_LEAST_SPAN_KM = 0.2
# Where a stop's number is tried: on the stop, and then in two rings around it.
_BADGE_SPOTS = [(0.0, 0.0)] + [
    (reach * math.cos(turn * math.pi / 4), reach * math.sin(turn * math.pi / 4))
    for reach in (15, 27)
    for turn in range(8)
]


@dataclass(frozen=True)
class Picture:
    line: list[Point]
    depots: dict[Point, str]  # each with its letter
    stops: list[Point]
    badges: dict[int, Point]  # by stop number; a stop in a crowd may have none
    scale_length: float
    scale_label: str


def route_picture(
    line: Sequence[Point], depots: Mapping[Point, str], stops: Sequence[Point], geographic: bool, units: Units
) -> Picture:
    in_km = _flattening(next(iter(depots))) if geographic else lambda place: place
    xs, ys = zip(*map(in_km, [*line, *depots, *stops]), strict=True)
    per_km = min(
        (WIDTH - 2 * _MARGIN) / max(max(xs) - min(xs), _LEAST_SPAN_KM),
        (HEIGHT - 2 * _MARGIN) / max(max(ys) - min(ys), _LEAST_SPAN_KM),
    )
    middle_x, middle_y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2

    def drawn(place: Point) -> Point:
        x, y = in_km(place)
        return round(WIDTH / 2 + (x - middle_x) * per_km, 1), round(HEIGHT / 2 - (y - middle_y) * per_km, 1)

    dots = [drawn(stop) for stop in stops]
    marks = {drawn(place): letter for place, letter in depots.items()}
    per_unit = per_km / units.in_distance_unit(1)
    bar = _round_length(WIDTH / 4 / per_unit)
    return Picture(
        line=[next(close) for _, close in groupby(map(drawn, line), lambda xy: (round(xy[0]), round(xy[1])))],
        depots=marks,
        stops=dots,
        badges=_badges(dots, marks),
        scale_length=round(bar * per_unit, 1),
        scale_label=f"{bar:,.10g} {units.distance_unit}" if bar >= 1 or units.miles else f"{bar * 1000:.0f} m",
    )


def _flattening(origin: Point) -> Callable[[Point], Point]:
    """Degrees as km east and north of `origin`, also across the date line."""
    east_km = _KM_A_DEGREE * math.cos(math.radians(origin[0]))
    return lambda place: (((place[1] - origin[1] + 180) % 360 - 180) * east_km, (place[0] - origin[0]) * _KM_A_DEGREE)


def _round_length(most: float) -> float:
    power = 10 ** math.floor(math.log10(most))
    return next((step * power for step in (5, 2) if step * power <= most), power)


def _badges(dots: Sequence[Point], depots: Collection[Point]) -> dict[int, Point]:
    badges: dict[int, Point] = {}
    for number, (x, y) in enumerate(dots, start=1):
        for right, down in _BADGE_SPOTS:
            spot = round(x + right, 1), round(y + down, 1)
            inside = (
                BADGE_RADIUS <= spot[0] <= WIDTH - BADGE_RADIUS and BADGE_RADIUS <= spot[1] <= HEIGHT - BADGE_RADIUS
            )
            if inside and all(math.dist(spot, other) >= 2 * BADGE_RADIUS for other in (*depots, *badges.values())):
                badges[number] = spot
                break
    return badges
