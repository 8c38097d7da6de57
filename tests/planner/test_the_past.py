"""What has happened stays, whichever button is pressed next."""

import pytest

import fleetfront as ff
from solver.dispatch import move_order
from solver.dispatch.changes import driver_changes
from solver.dispatch.locks import lock_route
from solver.exports import EXPORTS, Handout
from solver.inputs.tables import tables_of
from solver.model import EventKind, InputError, Route
from solver.model.events import standing_events
from solver.model.insertion_points import Position
from solver.planner import editing, late_changes, recording
from solver.planner.updating import keep_up
from tests.days import van
from tests.dispatch.plans import plan_of, spelt, street
from tests.planner.days import SETTINGS, it_is, on_the_street, plan_the_rest, report, restarted, stops_of

RED_STOPPED_AFTER_A = [("a", 490, 500), ("breakdown", 505, 505)]


@pytest.fixture
def planner():
    return on_the_street()


def served(planner):
    return sorted(order for route in planner.work.plan.routes for order in route.orders)


def test_a_van_that_is_taken_out_on_the_road_does_no_more_and_is_off_the_sheets_at_once(planner):
    it_is(planner, "08:25")
    planner.do(late_changes.take_vehicle_out, "red")

    work = planner.work
    assert stops_of(work.plan, "red") == RED_STOPPED_AFTER_A
    rows = EXPORTS["csv"].build(Handout(work.problem, work.plan)).decode().splitlines()
    assert [row for row in rows if ",red," in row] == [row for row in rows if row.startswith("a,")] != []
    plan_the_rest(planner)
    assert stops_of(planner.work.plan, "red") == RED_STOPPED_AFTER_A and served(planner) == list("abcde")


@pytest.mark.parametrize(
    "command", [(late_changes.cancel_orders, ["b"]), (editing.unlock, ["red"]), (editing.unlock, ["red", "blue"])]
)
def test_it_gets_no_work_again_and_what_it_delivered_does_not_go_out_again(planner, command):
    planner.do(editing.lock, "red")
    it_is(planner, "08:25")
    planner.do(late_changes.take_vehicle_out, "red")
    planner.do(*command)
    for plan_again in (lambda: planner.do(editing.fit), lambda: plan_the_rest(planner)):
        plan_again()
        assert stops_of(planner.work.plan, "red") == RED_STOPPED_AFTER_A and served(planner).count("a") == 1


def test_a_higher_count_adds_a_vehicle_and_renames_none_that_has_left(planner):
    it_is(planner, "08:45")
    before = stops_of(planner.work.plan, "red")
    planner.do(late_changes.change_tables, planner.work.tables.with_cells("vehicles", {(0, "count"): "2"}))
    planner.do(keep_up)
    plan_the_rest(planner)

    assert stops_of(planner.work.plan, "red") == before and served(planner) == list("abcde")
    assert list(planner.work.problem.day.vehicle_by_id) == ["red", "red-2", "blue", "spare"]


@pytest.mark.parametrize("reported", [False, True])
def test_a_delivered_order_cannot_be_cancelled_and_stays_when_its_row_is_deleted(planner, reported):
    report(planner, "08:20 red done a") if reported else None
    it_is(planner, "08:25")
    before = stops_of(planner.work.plan, "red")
    with pytest.raises(InputError, match=r"rder a was done at 08:20"):
        planner.do(late_changes.cancel_orders, ["a"])

    tables = planner.work.tables
    planner.do(late_changes.change_tables, tables.with_table("orders", tables.order_table.without_rows([0])))
    planner.do(keep_up)
    assert stops_of(planner.work.plan, "red") == before


def test_a_van_on_its_way_to_a_cancelled_order_finishes_the_leg_and_goes_on_without_a_wait(planner):
    it_is(planner, "08:25")
    planner.do(late_changes.cancel_orders, ["b"])
    assert stops_of(planner.work.plan, "red") == [
        ("a", 490, 500),
        ("in vain", 510, 510),
        ("c", 520, 530),
        ("end", 560, 560),
    ]


def test_goods_that_are_collected_stay_aboard_when_their_order_is_cancelled():
    planner = on_the_street(a={"service_min": 10, "demand": 0}, c={"service_min": 10, "collect_at": "a"})
    it_is(planner, "08:25")
    planner.do(late_changes.cancel_orders, ["c"])

    assert stops_of(planner.work.plan, "red") == [("a", 490, 500), ("b", 510, 520), ("end", 540, 540)]
    assert planner.work.plan.schedules[0].deliveries[-1].load[0] == 2


@pytest.mark.parametrize("earlier", ["08:05", "00:00"])
def test_a_wrong_time_leaves_nothing_behind(planner, earlier):
    straight = on_the_street()
    it_is(straight, earlier)
    it_is(planner, "19:00")
    it_is(planner, earlier)

    assert planner.work.terms == straight.work.terms and planner.work.terms.locks == ()
    assert (planner.work.plan, planner.work.problem.holds) == (straight.work.plan, straight.work.problem.holds)


