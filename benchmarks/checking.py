"""Searches whose plans are judged by tests/check_plans.py, which shares no code with the solver."""

import json
import math
import tempfile
from collections.abc import Collection, Sequence
from pathlib import Path
from threading import Event

from solver.algorithms.progress import Progress, Result
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.files.plans_file import plans_text
from solver.inputs.tables import tables_of
from solver.model import Plan, Problem
from tests import check_plans


def solve_checked(
    problem: Problem, settings: SearchSettings, until_served: Collection[str] = (), at_cost: float = math.inf
) -> Result:
    """With `until_served`, the search stops as soon as its cheapest plan serves those orders, `at_cost` or less."""
    stop, wanted = Event(), set(until_served)

    def watch(progress: Progress) -> None:
        served = {order for route in progress.routes for order in route.orders}
        if wanted and wanted <= served and progress.points[0][0] <= at_cost:
            stop.set()

    result = solve(problem, settings, stop=stop, on_progress=watch)
    if faults := checker_faults(problem, result.plans):
        raise RuntimeError("\n".join(faults))
    return result


def checker_faults(problem: Problem, plans: Sequence[Plan]) -> list[str]:
    tables = tables_of(problem.day)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.csv") for name in ("orders", "vehicles", "depots")]
        for path, table in zip(paths, (tables.order_table, tables.vehicle_table, tables.all_depots), strict=True):
            path.write_text(table.to_csv(), encoding="utf-8")
        return check_plans.check(check_plans.Day.read(*map(str, paths)), json.loads(plans_text(problem, plans)))
