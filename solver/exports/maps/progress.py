"""How far each vehicle has come, for the map of a day that is under way."""

from collections.abc import Collection, Mapping

import numpy as np

from solver.exports.direction import with_names_isolated
from solver.exports.itinerary import has_left
from solver.exports.lines import line_through, split_line
from solver.exports.maps.data import MapData
from solver.exports.outcomes import has_stopped
from solver.model import Plan, Point, Problem, Schedule, StopState

_SHORT_OF_ITS_STOP = 0.9  # of the leg, for a vehicle that is due and has not said that it is there


def with_progress(
    data: MapData, problem: Problem, plan: Plan, details: Mapping[str, str], quiet: Collection[str]
) -> MapData:
    """`data` is that of `plan_data`. No phone sends its position, so a vehicle's place is worked out from the times."""
    schedules = {schedule.vehicle.id: schedule for schedule in plan.schedules}
    routes, vans = [], []
    for number, route in enumerate(data["routes"]):
        vehicle = route["vehicle"]
        if not has_left(problem, schedules[vehicle]):
            routes.append(route)
            continue
        driven, ahead = (np.round(part, 6).tolist() for part in _driven_and_ahead(problem, schedules[vehicle]))
        routes.append(route | {"driven": driven, "lines": [ahead] if ahead else []})
        if ahead and not has_stopped(problem, vehicle):
            detail = with_names_isolated(details[vehicle])
            vans.append({"route": number, "at": ahead[0], "detail": detail, "quiet": vehicle in quiet})
    return data | {"routes": routes, "vans": vans}


def _driven_and_ahead(problem: Problem, schedule: Schedule) -> tuple[list[Point], list[Point]]:
    def line(start: int, end: int | None) -> list[Point]:
        nodes = schedule.nodes[start:end]
        return line_through(problem, schedule.vehicle, nodes).points if len(nodes) > 1 else []

    at = next((at for at, stop in enumerate(schedule.stops) if not stop.is_over), None)
    if at is None:
        return line(0, None), []
    behind, before = split_line(line(at, at + 2), _share_driven(problem, schedule, at), problem.day.geographic)
    return [*line(0, at + 1), *behind], [*before, *line(at + 1, None)]


def _share_driven(problem: Problem, schedule: Schedule, at: int) -> float:
    """Of the leg to the stop with this index."""
    stop = schedule.stops[at]
    set_out_min = schedule.stops[at - 1].leave_min if at else schedule.depart_min
    if stop.state is StopState.ARRIVED or stop.arrive_min < problem.now_min or stop.arrive_min <= set_out_min:
        return 1.0
    share = (problem.now_min - set_out_min) / (stop.arrive_min - set_out_min)
    return min(max(share, 0.0), _SHORT_OF_ITS_STOP)
