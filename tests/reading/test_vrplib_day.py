import math
from collections import Counter

import numpy as np
import pytest

from solver.inputs.reading import read_day
from solver.inputs.reading.vrplib_day import read_vrplib, read_vrplib_matrix
from solver.inputs.reading.vrplib_file import holds_vrplib, is_vrplib
from solver.inputs.tables import build_day, tables_of
from solver.model import InputError
from solver.travel.straight import StraightLines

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
LI_AND_LIM = "2\t10\t1\n0 5 5 0 0 100 0 0 0\n1 8 9 -4 10 80 3 2 0\n2 0 1 4 0 60 2 0 1\n"


def explicit(form, weights):
    return f"CAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\nEDGE_WEIGHT_SECTION\n{weights}\n"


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


def section(name, *rows):
    return f"{name}_SECTION\n" + "".join(f"{number} {row}\n" for number, row in enumerate(rows, start=1))


def test_with_several_depots_orders_are_numbered_after_them(read):
    head = "TYPE: MDVRPTW\nVEHICLES: 2\nCAPACITY: 10\nVEHICLES_MAX_DURATION: 90\n" + NODES.replace("1\n-1", "1\n2")
    day = read(head + section("VEHICLES_DEPOT", 2, 1) + section("TIME_WINDOW", "0 100", "5 200", "0 50"))
    assert [(depot.id, depot.place) for depot in day.depots] == [("depot-1", (5, 5)), ("depot-2", (8, 9))]
    assert [(order.id, order.demand) for order in day.orders] == [("2", 6)]
    assert [(v.depot, v.shift_end, v.max_hours) for v in day.vehicles] == [("depot-2", 200, 1.5), ("depot-1", 100, 1.5)]


@pytest.mark.parametrize(("rows", "barred"), [(("2 3", "3", "3"), ["2|3", ""]), (("2", "2", "2"), ["", "1|2|3"])])
def test_a_vehicle_is_barred_from_the_orders_that_it_does_not_list(read, rows, barred):
    day = read(CVRP + section("VEHICLES_ALLOWED_CLIENTS", *rows))
    assert [order.not_vehicle for order in day.orders] == barred


def test_reloads_release_times_and_prizes(read):
    sections = section("RELEASE_TIME", 0, 30, 0) + section("PRIZE", 0, 0, 7)
    day = read(CVRP + sections + section("VEHICLES_RELOAD_DEPOT", "1", ""))
    assert [(order.ready_at, order.skip_cost) for order in day.orders] == [(30, math.inf), (0, 7)]
    assert [vehicle.max_trips for vehicle in day.vehicles] == [2, 1]
    assert read("VEHICLES_MAX_RELOADS: 0\n" + CVRP + section("VEHICLES_RELOAD_DEPOT", 1)).vehicles[0].max_trips == 1


def test_li_and_lims_pairs_are_read_as_vrplibs_are(read, tmp_path):
    (tmp_path / "pairs.txt").write_text(LI_AND_LIM)
    assert is_vrplib(tmp_path / "pairs.txt")
    day = read_vrplib(tmp_path / "pairs.txt")
    assert [(o.id, o.demand, o.collect_at, o.window_end, o.service_min) for o in day.orders] == [
        ("1", 4, "2", 80, 3),
        ("2", 0, "", 60, 2),
    ]
    assert [(v.capacity, v.shift_end) for v in day.vehicles] == [(10, 100)] * 2
    pairs = section("PICKUP_AND_DELIVERY", "0 0 100 0 0 0", "-4 10 80 3 3 0", "4 0 60 2 0 2")
    assert read("TYPE: PDPTW\nVEHICLES: 2\nCAPACITY: 10\n" + section("NODE_COORD", "5 5", "8 9", "0 1") + pairs) == day


def test_a_table_in_a_txt_file_is_not_taken_for_pairs(tmp_path):
    (tmp_path / "orders.txt").write_text("id\tx\ty\n1\t2\t3\n")
    assert not is_vrplib(tmp_path / "orders.txt") and not is_vrplib(tmp_path / "missing.txt")


def test_an_upload_is_known_by_its_first_lines():
    assert holds_vrplib(CVRP.replace("\n", "\r\n").encode("utf-8-sig")) and holds_vrplib(LI_AND_LIM)
    assert not holds_vrplib("NAME: Monday\nid,x,y\n1,2,3\n") and not holds_vrplib(b"PK\x03\x04\xff")


