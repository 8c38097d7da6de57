"""Each way of writing a number, a time or a place gives its right value, or a question."""

import pytest

from tests.reading.files import account, cells, column, read, report


@pytest.mark.parametrize(
    ("written", "separator", "right"),
    [
        (["3,5", "1,250"], ";", ["3.5", "1.25"]),
        (["1.234,5", "1.250"], ";", ["1234.5", "1250"]),
        (["1,234.5", "1,250"], ",", ["1234.5", "1250"]),
        (["1 234,5", "1\u202f250"], ";", ["1234.5", "1250"]),
        (["1'234.5", "1,23,456"], "\t", ["1234.5", "123456"]),
        (["1.250"], ",", ["1.25"]),
        (["1,250"], ";", ["1.25"]),
        (["0,125", "1e3", "１２", "+7", ".5", "5."], "\t", ["0.125", "1000", "12", "7", "0.5", "5"]),
        (["12 kg", "500 g", "2kg", "3"], "\t", ["12", "0.5", "2", "3"]),
        (["3 pallets", "-", "n/a"], "\t", ["3", "", ""]),
    ],
)
def test_numbers(written, separator, right):
    assert cells(column("demand", *written, separator=separator), "demand") == right


@pytest.mark.parametrize(("written", "separator"), [("1,250", ","), ("1,250", "\t"), ("1.250", ";")])
def test_a_mark_that_can_be_read_both_ways_is_asked_about(written, separator):
    text = column("demand", written, "7", separator=separator)
    assert [question.key for question in read(text).open_questions] == ["decimal"]
    both = {cells(text, "demand", decimal=answer)[0] for answer in ("point", "comma")}
    assert both == {"1.25", "1250"}


def test_pasted_coordinates_do_not_turn_a_decimal_comma_into_thousands():
    assert cells("lat;lon;demand\n47.1412;9.5213;1,250", "demand") == ["1.25"]


@pytest.mark.parametrize(
    "written", ["nan", "inf", "1e999", "1_000", "2 x 5", "1.2.3", "1,2,3", "5%", "3 h", "10²", "3-4", "(5)"]
)
def test_what_is_no_load_is_a_fault(written):
    assert [(fault.row, fault.key) for fault in report(column("demand", written)).faults] == [(2, "demand")]


@pytest.mark.parametrize(
    ("written", "right"),
    [
        *[
            (text, "08:30")
            for text in ("8:30", "8h30", "8H30", "08:30:00", "8:30 a.m.", "8.30 Uhr", "８：３０", "8点半")
        ],
        *[(text, "14:30") for text in ("2:30 PM", "2:30pm", "2.30pm", "下午2:30", "14 h 30", "14:30 hrs")],
        *[(text, "14:30") for text in ("2026-03-17T14:30:00+01:00", "3/17/2026 2:30 PM", "17.03.2026 14:30")],
        *[(text, "14:30") for text in ("17 Mar 2026 14:30", "March 17, 2026 at 2:30 PM", "46098.604166667")],
        ("2026-03-17T14:30:00.000Z", "14:30"),
        ("2026年3月17日 14:30", "14:30"),
        ("12 AM", "00:00"),
        ("12:15 pm", "12:15"),
        ("noon", "12:00"),
        ("25:30", "25:30"),
        ("01:30 +1d", "25:30"),
        ("8:30:15", "08:30:15"),
    ],
)
def test_clock_times(written, right):
    assert cells(column("window_end", written), "window_end") == [right]


@pytest.mark.parametrize(
    "written", ["08:61", "13:00 am", "morning", "-8", "8:30-9:30", "31/02/2026 08:00", "1773736217"]
)
def test_what_is_no_clock_time_is_a_fault(written):
    assert [fault.key for fault in report(column("window_end", written)).faults] == ["window_end"]


@pytest.mark.parametrize(
    ("header", "written", "right"),
    [
        ("from&to", "8&17", "08:00 17:00"),
        ("from&to", "8.5&17.25", "08:30 17:15"),
        ("from&to", "8.30&17.45", "08:30 17:45"),
        ("from&to", "480&720", "08:00 12:00"),
        ("from&to", "0800&1200", "08:00 12:00"),
        ("from&to", "830&1700", "08:30 17:00"),
        ("from&to", "28800&43200", "08:00 12:00"),
        ("from&to", "0.354166666666667&0.5", "08:30 12:00"),
        ("from&to", "9&12:30", "09:00 12:30"),
        ("tw_start_min&tw_end_min", "10&20", "00:10 00:20"),
        ("tw_start_s&tw_end_s", "600&900", "00:10 00:15"),
        ("Earliest (h)&Latest (h)", "8.30&17", "08:18 17:00"),
        ("from&to", "2026-03-17 23:00&2026-03-18 01:00", "23:00 25:00"),
    ],
)
def test_plain_numbers_and_dates_as_times(header, written, right):
    assert cells(column(header, written), "window_start", "window_end") == [right]
    assert account(read(column(header, written)))


