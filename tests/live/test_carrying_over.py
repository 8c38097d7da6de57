"""What a day has not delivered goes to a later one: once, whole, and for good."""

import datetime
from dataclasses import replace

import pytest

from solver.exports.report.results import Outcome
from solver.inputs.customers.keeping import keepable_columns
from solver.inputs.tables import Table, build_day
from solver.inputs.tables.columns import CARRIED_OVER
from solver.model import InputError
from solver.planner import customers, late_changes
from solver.planner.carried_orders import maybe_sent_again, with_carried
from solver.planner.live.carrying_over import USUALLY_CARRIED, carry_to, left_over
from solver.planner.live.reporting import report_on
from solver.store.database import DayStore
from solver.store.stored_form import reopened, stored
from tests.customers.firm import listed
from tests.live.days import DATE, Office
from tests.planner.days import on_the_street

TOMORROW = DATE + datetime.timedelta(days=1)
WITH_UNREPORTED = (*USUALLY_CARRIED, Outcome.UNREPORTED)


def day_with(*taps, **changes):
    office = Office(on_the_street(**changes))
    for words in taps:
        office.tap(words)
    return office


def left(office, outcomes=USUALLY_CARRIED):
    return left_over(office.store, office.live, report_on(office.store, office.live), outcomes)


def carry(office, target=None, outcomes=USUALLY_CARRIED):
    return carry_to(office.store, office.live, left(office, outcomes), target or office.work.next_day(TOMORROW))


def work_of(entry):
    return reopened(DayStore().read(entry.id)[1]).work


def orders(*ids, x="1", **cells):
    return Table.from_records({"id": name, "x": x, "y": "0", **cells} for name in ids)


def test_failed_and_unserved_orders_start_a_day_with_the_same_fleet_and_nothing_of_todays_clock():
    office = day_with(
        "08:20 red failed a", "08:40 red done b", a={"ready_at": 400, "window_end": 700}, f={"demand": 99}
    )
    office.it_is("12:00")
    office.follow()
    new = work_of(carry(office))
    assert (new.date, new.plan, new.terms.now_min, new.terms.events) == (TOMORROW, None, 0, ())
    assert new.tables.vehicle_table == office.work.tables.vehicle_table
    a, f = build_day(new.tables).orders
    assert (a.id, a.ready_at, a.window_end, a.extra[CARRIED_OVER], f.id) == ("a", 0, 700, "a of Mon 12 May 2031", "f")


def test_a_second_click_doubles_nothing_even_for_another_date_and_more_can_follow():
    office = day_with("08:20 red failed a", "08:40 red done b")
    entry = carry(office)
    for target in (entry, office.work.next_day(TOMORROW), office.work.next_day(TOMORROW + datetime.timedelta(days=2))):
        with pytest.raises(InputError, match="carried over already"):
            carry(office, target)
    carry(office, entry, WITH_UNREPORTED)
    assert (work_of(entry).tables.order_table.ids(), len(DayStore().entries())) == (list("acde"), 2)


def test_two_days_of_one_date_can_each_carry_their_own_order_of_one_id():
    entry = carry(day_with("08:20 red failed a"))
    carry(day_with("08:20 red failed a"), entry)
    assert work_of(entry).tables.order_table.ids() == ["a", "a (carried)"]


PAIR = {"a": {"demand": 0}, "b": {"collect_at": "a"}}


@pytest.mark.parametrize(
    ("taps", "outcomes", "carried"),
    [
        (["08:20 red failed a"], USUALLY_CARRIED, {"a": "", "b": "a"}),
        (["08:20 red done a", "08:40 red failed b"], USUALLY_CARRIED, {"b": ""}),
        (["08:40 red failed b"], USUALLY_CARRIED, {"a": "", "b": "a"}),
        (["08:40 red done b"], WITH_UNREPORTED, {"c": "", "d": "", "e": ""}),
    ],
)
def test_a_pair_goes_together_unless_its_goods_have_been_collected(taps, outcomes, carried):
    table = left(day_with(*taps, **PAIR), outcomes)
    assert dict(zip(table.ids(), table.column("collect_at"), strict=True)) == carried


def test_a_day_that_has_these_ids_keeps_its_own_orders_apart_from_the_pair_and_the_parts():
    parts = {name: {"extra": {"part_of": "big"}} for name in "cde"}
    office = day_with(
        "08:20 red failed a", "09:00 red done c", "09:00 blue failed d", "09:20 blue failed e", **PAIR, **parts
    )
    theirs = office.work.next_day(TOMORROW)
    theirs = replace(theirs, tables=theirs.tables.with_orders(orders("a", "d", part_of="big")))
    day = build_day(work_of(carry(office, DayStore().add("Tuesday", stored(theirs)))).tables)
    assert list(day.order_by_id) == ["a", "d", "a (carried)", "b", "d (carried)", "e"]
    assert day.chain_of("b") == ("a (carried)", "b")
    assert [order.extra.get("part_of") for order in day.orders[-2:]] == ["big of Mon 12 May 2031"] * 2


def test_loads_take_the_unit_of_the_day_that_they_join():
    office = day_with("08:20 red failed a")
    tables = office.work.next_tables.with_orders(replace(orders("z", demand="500"), load_unit="kg"))
    assert with_carried(tables, replace(left(office), load_unit="t")).order_table.column("demand") == ["500", "2000"]


def test_they_outlast_every_upload_and_an_order_that_may_have_been_sent_again_is_named():
    work = work_of(carry(day_with("08:20 red failed a", "08:40 red failed b")))
    for file in (orders("1", "2"), orders("a", "b", x="10"), orders("a", "b", x="10")):
        work = late_changes.take_upload(work, work.tables.with_orders(file)).work
    assert work.tables.order_table.ids() == ["a", "b", "a (carried)", "b (carried)"]
    assert maybe_sent_again(work.tables) == ["a (carried)"]
    assert late_changes.take_upload(work, work.tables).work.tables == work.tables


def test_a_carried_order_does_not_stand_in_for_its_customers_standing_order():
    listed({"customer_id": "K1", "x": "10", "y": "0", "Tue": "3"})
    work = work_of(carry(day_with("08:20 red failed a", a={"customer_id": "K1"})))
    assert customers.with_standing_orders(work.tables, TOMORROW).order_table.column("demand") == ["2", "3"]


def test_the_marks_of_a_carried_order_cannot_become_its_customers():
    assert keepable_columns(left(day_with("08:20 red failed a"))) == ["service_min"]


def test_a_failed_order_goes_though_a_later_upload_lacked_it():
    office = day_with("08:20 red failed a", "08:40 red done b", a={"name": "Mill", "extra": {"Gate": "7"}})
    office.follow()
    table = office.work.tables.order_table.without_rows([0, 1])
    office.planner.do(late_changes.take_upload, office.work.tables.with_orders(table))
    office.publish()
    (order,) = build_day(work_of(carry(office)).tables).orders
    assert (order.id, order.name, order.place, order.extra["Gate"]) == ("a", "Mill", (10, 0), "7")


def test_deleting_another_day_of_the_date_does_not_carry_an_order_twice():
    first, second = day_with("08:20 red failed a"), day_with("08:20 red failed a")
    carry(second)
    DayStore().delete(first.id)
    with pytest.raises(InputError, match="carried over already"):
        carry(second)
