"""A colour for each vehicle, the same in every map, chart, table and export."""

from itertools import cycle

from solver.model import Day

# From Okabe and Ito's and Paul Tol's schemes for colour-blind readers. None is red, which is kept for trouble.
VEHICLE_COLOURS = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#332288",
    "#56b4e9",
    "#999933",
    "#882255",
    "#555555",
    "#ddcc77",
    "#aa4499",
    "#117733",
)
TROUBLE = "#d11a2a"
FRAGILE = "#f5b800"
INK = "#172233"


def vehicle_colours(day: Day) -> dict[str, str]:
    """By place in the fleet, so that a vehicle keeps its colour from plan to plan."""
    return dict(zip(day.vehicle_by_id, cycle(VEHICLE_COLOURS)))


def ink_on(colour: str) -> str:
    """Dark or white, whichever reads better on the colour."""
    red, green, blue = ((byte / 255) ** 2.2 for byte in bytes.fromhex(colour[1:]))
    return INK if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.21 else "#ffffff"
