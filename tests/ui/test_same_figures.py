"""A plan has the same figures on the pages, the sheets and the workbook, and after a restart, wherever it came from."""

import io
import math
import random
import re
from functools import cache

import pytest
from openpyxl import load_workbook

from solver.dispatch import move_order
from solver.dispatch.places import places_by_vehicle
from solver.exports import EXPORTS, Handout
from solver.inputs.tables import parse_clock, tables_of
from solver.model import Order
from solver.planner import editing
from solver.store.stored_form import reopened, stored
from solver.store.units import KM_PER_MILE, Units, save_units, saved_units
from tests.days import problem_of, van
from tests.exports import pages
from tests.ui.test_pages import button, opened, solved, sound, words
from ui.plan.fleet_sizes import FleetQuestion
from ui.risk.safer import Attempt
from ui.shared.workspace import Workspace

FEWER = "What if: fewer vehicles"


@cache
def searched():
    """Nobody can be on time at `early` or carry `piano`, and the two far orders are cheaper by post."""
    rng, orders = random.Random(3), []
    for number in range(14):
        opens, place = rng.choice([480, 540, 600]), (rng.uniform(-15, 15), rng.uniform(-15, 15))
        orders.append(Order(f"o{number}", place, 1, 8, opens, opens + 45))
    orders += [Order("early", (30, 0), 1, 5, 420, 440), Order("piano", (1, 1), 99)]
    orders += [Order(f"far{number}", (200, number), 1, skip_cost=9) for number in (1, 2)]
    fleet = [van(name, capacity=8, cost_per_hour=15, late_cost_per_min=2, shift_start=430) for name in "ABCD"]
    return solved(tables_of(problem_of(orders, fleet).day)).work


def from_the_front(workspace):
    sound(opened("plan", workspace).button_group("named-plan").set_value("Quickest").run())
    assert workspace.plan is workspace.front[-1]


def made_safer(workspace):
    app = sound(button(opened("plan", workspace), "Make it safer").click().run())
    assert workspace.notes.get(Attempt).job.wait(300)
    assert re.search(r"Made safer.*Its margin is \d+ min", words(sound(app.run())))


def with_fewer_vehicles(workspace):
    def on_the_tab():
        app.session_state["choice"] = FEWER
        return sound(app.run())

    made_safer(workspace)
    app = opened("plan", workspace)
    button(on_the_tab(), "Try fewer vehicles").click()
    on_the_tab()
    assert workspace.notes.get(FleetQuestion).job.wait(300)
    assert "of margin from **Make it safer**" in words(on_the_tab())
    app.button_group("fleet-size").set_value(2)
    assert "Kept in: " in words(on_the_tab())
    assert len(workspace.plan.schedules) == 2 and not workspace.problem.margin_min


def adjusted(workspace):
    place = next(place for place in places_by_vehicle(workspace.problem, workspace.plan, "o1") if not place.faults)
    workspace.do(editing.edit, "Moved", move_order, "o1", place.vehicle, place.position)


def number(text):
    return float(re.search(r"\d[\d,]*(\.\d+)?", text)[0].replace(",", ""))


def in_the_totals(workspace, page):
    (html,) = (each.proto.body for each in opened(page, workspace).get("html") if 'class="figures"' in each.proto.body)
    found = re.findall(r"<dt>(.*?)</dt><dd><b[^>]*>(.*?)</b>.*?<small>(.*?)</small>", html)
    cards = {label: (value, note) for label, value, note in found}
    assert cards["Distance"][0].endswith(saved_units().distance_unit)
    return {
        "cost": number(cards["Cost"][0]),
        "hours": number(cards["Working hours"][0]),
        "distance": number(cards["Distance"][0]),
        "late stops": number(cards["Late stops"][0]),
        "late minutes": number(cards["Late stops"][1]),
        "unserved": number(cards["Unserved"][0]),
        "by choice": number(cards["Unserved"][1].split(", ")[1]),
    }


