"""A made-up morning on which much goes wrong, recorded as a dispatcher would."""

from functools import cache

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.exports import Handout
from solver.inputs.tables import DayTables, Table, build_day, parse_clock
from solver.model import Event, EventKind, Problem, Route, price_plan
from solver.planner import editing, late_changes, recording
from solver.planner.planner import Planner
from solver.store.work import DayWork, Solved
from solver.travel.source import TravelChoice, build_travel

DEPOT = (47.14, 9.52)
NOBODY_HOME = '=1+1 </script><b>Nobody & "home"'
CUSTOMERS = {
    "a1": ("Alpine Bakery", 47.17, 9.51),
    "a2": ("Hotel Adler", 47.19, 9.54),
    "a3": ("Ash Pharmacy", 47.21, 9.50),
    "a4": ("Abbey School", 47.18, 9.46),
    "b1": ("Butcher Beck", 47.14, 9.57),
    "b2": ("Bridge Cafe", 47.15, 9.61),
    "b3": ("Birch Florist", 47.12, 9.63),
    "b4": ("Bell Books", 47.11, 9.59),
    "b5": ("Brook Garage", 47.12, 9.55),
    "c1": ("Castle Inn", 47.11, 9.51),
    "c2": ("Corner Shop", 47.08, 9.52),
    "c3": ("City Library", 47.07, 9.48),
    "c4": ("Cedar Clinic", 47.09, 9.45),
    "d1": ("Dairy Dorn", 47.14, 9.48),
    "d2": ("Dale Nursery", 47.15, 9.43),
    "d3": ("Deer Park Kiosk", 47.12, 9.42),
    "d4": ("Dove Laundry", 47.125, 9.47),
}
ROUTES = (
    Route("Anna", (("a1", "a2", "a3", "a4"),)),
    Route("Ben", (("b1", "b2", "b3", "b4", "b5"),)),
    Route("Cleo", (("c1", "c2", "c3", "c4"),)),
    Route("Dan", (("d1", "d2", "d3"), ("d4",))),
)
URGENT = {"id": "urgent", "name": "Town Hospital", "lat": "47.16", "lon": "9.49", "demand": "2", "service_min": "10"}


def morning_tables():
    rules = {"a3": {"window_end": "09:40"}, "d3": {"window_start": "10:30"}, "b5": {"notes": "Ring twice"}}
    rules |= {first: {"window_end": "10:00"} for first in ("b1", "c1", "d1")}  # or a van would leave after lunch
    orders = [
        {"id": id, "name": name, "lat": str(lat), "lon": str(lon), "demand": "2", "service_min": "15"}
        | {"address": f"{name.split()[0]} Road {number}", "phone": f"+423 555 01 {number:02}", **rules.get(id, {})}
        for number, (id, (name, lat, lon)) in enumerate(CUSTOMERS.items(), start=1)
    ]
    rates = {"capacity": "12", "speed_kmh": "20", "cost_per_km": "1", "late_cost_per_min": "1", "shift_start": "08:00"}
    lunch = {"break_min": "30", "break_from": "11:00", "break_until": "11:30", "max_trips": "2", "reload_min": "15"}
    vehicles = [{"id": route.vehicle} | rates | lunch for route in ROUTES]
    return DayTables(Table.from_records(orders), Table.from_records(vehicles), DEPOT, True)


def planned(tables, routes):
    day = build_day(tables)
    problem = Problem(day, build_travel(day))
    solved = Solved(problem, Result((price_plan(problem, routes),)), tables, TravelChoice(), SearchSettings())
    return Planner(DayWork(tables, solved=solved))


def report(planner, time, vehicle, kind, order="", note="", **how):
    planner.do(recording.record, Event(parse_clock(time), vehicle, EventKind(kind), order, note), **how)


def handout_of(planner):
    return Handout(planner.work.problem, planner.work.plan, "Monday 3 May", "kg")


@cache
def morning_work(collect=False, fitted=True):
    """At 10:00 Anna is late, Ben has failed twice and will try once more, Cleo has broken down and Dan is silent."""
    planner = planned(morning_tables(), ROUTES)
    for vehicle in ("Anna", "Ben", "Cleo"):
        report(planner, "08:00", vehicle, "left")
    report(planner, "08:28", "Cleo", "done", "c1")
    report(planner, "08:32", "Ben", "done", "b1")
    report(planner, "08:50", "Anna", "done", "a1")
    report(planner, "08:52", "Ben", "failed", "b2", "Closed until ten")
    report(planner, "08:57", "Cleo", "done", "c2")
    report(planner, "09:10", "Cleo", "stopped", note="Flat tyre", collect=collect)
    report(planner, "09:20", "Ben", "done", "b3")
    planner.do(recording.take_back, len(planner.work.terms.events))
    report(planner, "09:22", "Ben", "failed", "b3", NOBODY_HOME)
    report(planner, "09:35", "Anna", "done", "a2")
    report(planner, "09:50", "Ben", "done", "b4")
    report(planner, "09:55", "Anna", "arrived", "a3")
    report(planner, "09:58", "Ben", "retry", "b2")
    planner.do(recording.set_present_time, 600)
    planner.do(late_changes.add_order, URGENT)
    if fitted:
        planner.do(editing.fit)
    return planner.work


def morning(collect=False, fitted=True):
    return handout_of(Planner(morning_work(collect, fitted)))
