import math

import pytest

from solver.inputs.reading import put_in
from solver.inputs.tables import DayTables, build_day, check_tables, tables_of, template_csv
from tests.days import random_problem
from tests.reading.files import read
from tests.tables.days import day, on_globe, only


def test_blank_cells_take_their_defaults_and_blank_rows_are_skipped():
    built = build_day(day({"x": "", "y": ""}, {}))
    order, vehicle = only(built.orders), only(built.vehicles)
    assert (order.id, order.demand, order.window_end, order.max_late_min) == ("2", 0, math.inf, math.inf)
    assert (vehicle.shift_end, vehicle.returns_to_depot, vehicle.max_trips) == (math.inf, True, 1)


def test_cells_may_be_typed_loosely():
    order = only(
        build_day(day({"demand": "3,5", "window_start": "8h30", "window_end": "2 PM", "skills": "A| b"})).orders
    )
    assert (order.demand, order.window_start, order.window_end, order.skills) == (3.5, 510, 840, {"a", "b"})


@pytest.mark.parametrize(
    ("key", "text"),
    [("x", "nan"), ("y", "inf"), ("demand", "1,250"), ("volume", "-1"), ("priority", "1.5"), ("window_end", "8.30")],
)
def test_a_faulty_order_cell(key, text):
    fault = only(check_tables(day({}, {key: text})).faults)
    assert str(fault).startswith(f"Orders, row 2, column {key}: ")


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("speed_kmh", "0"),
        ("capacity", ""),
        ("count", "2.5"),
        ("max_trips", "0"),
        ("returns_to_depot", "maybe"),
        ("travel_time_factor", "0"),
        ("fixed_cost", "1e300"),
    ],
)
def test_a_faulty_vehicle_cell(key, text):
    fault = only(check_tables(day(vehicles=[{}, {"id": "b", key: text}])).faults)
    assert (fault.table, fault.index, fault.key) == ("vehicles", 1, key)


def test_a_count_names_its_vehicles():
    fleet = [{"count": "2"}, {"id": "one", "count": "1"}, {"id": "off", "count": "0"}]
    assert [vehicle.id for vehicle in build_day(day(vehicles=fleet)).vehicles] == ["van-1", "van-2", "one"]


def test_ids_that_collide_after_a_count():
    tables = day(vehicles=[{"count": "2"}, {"id": "van-2"}])
    fault = only(check_tables(tables).faults)
    assert '"van-2" is repeated' in fault.cause
    assert len(build_day(only(fault.fixes).apply(tables)).vehicle_by_id) == 3


def test_the_limits():
    assert "1,000" in only(check_tables(day(vehicles=[{"count": "999999999"}])).faults).cause
    assert "10,000" in only(check_tables(day(*[{}] * 10_001)).faults).cause


def test_a_pin_to_an_unknown_vehicle():
    tables = day({"vehicle": "Van"}, vehicles=[{"count": "2"}])
    fault = only(check_tables(tables).faults)
    assert [only(build_day(fix.apply(tables)).orders).vehicle for fix in fault.fixes] == ["van", ""]


def test_an_end_before_its_start_is_on_the_next_day():
    night = day({"window_start": "23:00", "window_end": "01:00"}, vehicles=[{"shift_start": "22:00", "shift_end": "6"}])
    report = check_tables(night)
    assert (report.day.orders[0].window_end, report.day.vehicles[0].shift_end, report.warnings) == (1500, 1800, ())
    assert "right way round" in only(check_tables(day({"window_start": "9", "window_end": "5"})).warnings).cause


def test_a_window_wholly_before_an_overnight_shift():
    tables = day(
        {"window_start": "01:00", "window_end": "03:00"}, vehicles=[{"shift_start": "22:00", "shift_end": "6"}]
    )
    fixed = check_tables(only(only(check_tables(tables).warnings).fixes).apply(tables))
    assert (fixed.day.orders[0].window_start, fixed.day.orders[0].window_end, fixed.warnings) == (1500, 1620, ())


