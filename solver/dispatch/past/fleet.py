"""The pasts of a whole fleet: each order is visited once, and its goods are on one vehicle."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from solver.dispatch.past.as_planned import past_as_planned, waiting_at_home
from solver.dispatch.past.next_leg import with_next_leg
from solver.dispatch.past.recorded import past_from_events
from solver.dispatch.past.whole_day import fleet_with
from solver.model import (
    Day,
    Event,
    EventKind,
    Lock,
    Order,
    Past,
    Plan,
    Problem,
    Route,
    Schedule,
    Stop,
    StopKind,
    StopState,
    schedule_route,
)
from solver.model.calls import start_at
from solver.model.events import ABOUT_AN_ORDER, OUTCOMES, standing_events
from solver.model.loads import TOLERANCE, less, load_of, taken_on, total


def pasts_at(
    problem: Problem, plan: Plan, now_min: float, events: Sequence[Event] = (), known: Problem | None = None
) -> list[Past]:
    """What the vehicles that follow this plan have done by then.

    `known` is the problem with any order or vehicle that the events name and its own day lacks.
    """
    if not now_min:
        return []
    known, standing = known or problem, standing_events(events).values()
    events_of = defaultdict(list)
    for event in standing:
        events_of[event.vehicle].append(event)
    told = {schedule.vehicle.id: schedule for schedule in plan.schedules}
    pasts = []
    for vehicle in known.day.vehicle_by_id:
        schedule, before = told.get(vehicle) or _idle(known, vehicle), problem.past_of.get(vehicle)
        told[vehicle] = schedule
        if vehicle in events_of or (before and before.recorded):
            past = past_from_events(known, schedule, events_of[vehicle], now_min)
        else:
            past = past_as_planned(problem if vehicle in problem.day.vehicle_by_id else known, schedule, now_min)
        pasts += [past] if past else []

    last_word = {event.order: event.kind for event in standing if event.kind in ABOUT_AN_ORDER}
    over = {order for order, kind in last_word.items() if kind in OUTCOMES}
    again = {order for order, kind in last_word.items() if kind in (EventKind.RETRY, EventKind.ARRIVED)}
    pasts = _one_visit_each(pasts, again)
    for index, past in enumerate(pasts):
        if past.recorded:
            route, own = told[past.vehicle.id].route, {stop.order.id for stop in past.stops if stop.order}
            # An order that is to be tried again has no place in the sequence until the route has been planned anew.
            unplaced = {order for order in again if order in problem.visited and problem.visited[order][1].is_over}
            unplaced |= again - own if not problem.past_of else set()
            gone = (over | unplaced) - own
            trips = tuple(tuple(order for order in trip if order not in gone) for trip in route.trips)
            pasts[index] = with_next_leg(known, past, Route(route.vehicle, trips), now_min)
    return _one_visit_each(pasts, again)


def _idle(problem: Problem, vehicle: str) -> Schedule:
    return schedule_route(problem, Route(vehicle, ()))


def _one_visit_each(pasts: Sequence[Past], again: Collection[str]) -> list[Past]:
    """A record outranks an assumption, and a later visit an earlier one. The others were in vain."""
    visits = defaultdict(list)
    for past in pasts:
        for stop in past.stops:
            if stop.order and not (stop.state is StopState.FAILED and stop.order.id in again):
                visits[stop.order.id].append(((stop.state is StopState.DONE, stop.is_recorded, stop.leave_min), stop))
    counts = {order: max(own, key=lambda visit: visit[0])[1] for order, own in visits.items()}

    def judged(stop: Stop) -> Stop:
        if not stop.order or counts.get(stop.order.id) is stop:
            return stop
        if stop.state is StopState.FAILED:
            return stop.in_vain(f"Order {stop.order.id} failed" + (f": {stop.note}" if stop.note else ""))
        return stop.in_vain(f"Order {stop.order.id} was served by another vehicle")

    return [replace(past, stops=tuple(map(judged, past.stops))) for past in pasts]


def settled_on(
    day: Day,
    pasts: Iterable[Past],
    routes: Iterable[Route],
    now_min: float,
    collect_from: Collection[str] = (),
    homes: bool = True,
) -> tuple[tuple[Past, ...], list[str]]:
    """The pasts under a day whose tables may have changed, with what is aboard. And a sentence for each surprise.

    With `homes`, a vehicle that is new to the day and starts away from its depot has no goods with it.
    """
    pasts, notes = list(pasts), []
    fleet = {vehicle.id: vehicle for vehicle in fleet_with(day, pasts)}
    kept = []
    for past in pasts:
        if vehicle := fleet.get(past.vehicle.id):
            moved = day.places[day.start_node(vehicle)] != past.start.place or day.loads_first(vehicle)
            if past.depart_min is None and not past.stopped and moved:
                continue  # it starts in another way after all
            kept.append(_stop_under_way(day, replace(past, vehicle=vehicle), now_min))
        elif past.depart_min is not None or past.stopped:
            if not past.ended and not past.returning:
                notes.append(
                    f"Vehicle {past.vehicle.id} has left the fleet. It keeps what it has done, and does no more."
                )
            kept.append(replace(_given_up(past, now_min, "The vehicle was taken out"), ended=True))
    if now_min and homes:
        begun = {past.vehicle.id for past in kept}
        waiting = (waiting_at_home(day, vehicle, ()) for vehicle in fleet.values() if vehicle.id not in begun)
        kept += filter(None, waiting)
    sequence = {order: number for route in routes for number, order in enumerate(route.orders)}
    return _with_goods(day, kept, sequence, now_min, collect_from), notes


def _stop_under_way(day: Day, past: Past, now_min: float) -> Past:
    """The one stop of a past that is not over, and so follows its order's row."""
    if not past.stops or past.stops[-1].is_over or not (then := past.stops[-1].order):
        return past
    order = day.order_by_id.get(then.id)
    if then.stands_at and any(each.source == then.id and each.order in day.order_by_id for each in past.goods):
        return past  # it collects goods from a stopped vehicle, which no table lists
    if order is None:
        return _given_up(past, now_min, f"Order {then.id} was cancelled")
    if order.place != then.place:
        return _given_up(past, now_min, f"Order {then.id} has another place now")
    if replace(order, collect_at="") == replace(then, collect_at=""):
        return past
    return replace(past, stops=(*past.stops[:-1], _retimed(day, past, order, now_min)), sites=(*past.sites[:-1], order))


