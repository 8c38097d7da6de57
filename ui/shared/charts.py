"""What the charts have in common. Figures are plain dicts, which Plotly builds far quicker than its own objects."""

import math
from collections.abc import Sequence
from typing import Any

from solver.model import TimeMeasure
from solver.model.clock import clock_label
from ui.shared.text import TIME_TITLES
from ui.shared.units import shown_units

Figure = dict[str, Any]

ACCENT = "#1f5fd6"
MUTED = "#66748a"
GRID = "#e9edf3"
EDITED = "#e69f00"


def toolbar(file_name: str) -> Figure:
    """Plotly's buttons for zooming, and for downloading the chart as a picture."""
    return {
        "displaylogo": False,
        # Listed in full, or Streamlit's `disableDataExport` would take the picture button away.
        "modeBarButtons": [["toImage"], ["zoom2d", "pan2d"], ["zoomIn2d", "zoomOut2d", "resetScale2d"]],
        "toImageButtonOptions": {"filename": file_name, "scale": 2},
    }


def axis(title: str = "", **more: Any) -> Figure:
    font = {"size": 12, "color": MUTED}
    plain = {"gridcolor": GRID, "showgrid": True, "zeroline": False, "tickfont": font, "automargin": True}
    return {"title": {"text": title, "font": font, "standoff": 10}} | plain | more


def money_axis(title: str, **more: Any) -> Figure:
    before, after = shown_units().around_money
    return axis(title, tickformat=",~f", tickprefix=before, ticksuffix=after, **more)


def time_axis(measure: TimeMeasure, hours: Sequence[float], **more: Any) -> Figure:
    ticks = clock_ticks(min(hours), max(hours), most=5) if measure == "finish" else {}
    return axis(TIME_TITLES[measure], **ticks, **more)


def layout(height: int, **more: Any) -> Figure:
    margin = {"l": 4, "r": 8, "t": 6, "b": 4}
    look = {"showlegend": False, "modebar": {"color": MUTED, "activecolor": ACCENT}, "template": {}}
    return {"height": height, "margin": margin, "hovermode": "closest"} | look | more


def clock_ticks(low_h: float, high_h: float, most: int = 12) -> Figure:
    """Ticks that read as clock times, for an axis in hours."""
    steps = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
    span_min = (high_h - low_h) * 60
    step = next((step for step in steps if span_min / step <= most), 1440 * math.ceil(span_min / most / 1440))
    minutes = range(int(max(0, low_h) * 60 // step) * step, math.ceil(high_h * 60) + step + 1, step)
    return {"tickvals": [minute / 60 for minute in minutes], "ticktext": [clock_label(minute) for minute in minutes]}
