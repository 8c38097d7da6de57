"""What a member pays for an hour. Each price leads to its own part of the front."""

import numpy as np

from solver.algorithms.pareto.selection import Points
from solver.algorithms.search import tuning
from solver.algorithms.search.members import power_of_ten
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.worker import Member


def price_founder(member: Member, time_weight: float, front: Points, scales: Scales) -> None:
    """`time_weight` runs from 0, for cost alone, to 1 for the quickest end."""
    if not time_weight:
        member.hour_price = 0.0
    elif scales.by_target:
        # The last finish alone gives most moves nothing to go by, so every route's time past a target is priced.
        slowest, quickest = front[[0, -1], 1]
        member.target_h = slowest + time_weight * (quickest - tuning.TARGET_LEAD_H - slowest)
        member.hour_price = tuning.TARGET_PRICE * scales.cost_per_order * tuning.TARGET_PRICE_RANGE**time_weight
    else:
        price_range = tuning.HIGH_PRICE / tuning.LOW_PRICE
        member.hour_price = scales.usual_hour_price * tuning.LOW_PRICE * price_range**time_weight


def price_child(child: Member, front: Points, scales: Scales, rng: np.random.Generator) -> None:
    """Near the slope of the front beside its parent, or so as to push one end further."""
    index, last = int(np.abs(front[:, 1] - child.hours).argmin()), len(front) - 1
    cheaper, quicker = front[max(index - tuning.SLOPE_REACH, 0)], front[min(index + tuning.SLOPE_REACH, last)]
    added_cost, saved_hours = quicker[0] - cheaper[0], cheaper[1] - quicker[1]
    outwards = rng.random() < tuning.OUTWARD_RATE
    if index == 0 and outwards:
        child.hour_price = 0.0
    elif scales.by_target:
        step = rng.normal() * max(tuning.LEAST_TARGET_STEP_H, saved_hours / tuning.TARGET_STEPS)
        child.target_h = child.hours + (-abs(step) if index == last else step)
        price = tuning.CHILD_TARGET_PRICE * scales.cost_per_order
        child.hour_price = price * power_of_ten(tuning.CHILD_TARGET_PRICE_SPREAD, rng)
    elif index == last and outwards:
        child.hour_price = scales.usual_hour_price * power_of_ten(tuning.QUICK_END_PRICE, rng)
    elif scales.small and rng.random() < tuning.SMALL_ANY_PRICE_RATE:
        child.hour_price = scales.usual_hour_price * power_of_ten(tuning.SMALL_ANY_PRICE, rng)
    else:
        slope = added_cost / saved_hours if saved_hours > 0 else scales.usual_hour_price
        child.hour_price = slope * rng.lognormal(sigma=tuning.SMALL_SLOPE_SIGMA if scales.small else tuning.SLOPE_SIGMA)
