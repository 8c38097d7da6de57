"""What differs between two plans. They may be of different days, as before and after late changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from solver.model import Day, Order, Plan, Route, Schedule, Stop, StopKind, StopState
from solver.model.clock import clock_label


class Reassignment(NamedTuple):
    order: str
    first: str | None  # its vehicle; None where it is not served
    second: str | None


class _Handover(NamedTuple):
    """A stop to collect one order's goods from a vehicle that has stopped. It is no order."""

    order: str
    vehicle: str


@dataclass(frozen=True)
class DriverChange:
    vehicle: str
    news: tuple[str, ...]  # sentences that can be read out to the driver


def late_stops(plan: Plan) -> int:
    return sum(stop.late_min > 0 for schedule in plan.schedules if schedule.late_min for stop in schedule.stops)


def assignments(plan: Plan) -> dict[str, str | None]:
    """Each order's vehicle; None for one that is unserved."""
    served = {order: route.vehicle for route in plan.routes for order in route.orders}
    return dict.fromkeys(entry.order for entry in plan.unserved) | served


def reassignments(day: Day, first: Plan, second: Plan) -> list[Reassignment]:
    """The orders of both plans that are not on the same vehicle in each."""
    one, other = assignments(first), assignments(second)
    own = (order for order in one if order in other and not _is_handover(day, order))
    return [Reassignment(order, one[order], other[order]) for order in own if one[order] != other[order]]


def _is_handover(day: Day, order: str) -> bool:
    return order in day.order_by_id and bool(day.order_by_id[order].stands_at)


def driver_changes(before: Plan, after: Plan, untimed: Iterable[Route] = ()) -> list[DriverChange]:
    """What each driver must be told. Those whose day stays the same, to the minute, are left out.

    `untimed` are further routes of the earlier plan, whose times are no longer known.
    """
    old, new = ({schedule.vehicle.id: schedule for schedule in plan.schedules} for plan in (before, after))
    told = {route.vehicle: route for route in (*before.routes, *untimed)}
    was_on = assignments(before) | {order: route.vehicle for route in told.values() for order in route.orders}
    is_on = assignments(after)
    handovers = _handovers(before) | _handovers(after)
    changes = []
    for vehicle in dict.fromkeys([*new, *told]):
        route, then, now = told.get(vehicle, Route(vehicle, ())), old.get(vehicle), new.get(vehicle)
        news = [*_gains(route, now, was_on), *_losses(route, is_on, handovers), *_collections(route, now, handovers)]
        if now is None:
            news.append("No longer goes out.")
        elif now.stops[-1].kind is StopKind.BREAKDOWN:
            news += [] if then and then.stops[-1].kind is StopKind.BREAKDOWN else ["Has stopped, and does no more."]
        elif not route.orders and not then:
            news.append(f"Now goes out, from {clock_label(now.depart_min)} to {clock_label(now.end_min)}.")
        else:
            news += [*_rearranged(route, now, handovers), *(_retimed(then, now) if then else ())]
        if news:
            changes.append(DriverChange(vehicle, tuple(news)))
    return changes


def _handovers(plan: Plan) -> dict[str, _Handover]:
    """By the id of the stop, which is that of the order and that of the vehicle."""
    orders = {stop.order.id: stop.order for schedule in plan.schedules for stop in schedule.stops if stop.order}
    receivers = {order.collect_at: order.id for order in orders.values()}
    stops = {stop: receivers[stop] for stop, order in orders.items() if order.stands_at and stop in receivers}
    return {stop: _Handover(order, stop.removeprefix(f"{order} from ")) for stop, order in stops.items()}


def _stops_by_order(schedule: Schedule) -> dict[str, Stop]:
    return {stop.order.id: stop for stop in schedule.stops if stop.order}


def _orders(ids: Sequence[str]) -> str:
    return f"order {ids[0]}" if len(ids) == 1 else f"orders {', '.join(ids)}"


