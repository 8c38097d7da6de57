"""The awkward files in tests/fixtures/order-files, each with its right result, through the command line."""

import csv
from itertools import permutations

import pytest

from solver.inputs.reading import read_day_tables
from solver.inputs.tables import build_day
from solver.model import Problem, Route, schedule_route
from solver.travel.straight import StraightLines
from tests.reading.files import ORDER_FILES, xlsx

TWO_OF_TEN = "vehicles-two-of-ten.csv"


def trips(plan):
    return [trip for route in plan["routes"] for trip in route["trips"] if trip]


def served(plan):
    return sorted(order for trip in trips(plan) for order in trip)


def schedule(orders, plan):
    day = build_day(read_day_tables(ORDER_FILES / orders, ORDER_FILES / "vehicles.csv", (0, 0)))
    (route,) = (route for route in plan["routes"] if any(route["trips"]))
    return schedule_route(Problem(day, StraightLines(day)), Route(route["vehicle"], tuple(map(tuple, route["trips"]))))


def windows(table):
    return [f"{start}-{end}" for start, end in zip(table["window_start"], table["window_end"], strict=True)]


def test_exactly_full_in_any_row_order(solve, tmp_path):
    header, *rows = (ORDER_FILES / "exactly-full.csv").read_text().splitlines()
    for order in permutations(rows):
        (tmp_path / "orders.csv").write_text("\n".join([header, *order]))
        status, plans, _ = solve(tmp_path / "orders.csv", vehicles=TWO_OF_TEN)
        assert status == 0
        for plan in plans:
            assert [sorted(4 if stop in "ab" else 6 for stop in trip) for trip in trips(plan)] == [[4, 6], [4, 6]]


def test_decimal_loads(solve):
    status, plans, _ = solve("decimal-loads.csv", vehicles=TWO_OF_TEN)
    assert status == 0
    assert all(sorted(map(sorted, trips(plan))) == [["1", "2", "3"], ["4", "5", "6"]] for plan in plans)


def test_no_room(solve):
    status, plans, _ = solve("no-room.csv", vehicles=TWO_OF_TEN)
    (left,) = plans[0]["unserved"]
    assert (status, len(served(plans[0]))) == (3, 2)
    assert "room" in left["reason"]


def test_oversize(solve):
    status, plans, _ = solve("oversize.csv")
    (left,) = plans[0]["unserved"]
    assert (status, served(plans[0]), left["order"]) == (3, ["a", "c"], "b")
    assert "106" in left["reason"] and "100" in left["reason"]


def test_overnight(solve):
    status, plans, _ = solve("overnight.csv")
    route = schedule("overnight.csv", plans[0])
    assert (status, plans[0]["cost"], route.stops[0].order.window_end) == (0, 20, 25 * 60)
    assert (route.depart_min, route.end_min) == pytest.approx((22 * 60 + 40, 23 * 60 + 20))


def test_one_address(solve):
    status, plans, _ = solve("one-address.csv")
    assert (status, len(trips(plans[0])), served(plans[0])) == (0, 1, ["a", "b", "c", "d"])
    assert (plans[0]["cost"], plans[0]["time_h"] * 60) == pytest.approx((10, 40), abs=0.01)


def test_swapped_row(solve):
    status, plans, err = solve("swapped-row.csv", depot="51.75,-1.26")
    swapped, nowhere = err.splitlines()
    assert (status, plans) == (2, None)
    assert "row 4" in swapped and "probably swapped" in swapped and "--mend swap" in swapped
    assert "row 6" in nowhere and "no location" in nowhere
    status, plans, _ = solve("swapped-row.csv", "--mend", "swap", "--mend", "remove", depot="51.75,-1.26")
    assert (status, served(plans[0])) == (0, ["a", "b", "c", "d"])
    assert plans[0]["cost"] < 20


def test_misspelt_header(solve, read):
    status, plans, err = solve("misspelt-header.csv")
    assert (status, plans) == (2, None)
    assert '"windw_end"' in err and "--map windw_end=window_end" in err
    assert read("misspelt-header.csv", "--map", "windw_end=window_end")[1]["window_end"] == ["09:00"]


def test_one_window_column(read):
    status, table, _ = read("one-window-column.csv")
    assert (status, table["id"], table["demand"]) == (0, ["0071", "0072", "0073"], ["12", "3", "7"])
    assert windows(table) == ["13:00-15:00", "09:30-12:00", "13:00-15:00"]


def test_depot_row(read, solve):
    status, table, err = read("depot-row.csv")
    assert (status, table["name"], table["service_min"]) == (0, ["Bakery", "Clinic"], ["5", "15"])
    assert windows(table) == ["07:30-09:00", "08:00-"]
    assert '("Yard") is the depot' in err
    assert solve("depot-row.csv", depot=None)[1][0]["cost"] == solve("depot-row.csv", depot="47.14,9.52")[1][0]["cost"]


def test_dated_windows(read, tmp_path):
    status, table, _ = read("dated-windows.csv")
    assert (status, table["lat"], table["lon"]) == (0, ["47.166", "47.108"], ["9.51", "9.527"])
    assert windows(table) == ["09:00-19:30", "08:00-12:00"]
    (tmp_path / "two.csv").write_text((ORDER_FILES / "dated-windows.csv").read_text().replace("-17 ", "-19 "))
    status, table, err = read(tmp_path / "two.csv")
    assert (status, table) == (2, {})
    assert "--date 2026-03-17" in err and "--date 2026-03-19" in err
    assert read(tmp_path / "two.csv", "--date", "2026-03-19")[1]["name"] == ["second"]


