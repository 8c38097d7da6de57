"""One solver on one case. Building its model is off the clock; its first plan is on it."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

from benchmarks.cases import Case
from benchmarks.instances import FAMILIES
from benchmarks.jobs import Record
from solver.model import Plan, Problem, Route, price_plan

Search = Callable[[], list[list[Route]]]  # gives the routes of each plan


class Side(NamedTuple):
    package: str  # benchmarks/peers/with_PACKAGE.py drives it
    families: tuple[str, ...]
    seeded: bool = True


_LOADS_ALONE = ("CVRP", "XML100", "XXL")
_ONE_DEPOT = (*_LOADS_ALONE, "HFVRP", "VRPTW", "days")
_EVERY_FAMILY = (*FAMILIES, "days")
SIDES = {
    "Fleetfront": Side("fleetfront", _EVERY_FAMILY),
    "AILS-II": Side("ailsii", _LOADS_ALONE),  # it takes no seed, but each run differs
    "HGS": Side("hygese", _LOADS_ALONE),
    "commiv": Side("commiv", _LOADS_ALONE),
    "PyVRP": Side("pyvrp", _EVERY_FAMILY),
    "VROOM": Side("vroom", _ONE_DEPOT, seeded=False),
    "OR-Tools": Side("ortools", _ONE_DEPOT, seeded=False),
}


@dataclass(frozen=True)
class Run:
    case: Case
    side: str
    seed: int
    threads: int

    def __str__(self) -> str:
        return f"{self.case.name}, {self.side}, {self.case.seconds:g} s, {self.threads} threads, seed {self.seed}"

    def measure(self) -> Record:
        """`front` holds the valid plans alone. CPU seconds short of the wall's show a machine that was not quiet."""
        problem = self.case.problem()
        search: Search = import_module(f"{__package__}.with_{SIDES[self.side].package}").prepare(self, problem)
        began, began_cpu = time.perf_counter(), _cpu_s()
        found = search()
        seconds, cpu_s = time.perf_counter() - began, _cpu_s() - began_cpu
        plans = [price_plan(problem, routes) for routes in found]
        front = sorted((plan.cost, plan.time_h) for plan in plans if _is_valid(problem, plan))
        return {"front": front, "seconds": seconds, "cpu_s": cpu_s}


def installed_sides() -> list[str]:
    return [name for name, side in SIDES.items() if find_spec(side.package)]


def _cpu_s() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def _is_valid(problem: Problem, plan: Plan) -> bool:
    served = [order for route in plan.routes for order in route.orders]
    missing = [entry for entry in plan.unserved if problem.day.order_by_id[entry.order].skip_cost == math.inf]
    return not plan.faults and not missing and len(served) == len(set(served))
