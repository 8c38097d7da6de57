"""Clock times as users read them."""

import math
from functools import lru_cache

MINUTES_A_DAY = 1440


def clock_text(minutes: float) -> str:
    """`08:30`; `25:30` for half past one on the next day, as the tables write it; blank for no limit."""
    if math.isinf(minutes):
        return ""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02d}:{rest:02d}"


def clock_label(minutes: float) -> str:
    """`08:30`, or `01:30 +1d` on the next day; blank for no limit."""
    return "" if math.isinf(minutes) else _label(round(minutes))


@lru_cache(maxsize=2 * MINUTES_A_DAY)  # a large map asks for each minute many times
def _label(minutes: int) -> str:
    days, rest = divmod(minutes, MINUTES_A_DAY)
    return clock_text(rest) + (f" +{days}d" if days else "")
