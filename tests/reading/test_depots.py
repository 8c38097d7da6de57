"""A table of depots: from a file, from a sheet of the orders' workbook, and beside a single depot."""

import pytest

from solver.inputs.reading import read_day
from solver.model import InputError, RushHour
from tests.reading.files import cells, xlsx

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # what read_day assumed

ORDERS = [("id", "x", "y", "Weight", "Warehouse"), ("a", 1, 1, 5, "north"), ("b", 9, 9, 25, "south")]
FLEET = [("id", "capacity", "speed", "cost per km", "Base", "Ends at"), ("v", 10, 30, 1, "south", "north")]
DEPOTS = [("Warehouse", "X", "Y"), ("north", 0, 2), ("south", 8, 8)]


@pytest.fixture
def files(tmp_path):
    for name, rows in {"orders": ORDERS, "vehicles": FLEET, "depots": DEPOTS}.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    return tmp_path / "orders.csv", tmp_path / "vehicles.csv", tmp_path / "depots.csv"


def test_three_files(files):
    day = read_day(*files[:2], depots=files[2])
    assert [(depot.id, depot.place) for depot in day.all_depots] == [("north", (0, 2)), ("south", (8, 8))]
    assert [order.depot for order in day.orders] == ["north", "south"]
    assert (day.vehicles[0].depot, day.vehicles[0].end_place) == ("south", "north")


def test_three_sheets_give_the_same_day(files, tmp_path):
    (tmp_path / "day.xlsx").write_bytes(xlsx(Depots=DEPOTS, Fleet=FLEET, Monday=ORDERS))
    assert read_day(tmp_path / "day.xlsx") == read_day(*files[:2], depots=files[2])


def test_a_single_depot_comes_before_the_table(files):
    day = read_day(*files[:2], (5, 5), depots=files[2])
    assert [depot.id for depot in day.all_depots] == ["depot", "north", "south"]


def test_without_a_table_the_depot_columns_are_named_and_not_used(files):
    with pytest.warns(UserWarning, match="no table of depots"):
        day = read_day(*files[:2], (5, 5))
    assert len(day.all_depots) == 1 and not any(order.depot for order in day.orders)


def test_an_unknown_depot_is_named_by_the_files_own_row_and_header(files):
    files[2].write_text("id,x,y\nnorth,0,2\nsuoth,8,8")
    with pytest.raises(InputError, match='row 3, column Warehouse: There is no depot "south"'):
        read_day(*files[:2], depots=files[2])


@pytest.mark.parametrize(
    "text",
    [
        "DEPOT_CODE,DEPOT_LATITUDE,DEPOT_LONGITUDE\nnorth,47.141,9.521",
        "Lager;Breitengrad;Längengrad\nnorth;47,141;9,521",
        "Name,Coordinates\nnorth,47.141 9.521",
    ],
)
def test_headers_of_depots(text):
    assert cells(text, "id", "lat", "lon", name="depots") == ["north 47.141 9.521"]


@pytest.mark.parametrize("rush_hours", ["07:00-09:00=1.5", [RushHour(420, 540, 1.5)]])
def test_rush_hours(files, rush_hours):
    assert read_day(*files[:2], depots=files[2], rush_hours=rush_hours).rush_hours == (RushHour(420, 540, 1.5),)


def test_rush_hours_that_cannot_be_read(files):
    with pytest.raises(InputError, match="rush_hours"):
        read_day(*files[:2], depots=files[2], rush_hours="mornings")


def test_split(files):
    day = read_day(*files[:2], depots=files[2], split=True)
    assert [order.id for order in day.orders] == ["a", "b/1", "b/2", "b/3"]
