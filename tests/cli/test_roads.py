"""From a shop's export with addresses to plans on the made-up town's roads."""

import csv
import json
from pathlib import Path

import pytest

from solver.cli import main
from solver.travel.osrm import engine, transport
from tests.travel import town
from tests.travel.odd_folder import own_data_folder  # noqa: F401
from tests.travel.stand_in import osrm, serving

SHOP = """Name,Shipping Address1,Shipping City,Lineitem quantity
#1,2 MILL ST,Testwil,2
#1,,,1
#2,Einbahnstr. 7,Testwil,1
#3,11 Right Bank,Testwil,1
#4,The lighthouse,,1
"""
SOLVE = ["solve", "shop.csv", "--vehicles", "vans.csv", "--iterations", "2", "--threads", "1"]


@pytest.fixture
def extract(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("shop.csv").write_text(SHOP)
    Path("vans.csv").write_text("id,capacity,speed_kmh,cost_per_km\nvan,10,30,1\n")
    yield str(town.town_in(tmp_path_factory)[0])
    engine.stop_engines()


def test_missing_address_is_named_then_placed_once_and_remembered(extract, capsys):
    command = [*SOLVE, "--roads", extract, "--depot", "2 Mill Street"]
    assert main(command) == 2
    said = capsys.readouterr().err
    assert 'row 6, column Shipping Address1: "The lighthouse" was not found' in said
    assert '"11 Right Bank, Testwil" is doubtful' in said and not Path("plans.json").exists()

    assert main([*command, "--place", "#4={},{}".format(*town.at(*town.ISLAND))]) == 3
    assert main(command) == 3
    plans = json.loads(Path("plans.json").read_text())
    assert "town.osm.pbf" in capsys.readouterr().out
    assert sorted(plans["plans"][0]["routes"][0]["trips"][0]) == ["#1", "#2", "#3"]
    assert plans["plans"][0]["cost"] == pytest.approx(4.4, rel=0.01)
    assert [entry["order"] for entry in plans["plans"][0]["unserved"]] == ["#4"]
    assert main([*command, "--place", "#4=forget"]) == 2


def test_a_day_of_addresses_is_published_and_reported_on_its_roads(extract, capsys):
    flags = ["--roads", extract, "--depot", "2 Mill Street", "--skip", "Name=#4"]
    assert main([*SOLVE, *flags]) == 0
    assert main(["publish", "plans.json", *SOLVE[1:4], *flags, "--date", "2031-05-12"]) == 0
    engine.stop_engines()
    assert "new figures" not in capsys.readouterr().err
    assert main(["report", "--date", "2031-05-12"]) == 0
    first = next(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert "town.osm.pbf" in first["travel"] and float(first["route_km"]) == pytest.approx(4.4, rel=0.01)


def test_locate_prints_coordinates_and_doubts(extract, capsys):
    assert main(["locate", "shop.csv", "--roads", extract]) == 3
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert (float(rows[0]["lat"]), float(rows[0]["lon"]), rows[0]["demand"]) == (*town.at(200, -10), "3")
    assert [(bool(row["lat"]), bool(row["address_doubt"])) for row in rows[1:]] == [(1, 0), (1, 1), (0, 0)]


def test_configured_server_serves_and_its_failure_writes_no_plans(extract, capsys, monkeypatch):
    monkeypatch.setattr(transport, "PAUSES_S", (0, 0))
    command = [*SOLVE, "--addresses", extract, "--depot", "47,9", "--place", "#4=47.01,9.01"]
    with serving(lambda path: (500, b"")) as server:
        monkeypatch.setenv("FLEETFRONT_ROADS", server.url)
        assert main(command) == 2
        assert "HTTP 500" in capsys.readouterr().err and not Path("plans.json").exists()
        server.answer = osrm
        assert main(command) == 0
        assert "OSRM server" in capsys.readouterr().out
        assert main([*command, "--detour", "1.2"]) == 0
        assert "Straight lines" in capsys.readouterr().out


def test_locate_writes_utf_8_to_a_file_and_never_over_its_input(extract, capsys):
    Path("shop.csv").write_text("id,name,address\n1,Jörg 王,2 Mill St", encoding="utf-8")
    assert main(["locate", "shop.csv", "--roads", extract, "--out", "located.csv"]) == 0
    assert not capsys.readouterr().out
    [row] = csv.DictReader(Path("located.csv").read_text(encoding="utf-8").splitlines())
    assert (row["name"], float(row["lat"])) == ("Jörg 王", town.at(200, -10)[0])
    assert main(["locate", "shop.csv", "--roads", extract, "--out", "shop.csv"]) == 2


def test_depots_are_found_by_address_and_a_missing_one_is_named(extract, capsys):
    Path("shop.csv").write_text("id,address\na,9 Right Bank")
    Path("depots.csv").write_text("id,address\nyard,2 Mill St\nhome,The barn")
    command = [*SOLVE, "--roads", extract, "--depots", "depots.csv"]
    assert main(command) == 2
    said = capsys.readouterr().err
    assert 'depots.csv, row 3, column address: Depot "home"' in said and '--place "home=LAT,LON"' in said
    assert main([*command, "--place", "home={},{}".format(*town.at(0, 1000))]) == 0
    assert main(command) == 0
    assert json.loads(Path("plans.json").read_text())["plans"][0]["cost"] == pytest.approx(2 * 1.7, rel=0.01)
