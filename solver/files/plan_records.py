"""Plans and their terms as JSON. The plans file and saved days both hold them in this form."""

from collections import Counter
from dataclasses import replace
from typing import Annotated

from msgspec import Meta, Raw, Struct

from solver.files.json_values import Json, Minutes, Number
from solver.files.past_records import EventRecord, event_json
from solver.files.reason_records import NO_DETAILS, UnservedRecord, reasons_from, unserved_json, violations_json
from solver.model import Fault, InputError, Lock, Plan, Problem, Route, Schedule, Terms, TimeMeasure, price_plan
from solver.model.events import MAX_EVENTS
from solver.model.route import StatedTimes
from solver.model.unserved import Reason
from solver.model.wording import some_of

_PAST = ("fixed_stops", "fixed_breaks_min", "fixed_reloads_min", "set_out_min")  # of a route that is on the road


class _Trips(Struct, frozen=True):
    vehicle: str
    trips: tuple[tuple[str, ...], ...]
    left_at_min: Number | None = None
    fixed_stops: Annotated[int, Meta(ge=0)] = 0
    fixed_breaks_min: tuple[Number, ...] = ()
    fixed_reloads_min: tuple[Number, ...] = ()
    set_out_min: tuple[tuple[str, Number], ...] = ()

    @property
    def route(self) -> Route:
        return Route(self.vehicle, self.trips, self.left_at_min, **{key: getattr(self, key) for key in _PAST})


class LockRecord(_Trips, frozen=True):
    stops: int | None = None

    @property
    def lock(self) -> Lock:
        return Lock(self.route, self.stops)


class TermsRecord(Struct, kw_only=True):
    """The keys that hold `Terms`, wherever they are stored."""

    time_measure: TimeMeasure = "duration"
    locks: tuple[LockRecord, ...] | None = None
    margin_min: Minutes = 0.0
    now_min: Minutes = 0.0
    events: Annotated[tuple[EventRecord, ...], Meta(max_length=MAX_EVENTS)] = ()
    collect_from: tuple[str, ...] = ()

    @property
    def terms(self) -> Terms:
        locks, events = tuple(record.lock for record in self.locks or ()), tuple(each.value for each in self.events)
        return Terms(self.time_measure, locks, self.margin_min, self.now_min, events, self.collect_from)


def terms_json(terms: Terms) -> Json:
    optional = {
        "margin_min": terms.margin_min,
        "now_min": terms.now_min,
        "locks": list(map(lock_json, terms.locks)),
        "events": list(map(event_json, terms.events)),
        "collect_from": terms.collect_from,
    }
    return {"time_measure": terms.time_measure} | {key: value for key, value in optional.items() if value}


class _RouteRecord(_Trips, frozen=True):
    depart_min: Number | None = None
    breaks_min: tuple[Number, ...] = ()

    @property
    def route(self) -> Route:
        route = super().route
        if self.depart_min is None:
            return route
        return replace(route, stated=StatedTimes(self.trips, self.depart_min, tuple(sorted(self.breaks_min))))


class PlanRecord(Struct, frozen=True, rename={"stated": "routes"}):
    """A plan as a file states it: ids and figures, with no day behind them."""

    stated: tuple[_RouteRecord, ...]
    unserved: tuple[UnservedRecord, ...] | None = None
    reason_details: Raw = NO_DETAILS
    cost: Number | None = None
    time_h: Number | None = None

    def __post_init__(self) -> None:
        vehicles = [route.vehicle for route in self.stated]
        orders = [order for route in self.routes for order in route.orders]
        for kind, ids in (("vehicle", vehicles), ("order", orders)):
            if len(set(ids)) < len(ids):
                raise ValueError(f"{kind} {Counter(ids).most_common(1)[0][0]} is listed twice")

    @property
    def routes(self) -> tuple[Route, ...]:
        return tuple(record.route for record in self.stated)

    @property
    def reasons(self) -> dict[str, Reason]:
        """Why each unserved order is left out, where the file says."""
        return reasons_from(self.unserved or (), self.reason_details)

    @property
    def departures(self) -> dict[str, float]:
        """By vehicle, where the file has them."""
        return {route.vehicle: route.depart_min for route in self.stated if route.depart_min is not None}

    @property
    def breaks(self) -> dict[str, tuple[float, ...]]:
        """When each begins, by vehicle."""
        return {route.vehicle: tuple(sorted(route.breaks_min)) for route in self.stated}

    def priced(self, problem: Problem, source: str = "") -> Plan:
        """The plan on this problem's day, which must have every vehicle and order that its routes name."""
        day = problem.day
        lost_vehicles = [route.vehicle for route in self.routes if route.vehicle not in day.vehicle_by_id]
        lost_orders = [order for route in self.routes for order in route.orders if order not in day.order_by_id]
        faults = [
            Fault(f"The plan uses {kind} that the {kind} table lacks: {some_of(lost, 8)}.", source)
            for kind, lost in (("vehicles", lost_vehicles), ("orders", lost_orders))
            if lost
        ]
        if faults:
            raise InputError(faults)
        return price_plan(problem, self.routes, self.reasons)


def plan_json(plan: Plan) -> Json:
    # Figures keep every digit: rounded, two neighbours on the front could come out equal.
    return {
        "cost": plan.cost,
        "time_h": plan.time_h,
        **({"broken_rules": plan.faults, "violations": violations_json(plan)} if plan.faults else {}),
        **({"skip_cost": plan.skip_cost} if plan.skip_cost else {}),
        "routes": list(map(_schedule_json, plan.schedules)),
        **unserved_json(plan.unserved),
    }


def lock_json(lock: Lock) -> Json:
    return _route_json(lock.route) | {"stops": lock.stops}


def _schedule_json(schedule: Schedule) -> Json:
    breaks = {"breaks_min": [rest.start_min for rest in schedule.breaks]} if schedule.breaks else {}
    return _route_json(schedule.route) | {"depart_min": schedule.depart_min, **breaks}


def _route_json(route: Route) -> Json:
    stated: Json = {"vehicle": route.vehicle, "trips": route.trips}
    if route.left_at_min is not None:
        stated["left_at_min"] = route.left_at_min
    return stated | {key: getattr(route, key) for key in _PAST if getattr(route, key)}