def free_kinds(orders, load, capacities):
    places, loads = [f"{node} 0" for node in range(orders + 1)], [0] + [load] * orders
    fleet = [capacity for capacity in capacities for _ in range(orders)]
    return section("NODE_COORD", *places) + section("DEMAND", *loads) + section("CAPACITY", *fleet)


def test_thousands_of_vehicles_are_cut_so_that_each_kind_carries_as_much(read, recwarn):
    fleet = read(free_kinds(900, 1, (2, 6))).vehicles
    assert Counter(vehicle.capacity for vehicle in fleet) == {2: 750, 6: 250}
    assert (fleet[749].id, fleet[750].id) == ("750", "901") and not recwarn
    assert len(read("VEHICLES: 1000000000\n" + CVRP).vehicles) == 1000


def test_a_cut_that_may_matter_is_named(read):
    with pytest.warns(UserWarning, match="tiny.vrp: Only 1,000 of its vehicles are kept"):
        read(free_kinds(900, 2, (2, 6)))


@pytest.mark.parametrize(
    ("forms", "weights"),
    [
        (["FULL_MATRIX"], "9999 3 4 5 3 9999\n5 4 4 5 9999 3 5 4 3 9999"),
        (["LOWER_ROW", "UPPER_COL"], "3\n4 5\n5 4 3"),
        (["UPPER_ROW", "LOWER_COL"], "3 4 5 5\n4 3"),
        (["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0 3 0 4 5 0 5 4 3 0"),
        (["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 3 4 5\n0 5 4\n0 3e0\n0"),
    ],
)
def test_stated_distances_in_each_form_with_places_made_up_to_match(read, tmp_path, forms, weights):
    rectangle = [[0, 3, 4, 5], [3, 0, 5, 4], [4, 5, 0, 3], [5, 4, 3, 0]]
    for form in forms:
        with pytest.warns(UserWarning, match="states its own distances"):
            day = read(explicit(form, weights) + section("DEMAND", 0, 1, 1, 1))
        matrix = read_vrplib_matrix(tmp_path / "tiny.vrp")
        assert (matrix.ids, matrix.km.tolist()) == (("depot", "1", "2", "3"), rectangle)
        assert StraightLines(day).matrices(range(4))[0] == pytest.approx(np.array(rectangle), abs=0.01)


def test_a_one_way_matrix_keeps_its_directions_whichever_node_is_the_depot(read, tmp_path):
    with pytest.warns(UserWarning):
        day = read(explicit("FULL_MATRIX", "0 1 2 3 0 4 5 6 0") + section("DEMAND", 1, 0, 1) + "DEPOT_SECTION\n2\n")
    matrix = read_vrplib_matrix(tmp_path / "tiny.vrp")
    assert matrix.ids == ("depot", *day.order_by_id)
    assert matrix.km.tolist() == [[0, 3, 4], [1, 0, 2], [6, 5, 0]]
    read(CVRP)
    assert read_vrplib_matrix(tmp_path / "tiny.vrp") is None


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
        (CVRP + section("VEHICLES_DEPOT", 2), "VEHICLES_DEPOT names a node that is not in DEPOT_SECTION"),
        (CVRP + section("VEHICLES_RELOAD_DEPOT", 2), "reloads at another depot"),
        (CVRP + section("VEHICLES_ALLOWED_CLIENTS", "2 4"), "not from 1 to 3"),
        (CVRP + section("VEHICLES_FIXED_COST", *range(1001)), "1,001 different vehicles"),
        (LI_AND_LIM + "3 1 1\n", "nine numbers"),
        (CVRP + section("PICKUP_AND_DELIVERY", "0 0 9 0 0 0", "4 0 9 0 0 3", "-5 0 9 0 2 0"), "Nodes 2 and 3"),
        (explicit("LOWER_ROW", "1 2") + section("DEMAND", 0, 1, 1), "has 2 numbers, but LOWER_ROW needs 3"),
        (explicit("LOWER_ROW", "1 2 -3") + section("DEMAND", 0, 1, 1), "out of range"),
        (explicit("FUNCTION", "1 2 3") + section("DEMAND", 0, 1, 1), "EDGE_WEIGHT_FORMAT FUNCTION"),
        ("id,x,y\n1,2,3\n", "VRPLIB"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(read, text, cause):
    with pytest.raises(InputError, match=f"tiny.vrp: .*{cause}"):
        read(text)
