"""Which plans each generation improves, under which price of time and at which temperature.

While orders are left out, `Seeking` goes first. Then the members anneal side by side, each with its own price, and
one that falls behind is guided to the archive's best plan at that price. Then `Filling` takes over or, for cost
alone, areas are reheated one by one.
"""

import math

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.archive import Archive
from solver.algorithms.search.decomposition import Decomposition
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.filling import Filling
from solver.algorithms.search.members import new_member, set_temperature
from solver.algorithms.search.savings import suits_savings
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.seeking import Seeking
from solver.algorithms.search.worker import Front, Member, Worker
from solver.algorithms.settings import SearchSettings

_ALMOST = 0.9999  # the very end of the budget belongs to the last round, not to a new one


class Population:
    def __init__(
        self,
        encoding: Encoding,
        archive: Archive,
        worker: Worker,
        first: Member,
        settings: SearchSettings,
        iterations: float,
    ) -> None:
        self._encoding, self._archive, self._worker = encoding, archive, worker
        self._scales = scales = Scales.of(encoding, first, archive.points[0, 1])
        self._cost_alone, self._threads = settings.objective == "cost", settings.thread_count
        rng = np.random.default_rng(settings.seed)
        self._filling = Filling(encoding, archive, scales, rng, self._cost_alone)
        self._seeking, self._began = Seeking(encoding, archive, scales, rng, self._threads), 0.0
        self._decomposition = Decomposition(encoding, worker, scales, rng, self._threads)
        self._members_share, self._cooling_share = _shares(scales.small, self._cost_alone)
        self._hot = tuning.HOT
        if suits_savings(encoding) and not scales.small:
            self._hot = min(self._hot, tuning.HOT_AFTER_SAVINGS * max(first.route_length / tuning.LONG_ROUTE, 1))

        speed = tuning.DETAILED_SPEED if encoding.state["day"]["detailed"] and settings.iterations is None else 1.0
        effort = speed * iterations * self._members_share / scales.orders
        wanted = 1 if self._cost_alone else int(np.clip(effort / tuning.LEAST_EFFORT, 2, tuning.MOST_MEMBERS))
        size = settings.population or max(
            wanted, math.ceil(self._threads / max(scales.orders // tuning.LEAST_SHARED_AREA, 1))
        )
        self._rounds = max(1, int(effort / size / tuning.ROUND_EFFORT))
        self._members = [new_member(first.tour, first.cost, first.hours, scales, rng) for _ in range(size)]
        if not self._cost_alone and size > 2 * self._threads:
            self._members[0].share = tuning.CHEAPEST_SHARE

    @property
    def seeking(self) -> bool:
        return self._seeking.under_way

    def next_generation(self, stage: float, iterations: float) -> list[Member]:
        """`stage` runs from 0 to 1 over the search, and `iterations` is what a thread does in one generation."""
        if seekers := self._seeking.next_generation(stage):
            self._began = stage
            return self._decomposition.share_out(seekers) if self._encoding.large else seekers
        stage = (stage - self._began) / max(1 - self._began, 1e-9)
        large = self._scales.orders > tuning.LARGE_DAY
        if stage > self._members_share:
            children = self._filling.children(self._threads)
            return self._decomposition.share_out(children) if large else children

        round_number, done = divmod(stage / self._members_share * self._rounds * _ALMOST, 1)
        shift, cooled = round_number * tuning.PRICE_SHIFT % 1, done / self._cooling_share
        reheating = cooled > 1 and not self._km_break_ties(self._members[0])
        by_area = reheating or large or len(self._members) < self._threads
        for index, member in enumerate(self._members):
            time_weight = 0.0 if self._cost_alone or not index else (index - shift) / (len(self._members) - 1)
            self._price_time(member, time_weight)
            self._guide(member, self._rounds == 1 and done > tuning.GUIDE_FROM, must_be_valid=by_area)
            set_temperature(member, self._scales, self._temperature(member, done), tuning.OVERLOAD_PRICE)
        if reheating:
            return self._decomposition.reheat(self._members, iterations)
        return self._decomposition.share_out(self._members) if by_area else self._members

    def gather(self) -> list[Front]:
        """After each generation: the plans that its areas add up to."""
        return self._decomposition.gather()

    def _temperature(self, member: Member, done: float) -> float:
        if self._km_break_ties(member) and done > self._cooling_share:  # they need a cooling of their own
            cooled = (done - self._cooling_share) / (1 - self._cooling_share)
            return self._km_share(member) * tuning.HOT * (tuning.COLD / tuning.HOT) ** cooled
        coldest = tuning.WARM if member.hour_price else tuning.COLD
        return self._hot * (coldest / self._hot) ** min(done / self._cooling_share, 1)

    def _km_share(self, member: Member) -> float:
        return member.km_cost / max(member.served, 1) / self._scales.per_order(member)

    def _km_break_ties(self, member: Member) -> bool:
        return self._cost_alone and 0 < self._km_share(member) < tuning.SMALL_KM_SHARE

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

    def _guide(self, member: Member, cool: bool, must_be_valid: bool) -> None:
        serves_otherwise = self._encoding.shortfall(member.tour) != self._archive.shortfall
        member.most_absent = int(self._archive.absent[0])
        if member.hour_price and not serves_otherwise:
            serves_otherwise = not self._make_up(member)
        scores = member.scores(*self._archive.points.T)
        best = int(scores.argmin())
        margin = tuning.GUIDE_MARGIN * member.temperature * math.sqrt(self._scales.orders)
        behind = cool and member.cost + member.hour_price * member.hours > scores[best] + margin
        if behind or serves_otherwise or (must_be_valid and member.overloaded):
            member.tour, member.overloaded = self._archive.tours[best].copy(), False

    def _make_up(self, member: Member) -> bool:
        """Give it orders until it leaves out no more than the cheapest plan. False if they do not fit."""
        if self._encoding.left_out(member.tour).sum() > member.most_absent:
            member.newcomers = self._encoding.lacking(member.tour, self._archive.tours[0])
            self._worker.price(member)
        return bool(self._encoding.left_out(member.tour).sum() <= member.most_absent)


def _shares(small: bool, cost_alone: bool) -> tuple[float, float]:
    """The members' share of the budget, and the share of that in which they cool."""
    if small:
        return tuning.SMALL_MEMBERS_SHARE, 1.0
    return (1.0, tuning.COOLING_SHARE) if cost_alone else (tuning.MEMBERS_SHARE, 1.0)
