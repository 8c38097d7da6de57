"""A day that has begun, in every export."""

import csv
import io
import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from solver.cli import main
from solver.exports import EXPORTS, Handout
from solver.exports.maps.data import plan_data
from solver.model import Event, EventKind, Route, price_plan
from solver.planner import editing, late_changes, recording
from solver.planner.catching_up import catch_up
from solver.planner.planner import Planner
from tests.exports.morning import (
    CUSTOMERS,
    DEPOT,
    NOBODY_HOME,
    ROUTES,
    handout_of,
    morning,
    morning_tables,
    morning_work,
    planned,
    report,
)
from tests.exports.pages import GPX, sheets, words
from tests.files.regional_day import regional_handout, regional_tables

EITHER_WAY = pytest.mark.parametrize("collect", [False, True], ids=["load again", "collect"])


def rows_of(handout):
    text = EXPORTS["csv"].build(handout).decode("utf-8-sig")
    return {row["id"]: row for row in csv.DictReader(io.StringIO(text))}


def sheet_of(handout, vehicle):
    return sheets(handout.only([vehicle]))[0]


def lists_of(handout, vehicle):
    """The orders of each list of goods, by its heading."""
    found = re.findall(r"<details open>.*?<b>(.*?)</b>(.*?)</details>", sheet_of(handout, vehicle), re.DOTALL)
    return {heading: re.findall(r"<span>#(.*?)</span>", body) for heading, body in found}


def workbook_of(handout):
    return load_workbook(io.BytesIO(EXPORTS["xlsx"].build(handout)))


def json_of(handout, name="json"):
    return json.loads(EXPORTS[name].build(handout))


def gpx_of(handout):
    return ElementTree.fromstring(EXPORTS["gpx"].build(handout))


def all_text(content):
    if not content.startswith(b"PK"):
        return content.decode()
    with ZipFile(io.BytesIO(content)) as archive:
        return " ".join(archive.read(name).decode() for name in archive.namelist())


def test_the_csv_has_the_recorded_outcomes_and_times():
    rows = rows_of(morning())
    told = {order: [rows[order][key] for key in ("status", "vehicle", "arrival", "departure")] for order in rows}
    assert told["a1"] == ["done", "Anna", "08:35", "08:50"]
    assert told["b3"] == ["failed", "Ben", "09:07", "09:22"]
    assert told["a3"] == ["late", "Anna", "09:55", "10:10"]
    assert [order for order, row in rows.items() if row["status"] == "done"] == ["a1", "a2", "b1", "b4", "c1", "c2"]
    assert rows["d1"]["status"] == "on time", "its time has passed, but nobody has said so"
    assert rows["b2"]["status"] == "on time" and rows["b2"]["arrival"] > "10:00", "it is to be tried again"
    assert (rows["c2"]["then"], rows["c3"]["vehicle"]) == ("breakdown", "Dan")
    assert rows.keys() == {*CUSTOMERS, "urgent"}


@EITHER_WAY
def test_neither_a_failed_order_nor_a_collection_from_a_vehicle_is_unserved(collect):
    handout, waiting = morning(collect, fitted=False), ["c3", "c4", "urgent"]
    assert [order for order, row in rows_of(handout).items() if row["status"] == "unserved"] == waiting
    book = workbook_of(handout)
    assert [cell.value for cell in book["Unserved"]["A"][1:]] == waiting
    facts = {row[0]: row[1] for row in book["Summary"].values}
    counts = ("Orders served", "Of those, reported done", "Orders failed", "Orders unserved")
    assert [facts[label] for label in counts] == [14, 6, 1, 3]
    assert "Done: 6 · Failed: 1 · Not served: 3" in words(EXPORTS["map"].build(handout).decode())
    assert "On no sheet: 3 unserved orders" in words(EXPORTS["sheets"].build(handout).decode())


def test_a_sheet_tells_what_is_over_from_what_is_to_do():
    sheet = sheet_of(morning(), "Ben")
    text = words(sheet)
    assert "As of 10:00" in text and "5 stops (2 done, 1 failed)" in text and "Next: Stop 4, Brook Garage" in text
    in_sequence = ["Left the depot", "Done 08:32", "b2 failed: Closed until ten", "Failed 09:22", "Second try"]
    assert re.search(".*".join(in_sequence), text)
    assert re.findall(r'aria-label="Stop (\d) is done"', sheet) == ["4", "5"]
    assert sheet.count(">Waze<") == 3, "two stops and the depot"


