import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.inputs.tables import PART_OF, build_day, check_tables
from solver.inputs.tables.splitting import oversize_orders, split_orders
from solver.model.rules import may_serve
from tests.tables.days import day, only


def split(tables):
    fixes = [fix for warning in check_tables(tables).warnings for fix in warning.fixes]
    return build_day(only(fix for fix in fixes if fix.name == "split").apply(tables))


def loads(built):
    return {order.id: order.demand for order in built.orders}


def test_parts_stand_in_the_orders_place_and_share_its_time_and_price():
    large = {"demand": "25", "service_min": "50", "setup_min": "5", "skip_cost": "100", "name": "Mill"}
    built = split(day({"demand": "1"}, large, {"demand": "2"}))
    assert loads(built) == {"1": 1, "2/1": 10, "2/2": 10, "2/3": 5, "3": 2}
    parts = built.orders[1:4]
    assert [(part.service_min, part.skip_cost) for part in parts] == [(20, 40), (20, 40), (10, 20)]
    assert {(part.name, part.setup_min, part.extra[PART_OF]) for part in parts} == {("Mill", 5, "2")}


def test_parts_suit_a_mixed_fleet():
    vehicles = [{"id": "lorry", "capacity": "20"}, {"count": "2"}]
    assert list(loads(split(day({"demand": "38"}, vehicles=vehicles))).values()) == [20, 10, 8]


def test_only_the_vehicles_that_may_serve_it_count():
    vehicles = [{"id": "lorry", "capacity": "20"}, {}]
    built = split(day({"id": "a", "demand": "15"}, {"id": "b", "demand": "15", "vehicle": "van"}, vehicles=vehicles))
    assert loads(built) == {"a": 15, "b/1": 10, "b/2": 5}


def test_each_part_is_collected_by_a_call_of_its_own():
    built = split(day({"id": "farm", "pickup": "1"}, {"id": "shop", "demand": "15", "collect_at": "farm"}))
    assert [built.chain_of(part) for part in ("shop/1", "shop/2")] == [("farm", "shop/1"), ("farm/2", "shop/2")]
    assert sum(order.pickup for order in built.orders) == 1


def test_a_part_takes_no_id_that_an_order_has():
    assert list(loads(split(day({"id": "b", "demand": "15"}, {"id": "b/1"})))) == ["b/1+", "b/2", "b/1"]


@pytest.mark.parametrize("order", [{"demand": "10"}, {"demand": "5000"}, {"demand": "15", "skills": "crane"}])
def test_no_split_is_offered_where_it_is_needless_absurd_or_no_help(order):
    assert not oversize_orders(build_day(day(order)))


amounts = st.decimals(0, 90, places=2).map(str)


@given(st.decimals(11, 90, places=3).map(str), amounts, amounts, amounts)
def test_parts_fit_and_add_up(demand, volume, pickup, pickup_volume):
    cells = {"demand": demand, "volume": volume, "pickup": pickup, "pickup_volume": pickup_volume}
    built = split(day(cells, vehicles=[{"volume_capacity": "3.5"}, {"id": "b", "capacity": "2.5"}]))
    assert not oversize_orders(built)
    for key, text in cells.items():
        assert sum(getattr(part, key) for part in built.orders) == pytest.approx(float(text))


LORRY, VANS = {"id": "lorry", "capacity": "20"}, {"count": "4"}


def test_several_orders_share_out_the_fleet():
    built = split(day(*({"id": name, "demand": "38"} for name in "ab"), vehicles=[LORRY | {"count": "2"}, VANS]))
    assert loads(built) == {"a/1": 20, "a/2": 18, "b/1": 10, "b/2": 10, "b/3": 10, "b/4": 8}


