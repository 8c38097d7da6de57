import math

import pytest

from solver.model import InputError
from solver.reading import read_day
from solver.tables import build_day, tables_of

NODES = """EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 5 5
2 8 9
3 0 1
DEMAND_SECTION
1 0
2 4
3 6
DEPOT_SECTION
1
-1
"""
CVRP = "NAME : tiny\nTYPE : CVRP\nDIMENSION : 3\nCAPACITY : 10\n" + NODES


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "tiny.vrp").write_text(text + "EOF\n")
        return read_day(tmp_path / "tiny.vrp")

    return read_text


def test_with_no_fleet_stated_every_order_can_have_its_own_vehicle(read):
    day = read(CVRP)
    assert day.depot == (5, 5)
    assert [(o.id, o.place, o.demand, o.window_end) for o in day.orders] == [
        ("1", (8, 9), 4, math.inf),
        ("2", (0, 1), 6, math.inf),
    ]
    assert [(v.id, v.capacity, v.speed_kmh, v.cost_per_km) for v in day.vehicles] == [
        ("1", 10, 60, 1),
        ("2", 10, 60, 1),
    ]


def test_windows_are_hard_and_the_depots_is_the_shift(read):
    day = read("VEHICLES : 1\nSERVICE_TIME : 9\n" + CVRP + "TIME_WINDOW_SECTION\n1 10 5000\n2 20 30\n3 0 4000\n")
    order, (vehicle,) = day.orders[0], day.vehicles
    assert (order.window_start, order.window_end, order.max_late_min, order.service_min) == (20, 30, 0, 9)
    assert (vehicle.shift_start, vehicle.shift_end) == (10, 5000)
    assert build_day(tables_of(day)) == day


def test_a_mixed_fleet(read):
    sections = {"CAPACITY": (5, 9), "VEHICLES_FIXED_COST": (100, 200), "VEHICLES_UNIT_DISTANCE_COST": (3, 4)}
    fleet = "".join(f"{name}_SECTION\n1 {a}\n2 {b}\n" for name, (a, b) in sections.items())
    day = read("TYPE: HFVRP\nDIMENSION: 3\nVEHICLES: 2\n" + NODES + fleet)
    assert [(v.capacity, v.fixed_cost, v.cost_per_km) for v in day.vehicles] == [(5, 100, 3), (9, 200, 4)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CVRP + "BACKHAUL_SECTION\n1 0\n2 1\n3 1\n", "Not supported: BACKHAUL"),
        ("DISTANCE : 50\n" + CVRP, "Not supported: DISTANCE"),
        (CVRP.replace("EUC_2D", "GEO"), "EDGE_WEIGHT_TYPE GEO"),
        (CVRP.replace("1\n-1", "1\n2\n-1"), "more than one depot"),
        (CVRP.replace("3 6\n", ""), "DEMAND must have 3 rows"),
        (CVRP.replace("2 4", "2 nan"), "DEMAND"),
        (CVRP.replace("2 8 9", "2 8"), "NODE_COORD"),
        (CVRP.replace("CAPACITY : 10\n", ""), "no CAPACITY"),
        (CVRP.replace("DIMENSION : 3", "DIMENSION : 20000"), "limit is 10,000"),
        ("id,x,y\n1,2,3\n", "VRPLIB"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(read, text, cause):
    with pytest.raises(InputError, match=f"tiny.vrp: .*{cause}"):
        read(text)
