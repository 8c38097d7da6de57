"""OSRM's table and route services. It speaks of lon,lat, metres and seconds; places here are (lat, lon)."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
import polyline

from solver.model import Point
from solver.model.travel import Matrix
from solver.travel.monitor import Monitor
from solver.travel.osrm.transport import Osrm, Refused
from solver.travel.straight import EARTH_RADIUS_KM, great_circle_km

_LARGEST = 1e8  # metres or seconds; no drive on Earth comes near it
_EXACT_M = 2


class RoadTable(NamedTuple):
    metres: Matrix  # NaN where no road leads
    seconds: Matrix
    origins: list[Point]  # as moved onto the road
    destinations: list[Point]


class Drive(NamedTuple):
    metres: float
    seconds: float
    line: list[Point]


def table(
    osrm: Osrm,
    origins: Sequence[Point],
    destinations: Sequence[Point],
    monitor: Monitor,
    exclude: str = "",
    exact: bool = False,
) -> RoadTable:
    """`exclude` is a class of roads to leave out. `exact` places lie on roads, and must not move to any other."""

    def read(answer: dict[str, Any]) -> tuple[RoadTable, list[list[int]]]:
        metres, seconds = (np.array(answer[key], dtype=float) for key in ("distances", "durations"))
        starts, ends = ([_place(one["location"]) for one in answer[key]] for key in ("sources", "destinations"))
        if not metres.shape == seconds.shape == (len(starts), len(ends)) == (len(origins), len(destinations)):
            raise ValueError("a table of another size")
        metres[np.isnan(seconds)] = np.nan
        found = RoadTable(metres, seconds, starts, ends)
        return found, _impossible_cells(found)

    places = list(dict.fromkeys([*origins, *destinations]))
    index = {place: str(at) for at, place in enumerate(places)}
    sources, targets = (";".join(index[place] for place in side) for side in (origins, destinations))
    options = f"sources={sources}&destinations={targets}&annotations=distance,duration&generate_hints=false"
    if len(places) == 1:
        places *= 2  # OSRM wants two coordinates, even for one cell
    if exclude:
        options += f"&exclude={exclude}"
    if exact:
        options += f"&radiuses={';'.join([str(_EXACT_M)] * len(places))}"
    query = f"table/v1/driving/{_path(places)}?{options}"
    found, impossible = osrm.ask(query, read, monitor)
    for row, column in impossible:
        fixed = drive(osrm, found.origins[row], found.destinations[column], monitor)
        found.metres[row, column], found.seconds[row, column] = fixed[:2] if fixed else (np.nan, np.nan)
    # Between two places a step apart, OSRM's rounding can give the right figure with a minus sign.
    return found._replace(metres=np.abs(found.metres), seconds=np.abs(found.seconds))


def drive(osrm: Osrm, origin: Point, destination: Point, monitor: Monitor) -> Drive | None:
    """None if no road leads there."""
    drives = route(osrm, [origin, destination], monitor)
    return drives[0] if drives else None


def route(osrm: Osrm, places: Sequence[Point], monitor: Monitor) -> list[Drive] | None:
    """The drive from each place to the next. None if one has no road, or the line cannot be cut into them."""

    def read(answer: dict[str, Any]) -> list[Drive] | None:
        best = answer["routes"][0]
        line, legs = polyline.decode(best["geometry"], 6), best["legs"]
        ends = (line[0], places[0]), (line[-1], places[-1])
        if len(legs) != len(places) - 1 or any(great_circle_km(*pair) > 1 for pair in ends):
            raise ValueError("a route between other places")
        cuts = [0, len(line) - 1]
        if len(legs) > 1:
            # A leg has one annotation for each segment of its part of the line.
            cuts = [0, *accumulate(len(leg.get("annotation", {}).get("distance", ())) for leg in legs)]
        if cuts[-1] != len(line) - 1:
            return None
        drives = [
            Drive(float(leg["distance"]), float(leg["duration"]), line[first : last + 1])
            for leg, (first, last) in zip(legs, pairwise(cuts), strict=True)
        ]
        if not all(0 <= one.metres < _LARGEST and 0 <= one.seconds < _LARGEST for one in drives):
            raise ValueError("figures out of range")
        return drives

    # A table lets vehicles turn round at every stop, so a route must too, or the two disagree.
    options = "overview=full&geometries=polyline6&annotations=distance&continue_straight=false&generate_hints=false"
    try:
        return osrm.ask(f"route/v1/driving/{_path(places)}?{options}", read, monitor)
    except Refused as refusal:
        if refusal.code == "NoRoute" or (refusal.code == "TooBig" and len(places) > 2):
            return None
        raise


def _path(places: Sequence[Point]) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in places)


def _place(location: Sequence[float]) -> Point:
    lon, lat = map(float, location)
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise ValueError("not a place")
    return lat, lon


def _impossible_cells(found: RoadTable) -> list[list[int]]:
    """Drives that are negative, or beat the crow or the speed of sound. A few are fixed; many are nonsense."""
    metres, seconds = found.metres, found.seconds
    (lat_a, lon_a), (lat_b, lon_b) = np.array(found.origins).T, np.array(found.destinations).T
    north, east = np.subtract.outer(lat_a, lat_b), np.abs(np.subtract.outer(lon_a, lon_b))
    narrowing = np.cos(np.radians(np.maximum.outer(np.abs(lat_a), np.abs(lat_b))))
    crow_m = np.radians(np.hypot(north, np.minimum(east, 360 - east) * narrowing)) * EARTH_RADIUS_KM * 1000
    too_quick = (crow_m > 500) & ((metres < crow_m / 2) | (seconds < crow_m / 340))
    impossible = too_quick | (metres < -2) | (seconds < -2) | (metres > _LARGEST) | (seconds > _LARGEST)
    if impossible.sum() > 1 + metres.size / 200:
        raise ValueError("impossible drives")
    return np.argwhere(impossible).tolist()
