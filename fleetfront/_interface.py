"""Where each public name is at home."""

from solver.algorithms.progress import Progress, Result
from solver.algorithms.settings import SearchSettings
from solver.algorithms.solving import solve
from solver.analysis.risk import SPREADS, Spread, make_safer, plan_risks, stop_risks
from solver.dispatch import locks_at
from solver.files.plans_file import write_plans
from solver.inputs.reading import read_day
from solver.inputs.reading.event_table import read_events
from solver.inputs.reading.matrix import read_matrix
from solver.model import Day, Depot, Event, InputError, Order, Plan, Problem, Route, RushHour, Vehicle, price_plan
from solver.planner.catching_up import catch_up
from solver.travel.matrix import DistanceMatrix
from solver.travel.own_distances import OwnDistances
from solver.travel.straight import StraightLines

__all__ = [
    "SPREADS",
    "Day",
    "Depot",
    "DistanceMatrix",
    "Event",
    "InputError",
    "Order",
    "OwnDistances",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "Route",
    "RushHour",
    "SearchSettings",
    "Spread",
    "StraightLines",
    "Vehicle",
    "catch_up",
    "locks_at",
    "make_safer",
    "plan_risks",
    "price_plan",
    "read_day",
    "read_events",
    "read_matrix",
    "solve",
    "stop_risks",
    "write_plans",
]
