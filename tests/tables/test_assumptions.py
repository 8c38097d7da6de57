"""What is said before a search, and what is pointed out after it."""

import pytest

from solver.inputs.tables import Table, assumptions, build_day, check_tables, undrivable
from solver.inputs.tables.presets import usual_vans
from solver.model import Problem, Route, price_plan
from solver.travel.straight import StraightLines
from tests.tables.days import day, only

ORDER = {"demand": "1", "service_min": "5", "window_start": "08:00", "window_end": "12:00"}
SHIFT = {"shift_start": "07:00", "shift_end": "17:00"}


@pytest.mark.parametrize(
    ("orders", "vehicle", "said"),
    [
        ([{}], {}, []),
        ([{"demand": ""}], {}, ["No order has a load, so no vehicle is ever full."]),
        ([{"demand": ""}, {}], {}, ["1 of 2 orders has no load."]),
        ([{"demand": ""}, {"collect_at": "1"}, {"demand": "", "pickup": "2"}], {}, []),
        ([{"volume": "2"}], {}, ["No vehicle has a limit on volume."]),
        ([{"service_min": ""}], {}, ["Stops take no time."]),
        ([{"service_min": "", "setup_min": "4"}], {}, []),
        ([{"window_start": "", "window_end": ""}], {}, ["No order has a time window."]),
        ([{}], {"late_cost_per_min": ""}, ["Lateness costs nothing."]),
        ([{"max_late_min": "0"}], {"late_cost_per_min": ""}, []),
        ([{}], {"shift_start": ""}, ["Vehicles may leave from midnight."]),
        ([{}], {"shift_end": ""}, ["The working day has no end."]),
        ([{}], {"cost_per_km": "0"}, ["Driving costs nothing."]),
    ],
)
def test_what_the_tables_leave_open_is_said(orders, vehicle, said):
    assert assumptions(build_day(day(*(ORDER | order for order in orders), vehicles=[SHIFT | vehicle]))) == said


def doubts_about_one_route(orders, vehicle):
    built = build_day(day(*orders, vehicles=[vehicle]))
    problem = Problem(built, StraightLines(built))
    return undrivable(problem, price_plan(problem, [Route("van", (tuple(built.order_by_id),))]))


@pytest.mark.parametrize(
    ("orders", "vehicle", "what", "cause"),
    [
        ([{"service_min": "30"}] * 70, {}, "out for 35 hours", "Its shift has no end"),
        ([{"service_min": "600"}] * 3, {}, "out for 30 hours", "in seconds?"),
        ([{"window_end": "08:00"}, {"window_start": "40:00"}], {}, "out for 32 hours", "on the right day?"),
        ([{}], {"speed_kmh": "0.1"}, "out for 28 hours", "Check its speed"),
        ([{"x": "3000", "y": "0"}], {}, "out for 200 hours", "in metres?"),
        ([{}, {"x": "400", "y": "0"}, {}], {}, "out for 27 hours", "km to order 2. Check that order's place"),
        ([{}] * 80, {}, "80 stops with no time", "service time"),
        ([{"window_end": "02:00"}], SHIFT, "5 hours late", "before the first shift starts"),
        ([{"service_min": "400"}, {"window_end": "08:00"}], SHIFT | {"late_cost_per_min": ""}, "late", "costs nothing"),
    ],
)
def test_a_plan_that_no_one_could_drive_is_pointed_out_with_its_cause(orders, vehicle, what, cause):
    doubt = only(doubts_about_one_route(orders, vehicle))
    assert what in doubt and cause in doubt


@pytest.mark.parametrize(("stops", "vehicle"), [(20, {}), (70, {"shift_end": "47:00"})])
def test_an_ordinary_route_or_one_that_the_shift_allows_raises_no_doubt(stops, vehicle):
    assert doubts_about_one_route([{"service_min": "30"}] * stops, vehicle) == []


@pytest.mark.parametrize(
    "orders",
    [[{}], [{"demand": "4200"}] * 9, [{"window_start": "04:00", "window_end": "05:00"}, {"window_start": "21:00"}]],
)
def test_the_vans_that_are_offered_suit_the_orders(orders):
    tables = day(*orders)
    report = check_tables(tables.with_vehicles(Table.from_records([usual_vans(tables)])))
    van = report.day.vehicles[0]
    assert not report.warnings
    assert sum(order.demand for order in report.day.orders) <= van.capacity * len(report.day.vehicles)
    assert all(van.shift_start < one.window_end and one.window_start < van.shift_end for one in report.day.orders)
