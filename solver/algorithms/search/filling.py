"""Filling the gaps in the front: children of the archive's plans, each improved briefly at a price of its own."""

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.archive import Archive
from solver.algorithms.search.crossover import crossover
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.members import new_member, set_temperature
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.worker import Member


class Filling:
    def __init__(
        self, encoding: Encoding, archive: Archive, scales: Scales, rng: np.random.Generator, cost_alone: bool
    ) -> None:
        self._encoding, self._archive, self._scales = encoding, archive, scales
        self._rng, self._cost_alone = rng, cost_alone

    def children(self, threads: int) -> list[Member]:
        parents = self._archive.spread(tuning.PARENTS).tolist()
        each = np.clip(tuning.SMALL_DAY // self._scales.orders, tuning.FEWEST_CHILDREN, tuning.MOST_CHILDREN)
        drawn = self._rng.integers(len(parents), size=each * threads)
        return [self._child(parents, int(index)) for index in drawn]

    def _child(self, parents: list[int], index: int) -> Member:
        rng, scales, tours = self._rng, self._scales, self._archive.tours
        cost, hours = self._archive.points[parents[index]]
        child = new_member(tours[parents[index]], cost, hours, scales, rng)
        crossed = not self._encoding.problem.holds and rng.random() < tuning.CROSSOVER_RATE
        if crossed:
            offset = rng.integers(-tuning.DONOR_REACH, tuning.DONOR_REACH + 1)
            donor = parents[np.clip(index + offset, 0, len(parents) - 1)]
            child.tour, child.newcomers = crossover(self._encoding, child.tour, tours[donor], rng)
        child.most_absent = int(self._archive.absent[0])
        self._price_time(child, parents, index)
        if scales.small:
            self._vary(child)
        else:
            temperature = tuning.FILL_TEMPERATURE * (tuning.CROSSOVER_HEAT if crossed else 1)
            temperature *= rng.lognormal(sigma=tuning.FILL_TEMPERATURE_SIGMA)
            set_temperature(child, scales, temperature, tuning.FILL_OVERLOAD_PRICE)
        return child

    def _price_time(self, child: Member, parents: list[int], index: int) -> None:
        """Near the slope of the front at its parent, or so as to push one end further."""
        rng, scales, last = self._rng, self._scales, len(parents) - 1
        cheaper = self._archive.points[parents[max(index - tuning.SLOPE_REACH, 0)]]
        quicker = self._archive.points[parents[min(index + tuning.SLOPE_REACH, last)]]
        added_cost, saved_hours = quicker[0] - cheaper[0], cheaper[1] - quicker[1]
        outwards = rng.random() < tuning.OUTWARD_RATE
        if self._cost_alone or (index == 0 and outwards):
            child.hour_price = 0.0
        elif scales.by_target:
            step = rng.normal() * max(tuning.LEAST_TARGET_STEP_H, saved_hours / tuning.TARGET_STEPS)
            child.target_h = child.hours + (-abs(step) if index == last else step)
            price = tuning.FILL_TARGET_PRICE * scales.cost_per_order
            child.hour_price = price * self._factor(tuning.FILL_TARGET_PRICE_SPREAD)
        elif index == last and outwards:
            child.hour_price = scales.usual_hour_price * self._factor(tuning.QUICK_END_PRICE)
        elif scales.small and rng.random() < tuning.SMALL_ANY_PRICE_RATE:
            child.hour_price = scales.usual_hour_price * self._factor(tuning.SMALL_ANY_PRICE)
        else:
            slope = added_cost / saved_hours if saved_hours > 0 else scales.usual_hour_price
            sigma = tuning.SMALL_SLOPE_SIGMA if scales.small else tuning.SLOPE_SIGMA
            child.hour_price = slope * rng.lognormal(sigma=sigma)

    def _vary(self, child: Member) -> None:
        """On a handful of orders, only overlooking many places leads to the plans that no price favours."""
        high_blink = max(tuning.SMALL_LEAST_HIGH_BLINK, 2 / (self._scales.orders + 2))
        child.blink = float(self._rng.choice([*tuning.SMALL_BLINKS, high_blink]))
        child.mean_removed = float(self._rng.choice(tuning.SMALL_REMOVALS))
        temperature = self._factor(tuning.SMALL_TEMPERATURE)
        set_temperature(child, self._scales, temperature, self._factor(tuning.SMALL_OVERLOAD_PRICE))

    def _factor(self, powers: tuple[float, float]) -> float:
        return 10 ** self._rng.uniform(*powers)
