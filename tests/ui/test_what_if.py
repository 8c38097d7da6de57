"""The fleet rules and the what-if questions on the Solve and Plans pages, without a browser."""

from dataclasses import replace

import pytest

from solver.algorithms.progress import Progress, Result
from solver.inputs.tables import tables_of
from solver.model import Day, Depot, Order, Problem, Route, price_plan
from solver.planner import editing
from solver.planner.choosing import balanced
from solver.store.units import Units, save_units
from solver.store.work import Solved
from solver.travel.matrix import DistanceMatrix
from solver.travel.source import TravelChoice
from solver.travel.straight import StraightLines
from tests.days import problem_of, van
from tests.planner.days import it_is, plan_the_rest
from tests.ui.test_pages import BRIEF, button, on_exact_front, opened, solved, sound, words
from tests.ui.workspaces import put, workspace_of
from ui.plan.fleet_sizes import FleetQuestion, answer_in_words
from ui.plan.own_routes import saving_in_words
from ui.shared import runs
from ui.shared.route_tables import stop_rows, vehicle_row
from ui.shared.trade_offs import compared
from ui.shared.workspace import Workspace

LUNCH = {"break_min": 30, "break_from": 510, "break_until": 520}
PAY = {"cost_per_hour": 20, "overtime_after_h": 1, "overtime_per_hour": 10}
DAY = Day(
    (
        Order("a", (20, 0), 2, 10, pickup=5, window_end=500),
        Order("b", (40, 0), 1, 10),
        Order("far", (500, 0), 1, 10, skip_cost=25),
    ),
    (van(shift_start=480, end_place="home", **LUNCH, **PAY),),
    (0, 0),
    depots=(Depot("yard", (0, 0), "The yard"), Depot("home", (70, 0))),
)
RULED = Problem(DAY, StraightLines(DAY), "longest")
PLAN = price_plan(RULED, [Route("van", (("a", "b"),))])
TWO_ORDERS = [Order("a", (10, 0), 6, 5), Order("b", (0, 20), 6, 5)]


def showing(problem, *plans):
    workspace = workspace_of(tables_of(problem.day), BRIEF, problem.time_measure)
    put(workspace, solved=Solved(problem, Result(plans), workspace.tables, workspace.travel, BRIEF))
    return workspace


def on_tab(app, name):
    app.session_state["choice"] = name
    return sound(app.run())


def test_the_totals_have_wages_breaks_and_the_price_of_an_order_left_out():
    app = opened("plan", showing(RULED, PLAN))
    shown = words(app).replace("\N{NO-BREAK SPACE}", " ")
    assert ">145.00<" in shown and "70 distance + 40 wages + 10 overtime + 25 left out" in shown
    assert "Longest day" in shown and "2.00 h in all, 1 break" in shown
    assert "2 orders served, 1 left out by choice" in shown
    assert not app.warning and not app.error and 'class="alarming"' not in shown


def test_the_tables_have_depots_breaks_and_pickups():
    (schedule,) = PLAN.schedules
    row = vehicle_row(RULED, schedule)
    assert (row["Leaves"], row["Ends"], row["Load"]) == ("The yard 08:00", "10:00 at home", "6 of 10")
    assert (row["Wages"], row["Overtime"]) == (40, 10) and "08:30" <= row["Breaks"] <= "08:40"
    stops = [(row["Stop"], row.get("Collects"), row.get("Aboard")) for row in stop_rows(RULED, schedule)]
    assert stops == [
        ("Depot", None, "3"),
        ("1", "5", "6"),
        ("Break", None, None),
        ("2", "", "5"),
        ("Depot", None, None),
    ]


