"""A delivery day under the article's algorithm or one of its rivals."""

import time
from dataclasses import replace
from functools import cache
from threading import Event

from solver.algorithms.evolution.decoder.arrays import open_day
from solver.algorithms.evolution.decoder.encoding import DayLandscape
from solver.algorithms.evolution.parts import Parts
from solver.algorithms.evolution.running import evolve
from solver.algorithms.evolution.support import check_supported
from solver.algorithms.pareto.selection import cyclic_elimination
from solver.algorithms.progress import MAX_FRONT_PLANS, OnProgress, Result
from solver.algorithms.settings import SearchSettings
from solver.model import Day, Plan, Problem, Schedule, keep_front, schedule_route
from solver.model.plan import assemble_plan
from solver.travel.straight import StraightLines


def search(
    problem: Problem,
    settings: SearchSettings,
    start: Plan | None,
    stop: Event,
    on_progress: OnProgress,
    parts: Parts | None = None,
) -> Result:
    check_supported(problem)
    compile_decoder()
    began = time.perf_counter()
    day = open_day(problem)
    landscape = DayLandscape(day, problem.time_measure, settings.objective == "cost", start, stop.is_set)
    if not day.orders:
        settings = replace(settings, iterations=1)  # there is only one plan
    front, history, stopped = evolve(landscape, settings, stop, on_progress, parts, began)

    spread = front.genes[cyclic_elimination(front.points, MAX_FRONT_PLANS)]
    found = [[schedule_route(problem, route) for route in landscape.routes(genes)] for genes in spread]
    plans = (assemble_plan(problem, (*day.locked, *schedules)) for schedules in _valid(found))
    return Result(keep_front(plans), history, stopped)


def _valid(found: list[list[Schedule]]) -> list[list[Schedule]]:
    """The plain schedule has the last word. If it faults every plan, the first stays, without its faulty routes."""
    valid = [schedules for schedules in found if not any(schedule.violations for schedule in schedules)]
    return valid or [[schedule for schedule in found[0] if not schedule.violations]]


@cache
def compile_decoder() -> None:
    """Compile the split, or load it from the cache, off any search's clock."""
    day = Day((), (), (0.0, 0.0))
    landscape = DayLandscape(open_day(Problem(day, StraightLines(day))), "duration")
    landscape.evaluate(landscape.lower[None])
