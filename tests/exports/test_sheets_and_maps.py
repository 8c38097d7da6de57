"""Driver sheets, GeoJSON and GPX. How the pages look is tested in a browser."""

import io
import json
import re
from dataclasses import replace
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from solver.exports import EXPORTS, Handout
from solver.exports.lines import NO_STREETS
from solver.exports.route_picture import HEIGHT, WIDTH, route_picture
from solver.files.names import file_stem
from solver.model import InputError
from solver.store.units import Units
from solver.travel.errors import RoadError
from solver.travel.straight import StraightLines
from tests.days import article_problem, exact_front
from tests.exports.pages import GPX, sheets, words
from tests.files.busy_day import AWKWARD, OVERLOAD, TAKEN_OFF, busy_handout


def test_a_sheet_tells_the_driver_everything():
    reloading, open_ended = map(words, sheets(busy_handout()))
    assert "Loading list, trip 1 last stop first · load 0.3 kg · volume 2 2 #b" in reloading
    assert "Loading list, trip 2 last stop first · load 4 kg 3 #c" in reloading
    for told in ("from 08:30", "by 08:00", "min late", "Städtle 1", "+423 555 01 02", "Ring twice", "Straight lines"):
        assert told in reloading
    assert re.search(r"Leave the depot.*#007.*#b.*Reload at the depot for trip 2.*#c.*Back at the depot", reloading)
    assert "breaks a rule" not in reloading
    assert f"This route breaks a rule {OVERLOAD}" in open_ended
    assert "01:30 +1d The route ends here" in open_ended


def test_a_drivers_own_file_names_no_other_customer():
    with ZipFile(io.BytesIO(EXPORTS["drivers"].build(busy_handout()))) as archive:
        pages = {name: words(archive.read(name).decode()) for name in archive.namelist()}
    shown = {name: [customer in page for customer in AWKWARD] for name, page in pages.items()}
    assert shown == {"Van.html": [1, 1, 1, 0, 0, 0], "Bike-1.html": [0, 0, 0, 1, 1, 0]}


def test_file_names_stay_in_their_folder_and_keep_their_letters():
    stems = [file_stem(text, "day") for text in ("../../x", "货车 é", "CON", "?!")]
    assert stems == ["x", "货车-é", "day-CON", "day"]


def test_the_picture_has_north_up_and_east_right_even_across_the_date_line():
    picture = route_picture([], {(-17.0, 179.99): "D"}, [(-16.99, 179.99), (-17.0, -179.99)], True, Units())
    [(depot_x, depot_y)], (north, east) = picture.depots, picture.stops
    assert north[0] == depot_x and north[1] < depot_y
    assert east[0] > depot_x and east[1] == depot_y
    assert picture.scale_label == "500 m"


def test_stops_at_one_address_keep_their_numbers_apart():
    picture = route_picture([(0, 0)] * 7, {(0, 0): "D"}, [(0, 0)] * 5, False, Units())
    assert len({*picture.depots, *picture.badges.values()}) == 6
    assert all(0 < x < WIDTH and 0 < y < HEIGHT for x, y in picture.badges.values())


def test_geojson_puts_longitude_first_and_follows_reloads_and_open_ends():
    features = json.loads(EXPORTS["geojson"].build(busy_handout()))["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert kinds == ["depot", "route", *["delivery"] * 3, "route", *["delivery"] * 2, "unserved"]
    depot = [9.52, 47.14]
    assert features[1]["geometry"]["coordinates"] == [depot, [9.51, 47.15], [9.52, 47.16], depot, [9.53, 47.13], depot]
    assert features[5]["geometry"]["coordinates"] == [depot, [9.51, 47.12], [9.52, 47.11]]
    assert features[5]["properties"]["broken_rules"] == OVERLOAD
    assert (features[6]["properties"]["Invoice"], features[8]["properties"]["reason"]) == ("00042", TAKEN_OFF)
    assert tuple(f["properties"]["name"] for f in features if "order" in f["properties"]) == AWKWARD


def test_gpx_is_well_formed_in_the_order_of_its_schema():
    root = ElementTree.fromstring(EXPORTS["gpx"].build(replace(busy_handout(), title="bell\x07")))
    assert [child.tag.split("}")[1] for child in root] == ["metadata", *["wpt"] * 7, "rte", "rte", "trk", "trk"]
    reloading, open_ended = root.findall("rte", GPX)
    assert [name.text for name in reloading.findall("rtept/name", GPX)] == [
        *("Depot", f"1. {AWKWARD[0]}", f"2. {AWKWARD[1]}", "Reload at depot", f"3. {AWKWARD[2]}", "Return to depot")
    ]
    assert open_ended.findall("rtept", GPX)[-1].attrib == {"lat": "47.1100000", "lon": "9.5200000"}
    assert OVERLOAD in open_ended.findtext("desc", namespaces=GPX)


def test_a_planar_day_has_no_gpx():
    problem = article_problem()
    with pytest.raises(InputError, match="needs latitude and longitude"):
        EXPORTS["gpx"].build(Handout(problem, exact_front(problem)[0]))


def with_shapes(shape):
    handout = busy_handout()
    travel = type("Streets", (StraightLines,), {"shape": lambda self, nodes: shape(nodes)})(handout.day)
    return replace(handout, problem=replace(handout.problem, travel=travel))


@pytest.mark.parametrize("name", ["geojson", "gpx", "map"])
def test_lines_follow_the_travels_shape(name):
    handout = with_shapes(lambda nodes: [(47.14, 9.52), (47.123456, 9.5), (47.11, 9.52)])
    assert b"47.123456" in EXPORTS[name].build(handout)


@pytest.mark.parametrize("name", ["sheets", "geojson", "gpx", "map"])
def test_without_the_road_engine_lines_are_straight_and_say_so(name):
    def gone(nodes):
        raise RoadError("The server is down.")

    assert NO_STREETS.encode() in EXPORTS[name].build(with_shapes(gone))
    assert NO_STREETS.encode() not in EXPORTS[name].build(busy_handout())
