"""Plans judged by tests/check_plans.py, which shares no code with the solver."""

import json
import tempfile
from collections.abc import Sequence
from pathlib import Path

from solver.files.plans_file import write_plans
from solver.model import Plan, Problem
from solver.tables import tables_of
from tests import check_plans


def check(problem: Problem, plans: Sequence[Plan]) -> None:
    """Raise unless the checker finds every plan valid, and its figures right."""
    tables = tables_of(problem.day)
    with tempfile.TemporaryDirectory() as folder:
        orders, vehicles, out = (Path(folder, name) for name in ("orders.csv", "vehicles.csv", "plans.json"))
        orders.write_text(tables.order_table.to_csv(), encoding="utf-8")
        vehicles.write_text(tables.vehicle_table.to_csv(), encoding="utf-8")
        write_plans(out, problem, plans)
        day = check_plans.Day.read(str(orders), str(vehicles), ",".join(map(str, problem.day.depot)))
        faults = check_plans.check(day, json.loads(out.read_text(encoding="utf-8")))
    if faults:
        raise RuntimeError("\n".join(faults))
