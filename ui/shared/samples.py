"""The days that come with Fleetfront."""

from dataclasses import dataclass
from functools import cache

from solver.folders import SAMPLES
from solver.model import Point
from solver.reading import read_day_tables
from solver.tables import DayTables


@dataclass(frozen=True)
class Sample:
    title: str
    about: str
    depot: Point


SAMPLE_DAYS = {
    "city": Sample(
        "City day (generated)",
        "150 made-up orders in Milan. Solve it, or upload your own.",
        (45.4935, 9.2405),
    ),
    "article": Sample(
        "The article's case",
        "The 20 warehouses and 4 vehicles of the EGNSGA-II article.",
        (55.0, 45.0),
    ),
}
FIRST_SAMPLE = "city"


@cache
def sample_tables(name: str) -> DayTables:
    folder = SAMPLES / name
    return read_day_tables(folder / "orders.csv", folder / "vehicles.csv", SAMPLE_DAYS[name].depot).without_origin()


def sample_of(tables: DayTables) -> Sample | None:
    """The sample that these tables' orders are, if they are unchanged."""
    alike = (sample for name, sample in SAMPLE_DAYS.items() if sample_tables(name).order_table == tables.order_table)
    return next(alike, None)
