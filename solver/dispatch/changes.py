"""What differs between two plans. They may be of different days, as before and after late changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model import Plan, Route, Schedule, Stop, StopKind, StopState
from solver.model.clock import clock_label

Unit = Literal["money", "hours", "clock", "km", "count"]
_ONLY_WHERE_PAID = ("Wages", "Overtime", "Orders left out")


class Figure(NamedTuple):
    name: str
    unit: Unit
    first: float
    second: float

    @property
    def change(self) -> float:
        return self.second - self.first


class Reassignment(NamedTuple):
    order: str
    first: str | None  # its vehicle; None where it is not served
    second: str | None


@dataclass(frozen=True)
class DriverChange:
    vehicle: str
    news: tuple[str, ...]  # sentences that can be read out to the driver


def compare_figures(first: Plan, second: Plan) -> list[Figure]:
    """Cost by part, hours, lateness and the size of the job, side by side."""
    one, other = _figures(first), _figures(second)
    figures = [Figure(name, unit, one[name, unit], other[name, unit]) for name, unit in one]
    if first.skip_cost or second.skip_cost:  # an order that is left out at its price does not count as unserved
        figures[-1] = figures[-1]._replace(name="Orders not on a route")
    return [each for each in figures if each.first or each.second or each.name not in _ONLY_WHERE_PAID]


def _figures(plan: Plan) -> dict[tuple[str, Unit], float]:
    routes = plan.schedules
    return {
        ("Total cost", "money"): plan.cost,
        ("Fixed cost", "money"): sum(s.fixed_cost for s in routes),
        ("Distance cost", "money"): sum(s.distance_cost for s in routes),
        ("Lateness cost", "money"): sum(s.late_cost for s in routes),
        ("Wages", "money"): sum(s.wage_cost for s in routes),
        ("Overtime", "money"): sum(s.overtime_cost for s in routes),
        ("Orders left out", "money"): plan.skip_cost,
        ("Working hours", "hours"): sum(s.hours("duration") for s in routes),
        ("Driving hours", "hours"): sum(s.hours("driving") for s in routes),
        ("Longest day", "hours"): max((s.hours("duration") for s in routes), default=0.0),
        ("Last finish", "clock"): max((s.end_min for s in routes), default=0.0),
        ("Distance", "km"): sum(s.km for s in routes),
        ("Late stops", "count"): late_stops(plan),
        ("Late minutes", "count"): sum(s.late_min for s in routes),
        ("Vehicles used", "count"): len(routes),
        ("Unserved orders", "count"): len(plan.unserved),
    }


def late_stops(plan: Plan) -> int:
    return sum(stop.late_min > 0 for schedule in plan.schedules if schedule.late_min for stop in schedule.stops)


def assignments(plan: Plan) -> dict[str, str | None]:
    """Each order's vehicle; None for one that is unserved."""
    served = {order: route.vehicle for route in plan.routes for order in route.orders}
    return dict.fromkeys(entry.order for entry in plan.unserved) | served


def reassignments(first: Plan, second: Plan) -> list[Reassignment]:
    """The orders of both plans that are not on the same vehicle in each."""
    one, other = assignments(first), assignments(second)
    return [Reassignment(order, was, other[order]) for order, was in one.items() if other.get(order, was) != was]


def driver_changes(before: Plan, after: Plan, untimed: Iterable[Route] = ()) -> list[DriverChange]:
    """What each driver must be told. Those whose day stays the same, to the minute, are left out.

    `untimed` are further routes of the earlier plan, whose times are no longer known.
    """
    old, new = ({schedule.vehicle.id: schedule for schedule in plan.schedules} for plan in (before, after))
    told = {route.vehicle: route for route in (*before.routes, *untimed)}
    was_on = assignments(before) | {order: route.vehicle for route in told.values() for order in route.orders}
    is_on = assignments(after)
    changes = []
    for vehicle in dict.fromkeys([*new, *told]):
        route, then, now = told.get(vehicle, Route(vehicle, ())), old.get(vehicle), new.get(vehicle)
        news = [*_gains(route, now, was_on), *_losses(route, is_on)]
        if now is None:
            news.append("No longer goes out.")
        elif now.stops[-1].kind is StopKind.BREAKDOWN:
            news += [] if then and then.stops[-1].kind is StopKind.BREAKDOWN else ["Has stopped, and does no more."]
        elif not route.orders:
            news.append(f"Now goes out, from {clock_label(now.depart_min)} to {clock_label(now.end_min)}.")
        else:
            news += [*_rearranged(route, now.route), *(_retimed(then, now) if then else ())]
        if news:
            changes.append(DriverChange(vehicle, tuple(news)))
    return changes


