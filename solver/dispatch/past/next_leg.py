"""A vehicle that has reported leaving a stop is on its way to the next one that it was told of."""

from collections.abc import Sequence
from dataclasses import replace

from solver.dispatch.past.as_planned import first_stops
from solver.dispatch.past.rests import SOMEWHERE_ON_THE_WAY
from solver.model import Break, Past, Problem, Route, Stop, StopKind, StopState, schedule_route
from solver.model.calls import start_at
from solver.model.loads import TOLERANCE


def with_next_leg(problem: Problem, past: Past, told: Route, now_min: float) -> Past:
    """It gets there no earlier than now, as it has not said so. If its way is not known, it sets out now."""
    if past.ended or past.depart_min is None or past.returning or _state_of_last(past) is StopState.ARRIVED:
        return past
    before = problem.past_of.get(past.vehicle.id)
    since, heading = past.outset(0.0).at_min, None
    if before and before.recorded and _reported(before) == _reported(past):
        since = max(since, before.set_out_min)
        heading = before.stops[-1] if _state_of_last(before) is StopState.UNDER_WAY else None
    elif not _keeps_sequence(past, told):
        since = now_min
    standing = replace(past, set_out_min=now_min)
    if since >= now_min - TOLERANCE:
        return standing

    if before and heading and not heading.order:
        driving = _same_leg(problem, past, before, since)
    else:
        then = replace(problem, locks=(), pasts=(past,), now_min=since)
        schedule, count = schedule_route(then, told), len(past.stops) + 1
        if len(schedule.stops) < count or schedule.stops[count - 1].kind is StopKind.END:
            return standing
        driving = first_stops(then, schedule, count, since, -1.0)
    last, breaks = _not_before(driving.stops[-1], driving.breaks, now_min)
    if last.order and last.late_min > last.order.max_late_min + TOLERANCE:
        return standing
    return replace(driving, stops=(*past.stops, last), breaks=breaks, set_out_min=since)


def _same_leg(problem: Problem, past: Past, before: Past, since_min: float) -> Past:
    """To the depot, or to an order that has been cancelled."""
    stop = before.stops[-1]
    breaks = tuple(rest for rest in before.breaks if rest.start_min >= since_min)
    rest_min = sum(rest.end_min - rest.start_min for rest in breaks)
    arrive = problem.day.traffic.arrival(since_min, stop.free_min) + rest_min
    stop = stop.at(arrive, arrive, arrive)
    return replace(past, stops=(*past.stops, stop), sites=(*past.sites, before.site), breaks=past.breaks + breaks)


def _not_before(stop: Stop, breaks: Sequence[Break], now_min: float) -> tuple[Stop, tuple[Break, ...]]:
    """A break that was to begin at the stop, and has begun by now, is taken on the way."""
    arrive, timed = max(stop.arrive_min, now_min), []
    for rest in breaks:
        if rest.leg_share == 1 and stop.arrive_min <= rest.start_min < arrive:
            stop = stop._replace(rest_min=max(0.0, stop.rest_min - (rest.end_min - rest.start_min)))
            rest = rest._replace(leg_share=SOMEWHERE_ON_THE_WAY)
        arrive = max(arrive, rest.end_min) if rest.start_min < arrive else arrive
        timed.append(rest)
    start = max(stop.start_min, start_at(stop.order, arrive) if stop.order else arrive)
    stop = stop._replace(state=StopState.UNDER_WAY).at(arrive, start, start + stop.leave_min - stop.start_min)
    return stop, tuple(timed)


def _state_of_last(past: Past) -> StopState | None:
    return past.stops[-1].state if past.stops else None


def _reported(past: Past) -> list[float | None]:
    return [past.depart_min, *(stop.leave_min for stop in past.stops if stop.is_over)]


def _keeps_sequence(past: Past, told: Route) -> bool:
    """Whether the stops that it has made are the first of those that it was told of."""
    made = {order for trip in past.trips for order in trip}
    return all(order in made for order in told.orders[: len(made)])
