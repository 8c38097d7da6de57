"""Dividing a plan into areas, each a few neighbouring routes that can be improved apart from the rest."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.layout import NEXT_VEHICLE
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.worker import Area, Member


class Areas:
    def __init__(self, encoding: Encoding, rng: np.random.Generator) -> None:
        self._encoding, self._rng = encoding, rng
        self._orders, self._vehicles = len(encoding.orders), len(encoding.fleet)

    def split(self, member: Member, sizes: list[float], compact: bool = False) -> list[Member]:
        """Members that each hold an area of about so many orders, with a share of the unused vehicles.

        An area takes the routes that pass nearest to its centre. A `compact` one takes those that stay nearest.
        """
        entries, drivers = self._entries(member.tour)
        # What cannot be divided: each vehicle's orders, and those that are left out together.
        groups = self._vehicles + self._encoding.bundles
        groups[entries[entries >= 0]] = drivers[entries >= 0]
        orders = np.bincount(groups, minlength=self._vehicles)
        area_of, count = np.full(len(orders), -1), 0
        while count < len(sizes) and len(free := np.flatnonzero((area_of < 0) & (orders > 0))):
            centre = int(self._rng.choice(np.flatnonzero(area_of[groups] < 0)))
            nearest = free[np.argsort(self._km_from(centre, groups, compact)[free], kind="stable")]
            area_of[nearest[: np.searchsorted(orders[nearest].cumsum(), sizes[count]) + 1]] = count
            count += 1
        unused = np.flatnonzero(orders[: self._vehicles] == 0)
        area_of[unused] = (np.arange(len(unused)) + self._rng.integers(count)) % count

        parts = []
        for own in area_of == np.arange(count)[:, None]:
            tour = self._padded(entries[own[drivers] | (entries == NEXT_VEHICLE)])
            area = Area(np.flatnonzero(own[groups]), own[: self._vehicles])
            seed = int(self._rng.integers(2**63))
            # No area can tell what the others leave out, so one that prices time keeps to its own number.
            absent = int(np.count_nonzero(groups[area.orders] >= self._vehicles))
            parts.append(replace(member, tour=tour, area=area, share=1.0, seed=seed, most_absent=absent))
        return parts

    def merge(self, member: Member, parts: list[Member]) -> None:
        """Give the member the routes of its parts."""
        entries, drivers = self._entries(member.tour)
        for part in parts:
            assert part.area is not None
            new_entries, new_drivers = self._entries(part.tour)
            old, new = ~part.area.vehicles[drivers], part.area.vehicles[new_drivers]
            entries, drivers = np.append(entries[old], new_entries[new]), np.append(drivers[old], new_drivers[new])
        member.tour = self._padded(entries[np.argsort(drivers, kind="stable")])
        member.overload_price = float(np.mean([part.overload_price for part in parts]))

    def _km_from(self, centre: int, groups: NDArray[np.intp], mean: bool) -> NDArray[np.float64]:
        """To each group's orders: the mean, or else the least."""
        km = self._encoding.distances.km(centre, np.arange(self._orders))
        if mean:
            return np.bincount(groups, km) / np.maximum(np.bincount(groups), 1)
        least = np.full(groups.max() + 1, np.inf)
        np.minimum.at(least, groups, km)
        return least

    def _entries(self, tour: Tour) -> tuple[Tour, NDArray[np.intp]]:
        """A tour without its padding, and the vehicle that each entry belongs to."""
        ends = tour == NEXT_VEHICLE
        drivers = ends.cumsum() - ends
        return tour[drivers < self._vehicles], drivers[drivers < self._vehicles]

    def _padded(self, entries: Tour) -> Tour:
        return np.append(entries, np.full(self._encoding.tour_length - len(entries), NEXT_VEHICLE, dtype=np.int16))
