"""A published day as it was planned and as it went. Pages and files take every figure from here."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from statistics import median
from typing import Literal, NamedTuple

from solver.exports.handout import Handout
from solver.model import Order
from solver.store.published import PlannedRoute, Proof, Publication, PublishedDay, Record


class Outcome(StrEnum):
    DONE = "done"
    FAILED = "failed"
    UNREPORTED = "not reported"
    UNSERVED = "unserved"
    SKIPPED = "left out by choice"
    CANCELLED = "cancelled"


class Source(StrEnum):
    """Where a time comes from."""

    DRIVER = "driver"
    OFFICE = "office"
    WORKED_OUT = "worked out"
    ESTIMATE = "office's estimate"
    AS_PLANNED = "as planned; not reported"


class Moment(NamedTuple):
    minute: float
    source: Source

    @property
    def is_reported(self) -> bool:
        return self.source in (Source.DRIVER, Source.OFFICE)


class PlannedVisit(NamedTuple):
    vehicle: str
    arrive_min: float
    leave_min: float


class OrderResult(NamedTuple):
    id: str
    order: Order | None  # None if it was cancelled
    outcome: Outcome
    planned: PlannedVisit | None = None
    vehicle: str = ""
    arrival: Moment | None = None
    departure: Moment | None = None
    late_min: float | None = None  # after its window closed; None unless somebody has reported a time there
    reason: str = ""
    proofs: tuple[Proof, ...] = ()

    @property
    def is_assumed(self) -> bool:
        """The office has recorded it as done only because the plan said so."""
        return self.departure is not None and self.departure.source is Source.AS_PLANNED

    @property
    def behind_min(self) -> float | None:
        """How much later than planned the vehicle came; negative if earlier."""
        if self.planned and self.arrival and self.late_min is not None:
            return self.arrival.minute - self.planned.arrive_min
        return None

    @property
    def stay_min(self) -> float | None:
        """At the stop, with any waiting."""
        if self.arrival and self.departure and self.arrival.is_reported and self.departure.is_reported:
            return self.departure.minute - self.arrival.minute
        return None


class VehicleResult(NamedTuple):
    id: str
    driver: str
    planned: PlannedRoute | None
    orders: tuple[OrderResult, ...]
    left: Moment | None = None
    ended: Moment | None = None
    km: float | None = None  # of the reported stops' sequence; None if it has reported nothing
    cost: float | None = None  # None until it has ended
    stopped: bool = False

    @property
    def hours(self) -> float | None:
        return (self.ended.minute - self.left.minute) / 60 if self.left and self.ended else None

    def count(self, outcome: Outcome) -> int:
        return sum(each.outcome is outcome for each in self.orders)


class LogEntry(NamedTuple):
    record: Record
    counts: bool
    remark: str
    proofs: tuple[Proof, ...]


class Total(NamedTuple):
    name: str
    unit: Literal["count", "min", "km", "hours", "clock", "money"]
    planned: float | None
    actual: float | None


@dataclass(frozen=True)
class DayReport:
    day: PublishedDay
    handout: Handout  # the plan, timed from what has happened
    is_over: bool  # closed, or its links have expired
    planned: Publication  # the one that counts as the plan
    orders: tuple[OrderResult, ...]
    vehicles: tuple[VehicleResult, ...]
    log: tuple[LogEntry, ...]
    loose_proofs: tuple[Proof, ...] = ()  # their taps have not come in

    @property
    def proofs(self) -> list[tuple[Proof, LogEntry | None]]:
        of_taps = [(proof, entry) for entry in self.log for proof in entry.proofs]
        return [*of_taps, *((proof, None) for proof in self.loose_proofs)]

    @property
    def totals(self) -> list[Total]:
        """Against that one plan: a vehicle that was sent out later to help must not add to the planned cost."""
        routes = list(self.planned.routes.values())
        return [*_order_totals(routes, self.orders), *_fleet_totals(routes, self.vehicles)]


def late_count(orders: Sequence[OrderResult]) -> int:
    return sum(bool(each.late_min) for each in orders)


def _order_totals(routes: Sequence[PlannedRoute], orders: Sequence[OrderResult]) -> list[Total]:
    counts = Counter(each.outcome for each in orders)
    on_routes = {order for route in routes for order in route.orders}
    planned = [(each.order, each.planned) for each in orders if each.planned and each.id in on_routes]
    planned_late = [order.late_by(visit.arrive_min) for order, visit in planned if order]
    late = [each.late_min for each in orders if each.late_min is not None]
    behind = [each.behind_min for each in orders if each.behind_min is not None]
    others = {
        "Of those, only taken to be done as planned": sum(each.is_assumed for each in orders),
        "Failed": counts[Outcome.FAILED],
        "Not reported": counts[Outcome.UNREPORTED],
        "Unserved": counts[Outcome.UNSERVED],
        "Left out by choice": counts[Outcome.SKIPPED],
        "Cancelled": counts[Outcome.CANCELLED],
    }
    return [
        Total("Orders done", "count", len(planned), counts[Outcome.DONE]),
        *(Total(name, "count", None, count) for name, count in others.items() if count),
        Total("Late stops", "count", sum(map(bool, planned_late)), late_count(orders) if late else None),
        Total("Late minutes", "min", sum(planned_late), sum(late) if late else None),
        Total("Minutes behind the plan (median)", "min", None, median(behind) if behind else None),
    ]


def _fleet_totals(routes: Sequence[PlannedRoute], vehicles: Sequence[VehicleResult]) -> list[Total]:
    """An actual figure stays blank while a vehicle lacks its part, as it would look like a saving."""
    used = [each for each in vehicles if each.orders or each.km]

    def whole(figures: Sequence[float | None]) -> list[float]:
        known = [figure for figure in figures if figure is not None]
        return known if len(known) == len(figures) else []

    km = whole([None if each.count(Outcome.UNREPORTED) else each.km for each in used])
    hours, costs = whole([each.hours for each in used]), whole([each.cost for each in used])
    ends = whole([each.ended.minute if each.ended else None for each in used])
    planned_hours = sum(route.end_min - route.depart_min for route in routes) / 60
    return [
        Total("Vehicles", "count", len(routes), None if any(each.km is None for each in used) else len(used)),
        Total("Distance by the stops' sequence", "km", sum(route.km for route in routes), sum(km) if km else None),
        Total("Working hours", "hours", planned_hours, sum(hours) if hours else None),
        Total("Last finish", "clock", max((r.end_min for r in routes), default=None), max(ends, default=None)),
        Total("Cost of the routes", "money", sum(route.cost for route in routes), sum(costs) if costs else None),
    ]
