"""A small made-up day with the fleet rules that exports and saved days have to carry."""

from datetime import date

import numpy as np

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.exports import Handout
from solver.inputs.tables import DayTables, Table, build_day, rush_table
from solver.model import Problem, Route, price_plan
from solver.planner.catching_up import catch_up
from solver.store.work import DayWork, Edited, Solved
from solver.travel.matrix import DistanceMatrix
from solver.travel.source import TravelChoice, build_travel

DEPOTS = [
    {"id": "yard", "name": "Main yard", "lat": "47.10", "lon": "9.50", "address": "Yard Lane 1"},
    {"id": "north", "name": "North <b>store", "lat": "47.30", "lon": "9.60"},
    {"id": "home", "name": "Driver's home", "lat": "47.05", "lon": "9.42", "address": "Private Road 7"},
]
TWO_WINDOWS = {"window_start": "06:00", "window_end": "07:00", "window2_start": "09:00", "window2_end": "12:00"}
ORDERS = [
    {"id": "mill", "lat": "47.16", "lon": "9.45", "setup_min": "5"},
    {"id": "bakery", "lat": "47.20", "lon": "9.52", "demand": "4", "collect_at": "mill", **TWO_WINDOWS},
    {"id": "pub", "lat": "47.14", "lon": "9.60", "demand": "3", "pickup": "2", "service_min": "20"},
    {"id": "farm", "lat": "47.02", "lon": "9.58", "demand": "6", "ready_at": "11:30", "window_end": "12:00"},
    {"id": "hut", "lat": "47.36", "lon": "9.50", "demand": "1", "depot": "north"},
    {"id": "peak", "lat": "47.40", "lon": "9.80", "demand": "1", "skip_cost": "9.5"},
]
WAGES = {"cost_per_hour": "20", "overtime_after_h": "4", "overtime_per_hour": "10"}
LUNCH = {"break_min": "30", "break_from": "12:00", "break_until": "12:15"}
VEHICLES = [
    {"id": "Van", "start_place": "home", "end_place": "home", "max_trips": "2", "reload_min": "15", **WAGES, **LUNCH},
    {"id": "Truck", "depot": "north"},
]
FROM_HOME = Route("Van", (("mill", "bakery", "pub"), ("farm",)))
FROM_NORTH = Route("Truck", (("hut",),))


def regional_tables():
    rates = {"capacity": "8", "speed_kmh": "40", "cost_per_km": "1", "late_cost_per_min": "1", "shift_start": "07:00"}
    return DayTables(
        Table.from_records(ORDERS),
        Table.from_records(vehicle | rates for vehicle in VEHICLES),
        geographic=True,
        depot_table=Table.from_records(DEPOTS),
        rush_table=rush_table("07:00-09:00=1.5"),
    )


def regional_handout():
    day = build_day(regional_tables())
    problem = Problem(day, build_travel(day))
    return Handout(problem, price_plan(problem, [FROM_HOME, FROM_NORTH]), "Tuesday", "kg")


def one_way_matrix(name="own.csv"):
    """Every pair has its own length, and the way back differs."""
    ids = [row["id"] for row in (*DEPOTS, *ORDERS)]
    km = 5 + np.arange(len(ids) ** 2).reshape(len(ids), -1) / 4
    return DistanceMatrix(ids, km, 2 * km, name)


def regional_work():
    """Solved with a margin, on the firm's own matrix. At 12:20 the van's driver is on a break."""
    tables, choice = regional_tables(), TravelChoice("matrix", matrix=one_way_matrix())
    day = build_day(tables)
    problem = Problem(day, build_travel(day, choice), "longest", margin_min=10.0)
    plan = price_plan(problem, [FROM_HOME, FROM_NORTH], {"peak": "Too far."})
    later, driven, _ = catch_up(problem, plan, 740.0)
    return DayWork(
        tables=tables,
        terms=later.terms,
        travel=choice,
        solved=Solved(problem, Result((plan,)), tables, choice, SearchSettings(seconds=2.0)),
        edited=Edited(later, price_plan(later, driven.routes, {"peak": "Too far."}), tables, choice),
        spread="bad",
        date=date(2027, 5, 3),
    )
