import json
from dataclasses import replace
from pathlib import Path

import pytest

from solver.cli import main
from solver.files.folders import SAMPLES
from solver.files.plans_file import write_plans
from solver.model import price_plan
from solver.travel.straight import StraightLines
from tests.days import article_problem, exact_front
from tests.files.busy_day import OVERLOAD, busy_handout, busy_tables
from tests.files.held_files import held_by_excel

ARTICLE = [f"{SAMPLES}/article/orders.csv", "--vehicles", f"{SAMPLES}/article/vehicles.csv", "--depot", "55,45"]


@pytest.fixture(autouse=True)
def front(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = article_problem()
    write_plans("plans.json", problem, exact_front(problem))
    return exact_front(problem)


def exported_plan():
    return json.loads(Path("exports/plan.json").read_bytes())["plans"][0]


def test_it_writes_every_file_that_suits_the_day(capsys):
    assert main(["export", "plans.json", *ARTICLE]) == 0
    names = {"driver-sheets.html", "driver-sheets.zip", "plan.xlsx", "plan.csv", "plan.json", "map.html"}
    assert {path.name for path in Path("exports").iterdir()} == names
    assert {Path(line).name for line in capsys.readouterr().out.splitlines()} == names
    assert exported_plan()["cost"] == pytest.approx(3319.46, abs=0.01)


def test_plan_format_and_vehicle_can_be_chosen(front):
    quickest = front[-1].schedules[0]
    flags = ["--plan", "quickest", "--format", "json,csv", "--only", quickest.vehicle.id]
    assert main(["export", "plans.json", *ARTICLE, *flags]) == 0
    assert sorted(path.name for path in Path("exports").iterdir()) == ["plan.csv", "plan.json"]
    assert [route["trips"] for route in exported_plan()["routes"]] == [[list(quickest.route.orders)]]


def test_it_takes_the_detour_from_the_file_and_tells_of_trouble(capsys):
    handout, tables = busy_handout(), busy_tables()
    problem = replace(handout.problem, travel=StraightLines(handout.day, 1.7))
    plan = price_plan(problem, handout.plan.routes)
    write_plans("plans.json", problem, [plan])
    Path("orders.csv").write_text(tables.order_table.to_csv(), encoding="utf-8")
    Path("vehicles.csv").write_text(tables.vehicle_table.to_csv(), encoding="utf-8")

    assert main(["export", "plans.json", "orders.csv", "--vehicles", "vehicles.csv", "--depot", "47.14,9.52"]) == 3
    assert exported_plan()["cost"] == pytest.approx(plan.cost)
    assert Path("exports/routes.gpx").exists()
    assert OVERLOAD in capsys.readouterr().err


def test_figures_that_have_changed_are_pointed_out(capsys):
    assert main(["export", "plans.json", *ARTICLE[:-1], "50,40", "--format", "json"]) == 0
    assert "The plans file says 3,319.46" in capsys.readouterr().err


def test_road_plans_are_not_silently_timed_on_straight_lines(capsys):
    Path("plans.json").write_text(Path("plans.json").read_text().replace("Straight lines", "Roads of town.osm.pbf"))
    assert main(["export", "plans.json", *ARTICLE]) == 2
    assert "Give --roads again" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--plan", "99"], "no plan 99"),
        (["--plan", "best"], "--plan takes"),
        (["--format", "pdf"], "--format takes"),
        (["--format", "csv,gpx"], "needs latitude and longitude"),
        (["--only", "9"], "Vehicle 9 has no route"),
        (["--out", "plans.json"], "a folder is needed"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(flags, cause, capsys):
    assert main(["export", "plans.json", *ARTICLE, *flags]) == 2
    assert cause in capsys.readouterr().err
    assert not Path("exports").exists()


def test_an_input_is_never_overwritten(capsys):
    before = Path("plans.json").rename("plan.json").read_bytes()
    assert main(["export", "plan.json", *ARTICLE, "--out", "."]) == 2
    assert "one of the inputs" in capsys.readouterr().err
    assert Path("plan.json").read_bytes() == before


def test_a_workbook_that_excel_holds_is_named_before_anything_is_read(capsys):
    Path("exports").mkdir()
    Path("exports/plan.xlsx").write_text("old")
    with held_by_excel("plan.xlsx"):
        assert main(["export", "plans.json", "no-such-orders.csv"]) == 2
    assert "plan.xlsx: Cannot be written: it is open in another program" in capsys.readouterr().err


def test_files_of_an_earlier_export_that_stay_are_pointed_out(capsys):
    assert main(["export", "plans.json", *ARTICLE, "--format", "csv,json"]) == 0
    assert "older files" not in capsys.readouterr().err
    assert main(["export", "plans.json", *ARTICLE, "--format", "json", "--plan", "quickest"]) == 0
    assert "older files, which may show another plan: plan.csv." in capsys.readouterr().err
