"""A generated OpenStreetMap region: a square of towns, each a grid of streets with houses, joined by main roads."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import osmium
from numpy.typing import NDArray

from solver.model import Point
from solver.travel.area import KM_A_DEGREE

CORNER = (47.0, 9.0)
TOWN_M, TOWNS_APART_M = 5_000, 10_000
_SIDE = 51  # junctions
_BLOCK_M = TOWN_M / (_SIDE - 1)
_HOUSES = 10_000  # in a town
_NODE_IDS, _WAY_IDS = 100_000, 20_000  # set aside for each town

Points = NDArray[np.float64]  # metres east and north


def place_in(town: int, towns_a_side: int, points: Points) -> list[Point]:
    east, north = (points + TOWNS_APART_M * np.array([town % towns_a_side, town // towns_a_side])).T / 1000
    lat, lon = CORNER[0] + north / KM_A_DEGREE, CORNER[1] + east / KM_A_DEGREE / math.cos(math.radians(CORNER[0]))
    return list(zip(lat.tolist(), lon.tolist(), strict=True))


def write_region(file: Path, towns_a_side: int) -> None:
    """Nodes, then ways, each by id, as in a real extract. They go through OPL text, which libosmium reads quickly."""
    with osmium.SimpleWriter(file) as writer:
        for lines_of in (_nodes, _ways):
            for town in range(towns_a_side**2):
                text = "\n".join(lines_of(town, towns_a_side)) + "\n"
                osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(text.encode(), "opl")), writer)


def _streets() -> list[tuple[int, int]]:
    """Pairs of neighbouring junctions."""
    eastward = [(at, at + 1) for at in range(_SIDE**2) if (at + 1) % _SIDE]
    return eastward + [(at, at + _SIDE) for at in range(_SIDE**2 - _SIDE)]


def _nodes(town: int, towns_a_side: int) -> Iterator[str]:
    """The junctions, two bends for each street, and four corners for each house."""
    rng = np.random.default_rng(town)
    junctions = np.indices((_SIDE, _SIDE))[::-1].reshape(2, -1).T * _BLOCK_M + rng.uniform(-20, 20, (_SIDE**2, 2))
    starts, ends = junctions[np.array(_streets()).T]
    bends = np.linspace(starts, ends, 4, axis=1)[:, 1:3].reshape(-1, 2)
    outline = np.array([(0, 0), (10, 0), (10, 8), (0, 8)])
    corners = (rng.uniform(0, TOWN_M, (_HOUSES, 1, 2)) + outline).reshape(-1, 2)
    others = np.vstack([bends, corners])
    points = np.vstack([junctions, others + rng.uniform(-3, 3, others.shape)])
    for id, (lat, lon) in enumerate(place_in(town, towns_a_side, points), start=1 + town * _NODE_IDS):
        yield f"n{id} x{lon:.7f} y{lat:.7f}"


def _ways(town: int, towns_a_side: int) -> Iterator[str]:
    first, streets = 1 + town * _NODE_IDS, _streets()
    ways = []
    for number, (start, end) in enumerate(streets):
        line = start // _SIDE if end == start + 1 else _SIDE + start % _SIDE
        kind = "secondary" if line % _SIDE % 10 == 5 else "residential"
        oneway = ",oneway=yes" if number % 17 == 0 and kind == "residential" else ""
        bend = _SIDE**2 + 2 * number
        ways.append((f"highway={kind},name=Street%20%{line}{oneway}", [start, bend, bend + 1, end]))
    for house in range(_HOUSES):
        corner = _SIDE**2 + 2 * len(streets) + 4 * house
        ways.append(("building=yes", [*range(corner, corner + 4), corner]))
    middle = _SIDE // 2
    if (town + 1) % towns_a_side:
        ways.append(("highway=primary", [middle * _SIDE + _SIDE - 1, _NODE_IDS + middle * _SIDE]))
    if town + towns_a_side < towns_a_side**2:
        ways.append(("highway=primary", [_SIDE**2 - 1 - middle, towns_a_side * _NODE_IDS + middle]))
    for id, (tags, nodes) in enumerate(ways, start=1 + town * _WAY_IDS):
        yield f"w{id} T{tags} N{','.join(f'n{first + node}' for node in nodes)}"
