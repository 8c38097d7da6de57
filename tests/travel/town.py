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
from itertools import pairwise

import osmium
import pytest

from solver.model import Day, Order
from solver.travel.extracts import add_extract_file
from solver.travel.graphs import road_graph
from solver.travel.osrm.programs import why_unavailable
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
    """Nodes are (tags, point), ways (tags, points), and relations (tags, [(index of a way, role)])."""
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
            listed = [("w", index + 1, role) for index, role in members]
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
    return _built["file"], TravelChoice("extract", extract=extract.id, extract_name=extract.name)


def day_at(*points, depot=(0, 0), **vehicle):
    orders = tuple(Order(str(number), at(*point), demand=1) for number, point in enumerate(points, start=1))
    return Day(orders, (van(**vehicle),), at(*depot), geographic=True)


def length_km(line):
    return sum(great_circle_km(a, b) for a, b in pairwise(line))
