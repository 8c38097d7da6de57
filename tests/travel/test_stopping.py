"""Where a vehicle may stop."""

import shutil

import pytest

from solver.travel.errors import RoadError
from solver.travel.monitor import NO_MONITOR
from solver.travel.osrm import graph
from solver.travel.source import TravelChoice, build_travel
from tests.travel import town
from tests.travel.stand_in import osrm, request_of, serving
from tests.travel.town import at, day_at

FAST_ROADS = [
    {"highway": "motorway"},
    {"highway": "motorway_link"},
    {"highway": "trunk", "motorroad": "yes"},
    {"highway": "primary", "tunnel": "yes"},
]


def write_bypassed_street(path, kinds):
    """A street, and 35 m north of it a one-way road with a kilometre of each kind, joined at its ends alone."""
    end = 1000 * len(kinds)
    ways = [({"highway": "residential"}, [(0, 0), (end, 0)])]
    ways += [
        ({"highway": "motorway_link", "oneway": "yes"}, line) for line in ([(0, 0), (0, 35)], [(end, 35), (end, 0)])
    ]
    ways += [(tags | {"oneway": "yes"}, [(1000 * n, 35), (1000 * n + 1000, 35)]) for n, tags in enumerate(kinds)]
    return town.write_map(path, ways=ways)


def test_house_by_a_tunnel_or_a_motorway_is_served_from_its_street_and_both_are_still_driven(tmp_path):
    town.need_osrm()
    choice = town.choice_of(write_bypassed_street(tmp_path / "bypass.osm.pbf", FAST_ROADS))
    houses = [(500 + 1000 * number, 25) for number in range(len(FAST_ROADS))]
    travel = build_travel(day_at(*houses, (4000, -5)), choice)
    for node, (east, _) in enumerate(houses, start=1):
        assert travel.kerbs[node] == pytest.approx(at(east, 0), abs=1e-5)
    assert travel.leg(0, 1)[0] + travel.leg(1, 0)[0] == pytest.approx(1, rel=0.01)
    assert travel.leg(0, 5)[1] < travel.leg(5, 0)[1] * 0.75


def test_server_with_the_stock_profile_does_not_stop_on_a_motorway(tmp_path, own_data_folder, monkeypatch):
    town.need_osrm()
    file = write_bypassed_street(tmp_path / "bypass.osm.pbf", [{"highway": "motorway", "tunnel": "yes"}])
    stock = tmp_path / "stock.lua"
    stock.write_text("return require('car')")
    monkeypatch.setattr(graph, "_PROFILE", stock)
    graph.build_graph(shutil.move(file, own_data_folder / file.name), file.name, own_data_folder, NO_MONITOR)
    with town.real_server(own_data_folder / graph.GRAPH) as url:
        travel = build_travel(day_at((500, 25), depot=(100, 0)), TravelChoice("server"), server=url)
    assert travel.leg(0, 1)[0] + travel.leg(1, 0)[0] == pytest.approx(0.8, rel=0.01)


def without_roads_at(*points):
    def answer(path):
        if set(request_of(path)[0]) & {at(*point) for point in points}:
            return 400, {"code": "NoSegment", "message": "Could not find a matching segment for coordinate"}
        return osrm(path)

    return answer


def test_place_that_a_server_finds_no_road_for_is_left_out_alone():
    points = [(300 * number, 100) for number in range(1, 12)]
    with serving(without_roads_at(points[2], points[9])) as server:
        travel = build_travel(day_at(*points), TravelChoice("server"), server=server.url)
    assert set(travel.unreachable) == {3, 10} and "no road near it" in travel.unreachable[3]
    assert travel.leg(1, 2)[0] == pytest.approx(0.3, rel=0.01)


def test_depot_that_a_server_finds_no_road_for_is_an_error():
    with serving(without_roads_at((0, 0))) as server, pytest.raises(RoadError, match="The depot has no road near it"):
        build_travel(day_at((300, 0), (600, 0)), TravelChoice("server"), server=server.url)
