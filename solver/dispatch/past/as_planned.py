"""The past of a vehicle that nothing has been heard of: its plan, up to the present time."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model import Day, Past, Problem, Schedule, StopKind, StopState, Vehicle
from solver.model.loads import TOLERANCE, load_of, total
from solver.model.past import Goods
from solver.model.route import Trips
from solver.model.stop import DEPOT_WORK


def past_as_planned(problem: Problem, schedule: Schedule, now_min: float) -> Past | None:
    """`problem` is the schedule's own. None for a vehicle that is still at its depot."""
    day, before = problem.day, problem.past_of.get(schedule.vehicle.id)
    # What a plan made just now has leaving just now has not left yet.
    same_time = now_min == problem.now_min
    limit_min = now_min - TOLERANCE if same_time else now_min + TOLERANCE
    set_out = [schedule.depart_min, *(stop.leave_min for stop in schedule.stops)][: len(schedule.stops)]
    count = sum(minute <= limit_min for minute in set_out)
    if same_time and before and before.depart_min is not None:
        count = max(count, len(before.stops))
        loading = len(before.stops) == count and not before.returning
        limit_min = now_min + TOLERANCE if loading else limit_min
    elif not count:
        return waiting_at_home(day, schedule.vehicle, schedule.route.trips)
    past = first_stops(problem, schedule, count, now_min, limit_min)
    states = (
        StopState.ASSUMED if stop.leave_min <= now_min + TOLERANCE else StopState.UNDER_WAY for stop in past.stops
    )
    stops = tuple(stop._replace(state=state) for stop, state in zip(past.stops, states, strict=True))
    end = day.end_node(schedule.vehicle)
    if stops and stops[-1].kind is StopKind.END:
        ended = stops[-1].node != day.reload_node(schedule.vehicle)
    else:
        ended = end is None and count == len(schedule.stops) and schedule.end_min <= limit_min
    return replace(past, stops=stops, ended=ended)


def first_stops(problem: Problem, schedule: Schedule, count: int, now_min: float, limit_min: float) -> Past:
    """The schedule's first stops as a past. A reload counts as begun if it starts by `limit_min`."""
    day, vehicle = problem.day, schedule.vehicle
    before = problem.past_of.get(vehicle.id) or Past(vehicle, day.depot_at(schedule.start_node))
    stops = list(schedule.stops[:count])
    breaks_until = stops[-1].leave_min if stops else now_min
    if stops and (stops[-1].kind is StopKind.END or (stops[-1].kind in DEPOT_WORK and stops[-1].start_min > limit_min)):
        # Until its work there begins, a drive to the depot may still lead to other work, or to the end of its day.
        arrive, load = stops[-1].arrive_min, stops[-2].load if count > 1 else schedule.start_load
        stops[-1] = (
            stops[-1]._replace(kind=StopKind.END, load=load, ready_min=0.0, rest_min=0.0).at(arrive, arrive, arrive)
        )
        breaks_until = max(arrive, now_min)
    sites = (*before.sites[:count], *(stop.order or day.depot_at(stop.node) for stop in stops[len(before.sites) :]))
    breaks = tuple(rest for rest in schedule.breaks if rest.start_min < breaks_until)
    past = replace(before, depart_min=schedule.depart_min, start_load=schedule.start_load, stopped=False, ended=False)
    past = replace(past, stops=tuple(stops), sites=sites, breaks=breaks)

    was_to_load = before.to_load if before.depart_min is not None else day.loads_first(vehicle) and not before.goods
    past = replace(past, to_load=was_to_load and not any(stop.kind is StopKind.LOAD for stop in stops))
    if past.to_load:
        return past
    known = len(before.trips) if before.depart_min is not None and not before.to_load else 0
    goods = [each for each in before.goods if not each.source and each.trip < min(known, len(past.trips))]
    for trip in range(known, len(past.trips)):
        goods += depot_goods(day, schedule.route.trips[trip], trip)
    for stop in stops:
        goods += collected_goods(day, before, stop.order.id, stop.trip) if stop.order else ()
    return replace(past, goods=tuple(goods))


def waiting_at_home(day: Day, vehicle: Vehicle, trips: Trips) -> Past | None:
    """A vehicle that starts loaded, away from its depot, has the goods of its first trip with it, and no others."""
    if day.start_node(vehicle) == day.reload_node(vehicle) or day.loads_first(vehicle):
        return None
    goods = tuple(depot_goods(day, trips[0] if trips else (), 0))
    load = total(each.load for each in goods)
    return Past(vehicle, day.depot_at(day.start_node(vehicle)), None, load, goods=goods, empty_start=not goods)


def depot_goods(day: Day, orders: Iterable[str], trip: int) -> list[Goods]:
    loaded = (day.order_by_id[order] for order in orders)
    return [Goods(order.id, load_of(order), trip) for order in loaded if day.is_loaded_at_depot(order)]


def collected_goods(day: Day, before: Past | None, source: str, trip: int) -> list[Goods]:
    """As they were when they were first collected, since their order may have been cancelled or changed."""
    if known := [each._replace(trip=trip) for each in (before.goods if before else ()) if each.source == source]:
        return known
    receiver = day.receiver_of.get(source)
    return [Goods(receiver.id, load_of(receiver), trip, source)] if receiver else []
