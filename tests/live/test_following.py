"""A published day, its log, and the dispatcher's draft of it."""

import datetime
from dataclasses import replace

import pytest

from solver.dispatch import Position, move_order
from solver.model import InputError, StopState
from solver.planner import editing, late_changes, updating
from solver.planner.live import following, watching
from solver.planner.planner import Planner
from solver.store.errors import ChangedElsewhere
from tests.live.days import DATE, Office
from tests.planner.days import on_the_street, report, restarted, stops_of


def routes(plan):
    return {route.vehicle: "".join(route.orders) for route in plan.routes}


def states(live):
    return {stop.order.id: stop.state for schedule in live.plan.schedules for stop in schedule.deliveries}


def move(office, order, vehicle, at=0):
    office.planner.do(editing.edit, "Moved", move_order, order, vehicle, Position(0, at, new_trip=vehicle == "spare"))


def has_draft(office):
    live = office.follow()
    return following.has_draft(office.work, live)


def oddities(office):
    return [each.words for each in watching.oddities(office.live, office.store.publications(office.id))]


def test_an_edit_is_a_draft_until_it_is_published_and_links_stay():
    office = Office()
    links = office.store.links(office.id)
    assert [link.subject for link in links] == ["red", "blue", *"abcde"]
    move(office, "c", "spare")
    assert has_draft(office)
    assert routes(office.live.plan) == {"red": "abc", "blue": "de"}
    assert {change.vehicle for change in following.unpublished_changes(office.work)} == {"red", "spare"}
    office.publish()
    assert routes(office.live.plan) == {"red": "ab", "blue": "de", "spare": "c"}
    assert not has_draft(office)
    assert office.store.links(office.id)[:-1] == links


def test_the_clock_alone_leaves_the_front_open():
    office = Office()
    office.it_is("08:25")
    assert states(office.follow())["a"] is StopState.ASSUMED
    assert not office.work.has_begun and office.work.front_is_open


def test_taps_reach_the_draft_and_are_no_unpublished_change():
    office = Office()
    office.tap("08:05 red left")
    office.tap("08:40 red done b")
    office.it_is("08:45")
    live = office.follow()
    assert routes(office.work.plan)["red"] == "bac"
    assert stops_of(office.work.plan, "red") == stops_of(live.plan, "red")
    assert not following.has_draft(office.work, live)
    work = office.work
    office.follow()
    assert office.work is work


def test_a_breakdown_that_ends_gives_the_draft_its_stops_back():
    office = Office()
    for words, left in (("08:20 red done a", "abc"), ("08:22 red stopped", "a"), ("08:40 red resumed", "abc")):
        office.tap(words)
        assert not has_draft(office)
        assert routes(office.work.plan)["red"] == left


def test_an_edit_outlasts_taps_and_a_restart():
    office = Office()
    office.tap("08:00 red left")
    office.follow()
    move(office, "c", "red", 1)
    assert routes(office.work.plan)["red"] == "acb"
    office.tap("08:20 red done a")
    office.planner = restarted(office.planner)
    assert has_draft(office)
    assert routes(office.work.plan)["red"] == "acb" and routes(office.live.plan)["red"] == "abc"


def test_a_van_loads_what_is_published_whatever_the_draft_says():
    office = Office()
    move(office, "c", "spare")
    office.tap("08:00 red left")
    office.follow()
    assert routes(office.work.plan) == {"red": "abc", "blue": "de"}
    assert "overtaken your changes to red" in office.planner.last_notes[-1]


def test_undo_leaves_taps_and_takes_back_what_the_office_recorded():
    office = Office()
    office.tap("08:00 blue left")
    office.follow()
    report(office.planner, "08:20 red done a")
    assert states(office.follow())["a"] is StopState.DONE
    office.tap("08:50 blue done d")
    office.follow()
    office.planner.undo()
    after = states(office.follow())
    assert after["d"] is StopState.DONE and after["a"] is not StopState.DONE
    office.planner.redo()
    after = states(office.follow())
    assert after["d"] is after["a"] is StopState.DONE


def test_undo_does_not_bring_back_a_tap_that_its_driver_took_back():
    office = Office()
    wrong = office.tap("08:20 red done a")
    office.follow()
    office.planner.do(editing.lock, "blue")
    office.tap("08:21 red mistake", corrects=wrong)
    office.follow()
    office.planner.undo()
    assert states(office.follow())["a"] is not StopState.DONE
    assert not any(record.by_office for record in office.store.records(office.id))


def test_undo_leaves_what_another_tab_has_recorded():
    office = Office()
    mine, theirs = office.planner, Planner(office.work)
    report(theirs, "08:20 red done a")
    following.share_events(office.store, office.id, theirs.work)
    report(mine, "08:50 blue failed d")
    office.follow()
    mine.undo()
    after = states(office.follow())
    assert after["a"] is StopState.DONE and after["d"] is not StopState.FAILED


def test_undo_after_publishing_gives_the_earlier_routes_as_a_draft():
    office = Office()
    office.tap("08:00 red left")
    office.follow()
    move(office, "c", "red", 1)
    office.publish()
    office.planner.undo()
    assert has_draft(office)
    live = office.live
    assert routes(office.work.plan)["red"] == "abc" and routes(live.plan)["red"] == "acb"
    office.planner.do(following.drop_draft, live)
    assert routes(office.work.plan)["red"] == "acb" and not following.has_draft(office.work, live)


def test_two_tabs_share_an_event_once():
    office = Office()
    report(office.planner, "08:20 red done a")
    other = Planner(office.work)
    office.follow()
    count = len(office.store.records(office.id))
    office.planner = other
    office.follow()
    assert len(office.store.records(office.id)) == count > 0


