"""Depots, homes, breaks, collections, wages and rush hours, in every export."""

import csv
import io
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from solver.exports import EXPORTS, Handout
from solver.exports.breaks import breaks_of
from solver.exports.lines import break_place
from solver.exports.maps.data import plan_data
from solver.model import Order, Route, price_plan, schedule_route
from solver.store.units import Units
from tests import check_plans
from tests.days import article_problem, exact_front, problem_of, van
from tests.exports.pages import GPX, sheets, words
from tests.files.regional_day import regional_handout
from tests.rule_days import as_checker_reads, random_routes, ruled_problem

HANDOUT = regional_handout()


def csv_rows(handout):
    return {row["id"]: row for row in csv.DictReader(io.StringIO(EXPORTS["csv"].build(handout).decode("utf-8-sig")))}


def workbook_rows(handout, sheet):
    return list(load_workbook(io.BytesIO(EXPORTS["xlsx"].build(handout)))[sheet].values)


def test_a_sheet_tells_the_day_in_its_sequence():
    from_home, from_north = map(words, sheets(HANDOUT))
    told = (
        *("09:38 Leave Driver's home", "Collect 4 kg for order bakery", "06:00–07:00 or 09:00–12:00"),
        *("Deliver what was collected at order mill", "Pick up 2 kg", "Reload at Main yard for trip 2"),
        *("12:15 Break until 12:45, on the way back", "12:46 Back at Driver's home"),
    )
    assert re.search(".*".join(map(re.escape, told)), from_home)
    assert "Leave North <b>store" in from_north and "Break" not in from_north
    assert "Rush hours: 07:00–09:00 × 1.5" in from_north


def test_a_loading_list_holds_only_what_the_depot_loads():
    assert "load 3 kg 3 #pub 3 kg Loading list, trip 2 last stop first · load 6 kg 4 #farm ready 11:30" in words(
        sheets(HANDOUT)[0]
    )


@pytest.mark.parametrize("name", ["sheets", "csv", "json", "map", "geojson", "gpx"])
def test_one_drivers_file_does_not_give_away_anothers_home(name):
    def home_in(vehicle):
        return bool(re.search(rb"Private Road|47\.05\b|47\.050|\bhome,|\"home\"[,}]", without_script(vehicle)))

    def without_script(vehicle):
        return EXPORTS[name].build(HANDOUT.only([vehicle])).rpartition(b"const data")[2]

    assert (home_in("Van"), home_in("Truck")) == (True, False)


def test_the_csv_has_the_rules_only_on_a_day_that_uses_them():
    pub, bakery = (csv_rows(HANDOUT)[order] for order in ("pub", "bakery"))
    route = [pub[name] for name in ("route_from", "route_depot", "route_to", "route_breaks")]
    assert route == ["home", "yard", "home", "12:15-12:45"]
    assert (pub["pickup"], pub["load_aboard"], bakery["collect_at"], bakery["window2_end"]) == (
        "2",
        "2",
        "mill",
        "12:00",
    )

    problem = article_problem()
    simple = csv_rows(Handout(problem, exact_front(problem)[0]))["1"]
    assert not {"route_from", "route_breaks", "load_aboard", "pickup", "skip_cost"} & set(simple)


def test_the_workbooks_costs_add_up_with_wages_and_orders_left_out():
    rows = workbook_rows(HANDOUT, "Summary")
    facts, header = {row[0]: row[1] for row in rows}, next(row for row in rows if row[0] == "Vehicle")
    total = dict(zip(header, rows[-1], strict=True))
    assert total["Wages"] == pytest.approx(20 * HANDOUT.plan.schedules[0].hours("duration"))
    parts = ("Fixed cost", "Distance cost", "Lateness cost", "Wages", "Overtime")
    assert sum(map(total.get, parts)) + facts["Of that, orders left out"] == pytest.approx(facts["Cost"])
    assert "Break, on the way back" in [row[3] for row in workbook_rows(HANDOUT, "Van")]