def in_explain(workspace):
    app = opened("plan", workspace)
    app.session_state["plan-details"] = "Explain"
    table = next(each.value for each in sound(app.run()).dataframe if "Difference" in each.value)
    rows = dict(zip(table[" "], table["This plan"], strict=True))
    names = "Total cost, Working hours, Distance, Late stops, Late minutes, Unserved orders, Orders left out by choice"
    return [number(rows[name]) for name in names.split(", ")]


def handout_of(workspace):
    return Handout(workspace.problem, workspace.plan, units=saved_units())


def check_workbook(workspace, shown):
    book, unit = load_workbook(io.BytesIO(EXPORTS["xlsx"].build(handout_of(workspace)))), saved_units().distance_unit
    rows = list(book["Summary"].values)
    facts = {row[0]: row[1] for row in rows}
    total = dict(zip(next(row for row in rows if row[0] == "Vehicle"), rows[-1], strict=True))
    assert shown == {
        "cost": round(facts["Cost"], 2),
        "hours": round(facts["Working hours"], 2),
        "distance": round(total[unit], 1),
        "late stops": total["Late stops"],
        "late minutes": round(total["Late minutes"]),
        "unserved": facts["Orders unserved"],
        "by choice": facts["Orders left out by choice"],
    }
    assert book["Unserved"].max_row - 1 == shown["unserved"]
    assert book["Left out by choice"].max_row - 1 == shown["by choice"]

    header, *cells = book["Orders"].values
    orders = [dict(zip(header, row, strict=True)) for row in cells]
    statuses = [order["status"] for order in orders]
    counts = [statuses.count(status) for status in ("late", "unserved", "left out by choice")]
    assert counts == [shown["late stops"], shown["unserved"], shown["by choice"]]
    routes = {order["vehicle"]: order[f"route_{unit}"] for order in orders if order["vehicle"]}
    assert sum(routes.values()) == pytest.approx(shown["distance"], abs=0.06) and f"leg_{unit}" in header


def check_sheets(workspace, shown):
    """Drivers see no money. Each time and distance on a sheet is rounded, and each lateness is rounded up."""
    handout = handout_of(workspace)
    sheets = [pages.words(sheet) for sheet in pages.sheets(handout)]
    summary = rf"([\d.]+) {saved_units().distance_unit}\. Leaves at (\d\d:\d\d), back at the depot at (\d\d:\d\d)"
    routes = [re.search(summary, sheet).groups() for sheet in sheets]
    assert sum(float(route[0]) for route in routes) == pytest.approx(shown["distance"], abs=0.05 * (len(routes) + 1))
    minutes = sum(parse_clock(end) - parse_clock(start) for _, start, end in routes)
    assert minutes == pytest.approx(60 * shown["hours"], abs=len(routes) + 0.3)
    late = [int(minutes) for sheet in sheets for minutes in re.findall(r"(\d+) min late", sheet)]
    assert len(late) == shown["late stops"] and 0 <= sum(late) - shown["late minutes"] <= len(late)
    assert f"{shown['unserved']:g} unserved order" in pages.words(EXPORTS["sheets"].build(handout).decode())


@pytest.mark.parametrize("miles", [False, True])
@pytest.mark.parametrize("take_a_plan", [from_the_front, made_safer, with_fewer_vehicles, adjusted])
def test_a_figure_is_the_same_wherever_it_appears(take_a_plan, miles):
    save_units(Units("€", miles))
    workspace = Workspace(searched())
    take_a_plan(workspace)
    shown, km = in_the_totals(workspace, "plan"), sum(schedule.km for schedule in workspace.plan.schedules)
    assert shown["late stops"] and (shown["unserved"], shown["by choice"]) == (1, 2)
    assert math.isclose(shown["distance"], km / KM_PER_MILE if miles else km, abs_tol=0.05)

    for each in (workspace, Workspace(reopened(stored(workspace.work).parts).work)):
        assert in_the_totals(each, "plan") == in_the_totals(each, "adjust") == shown
        assert in_explain(each) == list(shown.values())
        check_workbook(each, shown)
        check_sheets(each, shown)
