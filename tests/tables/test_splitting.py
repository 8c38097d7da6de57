import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.inputs.tables import PART_OF, build_day, check_tables
from solver.inputs.tables.splitting import oversize_orders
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
