"""A delivery day under the article's algorithm or one of its rivals."""

import time
from threading import Event

from solver.algorithms.evolution.decoder.day_landscape import DayLandscape
from solver.algorithms.evolution.parts import Parts
from solver.algorithms.evolution.running import evolve
from solver.algorithms.pareto.selection import cyclic_elimination
from solver.algorithms.progress import OnProgress, Result
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.handover import most_plans, only_result, priced_front
from solver.algorithms.search.warmup import ensure_ready
from solver.algorithms.settings import SearchSettings
from solver.model import Plan, Problem


def search(
    problem: Problem,
    settings: SearchSettings,
    start: Plan | None,
    stop: Event,
    on_progress: OnProgress,
    parts: Parts | None = None,
) -> Result:
    ensure_ready()
    began = time.perf_counter()
    encoding = Encoding(problem)
    if not encoding.orders:
        return only_result(encoding, time.perf_counter() - began, on_progress)

    def hurried() -> bool:
        return stop.is_set() or time.perf_counter() - began >= settings.time_limit_s

    landscape = DayLandscape(encoding, settings.objective == "cost", start, hurried)
    front, history, stopped = evolve(landscape, settings, stop, on_progress, parts, began)
    plans = landscape.plans(front)
    spread = plans.tours[cyclic_elimination(plans.points, most_plans(encoding))]
    return Result(priced_front(encoding, list(spread), stop), history, stopped)
