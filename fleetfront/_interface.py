"""Where each public name is at home."""

from solver.files.plans_file import write_plans
from solver.model import Day, InputError, Order, Plan, Problem, Route, Vehicle, price_plan
from solver.progress import Progress, Result
from solver.reading import read_day
from solver.settings import SearchSettings
from solver.solving import solve
from solver.travel.straight import StraightLines

__all__ = [
    "Day",
    "InputError",
    "Order",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "Route",
    "SearchSettings",
    "StraightLines",
    "Vehicle",
    "price_plan",
    "read_day",
    "solve",
    "write_plans",
]
