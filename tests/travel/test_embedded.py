"""The real OSRM, on the made-up town."""

import io
import json
import os
import pickle
import socket
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from threading import Event
from urllib.parse import urlsplit

import numpy as np
import pytest

from solver.model import InputError
from solver.travel import extracts, graphs
from solver.travel.background import main_streets
from solver.travel.errors import RoadError, Stopped
from solver.travel.osrm import engine, graph, programs
from solver.travel.source import TravelChoice, build_travel, fetch_shapes, restore, roads_json
from tests.travel import town
from tests.travel.town import DEAD_END, FIELD, ISLAND, YARD, at, day_at, length_km, plan_of

STOPS = [(400, 300), (400, 700), (800, 100), (1000, 100), (1400, 600), (210, 1030), (210, 1030)]


def test_one_way_street_and_river_lengthen_the_drive(roads):
    travel = build_travel(day_at(*STOPS), roads)
    assert travel.leg(1, 2)[0] == pytest.approx(0.4, rel=0.01)
    assert travel.leg(2, 1)[0] == pytest.approx(2.4, rel=0.01)
    assert travel.leg(3, 4)[0] == pytest.approx(1.0, rel=0.01)  # 200 m as the crow flies
    assert travel.leg(6, 7) == (0, 0)
    km, minutes = travel.matrices([2, 0, 1])
    assert (km[0, 2], minutes[0, 2]) == travel.leg(2, 1)
    assert "town.osm.pbf" in travel.label


@pytest.mark.parametrize("algorithm", ["CH", "MLD"])
def test_every_leg_is_as_long_as_its_shape(roads, algorithm, monkeypatch):
    extract = extracts.find_extract(roads.extract)
    monkeypatch.setattr(graph, "_MOST_CONTRACTION_S", 0 if algorithm == "MLD" else 600)
    monkeypatch.setattr(graphs, "engine_version", lambda: "other")
    assert graph.algorithm_of(graphs.road_graph(extract)) == algorithm
    travel = build_travel(day_at(*STOPS), roads)
    legs = [(a, b) for a in range(8) for b in range(8)]
    travel.fetch_lines(legs)
    for leg in legs:
        assert length_km(travel.shape(leg)) == pytest.approx(travel.leg(*leg)[0], rel=0.01)


def test_time_factor_scales_road_minutes_and_speed_is_unused(roads):
    plain, slow = day_at(*STOPS), day_at(*STOPS, travel_time_factor=1.5, speed_kmh=1)
    first, second = (plan_of(day, build_travel(day, roads)).schedules[0] for day in (plain, slow))
    assert second.drive_min == pytest.approx(1.5 * first.drive_min)
    assert second.km == first.km == pytest.approx(length_km(build_travel(plain, roads).shape(first.nodes)), rel=0.01)


def test_each_unreachable_stop_has_its_own_reason(roads):
    day = day_at((400, 300), ISLAND, DEAD_END, FIELD, YARD, (800, 100), (0, 700))
    travel = build_travel(day, roads)
    assert set(travel.unreachable) == {2, 3, 4}  # the yard is served from West Road
    assert travel.unreachable[2].startswith("No road leads there")
    assert "none leads back" in travel.unreachable[3]
    assert "m from any road" in travel.unreachable[4]
    assert travel.leg(0, 5)[0] == pytest.approx(0.25, abs=0.05)
    km, minutes = travel.matrices(range(8))
    assert np.isfinite(km + minutes).all() and km[1, 2] == pytest.approx(travel.leg(1, 2)[0])
    assert any("cannot be reached" in fault for fault in plan_of(day, travel).faults)
    assert set(build_travel(day_at((400, 300), (400, -700)), replace(roads, snap_limit_m=800)).unreachable) == set()


def test_depot_off_the_roads_is_named(roads):
    with pytest.raises(RoadError, match=r"The depot is \d+ m from any road"):
        build_travel(day_at(*STOPS, depot=FIELD), roads)
    reasons = build_travel(day_at(*STOPS, depot=ISLAND), roads).unreachable
    assert len(reasons) == len(STOPS) and all("Check the depot" in reason for reason in reasons.values())
    assert not build_travel(day_at(*STOPS, depot=YARD), roads).unreachable


def test_second_run_starts_no_engine_and_travel_can_be_pickled(roads):
    first = build_travel(day_at(*STOPS), roads)
    line = first.shape([0, 1, 2])
    engine.stop_engines()
    second = pickle.loads(pickle.dumps(build_travel(day_at(*STOPS), roads)))
    assert (second.leg(2, 1), second.shape([0, 1, 2])) == (first.leg(2, 1), line)
    assert not engine._running


def test_dead_engine_is_restarted_on_loopback(roads):
    travel = build_travel(day_at(*STOPS), roads)
    [(child, _)] = engine._running.values()
    child.process.kill()
    assert length_km(travel.shape([2, 1])) == pytest.approx(2.4, rel=0.01)
    [(successor, _)] = engine._running.values()
    assert successor is not child and "--ip=127.0.0.1" in successor.process.args