def test_a_simple_day_shows_none_of_that_and_takes_the_currency_and_miles():
    save_units(Units("€", miles=True))
    workspace = on_exact_front()
    app = opened("plan", workspace)
    app.session_state["plan-details"] = "Vehicles"
    shown, miles = words(sound(app.run())), sum(each.km for each in workspace.plan.schedules) / 1.609344
    assert ">€3,319.46<" in shown and f">{miles:,.1f} mi<" in shown
    assert not any(word in shown for word in ("wages", "overtime", "break", "left out", " km"))
    table = app.dataframe[0].value
    assert table["Distance"].sum() == pytest.approx(miles) and {"Wages", "Overtime", "Breaks"}.isdisjoint(table)


def test_reasons_and_broken_rules_take_the_currency_and_miles():
    save_units(Units("€", miles=True))
    problem = problem_of([Order("a", (50, 0), 1), Order("b", (1, 0), 1, skip_cost=2.5)], [van(max_km=80)])
    workspace = showing(problem, price_plan(problem, [Route("van", (("a",),))]))
    for page in "plan", "adjust":
        shown = words(opened(page, workspace))
        assert "It drives 62.1 mi (100 km), over its limit of 49.7 mi (80 km)." in shown
        assert "left out at its price of €2.50." in shown


@pytest.mark.parametrize("stride", [1, 7])
def test_solve_warns_of_a_matrix_that_was_made_for_other_orders(stride):
    day = problem_of([Order(str(km), (km, 0), 1) for km in range(1, 30)], [van()]).day
    places = [node * stride % 30 for node in range(30)]
    matrix = DistanceMatrix(("depot", *day.order_by_id), StraightLines(day).matrices(places)[0])
    workspace = workspace_of(tables_of(day), travel=TravelChoice("matrix", matrix=matrix))
    assert ("does not fit the map" in words(opened("solve", workspace))) == (stride != 1)


def test_what_is_assumed_is_said_before_a_search_and_an_undrivable_plan_after_it():
    problem = problem_of([Order("a", (1050, 0), 1)], [van()])
    workspace = showing(problem, price_plan(problem, [Route("van", (("a",),))]))
    assert "Stops take no time" in words(opened("solve", workspace))
    assert "Vehicle van is out for 35 hours" in words(opened("plan", workspace))


def test_a_search_opens_on_the_balanced_plan():
    workspace = solved(Workspace.on_sample("article").tables, time_measure="longest")
    assert 0 < workspace.work.chosen == balanced(workspace.front)


def test_adjust_says_why_it_took_one_plan_for_the_rest_of_the_day():
    problem = problem_of(TWO_ORDERS, [van(name, capacity=12, shift_start=480) for name in "ABC"], "longest")
    workspace = showing(problem, price_plan(problem, [Route("A", (("a",), ("b",)))]))
    it_is(workspace, "07:00")
    plan_the_rest(workspace)
    assert "This is the cheapest one of 2 new plans. No other plan saves" in words(opened("adjust", workspace))


def test_a_run_keeps_only_its_latest_routes(monkeypatch):
    def search(problem, settings, start, stop, on_progress):
        for order in "ab":
            on_progress(Progress(0, 0, 0, (), routes=(Route("van", ((order,),)),)))
        return Result((price_plan(problem, []),))

    monkeypatch.setattr(runs, "solve", search)
    workspace = workspace_of(tables_of(problem_of(TWO_ORDERS, [van()]).day))
    workspace.start_run()
    assert workspace.run.wait(300) and workspace.run.cheapest_routes == (Route("van", (("b",),)),)
    assert [progress.routes for progress in workspace.run.solved.result.history] == [(), ()]


@pytest.mark.parametrize(("followed", "departures"), [(True, [480, 540]), (False, [540, 540])])
def test_the_present_time_keeps_what_is_done_only_if_the_plan_was_followed(followed, departures):
    problem = problem_of(TWO_ORDERS, [van("A", shift_start=480), van("B", shift_start=480)])
    workspace = showing(problem, price_plan(problem, [Route("A", (("a",),))]))
    app = opened("solve", workspace)
    assert "is not a clock time" in words(sound(app.text_input("present-time").set_value("soon").run()))
    app.text_input("present-time").set_value("9:00").run()
    app.number_input("margin").set_value(10).run()
    sound(app.checkbox("as-planned").set_value(followed).run())
    assert workspace.work.changes == ()
    workspace.start_run()
    assert workspace.run.wait(300) and workspace.collect_run(), workspace.run_error
    assert [schedule.depart_min for schedule in workspace.plan.schedules] == departures
    assert workspace.problem.margin_min == 10 and not workspace.stale