def test_a_mistake_that_overtakes_its_tap_still_takes_it_back():
    office = Office()
    office.tap("08:21 red mistake", corrects="tap-2")
    office.tap("08:20 red done a")
    assert states(office.live)["a"] is not StopState.DONE


def test_a_tap_for_an_order_that_was_moved_counts_and_is_shown():
    office = Office()
    move(office, "a", "spare")
    office.publish()
    office.tap("08:20 red done a")
    office.tap("08:50 spare failed a")
    assert office.live.problem.visited["a"][0] == "red" and states(office.live)["a"] is StopState.DONE
    assert oddities(office) == [
        "red finished order a at 08:20, but that order had been moved to spare.",
        "spare failed at order a at 08:50, but it had been delivered before. That delivery counts.",
    ]
    office.publish()
    assert len(oddities(office)) == 2


def test_a_tap_for_a_cancelled_order_is_kept_and_shown():
    office = Office()
    office.planner.do(late_changes.cancel_orders, ["a"])
    office.publish()
    office.tap("08:20 red done a")
    office.follow()
    assert oddities(office) == ["red finished order a at 08:20, but that order had been cancelled."]


def test_a_plan_that_is_behind_its_tables_is_not_published():
    office = Office()
    office.planner.do(late_changes.change_tables, with_cells(office.work.tables, "a", demand="1.5"))
    with pytest.raises(InputError, match="changes to the orders"):
        office.publish()
    assert office.live.day.version == 1


def with_cells(tables, order, **cells):
    row = tables.order_table.column("id").index(order)
    return tables.with_table("orders", tables.order_table.with_cells({(row, c): text for c, text in cells.items()}))


def test_another_date_gets_new_links_unless_drivers_have_reported():
    office = Office()
    old = office.token("red")
    office.planner.prefer(date=DATE + datetime.timedelta(days=1))
    office.publish()
    assert office.store.link(old) is None and office.store.link(office.token("red"))
    office.tap("08:00 red left")
    office.planner.prefer(date=DATE)
    with pytest.raises(InputError, match="Start a new day"):
        office.publish()


def test_of_two_that_publish_at_once_the_second_is_refused():
    office = Office()
    with pytest.raises(ChangedElsewhere):
        office.store.publish(office.live.day, {}, {}, [])


@pytest.mark.parametrize(
    ("taps", "clock", "quiet"),
    [
        ((), "08:35", set()),
        ((), "08:45", {"red"}),
        (("08:20 red done a",), "08:55", set()),
        (("08:20 red done a",), "09:05", {"red"}),
        (("08:30 red arrived a",), "08:55", set()),
        (("08:30 red arrived a",), "09:05", {"red"}),
    ],
)
def test_a_driver_has_gone_quiet_twenty_minutes_after_the_next_stop_should_be_done(taps, clock, quiet):
    office = Office()
    for words in taps:
        office.tap(words)
    office.it_is(clock)
    assert watching.gone_quiet(office.live).keys() - {"blue"} == quiet


@pytest.mark.parametrize(
    ("cells", "stays"),
    [
        ({"notes": "Ring twice"}, True),
        ({"x": "12"}, True),
        ({"name": "Mill"}, True),
        ({"x": "12", "name": "Mill"}, False),
    ],
)
def test_a_customers_link_outlasts_a_correction_but_does_not_pass_to_another_customer(cells, stays):
    office = Office(on_the_street(a={"name": "Bakery"}))
    token = office.token("a")
    office.planner.do(late_changes.change_tables, with_cells(office.work.tables, "a", **cells))
    office.planner.do(editing.fit)
    office.publish()
    assert (office.token("a") == token) == stays == bool(office.store.link(token))


def test_a_cancelled_order_that_was_delivered_all_the_same_is_done_when_it_is_put_back():
    office = Office()
    whole = office.work.tables
    office.planner.do(late_changes.cancel_orders, ["a"])
    office.publish()
    office.tap("08:20 red done a")
    office.follow()
    office.planner.do(late_changes.edit_tables, whole)
    office.planner.do(updating.keep_up)
    assert (routes(office.work.plan)["red"], office.work.plan.unserved) == ("abc", ())
    office.publish()
    assert states(office.live)["a"] is StopState.DONE


def test_a_delivery_counts_though_its_vehicle_had_been_taken_out_of_the_fleet():
    office = Office()
    tables = office.work.tables
    office.planner.do(late_changes.edit_tables, replace(tables, vehicle_table=tables.vehicle_table.without_rows([1])))
    office.planner.do(updating.updated)
    move(office, "e", "spare")
    move(office, "d", "spare")
    office.publish()
    office.tap("08:50 blue done d")
    for _ in range(2):
        live = office.follow()
        assert states(live)["d"] is StopState.DONE and not live.plan.faults
        assert routes(live.plan) == routes(office.work.plan) == {"red": "abc", "blue": "d", "spare": "e"}
        office.publish()
        office.planner = restarted(office.planner)
        office.it_is("09:00")


def test_taking_back_a_tap_from_the_future_puts_the_clock_right_again():
    office = Office()
    office.it_is("08:25")
    office.tap("08:00 blue left")
    wrong = office.tap("14:20 red done a")
    assert office.follow().now_min == office.work.terms.now_min == 14 * 60 + 20
    office.tap("08:25 red mistake", corrects=wrong)
    assert office.follow().now_min == office.work.terms.now_min == 8 * 60 + 25
    assert not has_draft(office)


def test_an_order_with_no_name_keeps_its_link_when_its_place_is_put_right():
    office = Office()
    token = office.token("a")
    office.planner.do(late_changes.change_tables, with_cells(office.work.tables, "a", x="12"))
    office.planner.do(editing.fit)
    office.publish()
    assert office.token("a") == token
