"""The charts of a comparison."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
import pandas as pd
import streamlit as st

from solver.algorithms.pareto.selection import Points
from solver.analysis.study.contenders import CONTENDERS
from solver.analysis.study.findings import Axis, Curve, StudyFindings
from solver.exports.maps.palette import INK
from solver.model import TimeMeasure
from ui.shared.charts import Figure, axis, layout, toolbar
from ui.shared.text import TIME_TITLES, money_title
from ui.shared.xy_chart import Marker, Scale, Series, xy_chart, xy_figure

CURVE_TITLES: dict[Curve, str] = {"hypervolume": "Hypervolume", "least_sum": "Least sum of objectives"}
_MARKERS: tuple[Marker, ...] = ("circle", "square", "triangle-up", "diamond", "triangle-down")
_MOST_TRUE_POINTS = 500
_WIDE = 3  # values that span this factor get a logarithmic scale


def fronts_chart(
    names: Sequence[str],
    fronts: Sequence[tuple[str, Points]],
    measure: TimeMeasure | None,
    true_front: Points | None,
    table_3: Mapping[str, tuple[float, float]] | None = None,
    height: int = 400,
    live: bool = False,
) -> None:
    """`fronts` are by contender, and may hold several of one. `measure` is None for a test function."""
    series = []
    for name, marker in zip(names, cycle(_MARKERS)):
        label, colour = CONTENDERS[name].label, CONTENDERS[name].colour
        own = [points for contender, points in fronts if contender == name]
        style = Series(label, own, colour, marker=marker, size=6, hollow=True, in_legend=True)
        series.append(replace(style, line="thin", size=8) if measure else style)
        if table_3 and name in table_3:
            series.append(Series(f"{label} in table 3", [np.array([table_3[name]])], colour, marker="star", size=17))
    if true_front is not None:
        shown = true_front[:: len(true_front) // _MOST_TRUE_POINTS or 1]
        series.append(Series("True front", [shown], INK, marker="cross", size=7 if measure else 3, in_legend=True))

    if measure:
        # The article's front spans a factor of ten in cost, and its cheap end is the one to read.
        costs = [cost for each in series for part in each.parts for cost in part[:, 0]]
        x = Scale(money_title("Cost"), log=_is_wide(costs))
        y = Scale(TIME_TITLES[measure], clock=measure == "finish")
    else:
        x, y = Scale("f1"), Scale("f2")
    xy_chart(series, x, y, height, "fronts", live)


def convergence_chart(findings: StudyFindings, names: Sequence[str], along: Axis, curve: Curve) -> None:
    """A line for each median, in a band that holds the middle half of the seeds."""
    bands = {CONTENDERS[name]: findings.band(name, along, curve) for name in names}
    medians = [
        Series(contender.label, [band[[along, "median"]].to_numpy()], contender.colour, "steps", in_legend=True)
        for contender, band in bands.items()
    ]
    values = pd.concat([band[edge] for band in bands.values() for edge in ("low", "high")]).dropna().tolist()
    y = Scale(CURVE_TITLES[curve], log=curve == "least_sum" and _is_wide(values))
    figure = xy_figure(medians, Scale(along.capitalize()), y, 360)
    for contender, band in bands.items():
        edge = {"x": band[along].tolist(), "mode": "lines", "line": {"width": 0, "shape": "hv"}}
        edge |= {"showlegend": False, "hoverinfo": "skip"}
        figure["data"].append(edge | {"y": band["low"].tolist()})
        figure["data"].append(
            edge | {"y": band["high"].tolist(), "fill": "tonexty", "fillcolor": _pale(contender.colour)}
        )
    st.plotly_chart(figure, key=f"chart-{curve}", config=toolbar(curve))


def spread_chart(findings: StudyFindings, names: Sequence[str], key: str) -> None:
    """A dot for each seed's hypervolume, and a bar at the median."""
    traces: list[Figure] = []
    for name in names:
        scores = findings.scores[findings.scores["contender"] == name]
        label, values = CONTENDERS[name].label, scores["hypervolume"]
        dots = {"color": CONTENDERS[name].colour, "size": 10, "opacity": 0.7}
        tips = [f"Seed {seed}: {value:.5g}" for seed, value in zip(scores["seed"], values, strict=True)]
        traces.append({"x": values.tolist(), "y": [label] * len(values), "marker": dots, "hovertext": tips})
        bar = {"symbol": "line-ns-open", "color": INK, "size": 16, "line": {"width": 2}}
        traces.append(
            {"x": [values.median()], "y": [label], "marker": bar, "hovertext": f"Median: {values.median():.5g}"}
        )
    figure = {
        "data": [trace | {"mode": "markers", "hoverinfo": "text"} for trace in traces],
        "layout": layout(
            70 + 34 * len(names), xaxis=axis("Hypervolume of each seed"), yaxis=axis(autorange="reversed")
        ),
    }
    st.plotly_chart(figure, key=f"spread-{key}", config=toolbar("hypervolumes"))


def _is_wide(values: Sequence[float]) -> bool:
    return bool(values) and max(values) > _WIDE * min(values) > 0


def _pale(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red}, {green}, {blue}, 0.14)"
