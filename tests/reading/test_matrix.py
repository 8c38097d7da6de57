"""The user's own matrix, as files hold it."""

import io

import numpy as np
import pytest
from openpyxl import Workbook

from solver.inputs.reading.matrix import read_matrix, read_matrix_files
from solver.model import InputError

KM, MINUTES = [[0, 1.5], [2.25, 0]], [[0, 3], [4.5, 0]]


def reading_of(*texts, units=""):
    return read_matrix_files([(f"table{n}.csv", text.encode()) for n, text in enumerate(texts, start=1)], units)


@pytest.mark.parametrize(
    "texts",
    [
        ["from,to,km,minutes\ndepot,007,1.5,3\n007,depot,2.25,4.5"],
        ["\ufeffOrigin ID\tDest ID\tDistance (m)\tTime (s)\r\ndepot\t007\t1500\t180\r\n007\tdepot\t2250\t270\r\n"],
        ["Our distances\n\nVon;Nach;Fahrzeit;km;Notiz\ndepot;007;0:03:00;1,5;x\n\n007;depot;0:04:30;2,25;\n007;007;;;"],
        ['from,to,distance_m,time_s\ndepot,007,"1,500",180\n007,depot,"2,250",270\ndepot,007,"1,500",180'],
        ["km,depot,007\ndepot,0,1.5\n007,2.25,0", "minutes,007,depot\ndepot,3,-\n007,-,4.5"],
        ["seconds;depot;007\ndepot;;180\n007;270;", "metres;depot;007\n007;2250;0\ndepot;0;1500"],
    ],
)
def test_lists_and_squares_in_any_stated_unit(texts):
    reading = reading_of(*texts)
    assert reading.matrix.ids == ("depot", "007") and not reading.assumed
    assert np.allclose(reading.matrix.km, KM) and np.allclose(reading.matrix.minutes, MINUTES)


def test_workbook_with_a_sheet_for_each_and_one_of_notes():
    book, content = Workbook(), io.BytesIO()
    book.active.append(["Made in spring"])
    for title, figures in (("Minutes", MINUTES), ("Km", KM)):
        sheet = book.create_sheet(title)
        for row in ([None, 0, 1], [0, *figures[0]], [1, *figures[1]]):
            sheet.append(row)
    book.save(content)
    matrix = read_matrix_files([("ours.xlsx", content.getvalue())]).matrix
    assert matrix.ids == ("0", "1") and np.allclose(matrix.km, KM) and np.allclose(matrix.minutes, MINUTES)


def test_unstated_units_are_guessed_aloud_and_can_be_overruled(tmp_path):
    file = tmp_path / "ours.csv"
    file.write_text("from,to,distance,time\na,b,1500,180\nb,a,2250,270")
    with pytest.warns(UserWarning, match="read as (metres|seconds)") as warned:
        guessed = read_matrix(file)
    assert len(warned) == 2 and np.allclose(guessed.km, KM) and np.allclose(guessed.minutes, MINUTES)
    told = read_matrix(file, units="mi,min")
    assert (told.km[0, 1], told.minutes[0, 1]) == (pytest.approx(2414.016), 180)


@pytest.mark.parametrize("text", ["from,to,km,minutes\na,b,1,\nb,a,,", "a,b\na,0,1\nb,NA,0"])
def test_blank_is_a_missing_pair_and_times_are_optional(text):
    matrix = reading_of(text, units="km").matrix
    assert matrix.km[0, 1] == 1 and np.isnan(matrix.km[1, 0]) and matrix.minutes is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,km\na,b,1\nb,a,far", 'row 3, column km: "far" is not a number'),
        ("from,to,km\na,b,1\n\nb,a,-1", "row 4, column km: -1 is not from 0"),
        ("from,to,km\na,b,1\na,b,2", 'row 2, column km: "a" to "b" stands in another row too'),
        ("from,to,km\na,b,1\n,a,2", "row 3: It has figures, but no id"),
        ("from,to,km\na,b,1\nb,a,2,5", "row 3: It has more cells than the header"),
        ("from,to,km\na,b,1,5\nb,a,2,5", "row 2: It has more cells than the header"),
        ("from,to,minutes\na,b,1", "times, but no distances"),
        ("from,to,km", "no places"),
        ("km,a,b\na,0,1\nb,x,0", 'row 3, column a: "x" is not a number'),
        ("km,a,b\na,0,1\na,1,0", 'More than one row has the id "a"'),
        ("id,x,y\n1,2,3", "No matrix was found"),
        ("0,1.5,2.5\n1.5,0,3.5\n2.5,3.5,0", "No matrix was found"),
        ("", "No matrix was found|empty"),
        ("from,to,km\n" + "".join(f"a,{n},1\n" for n in range(2000)), "2,001 places; the limit for a matrix is 2,000"),
    ],
    ids=lambda value: value[:30],
)
def test_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=message) as raised:
        reading_of(text)
    assert "table1.csv" in str(raised.value)
