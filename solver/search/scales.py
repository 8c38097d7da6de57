"""A day's own magnitudes. Temperatures and prices are multiples of them, so no setting depends on its units."""

from dataclasses import dataclass

from solver.search.encoding import Encoding
from solver.search.tuning import SMALL_DAY
from solver.search.worker import Member

_LEAST_SHARE = 0.01  # of all cost; a day of fixed costs alone still needs a temperature


@dataclass(frozen=True)
class Scales:
    orders: int
    cost_per_order: float  # without fixed costs
    mean_load: float
    usual_hour_price: float  # at which cost and time weigh the same
    service_h: float  # the part of the time measure that no plan can change
    by_target: bool  # time is a maximum over the routes, so members aim at a target

    @classmethod
    def of(cls, encoding: Encoding, first: Member, first_hours: float) -> "Scales":
        orders, measure = encoding.orders, encoding.problem.time_measure
        return cls(
            orders=len(orders),
            cost_per_order=max(first.running_cost, _LEAST_SHARE * first.cost, 1e-6) / len(orders),
            mean_load=sum(order.demand for order in orders) / len(orders) or 1.0,
            usual_hour_price=max(first.cost, 1e-6) / max(first_hours, 1e-6),
            service_h=sum(order.service_min for order in orders) / 60 if measure == "duration" else 0.0,
            by_target=measure == "finish",
        )

    @property
    def small(self) -> bool:
        return self.orders <= SMALL_DAY

    def per_order(self, member: Member) -> float:
        """What an order adds to this member's score, on average."""
        hours = 0.0 if self.by_target else max(member.hours - self.service_h, 0.0)
        return max((member.running_cost + member.hour_price * hours) / self.orders, _LEAST_SHARE * self.cost_per_order)
