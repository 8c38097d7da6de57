"""Which plans each generation improves, under which price of time and at which temperature.

While orders are left out, `Seeking` goes first. Then the members anneal side by side, each with its own price, and
one that falls behind is guided to the archive's best plan at that price. Then `Filling` takes over.
"""

import math

import numpy as np

from solver.search import tuning
from solver.search.archive import Archive
from solver.search.encoding import Encoding
from solver.search.filling import Filling
from solver.search.members import new_member, set_temperature
from solver.search.scales import Scales
from solver.search.seeking import Seeking
from solver.search.worker import Member
from solver.settings import SearchSettings

_ALMOST = 0.9999  # the very end of the budget belongs to the last round, not to a new one


class Population:
    def __init__(
        self, encoding: Encoding, archive: Archive, first: Member, settings: SearchSettings, iterations: float
    ) -> None:
        self._encoding, self._archive = encoding, archive
        self._scales = scales = Scales.of(encoding, first, archive.points[0, 1])
        self._cost_alone, self._threads = settings.objective == "cost", settings.thread_count
        rng = np.random.default_rng(settings.seed)
        self._filling = Filling(encoding, archive, scales, rng, self._cost_alone)
        self._seeking, self._began = Seeking(encoding, archive, scales, rng, self._threads), 0.0
        self._annealing_share = 1.0 if self._cost_alone else tuning.ANNEALING_SHARE
        if scales.small:
            self._annealing_share = tuning.SMALL_ANNEALING_SHARE

        effort = iterations * self._annealing_share / scales.orders
        wanted = 1 if self._cost_alone else int(np.clip(effort / tuning.LEAST_EFFORT, 2, tuning.MOST_MEMBERS))
        size = settings.population or max(wanted, self._threads)
        self._rounds = max(1, int(effort / size / tuning.ROUND_EFFORT))
        self._members = [new_member(first.tour, first.cost, first.hours, scales, rng) for _ in range(size)]
        if not self._cost_alone and size > 2 * self._threads:
            self._members[0].share = tuning.CHEAPEST_SHARE

    @property
    def seeking(self) -> bool:
        return self._seeking.under_way

    def next_generation(self, stage: float) -> list[Member]:
        """`stage` runs from 0 to 1 over the search."""
        if seekers := self._seeking.next_generation(stage):
            self._began = stage
            return seekers
        stage = (stage - self._began) / max(1 - self._began, 1e-9)
        if stage > self._annealing_share:
            return self._filling.children(self._threads)
        round_number, cooled = divmod(stage / self._annealing_share * self._rounds * _ALMOST, 1)
        shift = round_number * tuning.PRICE_SHIFT % 1
        for index, member in enumerate(self._members):
            time_weight = 0.0 if self._cost_alone or not index else (index - shift) / (len(self._members) - 1)
            self._price_time(member, time_weight)
            self._guide(member, cool=self._rounds == 1 and cooled > tuning.GUIDE_FROM)
            set_temperature(member, self._scales, self._temperature(member, cooled), tuning.OVERLOAD_PRICE)
        return self._members

    def _temperature(self, member: Member, cooled: float) -> float:
        if member.hour_price:
            return tuning.HOT * (tuning.WARM / tuning.HOT) ** cooled
        km_share, scale = member.km_cost / max(member.served, 1) / self._scales.per_order(member), 1.0
        if 0 < km_share < tuning.SMALL_KM_SHARE:  # km only break ties, so they need a cooling of their own
            first = 1 - tuning.TIES_SHARE
            cooled, scale = (cooled / first, 1.0) if cooled < first else ((cooled - first) / (1 - first), km_share)
        return scale * tuning.HOT * (tuning.COLD / tuning.HOT) ** cooled

    def _price_time(self, member: Member, time_weight: float) -> None:
        """`time_weight` runs from 0, for cost alone, to 1 for the quickest end."""
        scales = self._scales
        if not time_weight:
            member.hour_price = 0.0
        elif scales.by_target:
            # The last finish alone gives most moves nothing to go by, so every route's time past a target is priced.
            slowest, quickest = self._archive.points[[0, -1], 1]
            member.target_h = slowest + time_weight * (quickest - tuning.TARGET_LEAD_H - slowest)
            member.hour_price = tuning.TARGET_PRICE * scales.cost_per_order * tuning.TARGET_PRICE_RANGE**time_weight
        else:
            price_range = tuning.HIGH_PRICE / tuning.LOW_PRICE
            member.hour_price = scales.usual_hour_price * tuning.LOW_PRICE * price_range**time_weight

    def _guide(self, member: Member, cool: bool) -> None:
        cost, hours = self._archive.points.T
        scores = cost + member.hour_price * np.maximum(hours - member.target_h, 0)
        best = int(scores.argmin())
        margin = tuning.GUIDE_MARGIN * member.temperature * math.sqrt(self._scales.orders)
        behind = cool and member.cost + member.hour_price * member.hours > scores[best] + margin
        serves_otherwise = self._encoding.shortfall(member.tour) != self._archive.shortfall
        if behind or serves_otherwise:
            member.tour = self._archive.tours[best].copy()
