"""The margin, the present time, rush hours and orders that may be left out, through `solve` and `export`."""

import json
from pathlib import Path

import pytest

from solver.cli import main
from tests import check_plans

VAN = "id,capacity,speed_kmh,cost_per_km,late_cost_per_min,shift_start\nvan,100,30,1,1,07:00"
AT_CLOSING_TIME = """id,x,y,demand,service_min,window_start,window_end,max_late_min
site,10,0,1,30,08:00,11:00,0
shop,10,5,1,10,15:00,16:00,0"""
INPUTS = ["orders.csv", "--vehicles", "vehicles.csv", "--depot", "0,0"]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def solved(orders, *flags, vehicles=VAN, status=0):
    """The plans file, which the checker has passed."""
    Path("orders.csv").write_text(orders)
    Path("vehicles.csv").write_text(vehicles)
    assert main(["solve", *INPUTS, "--iterations", "3", "--threads", "1", *flags]) == status
    written = json.loads(Path("plans.json").read_bytes())
    assert check_plans.check(check_plans.Day.read("orders.csv", "vehicles.csv", "0,0"), written) == []
    return written


def exported(*flags, status=0):
    assert main(["export", "plans.json", *INPUTS, "--format", "json", *flags]) == status
    return json.loads(Path("exports/plan.json").read_bytes())["plans"][0]


def first_arrival():
    return exported()["routes"][0]["stops"][0]["arrival"]


@pytest.mark.parametrize(("flags", "arrival"), [([], "11:00"), (["--margin", "15"], "10:45")])
def test_a_margin_keeps_a_van_from_arriving_at_closing_time(flags, arrival):
    solved(AT_CLOSING_TIME, *flags)
    assert first_arrival() == arrival


def test_a_margin_of_0_changes_nothing_and_a_wide_one_costs_no_order_its_place():
    assert solved(AT_CLOSING_TIME, "--margin", "0") == solved(AT_CLOSING_TIME)
    assert solved(AT_CLOSING_TIME, "--margin", "600")["plans"][0]["unserved"] == []


@pytest.mark.parametrize("margin", ["-5", "nan", "inf"])
def test_a_bad_margin_is_named_before_anything_is_read(margin, capsys):
    assert main(["solve", *INPUTS, "--margin", margin]) == 2
    assert "--margin takes minutes" in capsys.readouterr().err


def test_later_runs_keep_the_files_rush_hours_and_margin_unless_told_otherwise(capsys):
    first = solved(AT_CLOSING_TIME, "--rush-hours", "10:00-11:00=2", "--margin", "15")
    assert first["rush_hours"] == [{"from_min": 600, "to_min": 660, "factor": 2}]
    assert exported()["routes"][0]["depart_min"] == first["plans"][0]["routes"][0]["depart_min"] == 605

    assert solved(AT_CLOSING_TIME, "--start-from", "plans.json", "--fit") == first
    assert "Kept from plans.json: rush hours, margin of 15 min." in capsys.readouterr().err
    plain = solved(AT_CLOSING_TIME, "--start-from", "plans.json", "--fit", "--rush-hours", "", "--margin", "0")
    assert "rush_hours" not in plain and first_arrival() == "11:00"


@pytest.mark.parametrize("how", [[], ["--fit"]])
def test_nothing_before_the_present_time_changes_and_nothing_new_starts_before_it(how):
    fleet = "id,count,capacity,speed_kmh,cost_per_km,shift_start,break_min,break_after_h\nvan,2,2,60,1,07:00,15,1"
    orders = "id,x,y,demand\na,80,0,1\nb,90,0,1"
    (before,) = solved(orders, "--objective", "cost", vehicles=fleet)["plans"][0]["routes"]
    later = solved(orders + "\nnew,0,5,1", "--start-from", "plans.json", "--now", "08:30", *how, vehicles=fleet)
    assert later["now_min"] == 510
    for plan in later["plans"]:
        on_the_road, fresh = sorted(plan["routes"], key=lambda route: route["depart_min"])
        assert (on_the_road["trips"], on_the_road["left_at_min"]) == (before["trips"], 420)
        assert on_the_road["breaks_min"][0] == before["breaks_min"][0] == 480
        assert (fresh["trips"], fresh["depart_min"]) == ([["new"]], 510)


def test_what_has_happened_is_no_lock_and_cannot_be_unlocked(capsys):
    orders = "id,x,y,demand\na,80,0,1"
    solved(orders)
    assert "locks" not in solved(orders, "--start-from", "plans.json", "--now", "08:30", "--fit")
    (route,) = solved(orders, "--start-from", "plans.json", "--unlock", "van")["plans"][0]["routes"]
    assert route["left_at_min"] == 420
    assert "What it has done by the present time stays." in capsys.readouterr().err


def test_orders_left_out_at_their_price_are_no_failure(capsys):
    orders = "id,x,y,demand,skip_cost\nnear,1,0,1,\nfar,90,0,1,7"
    assert solved(orders)["plans"][0]["cost"] == pytest.approx(2 + 7)
    assert "leaves out, at their skip_cost: far." in capsys.readouterr().out
    assert exported()["skip_cost"] == 7

    solved(orders + "\nheavy,2,0,500,", status=3)
    told = capsys.readouterr().err
    assert "Order heavy is unserved" in told and "Order far is unserved" not in told
    exported(status=3)


def test_the_longest_day_can_be_the_measure(capsys):
    fleet = "id,count,capacity,speed_kmh,cost_per_km,fixed_cost\nvan,2,10,60,1,5"
    written = solved("id,x,y,demand\nwest,-30,0,1\neast,30,0,1", "--time-measure", "longest", vehicles=fleet)
    assert [(plan["cost"], plan["time_h"]) for plan in written["plans"]] == [(125, 2), (130, 1)]
    assert "Quickest: cost 130.00, longest day 1.00 h, 2 vehicles." in capsys.readouterr().out


def test_it_says_what_it_assumes_and_what_nobody_could_drive(capsys):
    solved("id,x,y\nnear,1,0\nmistyped,500,0")
    told = capsys.readouterr().err
    assert "Assumed: No order has a load" in told and "Stops take no time." in told
    assert "nobody could drive the cheapest plan. Vehicle van is out for 33 hours." in told


def test_plans_made_on_a_matrix_are_exported_with_it_and_not_without(capsys):
    Path("orders.csv").write_text("id,x,y\na,1,0")
    Path("vehicles.csv").write_text(VAN)
    Path("own.csv").write_text("from,to,km,minutes\ndepot,a,7,10\na,depot,9,20")
    assert main(["solve", *INPUTS, "--iterations", "2", "--threads", "1", "--matrix", "own.csv"]) == 0
    assert exported("--matrix", "own.csv")["cost"] == 16
    assert main(["export", "plans.json", *INPUTS]) == 2
    assert "Give --matrix again" in capsys.readouterr().err
    assert main(["solve", *INPUTS, "--matrix", "own.csv", "--out", "own.csv"]) == 2
