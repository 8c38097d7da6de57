"""A day's travel by the user's own matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model import Day, Fault, InputError, Point
from solver.model.day import ONLY_DEPOT, waypoint_at
from solver.model.travel import Matrix
from solver.model.wording import some_of
from solver.travel.matrix import DistanceMatrix
from solver.travel.straight import DEFAULT_DETOUR, StraightLines

LABEL = "Own distances"
_ABSENT = -1
_MOST_NAMED = 8
_MOST_COMPARED, _FEWEST_COMPARED_PAIRS = 200, 90
_LEAST_AGREEMENT = 0.62  # chance gives a half


class OwnDistances:
    """Raises InputError for missing pairs, unless `fill_missing` asks to estimate them.

    A missing pair takes the figures of the opposite direction. Failing that, its km are those of a straight line with
    this `detour`, and its minutes follow from the matrix's average speed.
    """

    has_shortcuts = True

    def __init__(
        self, day: Day, matrix: DistanceMatrix, *, fill_missing: bool = False, detour: float = DEFAULT_DETOUR
    ) -> None:
        gaps = find_gaps(day, matrix)
        if gaps.count and not fill_missing:
            advice = "Add them, or have them estimated: on the Roads page, or with --fill-missing."
            raise InputError(Fault(f"{gaps.text} {advice}", matrix.name))
        self.matrix, self.fill_missing = matrix, fill_missing
        self.detour, self._straight = detour, StraightLines(day, detour)
        self.label = f"{LABEL} from {matrix.name}" if matrix.name else LABEL
        if gaps.count:
            self.label += f", with {_pairs(gaps.count)} estimated"
        # Pairs that no vehicle can drive are filled as well, since every leg must be finite.
        rows = _rows_of(day, matrix)
        self._km = _either_way(_by_node(matrix.km, rows))
        if np.isnan(self._km).any():
            self._km = np.where(np.isnan(self._km), self._straight.matrices(range(len(rows)))[0], self._km)
        self._minutes = None
        if matrix.minutes is not None:
            minutes = _either_way(_by_node(matrix.minutes, rows))
            self._minutes = np.where(np.isnan(minutes), self._km * _minutes_per_km(matrix.km, matrix.minutes), minutes)

    @property
    def unreachable(self) -> Mapping[int, str]:
        return {}

    def leg(self, origin: int, destination: int) -> tuple[float, float | None]:
        minutes = None if self._minutes is None else self._minutes.item(origin, destination)
        return self._km.item(origin, destination), minutes

    def matrices(self, nodes: Sequence[int]) -> tuple[Matrix, Matrix | None]:
        return self.legs_between(nodes, nodes)

    def legs_between(self, origins: Sequence[int], destinations: Sequence[int]) -> tuple[Matrix, Matrix | None]:
        cells = np.ix_(origins, destinations)
        return self._km[cells], None if self._minutes is None else self._minutes[cells]

    def shape(self, nodes: Sequence[int]) -> list[Point]:
        return self._straight.shape(nodes)


@dataclass(frozen=True)
class Gaps:
    count: int  # of pairs that a vehicle could drive and the matrix lacks
    text: str


def find_gaps(day: Day, matrix: DistanceMatrix) -> Gaps:
    ids, rows = [site.id for site in day.sites], _rows_of(day, matrix)
    given = ~np.isnan(matrix.km)
    if matrix.minutes is not None:
        given &= ~np.isnan(matrix.minutes)
    absent = rows == _ABSENT
    missing = _drivable(day) & (~given[np.ix_(rows, rows)] | absent | absent[:, None])
    count = int(missing.sum())
    if not count:
        return Gaps(0, "")

    sentences = [f"The matrix lacks {_pairs(count)} that this day needs."]
    if len(unknown := np.flatnonzero(absent & (missing.any(axis=0) | missing.any(axis=1)))):
        sentences.append(f"These ids are not in it: {_listed([ids[node] for node in unknown])}.")
        if unused := [matrix.ids[row] for row in np.setdiff1d(range(len(matrix.ids)), rows)]:
            sentences.append(f"Its ids that the day does not have: {_listed(unused)}.")
    if len(pairs := np.argwhere(missing & ~absent & ~absent[:, None])):
        named = []
        for origin, destination in pairs[:_MOST_NAMED]:
            has_km = not np.isnan(matrix.km[rows[origin], rows[destination]])
            named.append(f'"{ids[origin]}" to "{ids[destination]}"' + (" (no time)" if has_km else ""))
        more = f" and {len(pairs) - len(named):,} more" if len(pairs) > len(named) else ""
        sentences.append(f"Missing: {', '.join(named)}{more}.")
    return Gaps(count, " ".join(sentences))


def mismatch(day: Day, matrix: DistanceMatrix) -> str:
    """A warning if the matrix seems made for other orders with the same ids, such as yesterday's 1, 2, 3."""
    rows = _rows_of(day, matrix)
    nodes = np.flatnonzero(rows != _ABSENT)[:_MOST_COMPARED]
    given, straight = _by_node(matrix.km, rows[nodes]), StraightLines(day).matrices(nodes.tolist())[0]
    both = (given > 0) & (straight > 0)
    if both.sum() < _FEWEST_COMPARED_PAIRS:
        return ""
    # Against the median, since some matrices bar a pair with a huge figure.
    far_by_matrix, far_on_map = (km[both] > np.median(km[both]) for km in (given, straight))
    if not far_by_matrix.any() or (far_by_matrix == far_on_map).mean() > _LEAST_AGREEMENT:
        return ""
    return "The matrix does not fit the map: places that lie close are far apart in it. Was it made for these orders?"


