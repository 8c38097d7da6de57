"""Where a vehicle is at the present time, in a sentence."""

from solver.model import Problem, Schedule, Stop, StopKind, StopState
from solver.model.clock import clock_label
from solver.model.stop import DEPOT_WORK

_PLACES = dict.fromkeys(DEPOT_WORK, "the depot") | {StopKind.END: "the end of its route"}


def whereabouts(problem: Problem, schedule: Schedule) -> str:
    past = problem.past_of.get(schedule.vehicle.id)
    if past and past.stopped:
        when = f"at {clock_label(past.stops[-1].arrive_min)}" if past.stops else "before it left"
        return f"It stopped {when}, and gets no more work."
    if past is None or past.depart_min is None:
        return f"It leaves at {clock_label(schedule.depart_min)}." if schedule.stops else "It stays in."
    source = "From its last report" if past.recorded else "By the plan"
    stop = next((stop for stop in schedule.stops if not stop.is_over), None)
    if stop is None:
        return f"{source}, its day ended at {clock_label(schedule.end_min)}."
    when = clock_label(stop.arrive_min)
    if stop.state is StopState.ARRIVED or stop.arrive_min < problem.now_min:
        return f"{source}, it has been at {_place(stop)} since {when}."
    return f"{source}, it is due at {_place(stop)} at {when}."


def _place(stop: Stop) -> str:
    if stop.order:
        return "the stopped vehicle" if stop.order.stands_at else f"order {stop.order.id}"
    return _PLACES.get(stop.kind, "its next place")
