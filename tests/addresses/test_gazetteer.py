"""A made-up extract with streets named as in many countries."""

import pytest

from solver.inputs.addresses.gazetteer import Gazetteer
from solver.inputs.addresses.houses import Houses
from solver.inputs.addresses.scan import scan_extract
from solver.travel.monitor import NO_MONITOR
from solver.travel.straight import great_circle_km
from tests.travel.town import at, write_map

# Street, number, postcode, town; and ways of typing it that must be found without a doubt.
HOUSES = {
    ("Mühlenstraße", "12", "1111", "Obdorf"): [
        "MUEHLENSTR. 12, OBDORF", "muhlen strasse 12 1111", "Obdorf, 12 Mühlenstr", "Mühlenstr.12,CH-1111 Obdorf",
        "Ann Other, Mühlenstraße Nr. 12, 3. Stock, Obdorf, Switzerland", "Mühlenstraße 12/4, Obdorf",
        "Mülenstraße 12, Obdorf", "Mühlenstraße 12, Obdorff",
    ],
    ("Mühlenstraße", "12", "2222", "Nidwil"): ["Mühlenstraße 12, Nidwil", "2222 Mühlenstraße 12"],
    ("Mühlenstraße", "12a", "1111", "Obdorf"): ["Mühlenstraße 12 A, Obdorf"],
    ("Sankt Annagasse", "3-7", "1111", "Obdorf"): ["St. Annag. 5", "st anna gasse 3-7"],
    ("North Main Street", "100", "", "Fairview"): ["100 N. Main St., Apt 4, Fairview", "3/100 north main st"],
    ("South Main Street", "100", "", "Fairview"): ["100 S Main St #2 Fairview"],
    ("West 4th Street", "15", "", "Fairview"): ["15 W 4th St", "15 West Fourth Street"],
    ("Saint John's Road", "8", "AB1 2CD", "Eastham"): ["Flat 2, 8 St Johns Rd, Eastham ab12cd"],
    ("Rue de l'Église", "4 bis", "", "Beaulieu"): ["4bis r. de l’eglise", "4 BIS, RUE EGLISE, BEAULIEU"],
    ("Calle de Alcalá", "21", "", "Villanueva"): ["C/ Alcala, 21, Villanueva", "calle de alcalá nº 21"],
    ("Via Giuseppe Verdi", "6", "", "Borgo"): ["V. G. Verdi 6", "Via Verdi 6, Borgo"],
    ("улица Ленина", "5", "", "Заречье"): ["Заречье, Ленина ул., д. 5", "ul. Lenina 5"],
    ("Østergade", "9", "", "Åby"): ["Oestergade 9, Aaby", "OSTERG. 9"],
    ("Świętokrzyska", "30", "", "Łąka"): ["ul. Swietokrzyska 30, Laka"],
    ("中山路", "88", "", "南城"): ["南城中山路88号"],
    ("Kerkstraat", "1;3", "1011 AE", "Oudorp"): ["Kerkstr 3, 1011AE Oudorp"],
}  # fmt: skip
PLACES = {house: (3000 * number, 0) for number, house in enumerate(HOUSES)}


def square(east, north, half):
    corners = [(east + half * a, north + half * b) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    return [*corners, corners[0]]


@pytest.fixture(scope="module")
def gazetteer(tmp_path_factory):
    folder, keys = (
        tmp_path_factory.mktemp("addresses"),
        ("addr:street", "addr:housenumber", "addr:postcode", "addr:city"),
    )
    tagged = [({k: v for k, v in zip(keys, house, strict=True) if v}, point) for house, point in PLACES.items()]
    ways = [
        ({}, square(0, 9000, 1000)),
        ({"addr:housenumber": "2"}, square(0, 9000, 10)),
        ({}, square(500, 9000, 10)),
        ({"addr:street": "Rantatie", "addr:housenumber": "1"}, square(-500, 9000, 10)),
        ({"highway": "residential", "name": "Rantatie", "name:sv": "Strandvägen"}, [(-600, 9000), (-600, 9100)]),
        ({"highway": "residential", "name": "Empty Lane"}, [(0, 20000), (0, 20100)]),
        *((tags, square(*point, 10)) for tags, point in tagged[::2]),
    ]
    relations = [
        ({"type": "boundary", "boundary": "administrative", "admin_level": "8", "name": "Kylä"}, [(0, "outer")]),
        ({"type": "associatedStreet", "name": "Impasse Verte"}, [(1, "house")]),
        ({"type": "multipolygon", "addr:street": "Hofweg", "addr:housenumber": "1"}, [(2, "outer")]),
    ]
    scan_extract(write_map(folder / "map.osm.pbf", tagged[1::2], ways, relations), folder / "db", NO_MONITOR)
    return Gazetteer(Houses(folder / "db"))


@pytest.mark.parametrize(
    ("text", "point"),
    [
        *((text, PLACES[house]) for house, texts in HOUSES.items() for text in texts),
        ("2 impasse Verte, Kyla", (0, 9000)),
        ("Hofweg 1, Kylä", (500, 9000)),
        ("Strandvägen 1", (-500, 9000)),
    ],
)
def test_retyped_address_is_found(gazetteer, text, point):
    match = gazetteer.find(text)
    assert (match.status, match.doubt) == ("found", "")
    assert great_circle_km(match.place, at(*point)) < 0.005


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("Mühlenstraße 12", "fits 2 places"),
        ("Mühlenstraße 14, Obdorf", "Number 14 is not on the map"),
        ("Mühlenstraße 12b, Obdorf", "Number 12b is not on the map"),
        ("Mühlenstraße, Obdorf", "no house number"),
        ("Mühlenstraße 12, 9999 Obdorf", "another postcode"),
        ("Sankt Annagasse 5, Nidwil", "another town"),
        ("Sankt Annagasse 5, Farawayton", "could not be confirmed"),
        ("Sankt Annagasse 4, Obdorf", "Number 4 is not on the map"),
        ("Hofweg 1, Obdorf", "another town"),
        ("Obere Mühlenstraße 12, Obdorf", "part of the street's name"),
        ("100 Main St, Fairview", "fits 2 places"),
        ("15 W 5th St, Fairview", "not quite the same"),
        ("Flat 8, 20 St Johns Rd, Eastham", "Number 20 is not on the map"),
        ("3 Empty Lane", "only the street"),
    ],
)
def test_anything_less_than_a_full_match_is_doubtful(gazetteer, text, why):
    match = gazetteer.find(text)
    assert match.status == "doubtful" and why in match.doubt


@pytest.mark.parametrize("text", ["", "12", "Obdorf", "1 Nowhere Crescent", "'; DROP TABLE houses;--", "ß\0٣ " * 500])
def test_what_names_no_street_is_missing(gazetteer, text):
    assert gazetteer.find(text).status == "missing"


def test_of_equal_matches_the_nearer_is_given_and_the_other_offered(gazetteer):
    match = gazetteer.find("Mühlenstraße 12", near=at(4000, 0))
    assert [one.label for one in match.candidates] == ["Mühlenstraße 12, 2222 Nidwil", "Mühlenstraße 12, 1111 Obdorf"]
