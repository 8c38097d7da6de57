"""The CSV, the workbook and the JSON."""

import csv
import io
import json
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from solver.exports import EXPORTS, Handout
from solver.exports.csv_text import csv_bytes
from solver.exports.workbook.writer import sheet_names
from solver.files.plans_file import read_plans
from solver.model import Order, Route, price_plan
from tests.days import problem_of, van
from tests.files.busy_day import AWKWARD, OVERLOAD, TAKEN_OFF, busy_handout


def csv_rows(handout):
    content = EXPORTS["csv"].build(handout)
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def workbook(handout):
    return load_workbook(io.BytesIO(EXPORTS["xlsx"].build(handout)))


def texts(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, str)]


def test_csv_times_and_figures_worked_out_by_hand():
    orders = [Order("a", (30, 0), 2, 10, 540, 600), Order("b", (30, 40), 3, 5, 0, 575)]
    problem = problem_of(orders, [van(shift_start=480)])
    first, second = csv_rows(Handout(problem, price_plan(problem, [Route("van", (("a", "b"),))])))
    # It could leave at 08:00, and would then wait half an hour at the first stop.
    wanted = ("route_start", "arrival", "departure", "wait_min", "late_min", "leg_km", "status")
    assert [first[key] for key in wanted] == ["08:30", "09:00", "09:10", "0", "0", "30", "on time"]
    assert [second[key] for key in wanted] == ["08:30", "09:50", "09:55", "0", "15", "40", "late"]
    assert (second["route_end"], second["route_km"], second["route_cost"]) == ("10:45", "120", "135")


def test_csv_has_each_order_once_with_trips_endings_and_broken_rules():
    rows = csv_rows(busy_handout())
    assert [(row["id"], row["trip"], row["stop"], row["then"]) for row in rows] == [
        ("007", "1", "1", "next stop"),
        ("b", "1", "2", "reload at depot"),
        ("c", "2", "3", "return to depot"),
        ("d", "1", "1", "next stop"),
        ("e", "1", "2", "end of route"),
        ("f", "", "", ""),
    ]
    assert [row["broken_rules"] for row in rows] == ["", "", "", OVERLOAD, OVERLOAD, ""]
    assert (rows[0]["volume"], rows[4]["arrival"], rows[5]["unserved_reason"]) == ("2", "25:30", TAKEN_OFF)
    assert {row["travel"] for row in rows} == {"Straight lines × 1.3 for detours"}


def test_an_orders_hard_rules_show_where_it_has_some():
    order = Order("a", (1, 0), window_end=720, max_late_min=15, skills=frozenset({"lift", "cold"}), priority=2)
    problem = problem_of([order], [van(skills=order.skills)])
    handout = Handout(problem, price_plan(problem, [Route("van", (("a",),))]))
    assert [csv_rows(handout)[0][key] for key in ("max_late_min", "skills", "priority")] == ["15", "cold|lift", "2"]
    assert "Not after 12:15. Needs cold, lift" in texts(workbook(handout)["van"])
    assert b"Not after 12:15. Needs cold, lift" in EXPORTS["sheets"].build(handout)
    assert "skills" not in csv_rows(busy_handout())[0]


def test_csv_carries_extra_columns_even_one_named_like_its_own():
    row = csv_rows(busy_handout())[3]
    assert (row["Invoice"], row["status (2)"], row["status"]) == ("00042", "paid", "on time")


def test_csv_changes_only_the_text_that_would_run():
    assert [row["name"] for row in csv_rows(busy_handout())] == ["'=1+1" if n == "=1+1" else n for n in AWKWARD]
    assert csv_bytes(["@a"], [[-3.5], ["-3.5"], ["-3+5"], ["a-b"]]).decode("utf-8-sig").split() == [
        *("'@a", "-3.5", "-3.5", "'-3+5", "a-b")
    ]


@given(st.text('=+-@;\t\r\n" a', max_size=6))
def test_no_csv_cell_starts_a_formula_whatever_the_separator(text):
    content = csv_bytes(["id", "name"], [["1", text]]).decode("utf-8-sig")
    for separator in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(content, newline=""), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_workbook_has_a_summary_and_a_sheet_per_vehicle():
    handout = busy_handout()
    book = workbook(handout)
    assert book.sheetnames == ["Summary", "Orders", "Unserved", "Van", "=Bike 1"]
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    total = dict(zip(summary["Vehicle"], summary["Total"], strict=True))
    assert summary["Cost"][0] == pytest.approx(handout.plan.cost) == total["Cost"]
    assert total["Working hours"] == pytest.approx(handout.plan.time_h)
    assert [total[key] for key in ("Stops", "Trips", "Load (kg)", "Volume", "Late stops")] == [5, 3, 10.3, 2, 1]
    assert summary["=Bike/1"][-2:] == (timedelta(hours=25, minutes=30), "last stop")
    assert f"Breaks a rule. Vehicle =Bike/1: {OVERLOAD}" in summary
    assert "Travel: Straight lines × 1.3 for detours" in summary

    assert {"007", "Load 0.3 at depot", "Reload 4 at depot", "Back at depot"} <= set(texts(book["Van"]))
    assert {f"Breaks a rule. {OVERLOAD}", "End of route, no return"} <= set(texts(book["=Bike 1"]))
    assert TAKEN_OFF in texts(book["Unserved"])


def test_workbook_keeps_text_exactly_and_holds_no_formula():
    book = workbook(busy_handout())
    assert {*AWKWARD, "007", "00042", "+423 555 01 02", "Städtle 1"} <= set(texts(book["Orders"]))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_any_vehicle_id_gets_a_sheet_name_that_excel_takes():
    ids = ["summary", "History", "a/b", "A?B", "'quoted'", "***", "🚚" * 40, "x" * 40 + "1", "x" * 40 + "2", "a\x01"]
    problem = problem_of([Order(id, (1, 1)) for id in ids], map(van, ids))
    book = workbook(Handout(problem, price_plan(problem, [Route(id, ((id,),)) for id in ids])))
    assert book.sheetnames[2:8] == ["summary (2)", "History (2)", "a b", "A B (2)", "quoted", "Vehicle"]
    assert book.sheetnames[2:] == sheet_names(ids, ["Summary"])


def test_json_is_a_plans_file_with_schedules(tmp_path):
    handout = busy_handout()
    (tmp_path / "plan.json").write_bytes(EXPORTS["json"].build(handout))
    assert read_plans(tmp_path / "plan.json").record(1).priced(handout.problem) == handout.plan

    reloading, open_ended = json.loads((tmp_path / "plan.json").read_bytes())["plans"][0]["routes"]
    assert [stop["kind"] for stop in reloading["stops"]] == ["delivery", "delivery", "reload", "delivery", "return"]
    assert (open_ended["returns_to_depot"], open_ended["broken_rules"]) == (False, [OVERLOAD])
    assert open_ended["stops"][0]["extra"]["Invoice"] == "00042"


@pytest.mark.parametrize("name", EXPORTS)
def test_a_plan_with_no_route_still_exports(name):
    handout = busy_handout()
    nothing = replace(handout, plan=price_plan(handout.problem, []))
    assert EXPORTS[name].build(nothing) not in (b"", EXPORTS[name].build(handout))
