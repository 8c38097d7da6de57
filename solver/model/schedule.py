"""The plain schedule. Every figure that a user sees comes from here, and the kernels are tested against it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.model import rules
from solver.model.activities import Activity, activities_of
from solver.model.breaks import Past
from solver.model.calls import Call, calls_of, ready_min
from solver.model.day import Vehicle
from solver.model.departure import TimetableChoice
from solver.model.loads import NO_LOAD, TOLERANCE, Load, loads_aboard
from solver.model.problem import Problem, TimeMeasure
from solver.model.route import Route
from solver.model.stop import Stop, StopKind
from solver.model.timetable import Break, Timetable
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
    start_node: int = 0
    start_load: Load = NO_LOAD
    breaks: tuple[Break, ...] = ()

    @property
    def faults(self) -> tuple[str, ...]:
        return tuple(map(str, self.violations))

    @property
    def deliveries(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.kind is StopKind.ORDER]

    @property
    def nodes(self) -> list[int]:
        return [self.start_node, *(stop.node for stop in self.stops)]

    @cached_property
    def activities(self) -> tuple[Activity, ...]:
        return tuple(activities_of(self.vehicle, self.depart_min, self.stops, self.breaks))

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
    def wage_cost(self) -> float:
        return self.hours("duration") * self.vehicle.cost_per_hour

    @property
    def overtime_h(self) -> float:
        return self.vehicle.overtime_h(self.hours("duration"))

    @property
    def overtime_cost(self) -> float:
        return self.overtime_h * self.vehicle.overtime_per_hour

    @cached_property
    def cost(self) -> float:
        return self.fixed_cost + self.distance_cost + self.late_cost + self.vehicle.pay(self.hours("duration"))

    def hours(self, measure: TimeMeasure) -> float:
        if not self.stops:
            return 0.0
        if measure == "driving":
            return self.drive_min / 60
        return (self.end_min if measure == "finish" else self.end_min - self.depart_min) / 60

    def on_the_road(self, stops: int, now_min: float = 0.0) -> Route:
        """The route with its times fixed up to its first `stops` orders, and with every break begun by `now_min`."""
        last_start = self.deliveries[stops - 1].start_min if stops else self.depart_min
        begun = tuple(rest.start_min for rest in self.breaks if rest.start_min < max(last_start, now_min))
        route = replace(self.route, left_at_min=self.depart_min, fixed_stops=stops, fixed_breaks_min=begun)
        trip = self.deliveries[stops - 1].trip if stops else 0
        reloads = [stop for stop in self.stops if stop.kind is StopKind.RELOAD][:trip]
        waited = any(stop.wait_min > TOLERANCE for stop in reloads)
        return replace(route, fixed_reloads_min=tuple(stop.start_min for stop in reloads if waited))


def schedule_route(problem: Problem, route: Route) -> Schedule:
    """Time and price a route. One that breaks a hard rule is priced all the same, with its violations."""
    day = problem.day
    vehicle = day.vehicle_by_id[route.vehicle]
    trips = [[day.order_by_id[order] for order in trip] for trip in route.trips if trip]
    earliest = max(vehicle.shift_start, problem.now_min, ready_min(trips[0]) if trips else 0.0)
    if not trips:
        depart = earliest if route.left_at_min is None else route.left_at_min
        return Schedule(route, vehicle, (), depart, depart, 0.0, 0.0, 0.0, (), day.start_node(vehicle))

    calls = list(calls_of(problem, route, vehicle, trips))
    if route.left_at_min is None:
        times = TimetableChoice(problem, vehicle, calls, earliest, Past()).best()
    else:
        times = TimetableChoice(problem, vehicle, calls, route.left_at_min, _past(problem, route, calls)).having_left()
    loads = [loads_aboard(day, trip) for trip in trips]
    stops = _stops(calls, times, loads)
    km = sum(stop.km for stop in stops)
    totals = rules.Totals(km, len(route.orders), times.end_min - times.depart_min, times.end_min)
    violations = (
        *rules.loading_violations(day, vehicle, trips, loads),
        *rules.departure_violations(trips[0], times.depart_min),
        *rules.stop_violations(stops, problem.travel.unreachable),
        *rules.limit_violations(vehicle, totals),
        *rules.break_violations(vehicle, times),
    )
    return Schedule(
        route=route,
        vehicle=vehicle,
        stops=stops,
        depart_min=times.depart_min,
        end_min=times.end_min,
        km=km,
        drive_min=sum(times.drive_min),
        late_min=sum(stop.late_min for stop in stops),
        violations=violations,
        start_node=day.start_node(vehicle),
        start_load=loads[0][0],
        breaks=tuple(_breaks(calls, times)),
    )


def _past(problem: Problem, route: Route, calls: Sequence[Call]) -> Past:
    fixed = [index for index, call in enumerate(calls) if call.order][: route.fixed_stops]
    return Past(fixed[-1] + 1 if fixed else 0, route.fixed_breaks_min, problem.now_min)


def _stops(calls: Sequence[Call], times: Timetable, loads: Sequence[Sequence[Load]]) -> tuple[Stop, ...]:
    rests = [0.0] * len(calls)
    for rest in times.breaks:
        rests[rest.stop] += rest.end_min - rest.start_min if rest.leg_share == 1 else 0.0
    on_leaving = iter([*(load for trip in loads for load in trip), NO_LOAD][1:])
    stops: list[Stop] = []
    for call, drive, arrive, start, rest_min in zip(
        calls, times.drive_min, times.arrive_min, times.start_min, rests, strict=True
    ):
        if call.kind is None:
            stops[-1] = stops[-1]._replace(leave_min=start, ready_min=call.opens_min)
            continue
        late = start - call.order.closes_min if call.order else 0.0
        # A departure delayed to the limit arrives on the dot, give or take rounding: that is not late.
        clock = drive, arrive, start, start + call.work_min, late if late > 1e-9 else 0.0
        details = call.free_min, call.setup_min, 0.0, rest_min, next(on_leaving)
        stops.append(Stop(call.kind, call.order, call.node, call.trip, call.km, *clock, *details))
    return tuple(stops)


def _breaks(calls: Sequence[Call], times: Timetable) -> Iterator[Break]:
    """Counted by stops. One taken while waiting for goods comes at the start of the next leg."""
    for rest in times.breaks:
        stop = sum(call.kind is not None for call in calls[: rest.stop])
        yield rest._replace(stop=stop, leg_share=rest.leg_share if calls[rest.stop].kind else 0.0)
