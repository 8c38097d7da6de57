"""How a search converges."""

from collections.abc import Sequence

import moocore
import numpy as np
import pandas as pd
import streamlit as st

from solver.algorithms.progress import Progress
from solver.model import TimeMeasure
from ui.shared.text import TIME_TITLES, counted, money, money_title, plain, time_text
from ui.shared.trade_offs import affordable_count
from ui.shared.xy_chart import Marker, Scale, Series, xy_chart

_MOST_SNAPSHOTS = 150
_REFERENCE = 1.1  # times the latest front's worst cost and worst time
_HYPERVOLUME = "The hypervolume of the plans found, from 0 to 1. When it stops rising, more time will bring little."


def convergence_table(history: Sequence[Progress]) -> pd.DataFrame:
    """Best cost, best time and hypervolume by seconds. All hypervolumes share one box, set by the latest front."""
    found = [progress for progress in history if progress.points]
    if not found:
        return pd.DataFrame(columns=["seconds", "cost", "time", "hypervolume"])
    kept = [found[place] for place in np.unique(np.linspace(0, len(found) - 1, _MOST_SNAPSHOTS).round().astype(int))]
    fronts = [np.array(progress.points, dtype=float) for progress in kept]
    best, worst = fronts[-1].min(axis=0), fronts[-1].max(axis=0) * _REFERENCE + 1e-9
    # Fronts that left more orders out are cheaper for the wrong reason, so they score nothing.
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


def convergence_charts(history: Sequence[Progress], measure: TimeMeasure, live: bool = False) -> None:
    table = convergence_table(history)
    if table.empty:
        return
    last = table.iloc[-1]
    points = next(progress.points for progress in reversed(history) if progress.points)
    by_clock = measure == "finish"
    left, right = st.columns(2)
    with left.container(border=True, key="live-front", gap="xsmall", height="stretch"):
        st.markdown(f"Found &ensp; **{counted(len(points), 'plan')}**")
        # On an even scale, a few very expensive plans would squeeze the others into a corner.
        cost = Scale(money_title("Cost"), log=points[0][0] > 0 and affordable_count(points) < len(points))
        front = Series("Plans", [np.array(points)], line="thin", marker="circle")
        xy_chart([front], cost, Scale(TIME_TITLES[measure], clock=by_clock), 410, "plans", live)
    curves = [
        ("cost", "Best cost", plain(money(last.cost)), None),
        ("time", "Best time", time_text(last.time, measure), None),
        ("hypervolume", "Quality of all plans", f"{last.hypervolume:.3f}", _HYPERVOLUME),
    ]
    with right.container(border=True, key="convergence", gap=None, height="stretch"):
        for column, title, latest, about in curves:
            st.markdown(f"{title} &ensp; **{latest}**", help=about)
            marker: Marker | None = "circle" if len(table) == 1 else None
            curve = Series(title, [table[["seconds", column]].to_numpy()], line="steps", marker=marker)
            y = Scale(clock=by_clock and column == "time")
            xy_chart([curve], Scale(suffix=" s"), y, 122, f"search-{column}", live)
