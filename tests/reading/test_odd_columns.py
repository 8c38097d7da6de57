"""Loads, times and layouts that are easy to lose, and columns that only resemble them."""

import datetime

import pytest

from solver.reading import read_table
from tests.reading.files import account, cells, column, read, report, xlsx

FLEET = "id,capacity,speed_kmh,cost_per_km,{}\na,100,40,1,{}\nb,100,40,1,{}"


def offered(reading, header):
    return [role for one in reading.questions if one.header == header for role in one.choices if role != "ignore"]


@pytest.mark.parametrize(
    ("written", "load"), [("2 x 19kg", "38"), ("3×2,5 kg", "7.5"), ("2*19 KG + 1 x 47 kg", "85"), ("12 + 4", "16")]
)
def test_a_load_written_as_a_sum_is_worked_out(written, load):
    assert cells(column("Weight", written), "demand") == [load]
    assert f'"{written}" in "Weight" is read as {load}' in account(read(column("Weight", written)))


@pytest.mark.parametrize("written", ["40 x 60", "2 x 1,250 kg", "1 t + 20 kg", "2 x 19 apples", "3 +"])
def test_a_sum_that_is_not_clear_is_a_fault(written):
    assert written in str(report(column("Weight", written)).faults[0])


def test_columns_of_products_are_added_up_and_stay_for_the_driver():
    text = column("Milk&Cream&Butter", "12&1,5&-", "&2&3")
    assert "To add several up" in account(read(text))
    mapping = dict.fromkeys(["Milk", "Cream", "Butter"], "quantity")
    assert cells(text, "demand", "Butter", mapping=mapping) == ["13.5 -", "5 3"]


def test_columns_in_different_units_are_not_added_up():
    mapping = dict.fromkeys(["Sand (t)", "Lime (kg)"], "quantity")
    assert "different units" in str(read(column("Sand (t)&Lime (kg)", "1&50"), mapping=mapping).faults[0])


def test_a_column_of_units_is_not_the_load():
    assert cells(column("NetWeight&WeightUnit", "1500&kg", "400&kg", "2&t"), "demand") == ["1500", "400", "2000"]


@pytest.mark.parametrize("day", ["08-14", "14/08", "8/14", "14.08.", "14 Aug", "Aug 14", "8月14日"])
def test_a_time_may_follow_a_date_with_no_year(day):
    text = column("window_start&window_end", f"{day} 09:00&{day} 11:30:00")
    assert cells(text, "window_start", "window_end") == ["09:00 11:30"]
    assert f"{datetime.date.today().year}-08-14" in account(read(text))


def test_dates_with_no_year_still_tell_days_apart():
    assert cells(column("window_start&window_end", "08-14 23:00&08-15 01:00"), "window_end") == ["25:00"]
    assert [one.key for one in read(column("window_end", "08-14 09:00", "08-15 09:00")).open_questions] == ["date"]


def test_a_window_may_follow_a_date_with_no_year():
    assert cells(column("Time window", "08-14 09:00-11:00"), "window_start", "window_end") == ["09:00 11:00"]


@pytest.mark.parametrize("times", [("600", "720"), ("967", "146"), ("1030", "1700"), ("36000", "45000"), ("9.5", "14")])
def test_a_lone_deadline_in_plain_numbers_is_named_and_stops_no_script(times):
    reading = read(column("demand&f5", *(f"3&{time}" for time in times)))
    assert reading.usable and offered(reading, "f5")[0] == "window_end"


@pytest.mark.parametrize(
    ("header", "values"), [("f5", ("2", "3")), ("f5", ("61.37", "9.2")), ("Price", ("600", "720"))]
)
def test_other_numbers_are_not_offered_as_a_deadline(header, values):
    assert not read(column(f"demand&{header}", *(f"3&{value}" for value in values))).questions


def test_a_header_that_speaks_of_both_ends_may_close_the_window():
    assert cells(column("Earliest start&Latest start", "7:00&8:00"), "window_end") == ["08:00"]
    assert offered(read(column("window_start&Begin by", "7:00&8:00")), "Begin by") == ["window_end"]


def test_the_parts_of_an_address_may_share_a_prefix():
    text = "Contact/Street,Contact/City,Contact/Zip,Agent/City\nRue Haute 12,Bruxelles,1000,Gent"
    assert cells(text, "address", mapping={"Contact/Street": "address"}) == ["Rue Haute 12, 1000 Bruxelles"]


def test_coordinates_are_noticed_by_their_decimals_as_written():
    reading = read("f1,f2\n37.550,126.915\n37.570,126.980\n37.561,126.900")
    assert (offered(reading, "f1"), offered(reading, "f2")) == (["lat"], ["lon"])


def test_headers_may_run_down_the_first_column():
    rows = [["Vehicle", "Van", "Truck"], ["Capacity (kg)", 900, 3000], ["Speed", 50, 40], ["Cost per km", 1, 2]]
    for content in ("\n".join(",".join(map(str, row)) for row in rows), xlsx(Notes=[["Ask first"]], Fleet=rows)):
        assert cells(content, "id", "capacity", "speed_kmh", name=None) == ["Van 900 50", "Truck 3000 40"]


def test_czech_is_not_read_as_western_text():
    assert cells("x;y;name\n1;1;Odběratel Novák, Čáslav, Přerov".encode("cp1250"), "name")[0].startswith("Odběratel")


@pytest.mark.parametrize("header", ["num_available", "Units available", "No. available"])
def test_the_number_of_vehicles_that_are_available_is_asked_about(header):
    reading = read_table(FLEET.format(header, 4, 2), "file")
    assert not reading.usable and offered(reading, header) == ["count"]


@pytest.mark.parametrize(
    "text",
    [
        column("Start time of survey", "2026-03-02 09:14:22", "2026-03-04 17:01:09"),
        column("Hours open", "3", "12"),
        column("Review count", "3", "12"),
        FLEET.format("Engine size (l)", 2.2, 3),
        FLEET.format("Washer fluid (l)", 2.2, 3),
    ],
)
def test_a_column_that_only_resembles_a_role_stops_no_script(text):
    reading = read_table(text, "file")
    assert reading.usable and reading.columns[-1].role == "ignore"


def test_hints_leave_out_a_postcode_and_a_symbol():
    assert not read(column("demand&Postnr", "1&753 20", "1&754 31")).questions
    assert read(column("l_i", "12", "14.5")).columns[-1].role == "ignore"
