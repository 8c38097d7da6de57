"""Prices, as the Adjust page words them."""

from solver.model import TimeMeasure
from ui.shared.text import plain, signed, signed_money

MINUTES_OF: dict[TimeMeasure, str] = {
    "duration": "working time",
    "driving": "driving time",
    "finish": "the last finish",
    "longest": "the longest day",
}


def price(cost: float, minutes: float) -> str:
    """`+4.20 · −6 min`, green where it saves."""
    parts = (plain(signed_money(cost)), f"{signed(minutes, ',.0f')} min")
    return " · ".join(f":green[{part}]" if part.startswith("−") else part for part in parts)
