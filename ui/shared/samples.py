"""The days that come with Fleetfront, and what is left of them when a user's own orders come in."""

from dataclasses import dataclass, replace
from functools import cache

from solver.files.folders import SAMPLES
from solver.inputs.reading import read_day_tables
from solver.inputs.tables import DayTables, Table, rush_table
from solver.model import Point


@dataclass(frozen=True)
class Sample:
    title: str
    about: str
    depot: Point | None  # None if it has a table of depots
    rush_hours: str = ""


SAMPLE_DAYS = {
    "city": Sample(
        "City day (generated)",
        "150 made-up orders in Milan. Solve it, or upload your own.",
        (45.4935, 9.2405),
    ),
    "regional": Sample(
        "Regional firm (generated)",
        "A made-up day with two depots, breaks, wages, pickups and rush hours.",
        None,
        "07:30-09:00=1.4,16:30-18:30=1.3",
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
    folder, sample = SAMPLES / name, SAMPLE_DAYS[name]
    depots = None if sample.depot else folder / "depots.csv"
    tables = read_day_tables(folder / "orders.csv", folder / "vehicles.csv", sample.depot, depots=depots)
    return tables.with_table("rush_hours", rush_table(sample.rush_hours)).without_origin()


def sample_of(tables: DayTables) -> Sample | None:
    """The sample that these tables' orders are, if they are unchanged."""
    alike = (sample for name, sample in SAMPLE_DAYS.items() if sample_tables(name).order_table == tables.order_table)
    return next(alike, None)


def sample_behind(tables: DayTables) -> DayTables | None:
    """The sample of which most orders are still there, edited or not."""
    present = _stops(tables)
    samples = map(sample_tables, SAMPLE_DAYS)
    return next((sample for sample in samples if 2 * len(_stops(sample) & present) > len(sample.order_table)), None)


def has_sample_fleet(tables: DayTables) -> bool:
    """Whether the user's own orders are to be served by a sample's vehicles."""
    alike = any(_fleet(sample_tables(name)) == _fleet(tables) for name in SAMPLE_DAYS)
    return alike and not sample_behind(tables)


def without_sample_places(tables: DayTables) -> DayTables:
    """A sample's depots and rush hours suit only its own orders. What the user has changed stays."""
    sample = sample_behind(tables)
    if sample and tables.rush_table == sample.rush_table:
        tables = replace(tables, rush_table=Table())
    if sample and tables.all_depots == sample.all_depots:
        tables = replace(tables, depot=None, depot_table=Table())
        if _fleet(tables) == _fleet(sample):
            for column in ("depot", "start_place", "end_place", "starts_loaded", "ends_loaded"):
                tables = tables.with_value("vehicles", column, "")
    return tables


def _stops(tables: DayTables) -> set[tuple[str, ...]]:
    return set(zip(*map(tables.order_table.column, ("x", "y", "lat", "lon")), strict=True))


def _fleet(tables: DayTables) -> list[list[str]]:
    return [tables.vehicle_table.column(key) for key in ("id", "count", "capacity", "speed_kmh", "cost_per_km")]
