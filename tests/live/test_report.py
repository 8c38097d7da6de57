"""Planned against actual: the report says what was reported, and no more."""

import csv
import io
import zipfile

import openpyxl
import pytest
from PIL import Image

from solver.exports.order_rows import order_table
from solver.exports.report.events import events_csv
from solver.exports.report.proofs import proofs_zip
from solver.exports.report.rows import report_csv
from solver.exports.report.workbook import report_workbook
from solver.planner import late_changes, recording
from solver.planner.live import closing, watching
from solver.planner.live.customer_links import customer_links_file
from solver.planner.live.rehearsal import Rehearsal
from solver.planner.live.reporting import day_report, report_on
from solver.store.published import PhoneSettings
from solver.store.units import Units, save_units
from solver.store.work import Edited
from tests.dispatch.plans import plan_of
from tests.live.days import DATE, Office
from tests.planner.days import on_the_street, report
from tests.ui.workspaces import put


def report_of(office):
    return report_on(office.store, office.live, office.now)


def rows_in(content):
    return {row["id"]: row for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))}


def rows_of(office):
    return rows_in(report_csv(report_of(office)))


def cells(row, names):
    return [row[name] for name in names.split()]


def sheet_rows(book, name):
    header, *rows = book[name].iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def workbook_of(office):
    return openpyxl.load_workbook(io.BytesIO(report_workbook(report_of(office))))


def totals_of(office):
    return {total.name: (total.planned, total.actual) for total in report_of(office).totals}


def jpeg(size=(1600, 1200)):
    content = io.BytesIO()
    Image.new("RGB", size, "teal").save(content, "JPEG")
    return content.getvalue()


def test_a_day_still_to_come_is_its_export_with_more_columns():
    office = Office()
    header, _ = order_table(report_of(office).handout)
    rows = rows_of(office)
    assert list(rows["a"])[: len(header)] == header
    assert cells(rows["a"], "status arrival outcome planned_arrival") == ["on time", "08:10", "not reported", "08:10"]


def test_recorded_times_stand_beside_the_planned_ones_and_say_where_they_come_from():
    office = Office(on_the_street(a={"service_min": 10, "window_end": 500}))
    for words in ("08:05 red left", "08:25 red arrived a", "08:41 red done a", "09:10 red done c"):
        office.tap(words)
    office.tap("09:30 red failed b", note="Closed")
    rows = rows_of(office)
    names = "status arrival departure planned_arrival planned_departure behind_min late_min stay_min arrival_source"
    assert cells(rows["a"], names) == ["done", "08:25", "08:41", "08:10", "08:20", "15", "5", "16", "driver"]
    assert cells(rows["c"], "arrival stay_min arrival_source departure_source") == ["09:00", "", "worked out", "driver"]
    assert cells(rows["b"], "status reason") == ["failed", "Closed"]


@pytest.mark.parametrize("ending", ["closed", "expired"])
def test_a_stop_with_no_word_is_not_done_however_late_it_gets(ending):
    office = Office()
    office.tap("08:20 red done a")
    office.it_is("18:00" if ending == "closed" else "40:00")
    if ending == "closed":
        closing.close_day(office.store, office.live)
    rows = rows_of(office)
    assert [cells(rows[name], "status arrival") for name in "bcde"] == [["not reported", ""]] * 4
    totals = totals_of(office)
    assert (totals["Orders done"], totals["Not reported"]) == ((5, 1), (None, 4))
    assert totals["Distance by the stops' sequence"] == (160, None)
    assert [each.km for each in report_of(office).vehicles] == [10, None]


def test_totals_are_whole_once_every_vehicle_is_back_and_follow_the_sequence_driven():
    office = Office()
    for words in ("08:00 red left", "08:40 red done c", "09:10 red done a", "09:30 red done b", "10:00 red back"):
        office.tap(words)
    for words in ("08:00 blue left", "08:50 blue done d", "09:10 blue done e"):
        office.tap(words)
    totals = totals_of(office)
    assert (totals["Distance by the stops' sequence"], totals["Working hours"][1]) == ((160, 180), None)
    office.tap("10:30 blue back")
    totals = totals_of(office)
    assert (totals["Working hours"], totals["Last finish"]) == ((3.5, 4.5), (600, 630))
    assert totals["Cost of the routes"] == (160, 180)


