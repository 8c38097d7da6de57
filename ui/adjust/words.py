"""Prices, as the Adjust page words them."""

from solver.model import TimeMeasure
from ui.shared.text import signed

MINUTES_OF: dict[TimeMeasure, str] = {
    "duration": "working time",
    "driving": "driving time",
    "finish": "the last finish",
}


def price(cost: float, minutes: float) -> str:
    """`+4.20 · −6 min`, green where it saves."""
    parts = (signed(cost), f"{signed(minutes, ',.0f')} min")
    return " · ".join(f":green[{part}]" if part.startswith("−") else part for part in parts)
