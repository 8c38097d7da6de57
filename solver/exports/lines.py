"""The lines that a route is drawn with, and the places of its breaks on them."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from solver.exports.breaks import ShownBreak, drives_to
from solver.model import InputError, Point, Problem, Schedule, Vehicle
from solver.model.travel import travel_of

NO_STREETS = "The streets of some routes cannot be fetched now, so these are drawn straight. Their figures stand."


class Line(NamedTuple):
    points: list[Point]
    note: str = ""  # why it does not follow the streets that its figures come from


def line_through(problem: Problem, vehicle: Vehicle, nodes: Sequence[int]) -> Line:
    """Drivers still get their sheets when the road engine is gone, and are told."""
    try:
        return Line(travel_of(problem.travel, vehicle).shape(nodes))
    except InputError:
        return Line([problem.day.places[node] for node in nodes], NO_STREETS)


def break_place(problem: Problem, schedule: Schedule, rest: ShownBreak) -> Point:
    """On the way, it is only a guide: the pace varies along a leg."""
    day, leg = problem.day, schedule.nodes[rest.before : rest.before + 2]
    parts = {each: day.traffic.progress(each.start_min, each.end_min) for each in drives_to(schedule, rest.before)}
    behind = [minutes for drive, minutes in parts.items() if drive.start_min < rest.start_min]
    if not behind:
        return day.places[leg[0]]
    if len(behind) == len(parts):
        return day.places[leg[1]]
    line = line_through(problem, schedule.vehicle, leg)
    return split_line(line.points, sum(behind) / sum(parts.values()), day.geographic)[1][0]


def split_line(line: Sequence[Point], share: float, geographic: bool) -> tuple[list[Point], list[Point]]:
    """At that share of its length. Both parts have the point where they meet."""

    def wrapped(second: float) -> float:
        return (second + 180) % 360 - 180 if geographic else second

    east = math.cos(math.radians(line[0][0])) if geographic else 1.0
    steps = [(to[0] - origin[0], wrapped(to[1] - origin[1])) for origin, to in pairwise(line)]
    lengths = [math.hypot(first, second * east) for first, second in steps]
    target = share * sum(lengths)
    for at, (step, length, reached) in enumerate(zip(steps, lengths, accumulate(lengths), strict=True)):
        if reached > target:
            part = 1 - (reached - target) / length
            point = line[at][0] + part * step[0], wrapped(line[at][1] + part * step[1])
            return [*line[: at + 1], point], [point, *line[at + 1 :]]
    return list(line), [line[-1]]
