"""Orders, vehicles and plans, and the one plain schedule that prices them."""

from solver.model.activities import Activity, ActivityKind
from solver.model.day import Day, Depot, Order, Point, Vehicle
from solver.model.errors import Fault, InputError
from solver.model.events import Event, EventKind
from solver.model.locks import Hold, Lock
from solver.model.past import Past
from solver.model.plan import Plan, Unserved, keep_front, price_plan
from solver.model.problem import MAXIMUM_MEASURES, TIME_MEASURES, Problem, Terms, TimeMeasure
from solver.model.route import Route
from solver.model.schedule import Schedule, schedule_route
from solver.model.stop import Break, Stop, StopKind, StopState
from solver.model.traffic import RushHour
from solver.model.travel import DEPOT, Travel
from solver.model.violations import Violation

__all__ = [
    "DEPOT",
    "MAXIMUM_MEASURES",
    "TIME_MEASURES",
    "Activity",
    "ActivityKind",
    "Break",
    "Day",
    "Depot",
    "Event",
    "EventKind",
    "Fault",
    "Hold",
    "InputError",
    "Lock",
    "Order",
    "Past",
    "Plan",
    "Point",
    "Problem",
    "Route",
    "RushHour",
    "Schedule",
    "Stop",
    "StopKind",
    "StopState",
    "Terms",
    "TimeMeasure",
    "Travel",
    "Unserved",
    "Vehicle",
    "Violation",
    "keep_front",
    "price_plan",
    "schedule_route",
]