def test_french_excel(read):
    status, table, _ = read("french-excel.csv")
    assert (status, table["name"]) == (0, ["Épicerie", "Café"])
    assert (table["demand"], table["service_min"]) == (["3.5", "1.25"], ["10", "5"])
    assert windows(table) == ["08:30-12:00", "06:00-17:00"]


def test_chinese_gbk(read):
    article = read(ORDER_FILES.parents[2] / "data" / "article" / "orders.csv")[1]
    assert read("chinese-gbk.csv")[:2] == (0, {name: cells[:2] for name, cells in article.items()})


def test_degrees_as_xy(read):
    status, table, err = read("degrees-as-xy.csv")
    assert (status, windows(table)[0]) == (0, "08:00-12:00")
    assert "look like longitude and latitude" in err and "--mend x-is-lon" in err and "Minutes of the day" in err
    table = read("degrees-as-xy.csv", "--mend", "x-is-lon")[1]
    assert (table["lat"][0], table["lon"][0]) == ("20.9989", "105.8723")


def test_addresses_only(read, solve):
    status, plans, err = solve("addresses-only.csv")
    assert (status, plans) == (2, None)
    assert "addresses but no coordinates" in err and "--roads" in err
    table = read("addresses-only.csv")[1]
    assert (table["id"], table["demand"]) == (["#1001", "#1002"], ["3", "1"])


def test_bad_cells(solve):
    status, plans, err = solve("bad-cells.csv")
    assert (status, plans) == (2, None)
    assert sorted(line.split(":")[0].removeprefix("bad-cells.csv, ") for line in err.splitlines()) == [
        "row 2, column demand",
        "row 3, column x",
        "row 4, column id",
        "row 4, column window_start",
        "row 5, column y",
    ]


def test_text_stays_text(read, solve):
    typed = list(csv.DictReader((ORDER_FILES / "text-stays-text.csv").read_text().splitlines()))
    table = read("text-stays-text.csv")[1]
    assert (table["id"], table["name"]) == ([row["id"] for row in typed], [row["name"] for row in typed])
    assert served(solve("text-stays-text.csv")[1][0]) == ["1", "2", "3", "4", "NA"]


def test_one_order(solve, tmp_path):
    (tmp_path / "one.csv").write_text("x,y\n3,4")
    status, plans, _ = solve(tmp_path / "one.csv")
    assert (status, trips(plans[0]), plans[0]["cost"]) == (0, [["1"]], 10)


@pytest.mark.parametrize(
    ("orders", "vehicles", "depot", "cause"),
    [
        ("id,x,y\n", "vehicles.csv", "0,0", "no orders"),
        ("", "vehicles.csv", "0,0", "empty"),
        ("x,y\n1,1", None, "0,0", "no vehicles"),
        ("x,y\n1,1", "missing.csv", "0,0", "missing.csv: It cannot be read"),
        ("x,y\n1,1", "vehicles.csv", None, "--depot"),
        ("x,y\n1,1", "vehicles.csv", "nan,1", "not two numbers"),
        ("x,y\n1,1", "vehicles.csv", "1,2,3", "not two numbers"),
        ("x,y\n1,1", "no-room.csv", "0,0", "looks like a table of orders"),
    ],
)
def test_what_is_missing_is_named(solve, tmp_path, orders, vehicles, depot, cause):
    (tmp_path / "orders.csv").write_text(orders)
    status, plans, err = solve(tmp_path / "orders.csv", vehicles=vehicles, depot=depot)
    assert (status, plans) == (2, None)
    assert cause in err


def test_a_fleet_without_rows(solve, tmp_path):
    (tmp_path / "fleet.csv").write_text("id,capacity,speed_kmh,cost_per_km\n")
    status, plans, err = solve("no-room.csv", vehicles=tmp_path / "fleet.csv")
    assert (status, plans, "no vehicles" in err) == (2, None, True)


def test_flags_answer_questions_about_both_tables(solve, tmp_path):
    orders = [("id", "x", "y", "Kilos here (kg)"), ("a", 3, 4, 900), ("b", 3, 4, 900)]
    fleet = [("Truck", "Holds (t)", "Cost per km", "Fixed cost", "Count"), ("t", 1, 1, 0, 2)]
    (tmp_path / "day.xlsx").write_bytes(xlsx(Monday=orders, Tuesday=orders[:2], Fleet=fleet))
    status, _, err = solve(tmp_path / "day.xlsx", vehicles=None)
    assert status == 2
    assert "--sheet Monday" in err and "--vehicle-assume speed_kmh=NUMBER" in err
    flags = ["--sheet", "Monday", "--map", "kilos here (kg)=demand", "--vehicle-map", "Holds (t)=capacity"]
    status, plans, err = solve(tmp_path / "day.xlsx", *flags, "--vehicle-assume", "speed_kmh=30", vehicles=None)
    assert (status, len(trips(plans[0]))) == (0, 2)
    assert "converted from kg to t" in err


def test_read_tells_the_vehicles_by_their_headers(read):
    assert read(TWO_OF_TEN)[1]["count"] == ["2"]
