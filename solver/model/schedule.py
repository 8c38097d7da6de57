"""The plain schedule. Every figure that a user sees comes from here, and the kernels are tested against it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.model.day import Order, Vehicle
from solver.model.problem import Problem, TimeMeasure
from solver.model.route import Route
from solver.model.rules import Totals, limit_violations, loading_violations, stop_violations
from solver.model.stop import Stop, StopKind
from solver.model.travel import DEPOT, drive_leg
from solver.model.violations import Violation


@dataclass(frozen=True)
class Schedule:
    """One vehicle's day, from its delayed departure."""

    route: Route
    vehicle: Vehicle
    stops: tuple[Stop, ...]
    depart_min: float
    end_min: float
    km: float
    drive_min: float
    late_min: float
    violations: tuple[Violation, ...]  # the hard rules that it breaks

    @property
    def faults(self) -> tuple[str, ...]:
        return tuple(map(str, self.violations))

    @property
    def deliveries(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.kind is StopKind.ORDER]

    @property
    def nodes(self) -> list[int]:
        return [DEPOT, *(stop.node for stop in self.stops)]

    @property
    def fixed_cost(self) -> float:
        return self.vehicle.fixed_cost if self.stops else 0.0

    @property
    def distance_cost(self) -> float:
        return self.km * self.vehicle.cost_per_km

    @property
    def late_cost(self) -> float:
        return self.late_min * self.vehicle.late_cost_per_min

    @property
    def cost(self) -> float:
        return self.fixed_cost + self.distance_cost + self.late_cost

    def hours(self, measure: TimeMeasure) -> float:
        if not self.stops:
            return 0.0
        if measure == "duration":
            return (self.end_min - self.depart_min) / 60
        return (self.drive_min if measure == "driving" else self.end_min) / 60


def schedule_route(problem: Problem, route: Route) -> Schedule:
    """Time and price a route. One that breaks a hard rule is priced all the same, with its violations."""
    day = problem.day
    vehicle = day.vehicle_by_id[route.vehicle]
    trips = [[day.order_by_id[order] for order in trip] for trip in route.trips if trip]
    calls = list(_calls(problem, vehicle, trips))

    depart = route.left_at_min
    if depart is None:
        depart = vehicle.shift_start + _harmless_delay(_drive(calls, vehicle.shift_start))
    stops = _drive(calls, depart)
    end = stops[-1].leave_min if stops else depart
    km = sum(stop.km for stop in stops)
    violations = [*loading_violations(vehicle, trips), *stop_violations(stops, problem.travel.unreachable)]
    if stops:
        violations += limit_violations(vehicle, Totals(km, len(route.orders), end - depart, end))
    return Schedule(
        route=route,
        vehicle=vehicle,
        stops=stops,
        depart_min=depart,
        end_min=end,
        km=km,
        drive_min=sum(stop.drive_min for stop in stops),
        late_min=sum(stop.late_min for stop in stops),
        violations=tuple(violations),
    )


class _Call(NamedTuple):
    kind: StopKind
    order: Order | None
    node: int
    trip: int
    km: float
    drive_min: float
    stay_min: float


def _calls(problem: Problem, vehicle: Vehicle, trips: Sequence[Sequence[Order]]) -> Iterator[_Call]:
    travel, node_of = problem.travel, problem.day.node_of
    for number, trip in enumerate(trips):
        here = DEPOT
        for order in trip:
            node = node_of[order.id]
            yield _Call(StopKind.ORDER, order, node, number, *drive_leg(travel, vehicle, here, node), order.service_min)
            here = node
        reloads = number + 1 < len(trips)
        if reloads or vehicle.returns_to_depot:
            kind, stay = (StopKind.RELOAD, vehicle.reload_min) if reloads else (StopKind.END, 0.0)
            yield _Call(kind, None, DEPOT, number, *drive_leg(travel, vehicle, here, DEPOT), stay)


def _drive(calls: Sequence[_Call], now: float) -> tuple[Stop, ...]:
    stops = []
    for kind, order, node, trip, km, drive_min, stay_min in calls:
        arrive = now + drive_min
        start = max(arrive, order.window_start) if order else arrive
        late = arrive - order.window_end if order else 0.0
        now = start + stay_min
        # A departure delayed to the limit arrives on the dot, give or take rounding: that is not late.
        stops.append(Stop(kind, order, node, trip, km, drive_min, arrive, start, now, late if late > 1e-9 else 0.0))
    return tuple(stops)


def _harmless_delay(stops: Sequence[Stop]) -> float:
    """How much later the vehicle can leave without adding lateness or ending later."""
    waited, slack = 0.0, math.inf
    for stop in stops:
        if stop.order:
            slack = min(slack, waited + max(0.0, stop.order.window_end - stop.arrive_min))
            waited += stop.wait_min
    return min(waited, slack)
