"""The tables of a day with fleet rules: what they build, and how their contradictions are named."""

from dataclasses import replace
from pathlib import Path

import pytest

from solver.inputs.tables import Table, build_day, check_tables, not_used, tables_of
from solver.inputs.tables.columns import every_column
from solver.inputs.tables.presets import BREAK_PRESETS, with_breaks
from solver.model import RushHour
from solver.model.rules import may_serve
from tests.rule_days import ruled_problem
from tests.tables.days import DEPOTS, day, only

MORNING = {"window_start": "08:00", "window_end": "12:00"}
LUNCH = {"break_min": "30", "break_from": "11:30", "break_until": "13:30"}


def fleet(cells, **more):
    return day(vehicles=[{"id": "first"}, cells], **more)


def where(finding):
    return f"{finding.source} {finding.row} {finding.column}"


@pytest.mark.parametrize("seed", range(8))
def test_a_day_with_every_rule_is_built_again_from_its_tables(seed):
    original = ruled_problem(seed).day
    assert build_day(tables_of(original)) == original


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (day({}, {"depot": "Eest"}, depots=DEPOTS), "Orders 2 depot", 'no depot "Eest"'),
        (fleet({"depot": "East"}, depots=DEPOTS), "Vehicles 2 depot", 'Is it "east"?'),
        (fleet({"end_place": "home"}, depots=DEPOTS), "Vehicles 2 end_place", 'no depot "home"'),
        (fleet({"start_place": "home"}), "Vehicles 2 start_place", "table of depots"),
        (day(depots=[*DEPOTS, DEPOTS[0]]), "Depots 3 id", "repeated"),
        (day(depots=[*DEPOTS, {"id": "home"}]), "Depots 3 x", "no location"),
        (fleet({"break_min": "30"}), "Vehicles 2 break_min", "no rule for when"),
        (fleet({"break_min": "30", "break_from": "12:00"}), "Vehicles 2 break_until", "latest start"),
        (fleet(LUNCH | {"break_until": "soon"}), "Vehicles 2 break_until", "not a clock time"),
        (day({"collect_at": "2"}, {"collect_at": "3"}, {"collect_at": "1"}), "Orders 1 collect_at", "rows 1, 2, 3"),
        (day({}, {"collect_at": "2"}), "Orders 2 collect_at", "its own row"),
        (day({}, {"collect_at": "9"}), "Orders 2 collect_at", 'no order "9"'),
        (day({}, {"collect_at": "1"}, {"collect_at": "1"}), "Orders 3 collect_at", "goods of row 2"),
        (day(MORNING | {"window2_start": "11:00", "window2_end": "15:00"}), "Orders 1 window2_start", "overlaps"),
        (day(MORNING | {"window2_start": "06:00", "window2_end": "07:00"}), "Orders 1 window2_start", "is before"),
        (day(MORNING | {"window2_end": "15:00"}), "Orders 1 window2_start", "no start"),
        (day({"window2_start": "15:00"}), "Orders 1 window_end", "the first needs an end"),
        (day({"not_vehicle": "van|lorry"}), "Orders 1 not_vehicle", 'no vehicle "lorry"'),
        (day(rush_hours="07:00-09:00=1.5,08:30-10:00=2"), "Rush hours 2 from_min", "overlaps 07:00 to 09:00 in row 1"),
        (day(rush_hours="07:00-09:00=0.5"), "Rush hours 1 factor", "less than 1"),
        (day(rush_hours="07:00-07:00=2"), "Rush hours 1 to_min", "no length"),
    ],
)
def test_a_contradiction_is_named_by_row_and_column(tables, place, words):
    fault = only(check_tables(tables).faults)
    assert where(fault) == place and words in fault.cause
    if fault.fixes and fault.topic != "depots":
        assert not check_tables(fault.fixes[0].apply(tables)).faults


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (day({"depot": "east"}, depots=DEPOTS), "Orders None depot", 'No vehicle loads at "east", so row 1'),
        (day({"vehicle": "van", "not_vehicle": "van"}), "Orders 1 not_vehicle", "none can"),
        (day(MORNING | {"ready_at": "13:00"}), "Orders None ready_at", "not ready"),
        (day({}, {"collect_at": "1", "skip_cost": "9"}), "Orders 1 skip_cost", "Both must be served"),
        (fleet({"break_after_h": "4"}), "Vehicles 2 break_min", "no length"),
        (fleet(LUNCH | {"shift_start": "14:00"}), "Vehicles 2 break_until", "never taken"),
        (fleet({"overtime_per_hour": "9"}), "Vehicles 2 overtime_after_h", "never paid"),
        (fleet({"overtime_after_h": "8"}), "Vehicles 2 overtime_per_hour", "costs nothing"),
    ],
)
def test_a_rule_that_cannot_take_effect_draws_a_warning(tables, place, words):
    report = check_tables(tables)
    warning = only(report.warnings)
    assert report.day and where(warning) == place and words in warning.cause
    assert all(not check_tables(fix.apply(tables)).warnings for fix in warning.fixes)


