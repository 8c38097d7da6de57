"""The wheel, run from another folder with nothing of the checkout in reach."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

import fleetfront
from solver.folders import SAMPLES

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path_factory.mktemp("wheel")), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


def test_the_wheel_holds_the_whole_app_under_one_name(installed):
    assert {path.name.split("-")[0] for path in installed.iterdir()} == {"fleetfront"}
    shipped = installed / "fleetfront/_app"
    for name in ("app.py", ".streamlit/config.toml", "data/article/orders.csv", "solver/exports/maps/leaflet/LICENSE"):
        assert (shipped / name).is_file()
    assert not list(shipped.rglob("__pycache__"))


def test_the_installed_program_runs_from_any_folder(installed, tmp_path):
    (tmp_path / "orders.csv").write_text("Order;Latitude;Longitude\n007;47,1;9,5\n")
    done = subprocess.run(
        [sys.executable, "-m", "fleetfront", "read", "orders.csv"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(installed)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert done.stdout.splitlines()[1].startswith("007,47.1,9.5")


def test_the_public_interface_plans_a_day(tmp_path):
    day = fleetfront.read_day(SAMPLES / "article/orders.csv", SAMPLES / "article/vehicles.csv", depot=(55, 45))
    problem = fleetfront.Problem(day, fleetfront.StraightLines(day), time_measure="duration")
    plans = fleetfront.solve(problem, fleetfront.SearchSettings(iterations=5, threads=1)).plans
    fleetfront.write_plans(tmp_path / "plans.json", problem, plans)
    assert fleetfront.price_plan(problem, plans[0].routes).cost == plans[0].cost
    assert all(getattr(fleetfront, name) for name in fleetfront.__all__)


def test_the_solver_knows_nothing_of_the_dashboard():
    for path in (ROOT / "solver").rglob("*.py"):
        words = (line.split() for line in path.read_text(encoding="utf-8").splitlines())
        imported = {line[1].split(".")[0] for line in words if len(line) > 1 and line[0] in ("import", "from")}
        assert not imported & {"streamlit", "plotly", "folium", "ui", "pages"}, path
