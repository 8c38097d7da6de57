"""The flags that add to a day's tables or change them."""

import argparse

import pytest

from solver.cli.inputs import add_input_arguments, day_from, tables_from
from solver.model import InputError, RushHour

FLEET = "id,capacity,speed_kmh,cost_per_km\nvan,10,30,1\n"


@pytest.fixture
def day_with(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "depots.csv").write_text("id,x,y\nyard,0,0\neast,9,0\n")

    def read(*flags, orders="id,x,y,demand\na,1,1,2\nb,2,2,3\n", vehicles=FLEET):
        (tmp_path / "orders.csv").write_text(orders)
        (tmp_path / "vehicles.csv").write_text(vehicles)
        parser = argparse.ArgumentParser()
        add_input_arguments(parser)
        depot = [] if "--depots" in flags else ["--depot", "0,0"]
        return day_from(tables_from(parser.parse_args(["orders.csv", "--vehicles", "vehicles.csv", *depot, *flags])))

    return read


def test_one_value_goes_to_all_rows(day_with):
    flags = [
        "--set",
        "service_min=10",
        "--set",
        "max_late_min=0",
        "--set",
        "demand=",
        "--vehicle-set",
        "shift_end=17:00",
    ]
    day = day_with(*flags)
    assert {(order.service_min, order.max_late_min, order.demand) for order in day.orders} == {(10, 0, 0)}
    assert day.vehicles[0].shift_end == 17 * 60


def test_a_value_supplies_a_column_that_the_fleet_lacks(day_with):
    day = day_with("--vehicle-set", "speed_kmh=40", vehicles="id,capacity,cost_per_km\nvan,10,1\n")
    assert day.vehicles[0].speed_kmh == 40


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--set", "service=10"], "Is it service_min?"),
        (["--set", "service_min"], "--set takes"),
        (["--set", "service_min=long"], '--set service_min: "long" is not a number'),
        (["--vehicle-set", "id=van"], 'cannot set "id"'),
        (["--vehicle-set", "capacity="], "Capacity cannot be blank"),
        (["--rush-hours", "morning"], "such as 07:00-09:00=1.5"),
        (["--rush-hours", "7:00-9:00=2,8:00-10:00=2"], "08:00 to 10:00 overlaps"),
        (["--depots", "depots.csv", "--set", "depot=west"], 'no depot "west"'),
    ],
)
def test_a_wrong_flag_is_named(day_with, flags, words):
    with pytest.raises(InputError) as error:
        day_with(*flags)
    assert words in str(error.value)


def test_rush_hours(day_with):
    day = day_with("--rush-hours", "07:00-09:00=1.5,16:00-18:30=1.4")
    assert day.rush_hours == (RushHour(420, 540, 1.5), RushHour(960, 1110, 1.4))


def test_depots_come_in_place_of_the_depot_or_after_it(day_with):
    assert [depot.id for depot in day_with("--depots", "depots.csv").depots] == ["yard", "east"]
    day = day_with("--depots", "depots.csv", "--depot", "4,4")
    assert ([depot.id for depot in day.depots], day.depot) == (["depot", "yard", "east"], (4, 4))


def test_a_depot_column_without_a_table_plans_with_a_warning(day_with, capsys):
    day = day_with(orders="id,x,y,depot\na,1,1,North\nb,2,2,South\n")
    assert [order.depot for order in day.orders] == ["", ""]
    assert "The flag is --depots FILE." in capsys.readouterr().err


def test_an_oversize_order_is_split_only_when_asked(day_with, capsys):
    orders = "id,x,y,demand\na,1,1,2\nb,2,2,14\n"
    assert len(day_with(orders=orders).orders) == 2
    assert "Split it into parts: --split." in capsys.readouterr().err
    assert [order.demand for order in day_with("--split", orders=orders).orders] == [2, 10, 4]
