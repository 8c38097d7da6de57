"""The canonical columns of the orders and vehicles tables."""

from dataclasses import dataclass
from typing import Literal

TableName = Literal["orders", "vehicles"]
Kind = Literal["text", "number", "whole", "clock", "yes_no", "skills"]

LARGEST = 1e12  # beyond this, sums of loads and costs lose their decimals


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    kind: Kind
    help: str
    unit: str = ""
    default: str = ""  # what a blank cell means, in words
    required: bool = False
    rule: bool = False  # an optional rule that most days do without
    least: float = 0.0
    most: float = LARGEST


# fmt: off
PLANE = (
    Column("x", "x", "number", "Position on a plane, west to east.", "km", required=True, least=-1e9, most=1e9),
    Column("y", "y", "number", "Position on a plane, south to north.", "km", required=True, least=-1e9, most=1e9),
)
GLOBE = (
    Column("lat", "Latitude", "number", "WGS84 degrees, north positive.", "°", required=True, least=-90, most=90),
    Column("lon", "Longitude", "number", "WGS84 degrees, east positive.", "°", required=True, least=-180, most=180),
)
_ORDER_NAMES = (
    Column("id", "Order", "text", "Any text, different for each order.", default="the row's number"),
    Column("name", "Name", "text", "The customer, as the driver sees it."),
)
_ORDER_DETAILS = (
    Column("demand", "Load", "number", "In the same unit as the vehicles' capacity.", default="0"),
    Column("service_min", "Service", "number", "Time to unload.", "min", "0", most=1e6),
    Column("window_start", "Window opens", "clock", "A vehicle that comes earlier waits.", default="open"),
    Column("window_end", "Window closes", "clock", "Arriving later costs money.", default="open"),
    Column("address", "Address", "text", "Shown to the driver, and used to locate an order without coordinates."),
    Column("phone", "Phone", "text", "Shown to the driver."),
    Column("notes", "Notes", "text", "Shown to the driver."),
    Column("volume", "Volume", "number", "A second load, in the unit of volume capacity.", default="0", rule=True),
    Column("max_late_min", "Late at most", "number", "A hard limit on lateness; 0 makes the window hard.", "min",
           "no limit", rule=True),
    Column("skills", "Needs", "skills", "What the vehicle must have, joined by |.", default="nothing", rule=True),
    Column("priority", "Priority", "whole", "Higher is served first when not all fit.", default="0", rule=True,
           least=-1e9, most=1e9),
    Column("vehicle", "Only vehicle", "text", "The only vehicle that may serve it.", default="any", rule=True),
)
VEHICLE_COLUMNS = (
    Column("id", "Vehicle", "text", "Any text, different for each row.", default="the row's number"),
    Column("count", "Count", "whole", "This many identical vehicles, named id-1, id-2 and so on.", default="1"),
    Column("capacity", "Capacity", "number", "In the same unit as the orders' loads.", required=True),
    Column("speed_kmh", "Speed", "number", "Average speed; not used on real roads.", "km/h", required=True,
           least=0.01, most=1e6),
    Column("cost_per_km", "Cost per km", "number", "In any one currency.", required=True),
    Column("late_cost_per_min", "Cost per late minute", "number", "For arriving after a window closes.", default="0"),
    Column("fixed_cost", "Fixed cost", "number", "Paid when the vehicle is used.", default="0"),
    Column("shift_start", "Shift starts", "clock", "The earliest departure.", default="00:00"),
    Column("shift_end", "Shift ends", "clock", "The latest end of its route; never broken.", default="no limit"),
    Column("volume_capacity", "Volume capacity", "number", "For the second load.", default="no limit", rule=True),
    Column("skills", "Has", "skills", "What it offers, joined by |.", default="nothing", rule=True),
    Column("returns_to_depot", "Returns to depot", "yes_no", "With no, the route ends at its last stop.",
           default="yes", rule=True),
    Column("max_trips", "Trips at most", "whole", "Loads in a day.", default="1", rule=True, least=1, most=10_000),
    Column("reload_min", "Reload", "number", "Time at the depot between two trips.", "min", "0", rule=True, most=1e6),
    Column("travel_time_factor", "Road time factor", "number", "On real roads, driving times are multiplied by this.",
           default="1", rule=True, least=0.01, most=100),
)
# fmt: on


def place_columns(geographic: bool) -> tuple[Column, Column]:
    return GLOBE if geographic else PLANE


def order_columns(geographic: bool) -> tuple[Column, ...]:
    return (*_ORDER_NAMES, *place_columns(geographic), *_ORDER_DETAILS)


def columns_of(table: TableName, geographic: bool = False) -> tuple[Column, ...]:
    return order_columns(geographic) if table == "orders" else VEHICLE_COLUMNS


def every_column(table: TableName) -> dict[str, Column]:
    """A table's columns by name, with both kinds of coordinates."""
    columns = (*_ORDER_NAMES, *GLOBE, *PLANE, *_ORDER_DETAILS) if table == "orders" else VEHICLE_COLUMNS
    return {column.name: column for column in columns}
