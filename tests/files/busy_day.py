"""A small made-up day with everything that exports and saved days have to carry."""

from datetime import date

from solver.algorithms.progress import Progress, Result
from solver.algorithms.settings import SearchSettings
from solver.exports import Handout
from solver.inputs.tables import DayTables, Table, build_day
from solver.model import Lock, Problem, Route, Terms, price_plan
from solver.store.work import DayWork, Edited, Solved
from solver.travel.source import TravelChoice, build_travel

AWKWARD = (
    "O'Neil <b>& Sons</b>",
    "{{7*7}} Bay {#2",
    "`${1+1}` \\ :red[x] **y**",
    "=1+1",
    '</script><img src=x onerror="document.title=1"> <!--',
    "<r>北京饭店 Épicerie</r>",
)
DEPOT = (47.14, 9.52)
ORDERS = [
    {"id": "007", "lat": "47.15", "lon": "9.51", "demand": "0.1", "volume": "2", "window_start": "08:30"},
    {"id": "b", "lat": "47.16", "lon": "9.52", "demand": "0.2", "window_end": "08:00", "address": "Städtle 1"},
    {"id": "c", "lat": "47.13", "lon": "9.53", "demand": "4", "phone": "+423 555 01 02", "notes": "Ring twice"},
    {"id": "d", "lat": "47.12", "lon": "9.51", "demand": "3", "Invoice": "00042", "status": "paid"},
    {"id": "e", "lat": "47.11", "lon": "9.52", "demand": "3", "window_start": "25:30"},
    {"id": "f", "lat": "47.17", "lon": "9.50", "demand": "1"},
]
VEHICLES = [
    {"id": "Van", "max_trips": "2", "reload_min": "20", "shift_start": "08:00", "fixed_cost": "10"},
    {"id": "=Bike/1", "returns_to_depot": "no", "shift_start": "09:00"},
]
RELOADING = Route("Van", (("007", "b"), ("c",)))
OVERLOADED = Route("=Bike/1", (("d", "e"),))
OVERLOAD = "It carries 6, over the capacity of 5."
TAKEN_OFF = "Taken off by hand."


def busy_tables(orders=ORDERS):
    named = (order | {"name": name} for order, name in zip(orders, AWKWARD, strict=False))
    rates = {"capacity": "5", "speed_kmh": "30", "cost_per_km": "1", "late_cost_per_min": "0.5"}
    return DayTables(Table.from_records(named), Table.from_records(v | rates for v in VEHICLES), DEPOT, True)


def problem_on(tables, locks=()):
    day = build_day(tables)
    return Problem(day, build_travel(day, TravelChoice()), locks=locks)


def busy_handout():
    """A reload trip, a late stop, an open route over its capacity that ends tomorrow, and an order taken off."""
    problem = problem_on(busy_tables())
    return Handout(problem, price_plan(problem, [RELOADING, OVERLOADED], {"f": TAKEN_OFF}), "Monday <i>", "kg")


def busy_work():
    """Solved with five orders. Then a sixth came, and the plan was edited and locked."""
    earlier, tables = busy_tables(ORDERS[:5]), busy_tables()
    problem = problem_on(earlier)
    front = (
        price_plan(problem, [Route("Van", (("b", "007", "d"), ("c",))), Route("=Bike/1", (("e",),))]),
        price_plan(problem, [Route("Van", (("b", "c"), ("007", "d"))), Route("=Bike/1", (("e",),))]),
    )
    history = (Progress(0.5, 3, 0.25, ((90.0, 20.0),), 0, 100), Progress(2.0, 9, 1.0, ((40.0, 18.0), (45.0, 3.0))))
    settings = SearchSettings(seconds=2.0, seed=7)
    on_the_road = Route("Van", RELOADING.trips, left_at_min=485.5)
    locks = (Lock(on_the_road, 1), Lock(OVERLOADED))
    later = problem_on(tables, locks[:1])
    edited = price_plan(later, [on_the_road, OVERLOADED], {"f": TAKEN_OFF})
    return DayWork(
        tables=tables,
        settings=SearchSettings(algorithm="egnsga2", iterations=50, mutation_rate=0.25),
        solved=Solved(problem, Result(front, history, stopped=True), earlier, TravelChoice(), settings),
        chosen=1,
        edited=Edited(later, edited, tables, TravelChoice()),
        terms=Terms(locks=locks),
        date=date(2027, 5, 3),
    )