def _gains(route: Route, now: Schedule | None, was_on: Mapping[str, str | None]) -> Iterator[str]:
    gains: dict[str, dict[str, str]] = defaultdict(dict)
    for number, (order, stop) in enumerate(_stops_by_order(now).items() if now else (), start=1):
        if was_on.get(order) != route.vehicle and _is_delivery(stop):
            origin = "new" if order not in was_on else f"from {was_on[order]}" if was_on[order] else "was unserved"
            gains[origin][order] = f" as stop {number}, at {clock_label(stop.arrive_min)}"
    for origin, orders in gains.items():
        yield f"Gains {_orders(list(orders))} ({origin}){''.join(orders.values()) if len(orders) == 1 else ''}."


def _is_delivery(stop: Stop) -> bool:
    return stop.order is not None and not stop.order.stands_at


def _losses(route: Route, is_on: Mapping[str, str | None], handovers: Mapping[str, _Handover]) -> Iterator[str]:
    losses = defaultdict(list)
    for order in route.orders:
        if is_on.get(order) != route.vehicle and order not in handovers:
            fate = "cancelled" if order not in is_on else f"to {is_on[order]}" if is_on[order] else "now unserved"
            losses[fate].append(order)
    return (f"Loses {_orders(orders)} ({fate})." for fate, orders in losses.items())


def _collections(then: Route, now: Schedule | None, handovers: Mapping[str, _Handover]) -> Iterator[str]:
    stops = _stops_by_order(now) if now else {}
    gained, lost = defaultdict(list), defaultdict(list)
    for stop in filter(handovers.__contains__, dict.fromkeys([*stops, *then.orders])):
        if stop not in stops:
            lost[handovers[stop].vehicle].append(handovers[stop].order)
        elif stop not in then.orders:
            gained[handovers[stop].vehicle].append(stop)
    for vehicle, new in gained.items():
        orders = _orders([handovers[stop].order for stop in new])
        yield f"Collects the goods of {orders} from {vehicle} at {clock_label(stops[new[0]].arrive_min)}."
    for vehicle, old in lost.items():
        yield f"No longer collects the goods of {_orders(old)} from {vehicle}."


def _rearranged(then: Route, now: Schedule, handovers: Mapping[str, _Handover]) -> Iterator[str]:
    """Of the stops that are ahead: the driver knows what has happened."""
    routes = then, now.route
    old, new = ({o: n for n, trip in enumerate(r.trips, start=1) for o in trip} for r in routes)
    over = {order for order, stop in _stops_by_order(now).items() if stop.is_over}
    ahead = [order for order in new if order not in over]
    kept = [order for order in ahead if order in old]
    if kept != [order for order in old if order in new and order not in over]:
        names = (f"goods from {handovers[stop].vehicle}" if stop in handovers else stop for stop in ahead)
        yield f"New sequence: {', '.join(name for name, _ in groupby(names))}."
    if new and old and (trips := max(new.values())) != (trips_before := max(old.values())):
        yield f"Makes {trips} {'trip' if trips == 1 else 'trips'} instead of {trips_before}."
    moved = (order for order in kept if old[order] != new[order] and order not in handovers)
    if reloaded := [f"order {order} on trip {new[order]}" for order in moved]:
        yield f"Loads {', '.join(reloaded)}."


def _retimed(then: Schedule, now: Schedule) -> Iterator[str]:
    old, new = _stops_by_order(then), _stops_by_order(now)
    kept = [order for order in new if order in old and not new[order].is_over]  # the driver knows what has happened
    if changed := [
        order for order in kept if _details(old[order]) != _details(new[order]) and _is_delivery(new[order])
    ]:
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


def _details(stop: Stop) -> Order | None:
    """Less where its goods come from, which a breakdown changes."""
    return stop.order and replace(stop.order, collect_at="", depot="", ready_at=0.0)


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
