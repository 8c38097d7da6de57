"""Making a member, and setting its temperature."""

import numpy as np

from solver.algorithms.search import tuning
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.scales import Scales
from solver.algorithms.search.worker import Member


def new_member(tour: Tour, cost: float, hours: float, scales: Scales, rng: np.random.Generator) -> Member:
    return Member(
        tour.copy(),
        explore=scales.small,
        mean_removed=tuning.SMALL_MEAN_REMOVED if scales.small else tuning.MEAN_REMOVED,
        seed=int(rng.integers(2**63)),
        cost=cost,
        hours=hours,
        running_cost=scales.cost_per_order * scales.orders,
        served=scales.orders,
    )


def set_temperature(member: Member, scales: Scales, temperature: float, overload_price: float) -> None:
    """Both are in the units of `tuning`. A price of overload that the kernel has adapted is kept."""
    per_order = scales.per_order(member)
    member.temperature = temperature * per_order
    member.overload_price = member.overload_price or overload_price * per_order / scales.mean_load


def power_of_ten(powers: tuple[float, float], rng: np.random.Generator) -> float:
    return 10 ** rng.uniform(*powers)