def test_files_for_people_follow_the_users_units_and_those_for_programs_do_not():
    handout = replace(HANDOUT, units=Units("£", miles=True))
    assert "4 stops in 2 trips, 48.8 mi" in words(sheets(handout)[0])
    summary = load_workbook(io.BytesIO(EXPORTS["xlsx"].build(handout)))["Summary"]
    assert (summary["A4"].value, summary["B4"].number_format) == ("Cost", '"£"#,##0.00')
    assert all(EXPORTS[name].build(handout) == EXPORTS[name].build(HANDOUT) for name in ("csv", "json", "geojson"))


@pytest.mark.parametrize("name", ["sheets", "map", "gpx"])
def test_broken_rules_and_reasons_are_in_the_users_units(name):
    problem = problem_of([Order("a", (50, 0), 1), Order("b", (1, 0), 1, skip_cost=2.5)], [van(max_km=80)])
    problem = replace(problem, day=replace(problem.day, geographic=name == "gpx"))
    plan = price_plan(problem, [Route("van", (("a",),))])
    text = EXPORTS[name].build(Handout(problem, plan, units=Units("$", miles=True))).decode()
    assert "limit of 49.7 mi (80 km)" in text and "its price of $2.50" in text


def test_geojson_and_gpx_have_every_depot_and_break():
    features = json.loads(EXPORTS["geojson"].build(HANDOUT))["features"]
    of_kind = {kind: [f for f in features if f["properties"]["kind"] == kind] for kind in ("depot", "route", "break")}
    assert [depot["properties"]["id"] for depot in of_kind["depot"]] == ["yard", "north", "home"]
    line = of_kind["route"][0]["geometry"]["coordinates"]
    assert (line[0], line[4], line[-1]) == ([9.42, 47.05], [9.5, 47.1], [9.42, 47.05])
    assert [rest["properties"]["start"] for rest in of_kind["break"]] == ["12:15"]

    root = ElementTree.fromstring(EXPORTS["gpx"].build(HANDOUT))
    assert "Van / Break" in [name.text for name in root.findall("wpt/name", GPX)]
    assert [name.text for name in root.find("rte", GPX).findall("rtept/name", GPX)] == [
        *(
            "Driver's home",
            "1. mill",
            "2. bakery",
            "3. pub",
            "Reload at Main yard",
            "4. farm",
            "Return to Driver's home",
        )
    ]


def test_the_map_marks_depots_homes_breaks_and_collections():
    data = plan_data(HANDOUT.problem, HANDOUT.plan)
    stops = {stop["id"]: stop for stop in data["stops"]}
    assert [depot["mark"] for depot in data["depots"]] == ["D", "D", "H"]
    assert [len(route["breaks"]) for route in data["routes"]] == [1, 0]
    assert [order for order, stop in stops.items() if stop.get("collects")] == ["mill", "pub"]
    assert (stops["bakery"]["collectAt"], stops["peak"]["optional"]) == ("mill", True)


def test_a_break_on_the_way_is_drawn_as_far_along_as_the_driver_has_come():
    problem = problem_of([Order("a", (80, 0))], [van(break_min=10, break_after_h=1)])
    schedule = schedule_route(problem, Route("van", (("a",),)))
    places = [break_place(problem, schedule, rest) for rest in breaks_of(schedule)]
    assert places == [pytest.approx((60, 0)), pytest.approx((40, 0))]


@pytest.mark.parametrize("seed", range(6))
def test_any_ruled_route_can_be_exported_and_its_json_passes_the_checker(seed):
    problem = ruled_problem(seed)
    schedules = [schedule_route(problem, route) for route in random_routes(problem, seed, 40)]
    sound, broken = (
        max((s for s in schedules if bool(s.faults) is f), key=lambda s: len(s.breaks)) for f in (False, True)
    )
    for schedule in (broken, sound):
        handout = Handout(problem, price_plan(problem, [schedule.route]))
        built = {name: export.build(handout) for name, export in EXPORTS.items() if export.suits(handout)}
        assert built["sheets"].count(b'class="depot break"') == len(schedule.breaks)
    assert check_plans.check(as_checker_reads(problem.day), json.loads(built["json"])) == []
