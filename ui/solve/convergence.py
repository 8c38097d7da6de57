"""How a search converges. These charts are Vega's, which take new data without the blink that Plotly's have."""

from collections.abc import Sequence
from typing import Any

import moocore
import numpy as np
import pandas as pd
import streamlit as st

from solver.model import TimeMeasure
from solver.progress import Progress
from ui.shared.charts import ACCENT
from ui.shared.text import TIME_TITLES, counted, money, time_text
from ui.shared.trade_offs import useful_count

_MOST_SNAPSHOTS = 150
_REFERENCE = 1.1  # times the latest front's worst cost and worst time
_CLOCK_LABEL = "format(floor(round(datum.value * 60) / 60), '02d') + ':' + format(round(datum.value * 60) % 60, '02d')"
_HYPERVOLUME = (
    "How much of the cost and time plane the front has won, from 0 to 1. It levels off as the search settles."
)


def convergence_table(history: Sequence[Progress]) -> pd.DataFrame:
    """Best cost, best time and hypervolume by seconds. All hypervolumes share one box, set by the latest front."""
    found = [progress for progress in history if progress.points]
    if not found:
        return pd.DataFrame(columns=["seconds", "cost", "time", "hypervolume"])
    kept = [found[place] for place in np.unique(np.linspace(0, len(found) - 1, _MOST_SNAPSHOTS).round().astype(int))]
    fronts = [np.array(progress.points, dtype=float) for progress in kept]
    best, worst = fronts[-1].min(axis=0), fronts[-1].max(axis=0) * _REFERENCE + 1e-9
    # Fronts that left more orders out are cheaper for the wrong reason, so they have won nothing.
    volumes = [
        moocore.hypervolume(np.maximum(0, (front - best) / (worst - best)), ref=[1, 1])
        if progress.unserved == kept[-1].unserved
        else 0.0
        for front, progress in zip(fronts, kept, strict=True)
    ]
    return pd.DataFrame(
        {
            "seconds": [progress.elapsed_s for progress in kept],
            "cost": [front[:, 0].min() for front in fronts],
            "time": [front[:, 1].min() for front in fronts],
            "hypervolume": volumes,
        }
    )


def convergence_charts(history: Sequence[Progress], measure: TimeMeasure) -> None:
    table = convergence_table(history)
    if table.empty:
        return
    last = table.iloc[-1]
    points = next(progress.points for progress in reversed(history) if progress.points)
    time_axis = {"labelExpr": _CLOCK_LABEL} if measure == "finish" else {}
    left, right = st.columns(2)
    with left.container(border=True, key="live-front", gap="xsmall", height="stretch"):
        st.markdown(f"Front &ensp; **{counted(len(points), 'plan')}**")
        # A far dearer tail would squeeze the useful end into a corner of an even scale.
        scale = "symlog" if useful_count(points) < len(points) else "linear"
        encoding = {"x": _channel("cost", "Cost", scale), "y": _channel("time", TIME_TITLES[measure], **time_axis)}
        mark = {"type": "line", "color": "#b9cdf2", "point": {"color": ACCENT, "size": 60}, "tooltip": True}
        front = pd.DataFrame(points, columns=["cost", "time"])
        st.vega_lite_chart(front, {"mark": mark, "encoding": encoding}, height=410)
    curves = [
        ("cost", f"Best cost &ensp; **{money(last.cost)}**", {}, None),
        ("time", f"Best time &ensp; **{time_text(last.time, measure)}**", time_axis, None),
        ("hypervolume", f"Hypervolume &ensp; **{last.hypervolume:.3f}**", {}, _HYPERVOLUME),
    ]
    with right.container(border=True, key="convergence", gap=None, height="stretch"):
        for field, title, axis, about in curves:
            st.markdown(title, help=about)
            encoding = {
                "x": _channel("seconds", None, labelExpr="datum.label + ' s'"),
                "y": _channel(field, None, tickCount=3, minExtent=44, **axis),
            }
            mark = {
                "type": "line",
                "color": ACCENT,
                "interpolate": "step-after",
                "tooltip": True,
                "point": len(table) == 1,
            }
            st.vega_lite_chart(table[["seconds", field]], {"mark": mark, "encoding": encoding}, height=122)


def _channel(field: str, title: str | None, scale: str = "linear", **axis: Any) -> dict[str, Any]:
    fitted = {"type": scale, "zero": field == "seconds", "nice": False, "padding": 0 if field == "seconds" else 10}
    return {
        "field": field,
        "type": "quantitative",
        "scale": fitted,
        "axis": {"title": title, "tickCount": 6, "format": ",.2~f"} | axis,
    }