def test_engine_ends_when_the_app_is_killed(roads):
    file = graphs.road_graph(extracts.find_extract(roads.extract))
    script = (
        "import sys, pathlib; from solver.travel.osrm.engine import engine_url;"
        "from solver.travel.monitor import Monitor;"
        "print(engine_url(pathlib.Path(sys.argv[1]), Monitor()), flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, file], cwd=Path(__file__).parents[2], **pipes) as app:
        port = urlsplit(app.stdout.readline().strip()).port

        def listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        assert listening()
        app.kill()
        deadline = time.monotonic() + 60
        while listening() and time.monotonic() < deadline:
            time.sleep(0.05)
        assert not listening()


def test_client_splits_its_tables_for_a_real_server_with_a_small_limit(roads):
    file = graphs.road_graph(extracts.find_extract(roads.extract))
    with town.real_server(file, "--max-table-size=3") as url:
        remote = build_travel(day_at(*STOPS), TravelChoice("server"), server=url)
    assert np.array_equal(remote.matrices(range(8)), build_travel(day_at(*STOPS), roads).matrices(range(8)))


def test_saved_day_reopens_without_the_engine_and_turns_to_it_for_new_legs(roads):
    day = day_at(*STOPS)
    travel = build_travel(day, roads)
    plan = plan_of(day, travel)
    fetch_shapes(travel, [plan])
    saved = json.loads(json.dumps(roads_json(travel, [plan])))
    nodes, line = plan.schedules[0].nodes, travel.shape(plan.schedules[0].nodes)
    assert restore(day, roads, saved).leg(2, 1) == travel.leg(2, 1)
    assert np.array_equal(restore(day, roads, saved).matrices(range(8)), travel.matrices(range(8)))

    extracts.remove_extract(extracts.find_extract(roads.extract))
    reopened = restore(day, roads, saved)
    assert plan_of(day, reopened) == plan and reopened.shape(nodes) == line
    assert roads_json(reopened, [plan]) == saved
    with pytest.raises(RoadError, match=r"town\.osm\.pbf is not on this machine"):
        reopened.leg(2, 1)
    for damage in ({"legs": [[0, 99, 1, 1, None]]}, {"legs": [[0, 1, 1, 1, "~"]]}, {"unreachable": 3}, {"format": 2}):
        with pytest.raises(InputError):
            restore(day, roads, saved | damage)


def test_stopped_build_leaves_nothing_and_the_next_reports_progress(tmp_path):
    town.need_osrm()
    extract = extracts.add_extract_file(town.write_town(tmp_path / "town.osm.pbf"))
    choice, stop, steps = TravelChoice("extract", extract=extract.id), Event(), []
    with pytest.raises(Stopped):
        build_travel(day_at(*STOPS), choice, lambda *_: stop.set(), stop)
    assert not [folder for folder in extract.folder.iterdir() if folder.is_dir()]
    build_travel(day_at(*STOPS), choice, lambda step, done: steps.append((step, done)))
    engine.stop_engines()
    shares = [done for step, done in steps if "road graph" in step]
    assert shares == sorted(shares) and shares[-1] == 1


def test_extract_without_roads_says_so(tmp_path):
    town.need_osrm()
    file = town.write_map(tmp_path / "lake.osm.pbf", ways=[({"waterway": "river"}, [(0, 0), (0, 900)])])
    extract = extracts.add_extract_file(file)
    with pytest.raises(RoadError, match=r"lake\.osm\.pbf holds no roads"):
        graphs.road_graph(extract)


def test_extracts_are_kept_by_content_and_bad_ones_refused(tmp_path, monkeypatch):
    content = town.write_town(tmp_path / "town.osm.pbf").read_bytes()
    first, again = (extracts.add_extract(io.BytesIO(content), name) for name in ("a.pbf", "../b.pbf"))
    assert first.id == again.id
    for bad, cause in (
        (b"id,x,y", "not an OpenStreetMap"),
        (b"", "not an OpenStreetMap"),
        (content[:-40], "cut short"),
    ):
        with pytest.raises(InputError, match=cause):
            extracts.add_extract(io.BytesIO(bad), "bad.pbf")
    with pytest.raises(InputError, match="Cannot be read"):
        extracts.add_extract_file(tmp_path / "absent.pbf")
    monkeypatch.setattr(extracts, "MAX_EXTRACT_MB", 0)
    with pytest.raises(InputError, match="the limit for a map extract"):
        extracts.add_extract(io.BytesIO(content), "big.pbf")
    assert [extract.name for extract in extracts.stored_extracts()] == ["a.pbf"]
    with pytest.raises(InputError, match="damaged"):
        TravelChoice.from_json({"extract": os.pardir})


def test_without_the_engine_python_3_11_is_told_what_it_needs_and_keeps_the_background(tmp_path, monkeypatch):
    extract = extracts.add_extract_file(town.write_town(tmp_path / "town.osm.pbf"))
    choice = TravelChoice("extract", extract=extract.id)
    monkeypatch.setattr(programs, "find_spec", lambda name: None)
    monkeypatch.setattr(programs, "sys", type("sys", (), {"version_info": (3, 11, 9), "platform": "linux"}))
    monkeypatch.setattr(programs.platform, "machine", lambda: "x86_64")
    with pytest.raises(RoadError, match=r"needs Python 3\.12 or later, and this is 3\.11"):
        build_travel(day_at(*STOPS), choice)
    main, side = main_streets(choice, [at(0, 0)])
    assert (main.rank, side.rank) == (1, 3)
    assert [length_km(line) for line in main.lines] == [pytest.approx(1, rel=0.01)]
    assert main_streets(choice, [(10, 10)]) == []
