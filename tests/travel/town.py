"""A made-up town, and the real OSRM on it. Places are given in metres east and north of its south-west corner.

1000  +-----+-----+   ~   +-----+        Island Way, 2 km east, has no bridge.
      |     |     |   ~   |     |        The yard is a stub of road that joins nothing, 60 m off West Road.
 500  +     ^     +===~===+     +        Dead End leaves the north-east corner, one way.
      |     |     |   ~   |     |
   0  +-----+-----+   ~   +-----+        ^ is Einbahnstraße, one way north. === is the only bridge.
      0    400   800     1000  1400
"""

import math
import os
import shutil
import socket
from contextlib import contextmanager
from itertools import pairwise

import osmium
import pytest

from solver.model import Day, Order, Problem, Route, price_plan
from solver.travel.extracts import add_extract_file
from solver.travel.graphs import road_graph
from solver.travel.monitor import NO_MONITOR
from solver.travel.osrm.programs import Child, why_unavailable
from solver.travel.source import TravelChoice
from solver.travel.straight import great_circle_km
from tests.days import van

STREETS = {
    "West Road": ({"highway": "primary"}, [(0, 0), (0, 500), (0, 1000)]),
    "Mill Street": ({}, [(0, 0), (400, 0), (800, 0)]),
    "Rue de l'Église": ({}, [(0, 1000), (400, 1000), (800, 1000)]),
    "Einbahnstraße": ({"oneway": "yes"}, [(400, 0), (400, 1000)]),
    "Left Bank": ({}, [(800, 0), (800, 500), (800, 1000)]),
    "Old Bridge": ({"bridge": "yes"}, [(800, 500), (1000, 500)]),
    "Right Bank": ({}, [(1000, 0), (1000, 500), (1000, 1000)]),
    "East Ring": ({}, [(1000, 0), (1400, 0), (1400, 1000), (1000, 1000)]),
    "Dead End": ({"oneway": "yes"}, [(1400, 1000), (1400, 1600)]),
    "Yard": ({}, [(-60, 200), (-60, 300)]),
    "Island Way": ({}, [(3400, 0), (3400, 500), (3800, 500)]),
}
HOUSES = [("Mill Street", "2", (200, -10)), ("Einbahnstraße", "7", (410, 300)), ("Right Bank", "9", (1010, 100))]
ISLAND, YARD, DEAD_END, FIELD = (3400, 200), (-70, 250), (1400, 1500), (-900, 500)


def at(east, north):
    return round(47 + north / 111_195, 6), round(9 + east / (111_195 * math.cos(math.radians(47))), 6)


def write_map(path, nodes=(), ways=(), relations=()):
    """Nodes are (tags, point), ways (tags, points), and relations (tags, [(a way's index or a point, role)])."""
    ids = {}
    for point in [*(point for _, point in nodes), *(point for _, line in ways for point in line)]:
        ids.setdefault(point, len(ids) + 1)
    tags_at = {point: tags for tags, point in nodes}
    with osmium.SimpleWriter(path) as writer:
        for point, id in ids.items():
            writer.add_node(osmium.osm.mutable.Node(id=id, location=at(*point)[::-1], tags=tags_at.get(point, {})))
        for id, (tags, line) in enumerate(ways, start=1):
            writer.add_way(osmium.osm.mutable.Way(id=id, nodes=[ids[point] for point in line], tags=tags))
        for id, (tags, members) in enumerate(relations, start=1):
            listed = [("n", ids[one], role) if one in ids else ("w", one + 1, role) for one, role in members]
            writer.add_relation(osmium.osm.mutable.Relation(id=id, members=listed, tags=tags))
    return path


def write_town(path):
    ways = [({"highway": "residential", "name": name} | tags, line) for name, (tags, line) in STREETS.items()]
    ways.append(({"waterway": "river"}, [(900, -500), (900, 1500)]))
    nodes = [({"addr:street": s, "addr:housenumber": n, "addr:city": "Testwil"}, point) for s, n, point in HOUSES]
    return write_map(path, nodes, ways)


def need_osrm():
    if reason := why_unavailable():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


_built = {}


def town_in(tmp_path_factory):
    """The town's file and its choice, with the graph in this test's data folder. It is built once a process."""
    need_osrm()
    if not _built:
        _built["file"] = write_town(tmp_path_factory.mktemp("town") / "town.osm.pbf")
    extract = add_extract_file(_built["file"])
    if "graph" in _built:
        shutil.copytree(_built["graph"], extract.folder / _built["graph"].name)
    else:
        folder = road_graph(extract).parent
        _built["graph"] = shutil.copytree(folder, _built["file"].with_name(folder.name))
    return _built["file"], choice_of(_built["file"])


def choice_of(file):
    extract = add_extract_file(file)
    return TravelChoice("extract", extract=extract.id, extract_name=extract.name)


@contextmanager
def real_server(graph, *options):
    """osrm-routed as an operator would run it. Gives its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    child = Child(graph.parent, "routed", graph.name, "--ip=127.0.0.1", f"--port={port}", *options)
    try:
        while "waiting for requests" not in child.output():
            assert child.process.poll() is None
            NO_MONITOR.wait(0.02)
        yield f"http://127.0.0.1:{port}"
    finally:
        child.end()


def day_at(*points, depot=(0, 0), **vehicle):
    orders = tuple(Order(str(number), at(*point), demand=1) for number, point in enumerate(points, start=1))
    return Day(orders, (van(**vehicle),), at(*depot), geographic=True)


def plan_of(day, travel):
    return price_plan(Problem(day, travel), [Route("van", (tuple(order.id for order in day.orders),))])


def length_km(line):
    return sum(great_circle_km(a, b) for a, b in pairwise(line))
