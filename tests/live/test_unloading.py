"""A better unloading time is offered only on good evidence."""

import datetime
from dataclasses import replace

import pytest

from solver.inputs.tables import parse_clock
from solver.model.clock import clock_text
from solver.planner.live import unloading
from solver.planner.live.unloading import better_times, keep_better_times
from solver.store.customers import CustomerList
from solver.store.published import PublishedStore
from tests.customers.firm import listed
from tests.live.days import DATE, Office
from tests.planner.days import on_the_street


def stay(minutes, arrives="08:10"):
    return [f"{arrives} red arrived a", f"{clock_text(parse_clock(arrives) + minutes)} red done a"]


def days_with(*days, order=None, fleet=None, by_office=False, apart=1):
    """The latest first. Order a is customer K1's, with 10 minutes planned."""
    listed({"customer_id": "K1", "name": "Alder", "x": "10", "y": "0", "service_min": "10"})
    for back, taps in enumerate(days):
        planner = on_the_street(a={"service_min": 10, "customer_id": "K1", **(order or {})})
        tables = planner.work.tables
        for column, text in (fleet or {}).items():
            tables = tables.with_value("vehicles", column, text)
        planner = type(planner)(
            replace(planner.work, tables=tables, solved=replace(planner.work.solved, tables=tables))
        )
        office = Office(planner, date=DATE - datetime.timedelta(days=back * apart))
        for words in taps:
            office.tap(words, by_office=by_office)


def offers():
    store = PublishedStore()
    return better_times(store, store.days()[0], CustomerList().all())


def offered():
    return [offer.better_min for offer in offers()]


def test_the_median_is_offered_written_to_the_list_and_taken_back():
    days_with(stay(18), stay(95), stay(16), stay(9), stay(19))
    assert offers() == [("K1", "Alder", 10, 18, (18, 95, 16, 9, 19))]
    changed = keep_better_times(offers())
    assert (CustomerList().all()["K1"]["service_min"], offers()) == ("18", [])
    CustomerList().undo(changed)
    assert offered() == [18]


@pytest.mark.parametrize(
    "days",
    [
        pytest.param([stay(30)] * 2, id="two days"),
        pytest.param([stay(30), stay(30), stay(8)], id="not every time"),
        pytest.param([stay(14), stay(14), stay(11)], id="clearly longer only twice"),
        pytest.param([stay(11)] * 3, id="hardly longer"),
        pytest.param([stay(30)[1:]] * 3, id="no arrival"),
        pytest.param([[stay(30)[0], "08:40 red failed a"]] * 3, id="failed"),
        pytest.param([[*stay(30), "08:40:20 red arrived b"]] * 3, id="done is tapped at the next stop"),
        pytest.param([[*stay(30), "08:25 red done b"]] * 3, id="another order in between"),
        pytest.param([[*stay(30), "08:15 red break"]] * 3, id="a break of unknown length"),
    ],
)
def test_nothing_is_offered_on_weak_evidence(days):
    days_with(*days)
    assert offers() == []


def test_the_offices_times_do_not_count():
    days_with(*[stay(30)] * 3, by_office=True)
    assert offers() == []


def test_waiting_set_up_and_a_break_are_no_unloading():
    taps = [*stay(85), "08:45 red break"]
    days_with(*[taps] * 3, order={"window_start": 510, "setup_min": 5}, fleet={"break_min": "30", "break_after_h": "6"})
    assert offered() == [30]


def test_a_lunch_that_nobody_tapped_is_no_unloading():
    lunch = {"break_min": "30", "break_from": "11:30", "break_until": "13:00"}
    days_with(*[stay(42, "12:00")] * 3, fleet=lunch)
    assert offers() == []


def test_days_long_ago_are_not_even_read():
    days_with(*[stay(20)] * 5, apart=40)
    before = unloading._unloadings.cache_info().misses
    assert [offer.taken_min for offer in offers()] == [(20, 20, 20)] == [offer.taken_min for offer in offers()]
    assert unloading._unloadings.cache_info().misses == before + 3