def test_too_many_rush_hours_are_a_fault():
    spans = ",".join(f"{hour}:{minute}0-{hour}:{minute}5=2" for hour in range(17) for minute in range(6))
    assert "the limit is 96" in only(check_tables(day(rush_hours=spans)).faults).cause


def test_rush_hours_are_sorted_and_may_pass_midnight():
    built = build_day(day(rush_hours="23:00-01:00=1.2; 7:00-9:00=1.5"))
    assert built.rush_hours == (RushHour(420, 540, 1.5), RushHour(1380, 1500, 1.2))


def test_a_rows_id_stands_for_all_its_vehicles():
    vehicles = [{"count": "2"}, {"id": "lorry"}, {"id": "bike"}]
    built = build_day(day({"vehicle": "van | lorry", "not_vehicle": "van-1"}, vehicles=vehicles))
    assert [one.id for one in built.vehicles if may_serve(one, built.orders[0])] == ["van-2", "lorry"]
    assert build_day(tables_of(built)) == built


def test_a_depot_column_without_a_table_plans_and_stays_a_note():
    tables = day({"depot": "North"}, vehicles=[{"depot": "North"}])
    report = check_tables(tables)
    order, vehicle = only(report.day.orders), only(report.day.vehicles)
    assert (order.depot, order.extra, vehicle.depot) == ("", {"depot": "North"}, "")
    assert [(one.table, one.topic) for one in report.warnings] == [("orders", "depots"), ("vehicles", "depots")]

    add_depot, keep = report.warnings[0].fixes
    assert add_depot.apply(tables).depot_table.column("id") == ["depot", "North"]
    assert only(build_day(keep.apply(tables)).orders).extra == {"depot (note)": "North"}


def test_a_stored_column_that_is_now_a_rule_is_offered_and_not_applied():
    tables = day({not_used("pickup"): "4"})
    use, keep = only(check_tables(tables).warnings).fixes
    days = [check_tables(one) for one in (tables, use.apply(tables), keep.apply(tables))]
    assert [(only(one.day.orders).pickup, len(one.warnings)) for one in days] == [(0, 1), (4, 0), (0, 0)]


def test_the_depot_is_the_first_row_of_the_table_of_depots():
    tables = day(depots=DEPOTS, depot=(5, 5))
    assert tables.depot == (0, 0)
    moved = tables.with_depot((2, 3))
    assert [depot.place for depot in build_day(moved).depots] == [(2, 3), (9, 0)]
    assert replace(moved, depot_table=Table()).all_depots.column("id") == ["depot"]


@pytest.mark.parametrize("preset", BREAK_PRESETS)
def test_a_break_preset_replaces_every_vehicles_break(preset):
    report = check_tables(with_breaks(fleet(LUNCH | {"break_after_h": "2"}), preset))
    first, second = report.day.vehicles
    assert not report.warnings and replace(first, id=second.id) == second
    assert first.has_breaks == (preset != "No breaks")


@pytest.mark.parametrize("table", ["orders", "vehicles"])
def test_the_manual_lists_every_column(table):
    manual = (Path(__file__).parents[2] / "docs" / "tables.md").read_text("utf-8")
    section = manual.split(f"### {table.capitalize()}")[1].split("###")[0]
    assert [name for name in every_column(table) if f"`{name}`" not in section] == []
