import pytest

from solver.dispatch.table_changes import add_orders, cancel_orders, start_no_earlier, take_vehicle_out
from solver.model import InputError
from solver.tables import DayTables, Table, build_day

VAN = {"id": "van", "capacity": "10", "speed_kmh": "60", "cost_per_km": "1"}
TABLES = DayTables(
    Table.from_records([{"x": "1", "y": "0"}, {"x": "2", "y": "0", "vehicle": "van-1"}, {"x": "3", "y": "0"}]),
    Table.from_records([VAN | {"count": "3"}]),
    depot=(0, 0),
)


def test_orders_without_ids_keep_their_numbers_when_one_is_cancelled():
    day = build_day(cancel_orders(TABLES, ["1"]))
    assert [(order.id, order.place[0]) for order in day.orders] == [("2", 2), ("3", 3)]


def test_one_of_several_identical_vehicles_goes_and_its_pinned_orders_are_freed():
    tables, freed = take_vehicle_out(TABLES, "van-1")
    day = build_day(tables)
    assert list(day.vehicle_by_id) == ["van-2", "van-3"]
    assert (freed, day.order_by_id["2"].vehicle) == (["2"], "")


def test_the_last_order_and_the_last_vehicle_stay():
    with pytest.raises(InputError, match="every order"):
        cancel_orders(TABLES, ["1", "2", "3"])
    with pytest.raises(InputError, match="only one"):
        take_vehicle_out(TABLES.with_vehicles(Table.from_records([VAN])), "van")


def test_late_orders_get_free_ids_and_are_checked():
    day = build_day(add_orders(TABLES, [{"x": "4", "y": "0"}, {"x": "5", "y": "0", "window_end": "9h30"}]))
    assert [order.id for order in day.orders[3:]] == ["late-1", "late-2"]
    assert day.orders[-1].window_end == 570
    with pytest.raises(InputError, match="not a number"):
        add_orders(TABLES, [{"x": "4", "y": "0", "demand": "two"}])


def test_shift_starts_move_up_but_never_past_their_ends():
    fleet = [VAN | {"count": "2", "shift_start": "07:00"}, VAN | {"id": "early", "shift_end": "09:00"}]
    tables = TABLES.with_vehicles(Table.from_records([*fleet, VAN | {"id": "late", "shift_start": "14:00"}]))
    day = build_day(start_no_earlier(tables, build_day(tables).vehicles[1:], 630))
    assert [(v.id, v.shift_start) for v in day.vehicles] == [
        ("van-1", 420),
        ("van-2", 630),
        ("early", 540),
        ("late", 840),
    ]
    assert day.vehicle_by_id["early"].shift_end == 540