@EITHER_WAY
def test_a_stopped_vehicle_is_given_no_work(collect):
    handout = morning(collect)
    sheet = sheet_of(handout, "Cleo")
    stops = words(sheet[sheet.index("<table") :])
    assert "This vehicle has broken down" in words(sheet)
    assert stops.endswith("09:10 Broke down near Corner Shop: Flat tyre")
    assert "City Library" not in stops and "<input" not in sheet and "Waze" not in sheet
    assert lists_of(handout, "Cleo") == {"Aboard when it broke down": ["c3", "c4"]}
    assert words(sheet).count("to be collected" if collect else "do not deliver") == 2

    assert [row[2] for row in workbook_of(handout)["Cleo"].values if isinstance(row[0], int)] == ["c1", "c2"]
    assert [route.findtext("name", namespaces=GPX) for route in gpx_of(handout).findall("rte", GPX)] == [
        "Anna",
        "Ben",
        "Dan",
    ]


def test_a_vehicle_that_goes_again_has_its_work_back():
    planner = Planner(morning_work(fitted=False))
    report(planner, "10:05", "Cleo", "resumed")
    handout = handout_of(planner)
    text = words(sheet_of(handout, "Cleo"))
    assert "Broke down near Corner Shop, and went on at 10:05" in text and "has broken down" not in text
    assert sorted(lists_of(handout, "Cleo")["Aboard"]) == ["c3", "c4"]


@EITHER_WAY
def test_loading_lists_have_only_what_is_still_to_load(collect):
    handout = morning(collect)
    assert lists_of(handout, "Anna") == {"Aboard": ["a3", "a4"]}
    assert lists_of(handout, "Ben") == {"Aboard": ["b5", "b2", "b3"]}
    lists = lists_of(handout, "Dan")
    assert lists.keys() == {"Aboard", "Loading list, trip 2"} and lists["Aboard"] == ["d2", "d3"]
    assert set(lists["Loading list, trip 2"]) == ({"d4", "urgent"} if collect else {"d4", "urgent", "c3", "c4"})
    assert ("Collect order c3 from Cleo" in words(sheet_of(handout, "Dan"))) == collect


def test_the_link_to_what_is_next_skips_no_break_or_reload():
    planner = Planner(morning_work())
    planner.do(recording.set_present_time, 660.0)
    sheet = sheet_of(handout_of(planner), "Dan")
    assert "Next: Break until 11:46" in words(sheet)
    assert re.findall(r'<tr class="([^"]*)" id="sheet-1-next"', sheet) == ["depot break"]


def test_a_trip_that_is_over_has_no_list():
    planner = Planner(morning_work())
    (reloaded,) = (stop.leave_min for stop in planner.work.plan.schedules[-1].stops if stop.kind == "reload")
    planner.do(recording.set_present_time, reloaded + 1)
    lists = lists_of(handout_of(planner), "Dan")
    assert lists.keys() == {"Aboard"} and set(lists["Aboard"]) == {"c3", "c4", "d4", "urgent"}


def test_goods_that_wait_at_a_drivers_home_are_not_loaded_again():
    before = regional_handout()
    handout = Handout(*catch_up(before.problem, before.plan, 300.0)[:2])
    assert lists_of(before, "Van") == {"Loading list, trip 1": ["pub"], "Loading list, trip 2": ["farm"]}
    assert lists_of(handout, "Van") == {"Aboard": ["pub"], "Loading list, trip 2": ["farm"]}


def test_an_empty_drive_from_a_home_to_the_depot_is_no_trip():
    planner = planned(regional_tables(), [Route("Truck", (("hut",),))])
    planner.do(recording.set_present_time, 300.0)
    problem = planner.work.problem
    handout = Handout(problem, price_plan(problem, [Route("Van", ((), ("pub",)))]))
    assert lists_of(handout, "Van") == {"Loading list": ["pub"]}
    text = words(sheet_of(handout, "Van"))
    assert "Load at Main yard, and leave at" in text and "trip" not in text


def test_a_vehicle_whose_only_order_is_cancelled_on_the_way_is_in_every_file():
    planner = planned(morning_tables(), [Route("Anna", (("a1",),))])
    planner.do(recording.set_present_time, 485.0)
    planner.do(late_changes.cancel_orders, ["a1"])
    handout = handout_of(planner)
    assert not handout.plan.schedules[0].deliveries
    assert "Order a1 was cancelled. Nothing to do there" in words(sheet_of(handout, "Anna"))
    assert "cancelled · 2 kg" in words(sheet_of(handout, "Anna"))
    assert [stop["kind"] for stop in json_of(handout)["plans"][0]["routes"][0]["stops"]] == ["in vain", "return"]
    assert "a1" not in rows_of(handout)
    assert all("Anna" in all_text(export.build(handout)) for name, export in EXPORTS.items() if name != "csv")


