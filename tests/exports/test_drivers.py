"""Drivers' names, the firm's own columns and doubtful places, in every export."""

import io
import json
from dataclasses import replace
from zipfile import ZipFile

import openpyxl
import pytest

from solver.exports import EXPORTS, Handout
from solver.inputs.tables import build_day, tables_of
from solver.model import Problem, Route, price_plan
from solver.planner.table_changes import take_vehicle_out
from solver.travel.straight import StraightLines
from tests.customers.firm import ALDER, BIRCH, unfilled
from tests.exports.pages import sheets, words

DOUBT = "Only the street was found. Placed at Mill Street."


def tables(driver="Ada <Quill> | Ben", phone="0100 200 | "):
    orders = unfilled(ALDER | {"address_doubt": DOUBT, "Debt": "900"}, BIRCH | {"not_vehicle": ""})
    return orders.with_value("vehicles", "driver", driver).with_value("vehicles", "driver_phone", phone)


def handout(**options):
    day = build_day(tables())
    problem = Problem(day, StraightLines(day))
    return Handout(problem, price_plan(problem, [Route("Van-1", (("1",),)), Route("Van-2", (("2",),))]), **options)


def text_of(name, handout):
    content = EXPORTS[name].build(handout)
    if name in ("xlsx", "drivers"):
        with ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return content.decode()


def test_a_place_in_doubt_is_told_to_the_driver_whose_links_then_go_by_the_address():
    doubtful, sure = sheets(handout())
    assert f"the place on the map may be wrong. {DOUBT}" in words(doubtful)
    assert "destination=1%20Mill%20Street" in doubtful and "47.141000" not in doubtful
    assert "may be wrong" not in sure and "destination=47.165000" in sure
    assert all("may be wrong" in text_of(name, handout()) for name in ("xlsx", "gpx"))


@pytest.mark.parametrize("name", EXPORTS)
def test_every_export_names_the_driver_and_the_phone(name):
    text = text_of(name, handout())
    assert "Quill" in text and "0100 200" in text and "Ben" in text


def test_each_sheet_has_its_own_driver_as_text():
    first, second = sheets(handout())
    assert "Driver Ada <Quill> 0100 200" in words(first) and 'href="tel:0100200"' in first
    assert "Driver Ben" in words(second) and "tel:" not in second
    routes = json.loads(text_of("json", handout()))["plans"][0]["routes"]
    assert [(route["driver"], route.get("driver_phone")) for route in routes] == [
        ("Ada <Quill>", "0100 200"),
        ("Ben", None),
    ]


def test_only_the_chosen_columns_reach_the_driver():
    chosen = handout(sheet_columns=("Gate code", "Gone"))
    assert "4136" not in words(sheets(handout())[0])
    assert "Gate code: 4136" in words(sheets(chosen)[0]) and "Debt" not in text_of("drivers", chosen)
    assert "Gate code: 4136" in text_of("gpx", chosen)
    rows = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].build(chosen)))["Van-1"].values
    assert [row[-1] for row in rows if row[-1]] == ["Gate code", "4136"]


def test_the_drivers_of_one_row_stay_with_their_vehicles():
    day = build_day(tables())
    assert build_day(tables_of(day)).vehicles == day.vehicles
    assert build_day(take_vehicle_out(tables(), "Van-1")[0]).vehicles == (replace(day.vehicles[1], group=""),)
    assert [van.driver for van in build_day(tables("Swift Ltd")).vehicles] == ["Swift Ltd"] * 2


def test_drivers_and_customer_numbers_neither_move_nor_rename_a_column_of_the_csv():
    day = build_day(tables().with_cells("orders", {(0, "Driver"): "Asked for Cy"}))
    problem = Problem(day, StraightLines(day))
    header = text_of("csv", Handout(problem, price_plan(problem, [Route("Van-1", (("1", "2"),))]))).splitlines()[0]
    assert header.endswith(",Driver,customer_id,driver (2),driver_phone,unserved_code,broken_rule_codes")