def test_fewer_vehicles_are_tried_and_any_size_can_be_taken():
    problem = problem_of(TWO_ORDERS, [van("A"), van("B"), van("C")])
    workspace = showing(problem, price_plan(problem, [Route("A", (("a",),)), Route("B", (("b",),))]))
    app = on_tab(opened("plan", workspace), "What if: fewer vehicles")
    assert "uses 2 of your 3" in words(app)
    button(app, "Try fewer vehicles").click()
    on_tab(app, "What if: fewer vehicles")
    assert workspace.notes.get(FleetQuestion).job.wait(300)
    assert "The best plan found with 1 leaves 1 order unserved." in words(on_tab(app, "What if: fewer vehicles"))
    app.button_group("fleet-size").set_value(1)
    assert "left out to plan the day with 1 vehicle" in words(on_tab(app, "What if: fewer vehicles"))
    assert len(workspace.plan.schedules) == 1 and len(workspace.front[0].schedules) == 2


def test_undo_brings_back_the_edited_plan_that_a_what_if_replaced():
    problem = problem_of(TWO_ORDERS, [van("A"), van("B"), van("C")])
    workspace = showing(problem, price_plan(problem, [Route("A", (("a",),)), Route("B", (("b",),))]))
    edited = price_plan(problem, [Route("A", (("a",),)), Route("C", (("b",),))])
    workspace.do(editing.take_plan, "Moved order b", edited)
    app = on_tab(opened("plan", workspace), "What if: fewer vehicles")
    button(app, "Try fewer vehicles").click()
    on_tab(app, "What if: fewer vehicles")
    assert workspace.notes.get(FleetQuestion).job.wait(300)
    on_tab(app, "What if: fewer vehicles").button_group("fleet-size").set_value(1)
    on_tab(app, "What if: fewer vehicles")
    assert len(workspace.plan.schedules) == 1
    sound(button(opened("adjust", workspace), "Undo").click().run())
    assert workspace.plan is edited


@pytest.mark.parametrize("browsed", [False, True])
def test_undo_brings_back_an_edited_plan_that_other_pages_made_and_replaced(browsed):
    """Such as a safer plan, or one that was saved with the day."""
    problem = problem_of(TWO_ORDERS, [van("A"), van("B"), van("C")])
    front, first, second = (price_plan(problem, [Route(vehicle, (("a",),))]) for vehicle in "ABC")
    workspace = showing(problem, front)
    workspace.do(editing.take_plan, "Moved order b", first)
    app = opened("plan", workspace)
    if browsed:
        workspace.do(editing.choose, 0)
        app.run()
    workspace.do(editing.take_plan, "Moved order b", second)
    sound(button(opened("adjust", workspace), "Undo").click().run())
    assert workspace.work.edited.plan is first


def test_the_answers_are_single_sentences_with_the_right_figures():
    problem = problem_of(TWO_ORDERS, [van("A"), van("B"), van("big", capacity=12, fixed_cost=100)])
    two = price_plan(problem, [Route("A", (("a",),)), Route("B", (("b",),))])
    one, half = (price_plan(problem, [Route("big", (trip,))]) for trip in (("a", "b"), ("a",)))
    expected = "1 vehicle can serve the day. That costs 92 more than 2, the cheapest."
    assert answer_in_words(problem, {1: one, 2: two}) == expected
    expected = "costs 60 (50%) less than your routes and takes 45 min more"
    assert saving_in_words(two, half) == expected
    assert compared(problem.day, two, half, "that").endswith("It has 1 fewer unserved order and 1 more vehicle.")
    assert saving_in_words(two, replace(two)) == "costs the same as your routes"