def test_planned_is_the_last_publication_before_the_first_record_and_a_later_order_has_its_own():
    office = Office()

    def publish(**routes):
        edited = office.work.source

        put(
            office.planner,
            edited=Edited(edited.problem, plan_of(edited.problem, **routes), edited.tables, edited.travel),
        )
        office.publish()

    publish(red="ab", blue="cde")
    office.tap("08:20 red done a")
    office.it_is("08:21")
    office.follow()
    office.planner.do(late_changes.add_order, {"id": "f", "x": "5", "y": "0"})
    publish(red="ab", blue="cde", spare="f")
    office.planner.do(late_changes.cancel_orders, ["e"])
    office.publish()
    office.tap("09:00 red done d")
    results = {each.id: each for each in report_of(office).orders}
    assert report_of(office).planned.version == 2
    totals = totals_of(office)
    assert (totals["Vehicles"], totals["Orders done"], totals["Cost of the routes"][0]) == ((2, None), (5, 2), 140)
    assert [(results[name].planned.vehicle, results[name].vehicle) for name in "cdf"] == [
        ("blue", "blue"),
        ("blue", "red"),
        ("spare", "spare"),
    ]
    assert results["e"].outcome == "cancelled" and "e" not in rows_of(office)


def test_a_stop_that_a_driver_passed_over_before_tapping_back_is_not_reported_rather_than_unserved():
    office = Office()
    for words in ("08:00 red left", "08:20 red done a", "09:00 red done c", "09:30 red back", "08:30 blue stopped"):
        office.tap(words)
    for _ in range(2):
        made = report_of(office)
        outcomes = {each.id: each.outcome for each in made.orders}
        assert [outcomes[name] for name in "bde"] == ["not reported", "unserved", "unserved"]
        assert [(route.vehicle, route.orders) for route in closing.open_routes(office.store, made)] == [("red", ("b",))]
        assert (made.vehicles[0].hours, made.vehicles[0].cost) == (1.5, None)
        office.publish()


def test_what_the_office_only_assumed_is_marked_and_is_in_no_figure():
    office = Office()
    report(office.planner, "09:30 red done c")
    office.follow()
    rows = rows_of(office)
    assert cells(rows["a"], "departure_source behind_min stay_min") == ["as planned; not reported", "", ""]
    assert rows["c"]["departure_source"] == "office"
    assert totals_of(office)["Of those, only taken to be done as planned"] == (None, 2)
    assert sheet_rows(workbook_of(office), "Orders")[0]["Outcome"] == "taken to be done"


@pytest.mark.parametrize("recorded", ["09:30 red done c", "08:45 red done c"])
def test_taps_that_had_waited_for_a_signal_replace_what_the_office_filled_in(recorded):
    office = Office()
    report(office.planner, recorded, passed_over=True)
    office.follow()
    for words in ("08:01 red left", "08:12 red failed a", "08:41 red arrived b", "08:42 red done b"):
        office.tap(words)
    live, rows = office.follow(), rows_of(office)
    assert cells(rows["a"], "status departure departure_source") == ["failed", "08:12", "driver"]
    assert cells(rows["b"], "status arrival departure route_km") == ["done", "08:41", "08:42", "60"]
    assert not list(watching.oddities(live, office.store.publications(office.id)))
    assert office.work.terms.events == live.problem.events


def test_a_driver_who_left_later_than_the_office_guessed_has_not_reloaded():
    office = Office()
    report(office.planner, "09:30 red done c")
    office.follow()
    office.tap("08:15 red left")
    assert cells(rows_of(office)["c"], "route_start trip route_km") == ["08:15", "1", "60"]
    office.tap("10:00 red back")
    office.tap("10:05 red left")
    assert [rows_of(office)[name]["status"] for name in "abc"] == ["done"] * 3


def test_a_tap_keeps_its_proof_when_the_office_takes_it_back_and_undoes_that():
    office = Office()
    office.store.add_proof(office.id, "red", office.tap("08:20 red done a"), "name", text="Porter")
    office.follow()
    office.planner.do(recording.take_back, 1)
    office.follow()
    assert cells(rows_of(office)["a"], "outcome proofs") == ["not reported", ""]
    office.planner.undo()
    office.follow()
    assert cells(rows_of(office)["a"], "outcome proofs") == ["done", "name: Porter"]


def test_the_log_keeps_what_does_not_count_and_the_events_table_leaves_it_out():
    office = Office()
    office.planner.do(late_changes.cancel_orders, ["c"])
    office.publish()
    wrong = office.tap("08:15 red done b")
    office.store.add_proof(office.id, "red", wrong, "name", text="Wrong door")
    office.tap("08:16 red mistake b", corrects=wrong)
    for words in ("08:20 red done a", "08:22 red arrived a", "08:50 red done c", "09:00 blue done a"):
        office.tap(words)
    remarks = [row["Remark"] for row in sheet_rows(workbook_of(office), "Log")]
    assert remarks[:3] == ["Taken back.", "Takes back number 1.", None]
    assert "had been cancelled" in remarks[4] and "delivered before" in remarks[5]
    rows = rows_of(office)
    assert cells(rows["b"], "outcome proofs") == ["not reported", ""]
    assert cells(rows["c"], "status departure reason") == ["done", "08:50", "It had been cancelled."]
    assert events_csv(office.live.problem).decode("utf-8-sig") == "time,vehicle,event,order,note\n08:20,red,done,a,\n"


