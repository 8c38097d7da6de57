"""Signs that a day's record lacks an event. Nothing is guessed: the dispatcher is told."""

from collections.abc import Iterator

from solver.model import EventKind, Problem, StopState
from solver.model.events import standing_events

_SIGNS_OF_WORK = (EventKind.LEFT, EventKind.ARRIVED, EventKind.DONE, EventKind.FAILED)


def doubts_about(problem: Problem) -> Iterator[str]:
    last_word = {event.vehicle: event.kind for event in standing_events(problem.events).values()}
    for vehicle, past in problem.past_of.items():
        if past.stopped and last_word.get(vehicle) in _SIGNS_OF_WORK:
            yield f"Vehicle {vehicle} has reported since it broke down. It gets no work until it is going again."
        empty = not (past.goods or past.to_load or past.empty_start or any(past.trips))
        if empty and last_word.get(vehicle) is EventKind.LEFT:
            yield f"Vehicle {vehicle} has left with no goods that this plan knows of, so it has none to deliver."
    for order, (_, stop) in problem.visited.items():
        source = problem.day.order_by_id[order].collect_at if order in problem.day.order_by_id else ""
        if source and source not in problem.visited and stop.state is StopState.DONE:
            yield f"Order {order} is done, but its collection at order {source} is not recorded. Record that too."