def test_windows_without_a_cost_of_lateness():
    free = [{"late_cost_per_min": ""}]
    assert "costs nothing" in only(check_tables(day({"window_end": "9"}, vehicles=free)).warnings).cause
    assert not check_tables(day({"window_end": "9", "max_late_min": "0"}, vehicles=free)).warnings


def test_kilograms_against_tonnes_are_questioned():
    tables = day({"demand": "1100"}, {"demand": "350"})
    fixed = only(check_tables(tables).warnings[0].fixes).apply(tables)
    assert fixed.order_table.column("demand") == ["1.1", "0.35"]


def test_named_units_are_converted_whichever_file_comes_first():
    orders = read("x,y,Weight (kg),Volume (l)\n1,1,1100,500")
    fleet = read("Capacity (t),Volume (m³),speed,cost per km\n2,3,30,1", "vehicles")
    for first, second in ((orders, fleet), (fleet, orders)):
        built = build_day(put_in(put_in(DayTables(), first)[0], second)[0].with_depot((0, 0)))
        order, vehicle = built.orders[0], built.vehicles[0]
        assert (order.demand / vehicle.capacity, order.volume / vehicle.volume_capacity) == pytest.approx((0.55, 1 / 6))


def test_of_two_orders_the_one_away_from_the_depot_is_swapped():
    assert only(check_tables(on_globe((-1.24, 51.74), (51.76, -1.27))).faults).index == 0


def test_a_depot_and_orders_the_other_way_round_offer_both_fixes():
    tables = on_globe((-1.24, 51.74), (-1.27, 51.76))
    fixed = [build_day(fix.apply(tables)) for fix in only(check_tables(tables).faults).fixes]
    assert [(one.depot[0], one.orders[0].place[0]) for one in fixed] == [(-1.26, -1.24), (51.75, 51.74)]


def test_a_latitude_past_the_pole():
    tables = on_globe((105.87, 21.0), (21.02, 105.84), depot=(21, 105.8))
    assert build_day(only(only(check_tables(tables).faults).fixes).apply(tables)).orders[0].place == (21.0, 105.87)
    assert "-180 to 180" in only(check_tables(on_globe((51, 200))).faults).cause


def test_a_far_order_or_depot_is_a_warning_and_a_wide_day_is_none():
    assert only(check_tables(on_globe((51.7, -1.2), (51.8, -1.3), (5.17, -1.2))).warnings).index == 2
    assert "depot is" in only(check_tables(on_globe((51.7, -1.2), depot=(45, 9))).warnings).cause
    report = check_tables(on_globe((51.7, -1.2), (55.9, -3.2), (50.4, -4.1), (52.6, 1.3), (53.5, -2.2)))
    assert (report.faults, report.warnings) == ((), ())


def test_degrees_taken_for_km_switch_with_their_depot():
    tables = day({"x": "9.5213", "y": "47.1412"}, depot=(9.5, 47.1))
    switched = build_day(only(check_tables(tables).warnings).fixes[0].apply(tables))
    assert (switched.geographic, switched.depot, switched.orders[0].place) == (True, (47.1, 9.5), (47.1412, 9.5213))


def test_orders_with_an_address_alone_wait_to_be_located():
    tables = day({"lat": "", "address": "1 Example Street"}, depot=(47, 9))
    assert only(check_tables(tables).faults).topic == "unlocated"
    assert build_day(tables.with_places({0: (47.1, 9.1)})).orders[0].place == (47.1, 9.1)


def test_tables_survive_frames():
    tables = tables_of(random_problem(3).day)
    assert tables == tables.with_orders(tables.orders).with_vehicles(tables.vehicles)


@pytest.mark.parametrize(("geographic", "depot"), [(True, (51.75, -1.26)), (False, (0, 0))])
def test_the_templates_make_a_day_with_nothing_to_say(geographic, depot):
    tables = DayTables(depot=depot)
    for name in ("orders", "vehicles"):
        reading = read(template_csv(name, geographic), name)
        tables, notes = put_in(tables, reading)
        assert not [*reading.assumed, *reading.warnings, *reading.questions, *notes]
    assert check_tables(tables).day and not check_tables(tables).warnings