def test_a_vehicle_that_stops_before_it_leaves_has_no_sheet_and_is_named():
    planner = planned(morning_tables(), ROUTES)
    report(planner, "07:30", "Cleo", "stopped")
    handout = handout_of(planner)
    assert "Broke down before leaving, and so on no sheet: Cleo" in EXPORTS["sheets"].build(handout).decode()
    assert ZipFile(io.BytesIO(EXPORTS["drivers"].build(handout))).namelist() == ["Anna.html", "Ben.html", "Dan.html"]
    (mark,) = plan_data(handout.problem, handout.plan)["mishaps"]
    assert (mark["kind"], mark["vehicle"], mark["at"]) == ("stopped", "Cleo", DEPOT)


def test_the_workbook_lists_every_event_and_each_stops_state():
    handout = morning()
    book = workbook_of(handout)
    assert book.sheetnames == ["Summary", "Orders", "Events", "Anna", "Ben", "Cleo", "Dan"]
    _, *events = book["Events"].values
    assert [(row[1].seconds / 60, *row[2:4]) for row in events] == [
        (event.time_min, event.vehicle, event.kind) for event in handout.problem.events
    ]
    assert {row[0]: row[6] for row in events if row[6]} == {10: "Taken back by event 11", 11: "Takes back event 10"}
    states = {row[2]: row[4] for name in ("Ben", "Dan") for row in book[name].values if isinstance(row[0], int)}
    shown = [states[order] for order in ("b1", "b3", "b5", "b2", "d1")]
    assert shown == ["Done", "Failed", "Under way", None, "Assumed done"]
    assert "Events" not in workbook_of(regional_handout()).sheetnames


def test_a_satnav_is_led_only_to_what_is_ahead():
    root = gpx_of(morning())

    def names(parent, tag):
        return [point.findtext("name", namespaces=GPX) for point in parent.findall(tag, GPX)]

    assert names(root.findall("rte", GPX)[1], "rtept") == ["4. Brook Garage", "5. Bridge Cafe", "Return to depot"]
    over = {"Ben / 1. Butcher Beck (done)", "Ben / 2. Birch Florist (failed)", "Cleo / Broken down"}
    assert over < set(names(root, "wpt"))
    assert names(root, "trk") == [route.vehicle for route in ROUTES]


def test_geojson_and_the_map_mark_outcomes_and_mishaps():
    handout = morning()
    collection = json_of(handout, "geojson")
    facts = [each["properties"] | {"at": each["geometry"]["coordinates"]} for each in collection["features"]]
    orders, by_kind = {each.get("order"): each for each in facts}, {each["kind"]: each for each in facts}
    assert collection["as_of"] == "10:00"
    assert [orders[order].get("state") for order in ("a1", "b3", "a3", "a4")] == ["done", "failed", "arrived", None]
    assert (orders["b2"]["attempt"], by_kind["in vain"]["at_order"]) == (2, "b2")
    assert by_kind["breakdown"]["at"] == [9.52, 47.08]
    assert [each["vehicle"] for each in facts if each.get("stopped")] == ["Cleo"]

    data = plan_data(handout.problem, handout.plan)
    over = {stop["id"]: stop.get("over") for stop in data["stops"]}
    assert [over[order] for order in ("a1", "b3", "d1", "b2")] == ["done", "failed", "assumed", None]
    assert [(each["kind"], each["vehicle"]) for each in data["mishaps"]] == [("in-vain", "Ben"), ("stopped", "Cleo")]