def _rows_of(day: Day, matrix: DistanceMatrix) -> NDArray[np.intp]:
    """Each node's row of the matrix."""
    if shared := [depot.id for depot in day.all_depots if depot.id in day.node_of]:
        raise InputError(f'An order and a depot both have the id "{shared[0]}". A matrix cannot tell them apart.')
    row_of = {id: row for row, id in enumerate(matrix.ids)}
    if not day.depots:
        # The user never gave the single depot an id, so the usual ones serve.
        usual = (row for id, row in row_of.items() if id.lower() in ("depot", "0") and id not in day.node_of)
        row_of.setdefault(ONLY_DEPOT, next(usual, _ABSENT))
    rows = [row_of.get(site.id, _ABSENT) for site in day.sites]
    for node, order in enumerate(day.orders, start=1):
        if rows[node] == _ABSENT:
            rows[node] = row_of.get(waypoint_at(order).id, _ABSENT)
    return np.array(rows)


def _drivable(day: Day) -> NDArray[np.bool_]:
    """The legs that some vehicle could drive. None drives between two depots, or to a home that is only a start."""
    size, orders = len(day.places), slice(1, len(day.orders) + 1)
    legs = np.zeros((size, size), dtype=bool)
    legs[orders, orders] = True
    for vehicle in day.vehicles:
        legs[day.start_node(vehicle), orders] = True
        if (end := day.end_node(vehicle)) is not None:
            legs[orders, end] = True
        if vehicle.max_trips > 1:
            depot = day.reload_node(vehicle)
            legs[depot, orders] = legs[orders, depot] = True
    np.fill_diagonal(legs, False)
    return legs


def _by_node(figures: Matrix, rows: NDArray[np.intp]) -> Matrix:
    by_node = figures[np.ix_(rows, rows)]
    by_node[rows == _ABSENT, :] = by_node[:, rows == _ABSENT] = np.nan
    np.fill_diagonal(by_node, 0)
    return by_node


def _either_way(figures: Matrix) -> Matrix:
    return np.where(np.isnan(figures), figures.T, figures)


def _minutes_per_km(km: Matrix, minutes: Matrix) -> float:
    both = ~np.isnan(km + minutes)
    return float(minutes[both].sum() / km[both].sum()) if km[both].any() else 1.0


def _pairs(count: int) -> str:
    return "1 pair" if count == 1 else f"{count:,} pairs"


def _listed(ids: list[str]) -> str:
    return some_of([f'"{id}"' for id in ids], _MOST_NAMED)