@pytest.mark.parametrize(
    ("other", "lorry"),
    [
        ({"demand": "20"}, {}),
        ({"demand": "20", "skip_cost": "900"}, {}),
        ({"demand": "1", "volume": "8"}, {"volume_capacity": "8"}),
        ({"demand": "10", "vehicle": "lorry"}, {"max_stops": "1"}),
        ({"demand": "1"}, {"max_km": "2"}),
        ({"demand": "1"}, {"shift_start": "13:00"}),
    ],
)
def test_no_part_is_cut_for_a_lorry_that_is_needed_elsewhere_or_cannot_come(other, lorry):
    large = {"id": "a", "demand": "28", "volume": "2.8", "window_end": "12:00", "max_late_min": "0"}
    built = split(day(large, other, vehicles=[LORRY | lorry, VANS | {"volume_capacity": "4"}]))
    assert [part.demand for part in built.orders[:-1]] == [10, 10, 8]


def test_a_trip_for_which_there_is_no_time_is_not_counted_on():
    lorry = LORRY | {"max_trips": "3", "shift_start": "08:00", "shift_end": "11:00"}
    built = split(day({"x": "30", "y": "0", "demand": "40"}, vehicles=[lorry, VANS]))
    assert list(loads(built).values()) == [20, 10, 10]


def test_parts_take_the_room_that_other_orders_leave():
    built = split(day({"id": "a", "demand": "12"}, *[{"demand": "6"}] * 3, vehicles=[{"count": "3"}]))
    assert [part.demand for part in built.orders[:3]] == [4, 4, 4]


def test_whole_numbers_give_way_where_only_fractions_fit():
    built = split(day({"demand": "15"}, vehicles=[{"capacity": "7.5", "count": "2"}]))
    assert list(loads(built).values()) == [7.5, 7.5]


def test_an_order_that_the_fleet_has_no_room_for_is_cut_for_its_largest_vehicle():
    assert list(loads(split(day({"demand": "55"}, vehicles=[LORRY, {}]))).values()) == [20, 10, 20, 5]


def tight_tables(seed):
    """Each trip is filled from two orders that are split and a few that are not, so all can fit."""
    rng, fleet, small, large = random.Random(seed), [], [], {"a": [0, set()], "b": [0, set()]}
    for number in range(5):
        room, trips = rng.choice([8, 10, 15, 20]), rng.choice([1, 1, 2])
        fleet.append({"id": f"v{number}", "capacity": str(room), "max_trips": str(trips)})
        for _ in range(trips):
            load = rng.choice([0, 0, rng.randint(1, room)])
            small += [{"demand": str(load), "vehicle": rng.choice(["", f"v{number}"])}] * bool(load)
            order = large[rng.choice("ab")]
            order[0] += room - load
            order[1] |= {f"v{number}", f"v{rng.randrange(5)}"}
    pins = {name: rng.choice(["", "|".join(sorted(vehicles))]) for name, (_, vehicles) in large.items()}
    orders = [{"id": name, "demand": str(load), "vehicle": pins[name]} for name, (load, _) in large.items()]
    return day(*orders, *small, vehicles=fleet)


def all_fit(orders, trips):
    """By enumeration. `trips` are vehicles, each with the room that is left."""
    if not orders:
        return True
    order, *rest = orders
    return any(
        all_fit(rest, [*trips[:at], (vehicle, room - order.demand), *trips[at + 1 :]])
        for at, (vehicle, room) in enumerate(trips)
        if order.demand <= room + 1e-6 and may_serve(vehicle, order) and (vehicle, room) not in trips[:at]
    )


TIGHT = [seed for seed in range(60) if len(oversize_orders(build_day(tight_tables(seed)))) == 2]


@pytest.mark.parametrize("seed", TIGHT)
def test_where_some_split_fills_every_trip_the_parts_all_fit(seed):
    tables = tight_tables(seed)
    built = build_day(split_orders(tables, build_day(tables)))
    trips = [(vehicle, vehicle.capacity) for vehicle in built.vehicles for _ in range(vehicle.max_trips)]
    assert all_fit(sorted(built.orders, key=lambda order: -order.demand), trips)
