"""A day's own magnitudes. Temperatures and prices are multiples of them, so no setting depends on its units."""

import math
from dataclasses import dataclass

from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.tuning import LEAST_SHARED_AREA, SMALL_DAY
from solver.algorithms.search.worker import Member
from solver.model import MAXIMUM_MEASURES

_LEAST_SHARE = 0.1  # of the running cost counts, however much of it is wages at the stops
_TINY = 1e-9


@dataclass(frozen=True)
class Scales:
    orders: int
    cost_per_order: float  # without fixed costs
    mean_load: float
    usual_hour_price: float  # at which cost and time weigh the same
    # For each order, the parts of the hours and of the cost that no plan can change:
    service_h: float
    service_cost: float
    by_target: bool  # time is a maximum over the routes, so members aim at a target

    @classmethod
    def of(cls, encoding: Encoding, first: Member, first_hours: float) -> "Scales":
        count, measure = len(encoding.orders), encoding.problem.time_measure
        terms, vehicles = encoding.state["terms"][:count], encoding.state["vehicles"][: len(encoding.fleet)]
        service_h = terms["service_min"].mean() / 60
        return cls(
            orders=count,
            cost_per_order=max(first.running_cost / max(first.served, 1), _TINY),
            mean_load=terms["peak"][:, 0].mean() or 1.0,
            usual_hour_price=max(first.cost, 1e-6) / max(first_hours, 1e-6),
            service_h=service_h if measure == "duration" else 0.0,
            service_cost=service_h * vehicles["cost_per_hour"].mean(),
            by_target=measure in MAXIMUM_MEASURES,
        )

    @property
    def small(self) -> bool:
        return self.orders <= SMALL_DAY

    def plans_to_occupy(self, threads: int) -> int:
        """So many plans keep the threads busy, each with an area that is worth its while."""
        return math.ceil(threads / max(self.orders // LEAST_SHARED_AREA, 1))

    def per_order(self, member: Member) -> float:
        """What an order adds to this member's score, on average."""
        if not member.served:
            return self.cost_per_order
        cost, hours = member.running_cost / member.served, 0.0 if self.by_target else member.hours / member.served
        cost = max(cost - self.service_cost, _LEAST_SHARE * cost)
        return max(cost + member.hour_price * max(hours - self.service_h, 0.0), _TINY)
