"""An extract's streets, to draw under the routes where no map tiles can be had."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver.model import InputError, Point
from solver.travel.area import Area
from solver.travel.extracts import Extract, find_extract
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.parts import part_with_most, road_area
from solver.travel.source import TravelChoice

_KINDS = ("motorway trunk", "primary secondary", "tertiary", "unclassified residential living_street pedestrian")
_RANK = {kind: rank for rank, kinds in enumerate(_KINDS) for kind in kinds.split()}
_MOST_POINTS = 25_000
_TOLERANCE = 0.00004  # degrees, about 4 m
_GRID = 0.01  # views are widened to this, so that a late order reuses the day's background


class Streets(NamedTuple):
    rank: int  # 0 motorways, 1 main roads, 2 through roads, 3 side streets
    lines: list[list[Point]]


def main_streets(choice: TravelChoice, places: Sequence[Point]) -> list[Streets]:
    """The streets around the places, or of the whole extract if there are none. Small ones give way to a limit."""
    if not choice.extract:
        return []

    view = (-90.0, -180.0, 90.0, 180.0)
    if len(places):
        low, high = np.min(places, axis=0), np.max(places, axis=0)
        margin = np.maximum((high - low).max() * np.array([0.3, 1]), [0.03, 0.06])
        view = (*(np.floor((low - margin) / _GRID) * _GRID), *(np.ceil((high + margin) / _GRID) * _GRID))
    try:
        extract = find_extract(choice.extract)
        if extract and extract.is_large:
            part = part_with_most(extract, places)
            extract = part.map if part else None
        return _in_view(street_file(extract), view) if extract else []
    except (InputError, OSError, ValueError):
        return []  # the routes are drawn all the same


def street_file(extract: Extract, monitor: Monitor = NO_MONITOR) -> Path:
    return extract.built("streets-1", lambda folder: _scan(extract.file, folder, monitor), monitor) / "streets.npz"


def extent(extract: Extract, monitor: Monitor = NO_MONITOR) -> Area | None:
    """Of its streets; None if it has none."""
    if extract.is_large:
        return road_area(extract, monitor)
    with np.load(street_file(extract, monitor)) as stored:
        points = stored["points"] / 1e5
    return Area.around(points) if len(points) else None


@lru_cache(maxsize=8)
def _in_view(file: Path, view: tuple[float, ...]) -> list[Streets]:
    with np.load(file) as stored:
        points, sizes, ranks = stored["points"] / 1e5, stored["sizes"], stored["ranks"]
    if not len(sizes):
        return []
    starts = np.cumsum(sizes) - sizes
    inside = ((points >= view[:2]) & (points <= view[2:])).all(axis=1)
    seen = np.flatnonzero(np.logical_or.reduceat(inside, starts))
    if not len(seen):
        return []
    from_middle = np.abs(points[starts[seen]] - points[inside].mean(axis=0)).sum(axis=1)
    seen = seen[np.lexsort((from_middle, ranks[seen]))]
    seen = seen[np.cumsum(sizes[seen]) <= _MOST_POINTS]
    return [
        Streets(rank, [[(a, b) for a, b in points[starts[at] : starts[at] + sizes[at]].tolist()] for at in ways])
        for rank in range(len(_KINDS))
        if len(ways := seen[ranks[seen] == rank])
    ]


def _scan(file: Path, folder: Path, monitor: Monitor) -> None:
    import osmium

    from solver.travel.pbf import read_map

    kinds = [("highway", kind + link) for kind in _RANK for link in ("", "_link")]
    filters = [osmium.filter.EntityFilter(osmium.osm.WAY), osmium.filter.TagFilter(*kinds)]
    by_rank: dict[int, list[list[Point]]] = {}
    for way in read_map(file, filters, monitor.of_step("Reading the extract's streets")):
        line: list[Point] = []
        by_rank.setdefault(rank := _RANK[way.tags["highway"].removesuffix("_link")], []).append(line)
        for node in way.nodes:
            if node.location.valid():
                line.append((node.lat, node.lon))
            elif line:  # the way leaves the extract here
                by_rank[rank].append(line := [])
    lines = [(rank, _simplified(line)) for rank, pieces in by_rank.items() for line in _merged(pieces)]
    np.savez(
        folder / "streets.npz",
        points=np.rint(np.array([point for _, line in lines for point in line]).reshape(-1, 2) * 1e5).astype(np.int32),
        sizes=np.array([len(line) for _, line in lines], dtype=np.int32),
        ranks=np.array([rank for rank, _ in lines], dtype=np.int8),
    )


def _merged(pieces: list[list[Point]]) -> list[list[Point]]:
    """A road is mapped in many short ways; joined, it needs far fewer points."""
    starting: dict[Point, list[list[Point]]] = {}
    for piece in pieces:
        if len(piece) > 1:
            starting.setdefault(piece[0], []).append(piece)
    lines = []
    for waiting in starting.values():
        while waiting:
            line = waiting.pop()
            while len(line) < 200 and starting.get(line[-1]):
                line += starting[line[-1]].pop()[1:]
            lines.append(line)
    return lines


def _simplified(line: list[Point]) -> list[Point]:
    """Douglas and Peucker's thinning."""
    points = [complex(*point) for point in line]
    kept, spans = {0, len(line) - 1}, [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        start, chord = points[first], points[last] - points[first]
        offsets = (point - start for point in points[first + 1 : last])
        away = [abs(offset - chord * min(1, max(0, (offset / chord).real)) if chord else offset) for offset in offsets]
        if away and max(away) > _TOLERANCE:
            kept.add(middle := first + 1 + away.index(max(away)))
            spans += [(first, middle), (middle, last)]
    return [line[at] for at in sorted(kept)]