@pytest.mark.parametrize("note", [NOBODY_HOME, "<r>{{7*7}} ]]> <!--</r>", "@SUM(A1)"])
def test_notes_stay_text(note):
    before = handout_of(planned(morning_tables(), ROUTES))
    events = [
        Event(510, "Anna", EventKind.FAILED, "a1", note),
        Event(515, "Anna", EventKind.RETRY, "a1"),
        Event(540, "Anna", EventKind.FAILED, "a2", note),
        Event(545, "Anna", EventKind.STOPPED, note=note),
    ]
    handout = Handout(*catch_up(before.problem, before.plan, events=events)[:2])

    assert words(sheet_of(handout, "Anna")).count(note) == 3, "of the first try, the failure and the breakdown"
    page = EXPORTS["map"].build(handout).decode()
    data = json.loads(re.search(r"const data = (.*);", page)[1])
    assert [each["detail"].endswith(note) for each in data["mishaps"]] == [True, True]
    assert page.count("</script>") == 2
    assert any(f"Failed 09:00: {note}" in (each.text or "") for each in gpx_of(handout).iter())
    assert rows_of(handout)["a2"]["event_note"] == (note if note[0] == "<" else f"'{note}")
    assert json_of(handout)["events"][0]["note"] == note
    book = workbook_of(handout)
    cells = [cell for sheet in book for row in sheet.rows for cell in row if cell.value == note]
    assert {cell.parent.title for cell in cells} == {"Orders", "Events", "Anna"}
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_control_character_in_a_note_breaks_no_xml():
    planner = planned(morning_tables(), ROUTES)
    report(planner, "08:30", "Anna", "failed", "a1", "Gate\x0bshut")
    handout = handout_of(planner)
    assert any("Gate shut" in (each.text or "") for each in gpx_of(handout).iter())
    assert "Gate shut" in [cell.value for cell in workbook_of(handout)["Events"]["F"]]


@EITHER_WAY
@pytest.mark.parametrize("name", EXPORTS)
def test_a_file_for_one_driver_tells_nothing_of_the_others(name, collect):
    planner = Planner(morning_work(collect))
    planner.do(editing.lock, "Ben")
    text = all_text(EXPORTS[name].build(handout_of(planner).only(["Anna"])))
    text = re.sub(r"(?s)<script>.*?</script>", "", text, count=1) if name == "map" else text  # Leaflet
    others = [customer for order, (customer, *_) in CUSTOMERS.items() if order[0] != "a"]
    secrets = [*others, "Ben", "Cleo", "Dan", "Flat tyre", "Closed until", "Nobody", "urgent", '"b3"', "9.63"]
    assert "Ash Pharmacy" in text
    assert [secret for secret in secrets if re.search(rf"(?<![\w.]){re.escape(secret)}(?!\w)", text)] == []


def test_the_zip_has_each_drivers_own_sheet():
    handout = morning(collect=True)
    with ZipFile(io.BytesIO(EXPORTS["drivers"].build(handout))) as archive:
        texts = [words(archive.read(f"{route.vehicle}.html").decode()) for route in ROUTES]
    named = ["".join(order for order, (name, *_) in CUSTOMERS.items() if name in text) for text in texts]
    # Dan has to know where Cleo stands, which is at c2.
    assert named == ["a1a2a3a4", "b1b2b3b4b5", "c1c2c3c4", "c2c3c4d1d2d3d4"]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command in a folder with the morning's tables."""
    monkeypatch.chdir(tmp_path)
    for name in ("orders", "vehicles"):
        table = morning_work().tables.table(name)
        with Path(f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([table.columns, *zip(*map(table.column, table.columns), strict=True)])
    return lambda command, *flags: main(
        [*command.split(), "orders.csv", "--vehicles", "vehicles.csv", "--depot", "{},{}".format(*DEPOT), *flags]
    )


@EITHER_WAY
def test_export_reads_plan_json_back_and_writes_the_same_files(collect, run, capsys):
    handout = replace(morning(collect), load_unit="")
    Path("plan.json").write_bytes(EXPORTS["json"].build(handout))
    assert run("export plan.json", "--title", handout.title) == 0
    assert "Warning" not in capsys.readouterr().err
    assert json.loads(Path("exports/plan.json").read_bytes()) == json_of(handout)
    for name in ("csv", "sheets", "gpx", "geojson"):
        assert Path("exports", EXPORTS[name].file_name).read_bytes() == EXPORTS[name].build(handout)


@EITHER_WAY
def test_a_search_goes_on_from_plan_json_and_keeps_its_record(collect, run):
    given = json_of(morning(collect))
    Path("plan.json").write_text(json.dumps(given))
    assert run("solve", "--start-from", "plan.json", "--iterations", "3", "--threads", "1") == 0
    solved = json.loads(Path("plans.json").read_bytes())
    for key in ("events", "now_min", "collect_from"):
        assert solved.get(key) == given.get(key)
    assert len(given["events"]) == 16 and ("collect_from" in given) == collect

    assert run("export plans.json", "--format", "csv") == 0
    rows = csv.DictReader(io.StringIO(Path("exports/plan.csv").read_text(encoding="utf-8-sig")))

    def record(rows):
        over = (row for row in rows if row["status"] in ("done", "failed"))
        return [[row[key] for key in ("id", "status", "vehicle", "arrival", "departure")] for row in over]

    assert record(rows) == record(rows_of(morning(collect)).values())