def test_the_clock_cannot_go_back_before_an_event(planner):
    report(planner, "08:40 red done a")
    with pytest.raises(InputError, match="It cannot be 08:30: an event says that red finished order a at 08:40"):
        it_is(planner, "08:30")


def test_what_the_drivers_were_told_outlasts_a_restart_and_a_search(planner):
    planner.do(editing.edit, "Moved", move_order, "c", "blue", Position(0, 0))
    planner.do(editing.mark_told)
    told = planner.work.plan

    again = restarted(planner)
    assert not driver_changes(again.work.told_plan, again.work.plan)
    report(again, "08:05 blue stopped")
    plan_the_rest(again)
    assert restarted(again).work.told_plan.routes == told.routes


def test_a_late_van_has_its_other_stops_timed_from_its_report(planner):
    report(planner, "08:45 red done a")
    assert stops_of(planner.work.plan, "red") == [("a", 515, 525), ("b", 535, 545), ("c", 555, 565), ("end", 595, 595)]


def test_undo_takes_an_event_back_with_a_later_one_and_redo_repeats_it(planner):
    it_is(planner, "08:45")
    as_planned = stops_of(planner.work.plan, "red")
    report(planner, "08:45 red failed b")
    recorded, failed = planner.work.terms.events, stops_of(planner.work.plan, "red")

    planner.undo()
    events = planner.work.terms.events
    assert events[: len(recorded)] == recorded and {each.kind for each in events[len(recorded) :]} == {"mistake"}
    assert not standing_events(events) and stops_of(planner.work.plan, "red") == as_planned
    planner.redo()
    assert stops_of(restarted(planner).work.plan, "red") == failed != as_planned


def test_the_dispatcher_chooses_where_a_broken_vans_goods_come_from(planner):
    report(planner, "08:25 red stopped")
    plan_the_rest(planner)
    assert served(planner) == list("abcde")

    planner.do(recording.choose_goods_source, "red", True)
    plan_the_rest(planner)
    assert served(planner) == ["a", "b", "b from red", "c", "c from red", "d", "e"]


def test_a_replaced_table_comes_back_with_undo(planner):
    before = planner.work
    planner.do(late_changes.take_upload, tables_of(street(a=None, b=None, c=None, d=None).day))
    assert planner.work.tables != before.tables
    planner.undo()
    assert planner.work == before


def test_a_program_catches_up_with_events_and_plans_the_rest(tmp_path):
    problem = street(van("red", shift_start=480), van("blue", shift_start=480))
    (tmp_path / "events.csv").write_text("time,vehicle,event,order\n08:15,red,done,a\n08:20,red,stopped,\n")
    events = ff.read_events(tmp_path / "events.csv")
    assert events == (ff.Event(495, "red", "done", "a"), ff.Event(500, "red", EventKind.STOPPED))

    later, driven, _ = ff.catch_up(problem, plan_of(problem, red="abcde"), 510, events)
    assert [entry.order for entry in driven.unserved] == list("bcde")
    plan = ff.solve(later, ff.SearchSettings(iterations=2), start=driven).plans[0]
    assert (spelt(plan)["red"], sorted(spelt(plan)["blue"])) == ("a", list("bcde"))
    assert [(stop.state, stop.leave_min) for stop in plan.schedules[0].deliveries] == [("done", 495)]
    # No route that a program makes can undo it.
    assert spelt(ff.price_plan(later, [Route("blue", (tuple("abcde"),))])) == {"red": "a", "blue": "bcde"}


def test_a_lock_outlasts_a_late_report_but_not_its_times():
    problem = street(van("red", shift_start=480))
    plan = plan_of(problem, red="edcba")
    locked = ff.Problem(problem.day, problem.travel, locks=(lock_route(plan, "red"),))
    later, driven, _ = ff.catch_up(locked, plan, events=[ff.Event(600, "red", "done", "e")])

    rest = ff.solve(later, ff.SearchSettings(iterations=2), start=driven).plans[0]
    assert stops_of(rest, "red")[:2] == [("e", 600, 600), ("d", 610, 610)] and spelt(rest) == {"red": "edcba"}


def test_a_van_at_home_keeps_a_pickup_that_is_not_ready_yet_and_waits_for_it():
    depots = ff.Depot("yard", (0, 0)), ff.Depot("home", (0, 10))
    orders = ff.Order("box", (10, 10), demand=1), ff.Order("crate", (20, 10), pickup=1, ready_at=9 * 60)
    day = ff.Day(orders, (van("red", start_place="home", shift_start=480),), (0, 0), depots=depots)
    problem = ff.Problem(day, ff.StraightLines(day))
    problem, plan, _ = ff.catch_up(problem, ff.price_plan(problem, [Route("red", (("box", "crate"),))]), 7 * 60)
    for each in (plan, ff.solve(problem, SETTINGS, start=plan).plans[0], ff.solve(problem, SETTINGS).plans[0]):
        assert not each.unserved and not each.faults and each.schedules[0].depart_min == 9 * 60