def _retimed(day: Day, past: Past, order: Order, now_min: float) -> Stop:
    stop = past.stops[-1]
    start = stop.start_min
    if start > now_min:
        start = start_at(order, max(stop.arrive_min, now_min, *(rest.end_min for rest in past.breaks)))
    setup_min = order.setup_min if stop.setup_min or not (stop.order and stop.order.setup_min) else 0.0
    leave = max(start + setup_min + order.service_min, now_min)
    load = tuple(max(0.0, amount) for amount in less(total((_load_before(past), taken_on(day, order))), load_of(order)))
    return stop._replace(order=order, setup_min=setup_min, load=load).at(stop.arrive_min, start, leave)


def _given_up(past: Past, now_min: float, why: str) -> Past:
    """The vehicle finishes its leg, and goes on from there."""
    if not past.stops or past.stops[-1].is_over or not past.stops[-1].order:
        return past
    stop = past.stops[-1]
    leave_min = max(stop.arrive_min, now_min)
    breaks = tuple(rest for rest in past.breaks if rest.start_min < leave_min)
    leave_min = max([leave_min, *(rest.end_min for rest in breaks)])
    stop = stop._replace(leave_min=leave_min, load=_load_before(past)).in_vain(why)
    return replace(past, stops=(*past.stops[:-1], stop), breaks=breaks)


def _load_before(past: Past) -> tuple[float, ...]:
    return past.stops[-2].load if len(past.stops) > 1 else past.start_load


def _with_goods(
    day: Day, pasts: Sequence[Past], sequence: Mapping[str, int], now_min: float, collect_from: Collection[str]
) -> tuple[Past, ...]:
    """Goods that two vehicles have loaded are with the one that loaded them last: the other had stopped."""
    visited = {stop.order.id for past in pasts for stop in past.stops if stop.order}
    claims: dict[str, tuple[float, str, bool]] = {}
    for past in pasts:
        back = (
            bool(past.stops)
            and past.stops[-1].kind is StopKind.END
            and past.stops[-1].arrive_min <= now_min + TOLERANCE
        )
        loaded_min = {
            stop.order.id: stop.leave_min for stop in past.stops if stop.order and stop.state is not StopState.FAILED
        }
        reloads = [stop.leave_min for stop in past.stops if stop.kind in (StopKind.RELOAD, StopKind.LOAD)]
        loaded_min[""] = max([-1.0 if past.depart_min is None else past.depart_min, *reloads])
        for goods in () if back else past.goods:
            is_open = goods.order in day.order_by_id and goods.order not in visited
            if is_open and goods.trip == len(past.trips) - 1 and goods.source in loaded_min:
                claim = loaded_min[goods.source], past.vehicle.id, bool(day.order_by_id[goods.order].collect_at)
                claims[goods.order] = max(claim, claims.get(goods.order, claim))

    by_vehicle = defaultdict(list)
    for order, (_, vehicle, _) in claims.items():
        by_vehicle[vehicle].append(order)
    settled = []
    for past in pasts:
        own = sorted(by_vehicle[past.vehicle.id], key=lambda order: sequence.get(order, len(sequence)))
        if past.ended:
            # Goods from a customer cannot be loaded again at the depot.
            stranded = (order for order in own if claims[order][2] or past.vehicle.id in collect_from)
            settled.append(replace(past, aboard=(), stranded=tuple(sorted(stranded))))
        else:
            onward = (tied for order in own for tied in _from(day.chain_of(order), order) if tied not in visited)
            aboard = sorted(dict.fromkeys(onward), key=lambda order: sequence.get(order, len(sequence)))
            settled.append(replace(past, aboard=tuple(aboard), stranded=()))
    return tuple(settled)


def _from(chain: tuple[str, ...], order: str) -> tuple[str, ...]:
    return chain[chain.index(order) :]


def locks_at(problem: Problem, plan: Plan, now_min: float, locks: Iterable[Lock] = ()) -> tuple[Lock, ...]:
    """Add to `locks` all that is done or under way at the present time: drives, stops, reloads and breaks."""
    merged = {lock.route.vehicle: lock for lock in locks if not lock.is_spent(lock.past)}
    pasts = pasts_at(problem, plan, now_min, problem.events)
    schedules = {schedule.vehicle.id: schedule for schedule in plan.schedules}
    for past in settled_on(problem.day, pasts, plan.routes, now_min)[0]:
        if past.depart_min is None and not past.stopped:
            continue
        # The lock alone serves on a day whose tables no longer agree with the past.
        vehicle, stops = past.vehicle.id, sum(map(len, past.trips))
        begun = schedules[vehicle].with_fixed_times(stops) if vehicle in schedules else Route(vehicle, ())
        lock = Lock(begun) if past.ended else Lock(replace(begun, trips=begun.trips[: len(past.trips)]), stops)
        merged[vehicle] = replace(merged.get(vehicle) or lock, past=past)
    return tuple(merged.values())
