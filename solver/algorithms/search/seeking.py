"""Seeking a fuller plan, one priority at a time, before cost and time get the rest of the budget.

Any order may then be left out at a price, so the search can pass through plans that serve fewer. Where all may fit, an
order's price grows while it stays out, until it pushes out orders that are easier to place (after the absence counters
of Christiaens and Vanden Berghe, 2020). Orders of lower priority have no price, and so give way.
"""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.search import tuning
from solver.algorithms.search.archive import Archive
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.layout import OPTIONAL
from solver.algorithms.search.members import new_member, set_temperature
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.worker import Member
from solver.model.loads import TOLERANCE


class Seeking:
    def __init__(
        self, encoding: Encoding, archive: Archive, scales: Scales, rng: np.random.Generator, threads: int
    ) -> None:
        self._encoding, self._archive, self._scales, self._rng, self._threads = encoding, archive, scales, rng, threads
        self._priorities = encoding.priorities.copy()  # of each order's chain
        for number, order in enumerate(encoding.orders):
            if order.collect_at:
                chain = encoding.chain_of(order)
                self._priorities[chain] = max(self._priorities[number], self._priorities[chain].max())
        self._top = int(self._priorities.max())
        self._priority = self._top + 1  # that is being worked on
        self._began = 0.0  # the stage at which that work began
        self._all_may_fit = False
        self._members: list[Member] = []

    @property
    def under_way(self) -> bool:
        return bool(self._members)

    def next_generation(self, stage: float) -> list[Member]:
        """None once the seeking is over."""
        if self._priority > OPTIONAL and (not self._members or not self._missing() or stage > self._deadline()):
            self._go_down(stage)
        all_may_fit = bool(self._members) and self._few_missing() and self._room_for_all()
        for member in self._members:
            if member.weights is None or all_may_fit != self._all_may_fit:
                member.weights = self._weights(all_may_fit)
            price = tuning.ABSENCE_PRICE if all_may_fit else tuning.FIXED_ABSENCE_PRICE
            member.absence_price = price * self._scales.per_order(member) + self._fixed_cost() * (not all_may_fit)
            member.weight_step = tuning.WEIGHT_STEP if all_may_fit else 0.0
            cooled = (stage - self._began) / (self._deadline() - self._began)
            temperature = tuning.SEEK_HOT * (tuning.SEEK_COLD / tuning.SEEK_HOT) ** cooled
            set_temperature(member, self._scales, temperature, tuning.OVERLOAD_PRICE)
        self._all_may_fit = all_may_fit
        return self._members

    def _missing(self) -> int:
        return self._archive.shortfall[self._top - self._priority]

    def _few_missing(self) -> bool:
        return self._missing() <= 2 + tuning.FEW_MISSING * int(np.count_nonzero(self._priorities >= self._priority))

    def _deadline(self) -> float:
        share = tuning.SEEK_ALL_UNTIL if self._all_may_fit and not self._scales.small else tuning.SEEK_UNTIL
        return self._began + share * (tuning.SEEK_ALL_UNTIL - self._began) / tuning.SEEK_ALL_UNTIL

    def _go_down(self, stage: float) -> None:
        """To the next priority at which orders are missing, from the best plan so far."""
        self._priority, self._began, self._members = self._priority - 1, stage, []
        while self._priority > OPTIONAL and not self._missing():
            self._priority -= 1
        if self._priority == OPTIONAL:
            return
        tour, (cost, hours) = self._archive.tours[0], self._archive.points[0]
        sequence = np.argsort(-self._priorities, kind="stable")
        for _ in range(self._threads):
            member = new_member(tour, cost, hours, self._scales, self._rng)
            member.newcomers = sequence[self._encoding.left_out(tour)[sequence]].astype(np.int16)
            self._members.append(member)

    def _fixed_cost(self) -> float:
        """An order is always worth a vehicle."""
        return float(self._encoding.state["vehicles"]["fixed_cost"][: len(self._encoding.fleet)].max())

    def _room_for_all(self) -> bool:
        state, count = self._encoding.state, len(self._priorities)
        vehicles = state["vehicles"][: len(self._encoding.fleet)]
        vehicles = vehicles[~vehicles["closed"]]
        room = (vehicles["capacity"] * vehicles["max_trips"][:, None]).sum(axis=0)
        wanted = self._priorities >= self._priority
        if any(self._archive.shortfall[: self._top - self._priority]):
            return False
        return bool((state["stops"]["load"][:count][wanted].sum(axis=0) <= room + TOLERANCE).all())

    def _weights(self, all_may_fit: bool) -> NDArray[np.float64]:
        weights = np.ones(len(self._priorities))
        if not all_may_fit:
            loads = self._encoding.state["terms"]["peak"][: len(weights), 0] / self._scales.mean_load
            weights = 1 / (1 + tuning.ROOM_WEIGHT * np.minimum(loads, 3))
            weights[self._priorities > self._priority] = tuning.HIGHER_WEIGHT
            bundles, counts = self._encoding.bundles, self._encoding.counts
            weights *= np.bincount(bundles, counts)[bundles] / np.bincount(bundles)[bundles]  # parts share one weight
        return np.where(self._priorities >= self._priority, weights, 0.0)