def test_plain_numbers_that_fit_two_forms_are_asked_about():
    text = column("from&to", "600&900")
    assert [question.key for question in read(text).open_questions] == ["times"]
    assert cells(text, "window_start", "window_end", times="minutes") == ["10:00 15:00"]
    assert cells(text, "window_start", "window_end", times="hhmm") == ["06:00 09:00"]


@pytest.mark.parametrize(
    ("written", "right"),
    [
        *[(text, "09:00 12:00") for text in ("9:00-12:00", "09:00 – 12:00", "9-12", "9h à 12h", "[9, 12]", "9~12")],
        *[(text, "09:00 12:00") for text in ("von 9 bis 12 Uhr", "between 9am and noon", "9-12pm", "0900-1200")],
        *[(text, "09:00 12:00") for text in ("9:00 AM to 12:00 PM", "9点至12点", "(540, 720)", "09:00 12:00")],
        ("2026-03-17 09:00 - 2026-03-17 12:00", "09:00 12:00"),
        ("2026-03-17 09:00-12:00", "09:00 12:00"),
        ("1-3pm", "13:00 15:00"),
        ("11:30-1pm", "11:30 13:00"),
        ("8,5-12", "08:30 12:00"),
        *[(text, " 12:00") for text in ("before 12:00", "by noon", "-12:00", "bis 12", "avant 12h", "12:00前")],
        *[(text, "14:00 ") for text in ("after 2pm", "14:00-", "ab 14 Uhr", "from 14:00")],
        ("anytime", " "),
    ],
)
def test_both_ends_in_one_cell(written, right):
    assert cells(column("Time window", written), "window_start", "window_end") == [right]


@pytest.mark.parametrize("written", ["9:00-12:00, 14:00-17:00", "9-12;14-17", "9h-12h et 14h-17h"])
def test_two_windows_in_one_cell(written):
    ends = ("window_start", "window_end", "window2_start", "window2_end")
    assert cells(column("Time window", written), *ends) == ["09:00 12:00 14:00 17:00"]


@pytest.mark.parametrize("written", ["8-9, 10-11, 12-13", "after lunch", "9:00-12:75", "8-1,5-3"])
def test_a_window_that_cannot_be_read_is_a_fault(written):
    assert [fault.column for fault in report(column("Time window", written)).faults] == ["Time window"]


def test_one_time_in_a_window_is_asked_about():
    text = column("Time window", "9:00-10:00", "14:00")
    assert not read(text).usable
    assert cells(text, "window_start", "window_end", single_time="end") == ["09:00 10:00", " 14:00"]


@pytest.mark.parametrize(
    ("header", "written", "right"),
    [
        ("Duration", ["5", "0:05", "00:05:30", "5 min", "5m", "90s", "PT5M"], ["5", "5", "5.5", "5", "5", "1.5", "5"]),
        ("Duration", ["1h30", "1 hour 15 minutes", "1,5 h", "1:30"], ["90", "75", "90", "90"]),
        ("service_s", ["300", "90"], ["5", "1.5"]),
        ("Service time (sec)", ["600"], ["10"]),
        ("服务时长/h", ["0.5"], ["30"]),
        ("Service time", ["0.003472222", "0.010416667"], ["5", "15"]),
        ("service_min", ["300", "0.01"], ["300", "0.01"]),
    ],
)
def test_durations(header, written, right):
    assert cells(column(header, *written), "service_min") == right


def test_durations_that_look_like_seconds_are_asked_about():
    text = column("Service time", "300", "600")
    assert not read(text).usable
    assert cells(text, "service_min", service_min="seconds") == ["5", "10"]
    assert not read(column("Service time", "10:00")).usable


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("lat;lon\n47,141;-9,521", "47.141 -9.521"),
        ("lat\tlon\n47°30'36\"N\t9°15' W", "47.51 -9.25"),
        ("lat\tlon\n33.5 S\t−70.25°", "-33.5 -70.25"),
        ("id\tGPS\n1\t47.141, 9.521", "47.141 9.521"),
        ("id\tlng,lat\n1\t9.521,47.141", "47.141 9.521"),
        ("id\tLocation\n1\tPOINT (9.521 47.141)", "47.141 9.521"),
        ("id\tCoordinates\n1\t47°30'36\"N 9°15'00\"E", "47.51 9.25"),
        ("编号\t经纬度\n1\t116.397,39.908", "39.908 116.397"),
        ("x,y,Latitude,Longitude\n1,2,47.1,9.5", "47.1 9.5"),
    ],
)
def test_degrees(text, right):
    assert cells(text, "lat", "lon") == [right]