def _stops_by_order(schedule: Schedule) -> dict[str, Stop]:
    return {stop.order.id: stop for stop in schedule.stops if stop.order}


def _orders(ids: Sequence[str]) -> str:
    return f"order {ids[0]}" if len(ids) == 1 else f"orders {', '.join(ids)}"


def _gains(route: Route, now: Schedule | None, was_on: Mapping[str, str | None]) -> Iterator[str]:
    gains: dict[str, dict[str, str]] = defaultdict(dict)
    for number, (order, stop) in enumerate(_stops_by_order(now).items() if now else (), start=1):
        if was_on.get(order) != route.vehicle:
            origin = "new" if order not in was_on else f"from {was_on[order]}" if was_on[order] else "was unserved"
            gains[origin][order] = f" as stop {number}, at {clock_label(stop.arrive_min)}"
    for origin, orders in gains.items():
        yield f"Gains {_orders(list(orders))} ({origin}){''.join(orders.values()) if len(orders) == 1 else ''}."


def _losses(route: Route, is_on: Mapping[str, str | None]) -> Iterator[str]:
    losses = defaultdict(list)
    for order in route.orders:
        if is_on.get(order) != route.vehicle:
            fate = "cancelled" if order not in is_on else f"to {is_on[order]}" if is_on[order] else "now unserved"
            losses[fate].append(order)
    return (f"Loses {_orders(orders)} ({fate})." for fate, orders in losses.items())


def _rearranged(then: Route, now: Route) -> Iterator[str]:
    old, new = ({o: n for n, trip in enumerate(filter(None, r.trips), start=1) for o in trip} for r in (then, now))
    kept = [order for order in new if order in old]
    if kept != [order for order in old if order in new]:
        yield f"New sequence: {', '.join(new)}."
    if new and (trips := max(new.values())) != (trips_before := max(old.values())):
        yield f"Makes {trips} {'trip' if trips == 1 else 'trips'} instead of {trips_before}."
    if reloaded := [f"order {order} on trip {new[order]}" for order in kept if old[order] != new[order]]:
        yield f"Loads {', '.join(reloaded)}."


def _retimed(then: Schedule, now: Schedule) -> Iterator[str]:
    old, new = _stops_by_order(then), _stops_by_order(now)
    kept = [order for order in new if order in old and not new[order].is_over]  # the driver knows what has happened
    if changed := [order for order in kept if old[order].order != new[order].order]:
        yield f"New details for {_orders(changed)}."
    has_left = now.stops[0].state is not StopState.PLANNED
    if (leaves := clock_label(now.depart_min)) != clock_label(then.depart_min) and not has_left:
        yield f"Leaves at {leaves} instead of {clock_label(then.depart_min)}."
    shifts = [round(new[order].arrive_min) - round(old[order].arrive_min) for order in kept]
    for word, sign in (("later", 1), ("earlier", -1)):
        if moved := [sign * shift for shift in shifts if sign * shift > 0]:
            stops = "1 stop comes" if len(moved) == 1 else f"{len(moved)} stops come"
            yield f"{stops} {'up to ' if min(moved) < max(moved) else ''}{max(moved)} min {word}."
    if late := [order for order, stop in new.items() if _is_newly_late(stop, old.get(order))]:
        yield f"Now late at {_orders(late)}."
    rests = [[clock_label(rest.start_min) for rest in each.breaks] for each in (then, now)]
    if rests[0] != rests[1]:
        yield f"Takes a break at {' and at '.join(rests[1])}." if rests[1] else "No longer needs a break."
    if (ends := clock_label(now.end_min)) != clock_label(then.end_min):
        yield f"Ends at {ends} instead of {clock_label(then.end_min)}."


def _is_newly_late(stop: Stop, before: Stop | None) -> bool:
    return bool(stop.late_min) and not stop.is_over and not (before and before.late_min)


class TableChanges(NamedTuple):
    """Ids, of what is new, gone or altered."""

    added: list[str]
    removed: list[str]
    altered: list[str]

    @classmethod
    def between(cls, then: Mapping[str, object], now: Mapping[str, object]) -> "TableChanges":
        altered = [id for id, each in now.items() if then.get(id, each) != each]
        return cls([id for id in now if id not in then], [id for id in then if id not in now], altered)
