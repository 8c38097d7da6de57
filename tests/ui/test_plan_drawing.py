"""The map, the timeline and the tables tell one story."""

from dataclasses import replace

import pytest

from solver.exports.figures import figures_of
from solver.exports.maps.data import NO_STREETS, plan_data
from solver.exports.maps.palette import vehicle_colours
from solver.model import Event, EventKind, InputError, Order, Route, price_plan
from solver.planner.catching_up import catch_up
from solver.travel.straight import StraightLines
from tests.days import problem_of, van
from tests.dispatch.plans import plan_of, street
from ui.shared.route_tables import stop_rows, vehicle_row
from ui.shared.timeline import timeline_html
from ui.shared.timeline_spans import spans_of

PROBLEM = problem_of(
    [
        Order("late", (10, 0), 6, 5, 0, 4),
        Order("early", (0, 10), 7, 5, 60, 90),
        Order("other", (0, -10)),
        Order("huge", (5, 5), 99),
    ],
    [van("idle"), van("twice", max_trips=2, reload_min=15, returns_to_depot=False, fixed_cost=7), van("once")],
)
PLAN = price_plan(PROBLEM, [Route("twice", (("late",), ("early",))), Route("once", (("other",),))])
TWICE = PLAN.schedules[0]


def test_the_map_has_a_line_for_each_trip_and_marks_trouble_and_an_open_end():
    data = plan_data(PROBLEM, PLAN)
    assert data["routes"][0]["lines"] == [[[0, 0], [10, 0], [0, 0]], [[0, 0], [0, 10]]]
    marks = {stop["id"]: {"late", "endsRoute", "unserved"} & set(stop) for stop in data["stops"]}
    assert marks == {"late": {"late"}, "early": {"endsRoute"}, "other": set(), "huge": {"unserved"}}
    assert [stop.get("number") for stop in data["stops"]] == [1, 2, 1, None]


def test_a_vehicle_has_one_colour_whatever_else_is_shown():
    colours = vehicle_colours(PROBLEM.day)
    (route,) = plan_data(PROBLEM, PLAN, ["once"])["routes"]
    assert route["colour"] == colours["once"]
    assert f"color:{route['colour']}" in timeline_html(PROBLEM, PLAN, PLAN.schedules[1:])
    assert len(set(colours.values())) == 3


def test_routes_follow_the_travels_shapes_and_say_so_when_they_cannot():
    class Bent(StraightLines):
        def shape(self, nodes):
            if 3 in nodes:
                raise InputError("The engine is gone.")
            return [(0, 0), (1, 1)]

    data = plan_data(replace(PROBLEM, travel=Bent(PROBLEM.day)), PLAN)
    assert [route["lines"][0] for route in data["routes"]] == [[[0, 0], [1, 1]], [[0, 0], [0, -10], [0, 0]]]
    assert data["notice"] == NO_STREETS


def test_the_timeline_accounts_for_every_minute():
    assert [span[:3] for span in spans_of(PROBLEM, TWICE)] == [
        ("Driving", 0, 10),
        ("Service", 10, 15),
        ("Late", 4, 10),
        ("Driving", 15, 25),
        ("Reload", 25, 40),
        ("Driving", 40, 50),
        ("Waiting", 50, 60),
        ("Service", 60, 65),
    ]


def test_the_tables_show_each_trips_load_and_the_reload():
    row = vehicle_row(PROBLEM, TWICE)
    assert (row["Load"], row["Ends"]) == ("6 + 7 of 10", "01:05 at its last stop")
    assert [row["Stop"] for row in stop_rows(PROBLEM, TWICE)] == ["Depot", "1", "Reload", "2"]


def test_the_totals_add_up():
    figures = figures_of(PLAN, PROBLEM.day)
    assert {part: cost for part, cost in figures.cost_parts.items() if cost} == {
        "fixed": 7,
        "distance": 50,
        "lateness": 6,
    }
    assert figures.cost == 63
    assert (figures.served, figures.late_stops, figures.unserved, figures.finish_min) == (3, 1, 1, 65)
    assert (figures.working_h, figures.driving_h) == pytest.approx((85 / 60, 50 / 60))


def test_failed_orders_and_calls_at_a_stopped_vehicle_count_as_neither_served_nor_unserved():
    problem = street()
    events = [
        Event(12, "red", EventKind.DONE, "a"),
        Event(25, "red", EventKind.FAILED, "b", "Closed"),
        Event(27, "red", EventKind.STOPPED),
    ]
    problem, plan, _ = catch_up(problem, plan_of(problem, red="abc", blue="de"), 45, events, collect_from=["red"])
    assert {entry.order for entry in plan.unserved} == {"c", "c from red"}
    figures = figures_of(plan, problem.day)
    assert (figures.served, figures.done, figures.assumed, figures.failed, figures.unserved) == (3, 2, 1, 1, 1)

    red = plan.schedules[0]
    assert vehicle_row(problem, red)["So far"] == "1 done, 1 failed, stopped"
    rows = stop_rows(problem, red)
    assert [row["Stop"] for row in rows] == ["Depot", "1", "2", "Broke down"]
    assert rows[2]["What happened"] == "Failed 00:25: Closed"
