import runpy

import pytest

from solver.files.folders import SAMPLES
from solver.inputs.tables import DayTables, Table, check_tables, fleet_size
from solver.inputs.tables.fleet import load_and_room
from ui.orders.editors import with_edits
from ui.shared.samples import SAMPLE_DAYS, sample_tables


def test_edits_count_rows_as_they_stood_before_any_was_deleted():
    table = Table(("id", "row"), (("007", "a"), ("b", "b"), ("c", "c")))
    edits = {
        "edited_rows": {2: {"1": " new "}, "0": {"1": None}},
        "added_rows": [{"0": "d", "row": 9}, {}],
        "deleted_rows": [1],
    }
    assert with_edits(table, edits).rows == (("007", ""), ("c", "new"), ("d", ""), ("", ""))


def test_room_counts_every_vehicle_and_trip_and_skips_faulty_cells():
    orders = Table.from_records([{"demand": "3,5"}, {"demand": "two"}, {"demand": "4"}])
    fleet = [{"capacity": "10", "count": "2", "max_trips": "3"}, {"capacity": "5"}, {"capacity": "9", "count": "0"}, {}]
    tables = DayTables(orders, Table.from_records(fleet))
    assert (load_and_room(tables), fleet_size(tables)) == ((7.5, 65), 3)


def test_the_samples_raise_no_doubt():
    reports = [check_tables(sample_tables(name)) for name in SAMPLE_DAYS]
    assert [(len(each.day.orders), each.warnings) for each in reports] == [(150, ()), (80, ()), (20, ())]


@pytest.mark.parametrize("sample", ["city", "regional"])
def test_a_sample_is_what_its_generator_writes(tmp_path, sample):
    runpy.run_path(str(SAMPLES / sample / "generate.py"))["write"](tmp_path)
    written, shipped = (
        {path.name: path.read_text("utf-8") for path in folder.glob("*.csv")} for folder in (tmp_path, SAMPLES / sample)
    )
    assert written == shipped