def test_drivers_text_stays_text():
    office = Office()
    note = '\x1b[2J=HYPERLINK("x");=1+1\x00'
    tap = office.tap("08:20 red failed a", note="=1+1")
    office.store.add_proof(office.id, "red", tap, "note", text=note)
    office.tap("08:40 red done b", note=note)
    made = report_of(office)
    listed = zipfile.ZipFile(io.BytesIO(proofs_zip(made))).read("proofs.csv")
    for content in (report_csv(made), events_csv(office.live.problem), listed):
        assert b"\x1b" not in content and b"\x00" not in content
        assert b",=" not in content and b";=" not in content and b"'=1+1" in content
    book = workbook_of(office)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert sheet_rows(book, "Orders")[0]["Reason or note"] == "=1+1"


def test_pictures_are_small_in_the_workbook_and_whole_in_the_zip_and_a_lost_one_is_named():
    office = Office()
    photo = jpeg()
    office.store.add_proof(office.id, "red", office.tap("08:20 red done a"), "photo", jpeg=photo)
    office.store.add_proof(office.id, "red", office.tap("08:40 red done b"), "signature", jpeg=jpeg((30, 10)))
    office.store.add_proof(office.id, "blue", "still-on-the-phone", "photo", jpeg=b"no picture")
    office.store.proofs(office.id)[1].path.unlink()
    book = workbook_of(office)
    assert [(image.width, image.height) for image in book["Proofs"]._images] == [(160, 120)]
    assert [(row["File in the zip"], row["Remark"]) for row in sheet_rows(book, "Proofs")] == [
        ("a-photo.jpg", None),
        (None, "The picture is missing from the data folder."),
        ("blue-photo.jpg", "Its tap has not come in."),
    ]
    assert zipfile.ZipFile(io.BytesIO(proofs_zip(report_of(office)))).read("a-photo.jpg") == photo


def test_the_workbook_follows_the_units_and_the_csv_keeps_km():
    office = Office()
    save_units(Units("$", miles=True))
    red = sheet_rows(workbook_of(office), "Vehicles")[0]
    assert (round(red["Planned mi"], 1), rows_of(office)["a"]["route_km"]) == (37.3, "60")


def test_closing_names_the_silent_phones_and_a_tap_that_was_waiting_still_counts():
    office = Office()
    office.tap("08:20 red done a")
    office.it_is("17:00")
    red, blue = closing.open_routes(office.store, report_of(office))
    assert (red.orders, red.tapped_min, blue.orders, blue.seen_min) == (("b", "c"), 500, ("d", "e"), None)
    closing.close_day(office.store, office.live)
    office.it_is("18:00")
    office.tap("09:00 blue done d")
    assert (office.live.now_min, rows_of(office)["d"]["status"]) == (1020, "done")
    closing.reopen_day(office.store, office.live)
    assert office.live.now_min == 1080


@pytest.mark.parametrize("seed", range(3))
def test_a_simulated_day_has_a_whole_report_and_needs_no_store(seed, tmp_path):
    rehearsal = Rehearsal(on_the_street().work, seed)
    while not rehearsal.is_over:
        rehearsal.advance(60)
    totals = {total.name: total.actual for total in day_report(rehearsal.live, rehearsal.publications).totals}
    assert (totals["Orders done"], totals["Failed"]) == (4, 1) and None not in totals.values()
    assert not list(tmp_path.iterdir())


def test_customers_links_have_a_number_to_send_to_and_a_span_only_while_the_van_is_to_come():
    office = Office(on_the_street(a={"phone": "044 668 18 00 ext. 12", "name": "=A1"}, b={"phone": "ask Ann"}))
    office.store.save_settings(PhoneSettings(country="CH"))
    office.tap("08:10 red done a")
    rows = rows_in(customer_links_file(office.store, office.live, "https://vans.example.com"))
    assert cells(rows["a"], "name international_phone status from") == ["'=A1", "+41446681800", "done", ""]
    assert cells(rows["b"], "international_phone status date") == ["", "planned", "2031-05-12"]
    assert rows["b"]["from"] <= "08:20" <= rows["b"]["until"]
    assert rows["b"]["link"] == f"https://vans.example.com/c/{office.token('b')}"
    content = customer_links_file(office.store, office.live, "https://vans.example.com", workbook=True)
    first = sheet_rows(openpyxl.load_workbook(io.BytesIO(content)), "Links")[0]
    assert (first["Name"], first["International phone"]) == ("=A1", "+41446681800")
    office.it_is("17:00")
    rows = rows_in(customer_links_file(office.store, office.live, ""))
    assert cells(rows["d"], "status from") == ["not reported", ""]


def test_no_span_is_exported_for_a_day_that_is_over():
    office = Office(date=DATE.replace(year=2021))
    rows = rows_in(customer_links_file(office.store, office.live, ""))
    assert cells(rows["a"], "status from") == ["not reported", ""]
