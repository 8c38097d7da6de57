"""A day's travel on roads."""

import time
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import polyline

from solver.model import DEPOT, Day, Fault, Point
from solver.model.travel import Matrix
from solver.travel.access import Stops, find_access
from solver.travel.cache import PER_KM, PER_MIN, Cells
from solver.travel.errors import RoadError, Stopped
from solver.travel.monitor import NO_MONITOR, Monitor
from solver.travel.network import NO_ROAD, Network, Pair
from solver.travel.straight import StraightLines

Leg = tuple[int, int]

_OFF_ROAD_MIN_PER_KM = 2.0
_RETRY_AFTER_S = 10  # a map of many routes should wait for a dead server once, not once a route


class Roads:
    """Nodes that stop at the same kerb share a row. An unreachable node has none, and no plan may visit it."""

    def __init__(
        self, day: Day, network: Network, snap_limit_m: float, detour: float, monitor: Monitor = NO_MONITOR
    ) -> None:
        stops = Stops.of_day(day, snap_limit_m)
        access = find_access(network, stops, monitor)
        in_use = _depots_in_use(day)
        if faults := [Fault(reason) for node, reason in access.unreachable.items() if node in in_use]:
            raise RoadError(faults)
        self.label, self.detour, self.kerbs = network.label, detour, access.kerbs
        self.unreachable: Mapping[int, str] = {
            node: reason for node, reason in access.unreachable.items() if node not in stops.depots
        }
        row_of: dict[Point, int] = {}
        self._rows = [
            -1 if node in access.unreachable else row_of.setdefault(kerb, len(row_of))
            for node, kerb in enumerate(access.kerbs)
        ]
        cells = network.matrix(list(row_of), monitor)
        self._by_depot = _fill_by_depot(cells, network)
        self._length, self._time = cells
        self._network, self._off_road = network, StraightLines(day, detour)
        self._lines: dict[Pair, str] = {}
        self._failure = (0.0, "")

    def leg(self, origin: int, destination: int) -> tuple[float, float]:
        row, column = self._rows[origin], self._rows[destination]
        if row < 0 or column < 0:
            # The schedule names a visit to such a node as a fault, but still has to price it.
            km = self._off_road.leg(origin, destination)[0]
            return km, km * _OFF_ROAD_MIN_PER_KM
        return self._length.item(row, column) / PER_KM, self._time.item(row, column) / PER_MIN

    def matrices(self, nodes: Sequence[int]) -> tuple[Matrix, Matrix]:
        return self.legs_between(nodes, nodes)

    def legs_between(self, origins: Sequence[int], destinations: Sequence[int]) -> tuple[Matrix, Matrix]:
        rows, columns = (np.array([self._rows[node] for node in nodes], dtype=int) for nodes in (origins, destinations))
        km, minutes = self._length[np.ix_(rows, columns)] / PER_KM, self._time[np.ix_(rows, columns)] / PER_MIN
        if (rows < 0).any() or (columns < 0).any():
            off = np.logical_or.outer(rows < 0, columns < 0)
            straight = self._off_road.legs_between(origins, destinations)[0]
            km[off], minutes[off] = straight[off], straight[off] * _OFF_ROAD_MIN_PER_KM
        return km, minutes

    def shape(self, nodes: Sequence[int]) -> list[Point]:
        """From kerb to kerb, so that its length is the route's km. RoadError if the engine is needed and gone."""
        legs = list(pairwise(nodes))
        self.fetch_lines(legs)
        lines = self.known_lines(legs)
        return joined(lines[leg] for leg in legs) or [self.kerbs[node] for node in nodes]

    def fetch_lines(self, legs: Iterable[Leg], monitor: Monitor = NO_MONITOR) -> None:
        wanted = {
            pair: self.leg(*part)[0] * 1000
            for leg in legs
            for part in self._parts(leg)
            if (pair := self._kerbs_of(part)) not in self._lines
        }
        if not wanted:
            return
        if time.time() < self._failure[0]:
            raise RoadError(self._failure[1])
        try:
            self._lines.update(self._network.lines(wanted, monitor))
        except RoadError as error:
            if not isinstance(error, Stopped):
                self._failure = (time.time() + _RETRY_AFTER_S, str(error))
            raise

    def known_lines(self, legs: Iterable[Leg]) -> dict[Leg, str]:
        """The polylines of those legs that need no engine."""
        pairs = {leg: [self._kerbs_of(part) for part in self._parts(leg)] for leg in legs}
        if missing := {pair for some in pairs.values() for pair in some if pair not in self._lines}:
            self._lines.update(self._network.known_lines(missing))
        found = {}
        for leg, some in pairs.items():
            lines = [self._lines.get(pair, "") for pair in some]
            if not lines:
                off_road = any(self._rows[node] < 0 for node in leg)
                found[leg] = polyline.encode(self._off_road.shape(leg) if off_road else list(self._kerbs_of(leg)), 6)
            elif all(lines):
                found[leg] = lines[0] if len(lines) == 1 else polyline.encode(joined(lines), 6)
        return found

    def _parts(self, leg: Leg) -> list[Leg]:
        """The drives on roads that a leg is made of."""
        rows = self._rows[leg[0]], self._rows[leg[1]]
        if min(rows) < 0 or rows[0] == rows[1]:
            return []
        return [(leg[0], DEPOT), (DEPOT, leg[1])] if self._by_depot is not None and self._by_depot[rows] else [leg]

    def _kerbs_of(self, leg: Leg) -> Pair:
        return self.kerbs[leg[0]], self.kerbs[leg[1]]


def _depots_in_use(day: Day) -> set[int | None]:
    """The home of a driver who is off today may lie anywhere."""
    roles = (day.start_node, day.reload_node, day.end_node)
    return {DEPOT, *(node_of(vehicle) for vehicle in day.vehicles for node_of in roles)}


def joined(lines: Iterable[str]) -> list[Point]:
    """One line from polylines that follow each other."""
    points: list[Point] = []
    for line in map(_decoded, lines):
        points += line[1:] if points[-1:] == list(line[:1]) else line
    return points


@lru_cache(maxsize=4096)
def _decoded(line: str) -> tuple[Point, ...]:
    return tuple(polyline.decode(line, 6))


def _fill_by_depot(cells: Cells, network: Network) -> np.ndarray | None:
    """Turn bans can leave no way between two stops but to turn round at the depot. Returns where that is so."""
    missing = cells[0] == NO_ROAD
    if not missing.any():
        return None
    if missing[DEPOT].any() or missing[:, DEPOT].any():
        raise RoadError(f"{network.osrm.name} contradicts itself on which stops can be reached from the depot.")
    rows, columns = np.nonzero(missing)
    cells[:, rows, columns] = cells[:, rows, DEPOT] + cells[:, DEPOT, columns]
    return missing