def test_planar_units_are_converted():
    assert cells("x (m),y (m)\n1500,250", "x", "y") == ["1.5 0.25"]


def test_a_fleet_in_miles_and_hours_is_converted():
    text = "Truck,Payload (lbs),Speed (mph),Cost per mile,Late cost (€/h),Shift,Round trip\n"
    text += "A,900,10,$1.609344,30,7-15,FALSE"
    names = (
        "capacity",
        "speed_kmh",
        "cost_per_km",
        "late_cost_per_min",
        "shift_start",
        "shift_end",
        "returns_to_depot",
    )
    assert cells(text, *names, name="vehicles") == ["900 16.09344 1 0.5 07:00 15:00 no"]
    assert read(text, "vehicles").table.load_unit == "lb"


def test_an_unknown_unit_is_named():
    assert "(stone) is not a known unit" in account(read(column("Weight (stone)", "3")))


def test_skills_and_priorities():
    text = column("Skills&Priority", "Cold, lift&High", "&low")
    assert cells(text, "skills", "priority") == ["Cold|lift 2", " 0"]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[(encoding, "Café Müller") for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("cp1252", "Épicerie Œuvre à 5 €"),
        ("cp1252", "Peña Größe"),
        ("cp1250", "Łódź, żółta księgarnia"),
        ("cp1251", "Магазин Ромашка"),
        ("cp1251", "Иван Петров"),
        ("gbk", "张三"),
        ("gbk", "北京果蔬"),
        ("gbk", "宽郴丰晦宽郴丰晦"),
        ("gbk", "罕竣纲宝"),
        ("gbk", "朝阳区建国路便利店"),
        ("cp932", "東京都の配送センター"),
        ("cp949", "서울특별시 강남구 가게"),
    ],
)
def test_encodings(encoding, name):
    assert cells(f'x,y,name\n1,2,"{name}"\n'.encode(encoding), "name") == [name]


def test_a_guessed_encoding_is_told_and_can_be_changed():
    data = "x,y,name\n1,2,Dvořák".encode("cp1250")
    assert "not UTF-8" in account(read(data))
    assert cells(data, "name", encoding="cp1250") == ["Dvořák"]


def test_a_column_of_units_beside_the_weight():
    text = column("Total weight&WUn", "1200&KG", "1.5&TO", "800&G", "40&KG")
    assert cells(text, "demand") == ["1200", "1500", "0.8", "40"]
    assert cells(column("Volume&Size", "2&L", "3&L"), "volume") == ["2", "3"]
    assert read(column("Volume&Size", "2&L", "3&L")).table.volume_unit == ""


def test_parts_of_the_day_as_windows():
    text = column("Slot", "Morning", "PM", "9-11")
    assert cells(text, "window_start", "window_end") == [" 12:00", "12:00 ", "09:00 11:00"]
    assert cells(text, "window_end", day_parts="none") == ["", "", "11:00"]


def test_unix_times_are_read_as_utc_with_a_warning():
    text = column("open_ts&close_ts", "1773734400&1773748800000")
    assert cells(text, "window_start", "window_end") == ["08:00 12:00"]
    assert "UTC" in read(text).warnings[0]


@pytest.mark.parametrize(
    ("written", "right"),
    [
        ("Consegna dalle 9:00 alle 12:30", "09:00 12:30"),
        ("tussen 9 en 12 uur", "09:00 12:00"),
        ("das 8h às 12h", "08:00 12:00"),
        ("09:00 - 12:00 arası", "09:00 12:00"),
        ("9時から12時まで", "09:00 12:00"),
        ("jam 08.00 s/d 12.00", "08:00 12:00"),
        ("trước 11:00", " 11:00"),
        ("Please deliver after 2pm", "14:00 "),
    ],
)
def test_times_among_words(written, right):
    assert cells(column("Time window", written), "window_start", "window_end") == [right]


@pytest.mark.parametrize("written", ["not between 12:00 and 13:00", "closed 12:00-13:00", "gates 3-4"])
def test_times_whose_words_say_something_else_are_a_fault(written):
    assert report(column("Time window", written)).faults


def test_windows_among_the_notes_are_offered():
    text = column("Notes", "Deliver between 10:00 and 12:00", "Leave at door 12", "closed 12:00-13:00")
    assert '"Notes" has times' in account(read(text))
    assert cells(text, "window_end") == ["", "", ""]
    assert cells(text, "window_end", noted_times="window") == ["12:00", "", ""]


def test_pieces_of_different_kinds_in_one_column():
    text = column("Load", "3 pallets", "12 crates", "1 crate")
    assert cells(text, "demand") == ["3", "12", "1"]
    assert "count alike" in read(text).warnings[0]
    assert not read(column("Load", "12 crates", "1 crate")).warnings
