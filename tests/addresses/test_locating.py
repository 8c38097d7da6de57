"""Corrections, and a geocoder that is a stand-in for Nominatim."""

import sqlite3
from contextlib import closing
from urllib.parse import parse_qs, urlsplit

import pytest

from solver.files.folders import data_folder
from solver.inputs.addresses import book, geocoder
from solver.inputs.addresses.locating import DOUBT_COLUMN, Sources, correct, doubtful_rows, look_up, with_matches
from solver.inputs.addresses.match import Match
from solver.inputs.tables import DayTables, Table
from solver.model import InputError
from solver.travel.extracts import add_extract_file
from tests.travel.stand_in import serving
from tests.travel.town import at, write_town

KNOWN = {
    "5 High St, Testwil": [("5, High Street, Testwil, 1234, Land", 47.0)],
    "7 High St, Testwil": [("High Street, Testwil, 1234, Land", 47.0)],
    "5 Low St, Testwil": [("5, High Street, Testwil, 1234, Land", 47.0)],
    "1 Church Rd": [("1, Church Road, Testwil", 47.0), ("1, Church Road, Otherwil", 47.1)],
    "2 Far Rd": [("2, Far Road, Elsewhere", 12.0)],
}


def nominatim(path):
    found = KNOWN.get(parse_qs(urlsplit(path).query)["q"][0], [])
    return 200, [{"display_name": name, "lat": str(lat), "lon": "9.0"} for name, lat in found]


def asking(server, extract=None, seconds_between=0):
    geocoder._opened.cache_clear()
    return Sources(extract, {"url": server.url, "seconds_between": seconds_between})


def test_geocoder_answers_are_read_back_and_asked_for_once():
    addresses = [*KNOWN, "Nowhere 1 & q=x"]
    with serving(nominatim) as server:
        first, second = (look_up(addresses, asking(server), at(0, 0)).matches for _ in range(2))
    assert len(server.asked) == len(addresses) and first == second
    assert [match.status for match in first.values()] == ["found", *["doubtful"] * 4, "missing"]
    doubts = ["house number", "not quite the same", "fits 2 places", "km from the rest"]
    assert all(words in match.doubt for words, match in zip(doubts, list(first.values())[1:], strict=False))


def test_only_what_the_extract_lacks_leaves_the_machine(tmp_path):
    extract = add_extract_file(write_town(tmp_path / "town.osm.pbf"))
    book.remember({"Behind the barn": at(5, 5)})
    with serving(nominatim) as server:
        lookup = look_up(["2 Mill St", "BEHIND THE BARN", "5 High St, Testwil"], asking(server, extract))
    assert [match.place for match in lookup.matches.values()] == [at(200, -10), at(5, 5), (47, 9)]
    assert len(server.asked) == 1


@pytest.mark.parametrize("fault", [(503, b""), (429, b""), (403, b""), (200, b"<html>"), (200, [{"lat": "x"}])])
def test_failing_geocoder_is_given_up_on_and_earlier_matches_stand(fault):
    with serving(lambda path: nominatim(path) if "5+High" in path else fault) as server:
        lookup = look_up(KNOWN, asking(server))
    assert "The geocoder (Nominatim at 127.0.0.1" in lookup.failure and len(server.asked) <= 4
    assert [match.status for match in lookup.matches.values()] == ["found", *["missing"] * 4]


@pytest.mark.parametrize("settings", [{"service": "nominatim"}, {"service": "photon"}, {"service": "?"}, {"url": "x"}])
def test_geocoder_has_no_default_host(settings):
    with pytest.raises(InputError, match="geocoder"):
        geocoder.open_geocoder(settings)


def test_doubt_is_marked_until_corrected_and_the_correction_serves_the_next_day():
    rows = [{"address": text, "lat": ""} for text in ("Mühlweg 1", "Mühlweg 1", "Top 1, 12 Hill Rd")]
    tables = DayTables().with_orders(Table.from_records(rows))
    tables = with_matches(tables, {0: Match((47, 9), "Mühlweg 3", "Wrong number."), 1: Match(), 2: Match()})
    assert doubtful_rows(tables) == {0: "Wrong number. Placed at Mühlweg 3."} and list(tables.unlocated()) == [1, 2]

    tables = correct(tables, {0: (47.5, 9.5), 2: (47.6, 9.6)})
    assert tables.order_table.column("lat") == ["47.5", "47.5", "47.6"]
    assert DOUBT_COLUMN not in tables.order_table.columns
    matches = look_up(["MUEHLWEG 1", "Mühlweg 11", "Top 11, 2 Hill Rd"], Sources()).matches
    assert [match.place for match in matches.values()] == [(47.5, 9.5), None, None]
    book.forget(["muhlweg 1"])
    assert list(book.corrections()) == ["Top 1, 12 Hill Rd"]


def test_newer_address_book_is_refused_untouched():
    book.remember({"a 1": (1, 2)})
    file = data_folder() / "addresses.sqlite"
    with closing(sqlite3.connect(file)) as database:
        database.execute("PRAGMA user_version = 99")
    before = file.read_bytes()
    with pytest.raises(InputError, match="newer version"):
        book.remember({"b 2": (3, 4)})
    assert file.read_bytes() == before
