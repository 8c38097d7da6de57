"""The charts of a comparison. They are Vega's, which take new data without a blink, so a replay runs smoothly."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from solver.exports.maps.palette import INK
from solver.model import TimeMeasure
from solver.pareto.selection import Points
from solver.study.contenders import CONTENDERS
from solver.study.findings import Axis, Curve, Findings
from ui.shared.text import TIME_TITLES

Spec = dict[str, Any]
TRUE_FRONT = "True front"
_SHAPES = ("circle", "square", "triangle-up", "diamond", "triangle-down")
_STAR = "M0,-1L.29,-.4L.95,-.31L.48,.15L.59,.81L0,.5L-.59,.81L-.48,.15L-.95,-.31L-.29,-.4Z"
_LEGEND = {"title": None, "orient": "top", "labelLimit": 260, "symbolOpacity": 1}
_MOST_TRUE_POINTS = 500
CURVE_TITLES: dict[Curve, str] = {"hypervolume": "Hypervolume", "least_sum": "Least sum of objectives"}


def fronts_chart(
    names: Sequence[str],
    fronts: Sequence[tuple[str, Points]],
    measure: TimeMeasure | None,
    true_front: Points | None,
    table_3: Mapping[str, tuple[float, float]] | None = None,
    height: int = 400,
) -> None:
    """`fronts` are by contender, and may hold several of one. `measure` is None for a test function."""
    rows = [
        ("run", CONTENDERS[name].label, number, *point)
        for number, (name, points) in enumerate(fronts)
        for point in points.tolist()
    ]
    if true_front is not None:
        rows += [("true", TRUE_FRONT, -1, *point) for point in true_front[:: len(true_front) // _MOST_TRUE_POINTS or 1]]
    rows += [("table", CONTENDERS[name].label, -1, *point) for name, point in (table_3 or {}).items() if name in names]
    data = pd.DataFrame(rows, columns=["kind", "name", "front", "x", "y"])

    across, up = ("Cost", TIME_TITLES[measure]) if measure else ("f1", "f2")
    # The article's front spans a factor of ten in cost, and its cheap end is the one to read.
    wide = measure is not None and _spans(data["x"], 3)
    colour = _colours(names, with_true_front=true_front is not None)
    shapes = [*(_SHAPES[place % len(_SHAPES)] for place in range(len(names))), "cross"]
    shape = colour | {"scale": colour["scale"] | {"range": shapes[: len(colour["scale"]["domain"])]}}
    form = ",.2f" if measure else ".4f"
    figures = [{"field": field, "title": title, "format": form} for field, title in (("x", across), ("y", up))]
    point = {"color": colour, "shape": shape, "tooltip": [{"field": "name", "title": "Front"}, *figures]}
    cited = {"color": colour, "tooltip": [{"field": "name", "title": "The article's table 3"}, *figures]}
    layers = [
        _layer("true", {"type": "point", "filled": True, "size": 70 if measure else 8, "opacity": 1}, point),
        _layer("run", {"type": "point", "size": 55 if measure else 28, "strokeWidth": 1.6, "opacity": 0.9}, point),
        _layer(
            "table",
            {"type": "point", "shape": _STAR, "filled": True, "size": 330, "stroke": INK, "strokeWidth": 0.6},
            cited,
        ),
    ]
    if measure:
        joined = {"color": colour, "detail": {"field": "front"}}
        layers.insert(0, _layer("run true", {"type": "line", "strokeWidth": 1, "opacity": 0.45}, joined))
    x = _number("x", across, log=wide)
    st.vega_lite_chart(data, {"encoding": {"x": x, "y": _number("y", up)}, "layer": layers}, height=height)


def convergence_chart(findings: Findings, names: Sequence[str], axis: Axis, curve: Curve) -> None:
    data = pd.concat([findings.band(name, axis, curve).assign(name=CONTENDERS[name].label) for name in names])
    log = curve == "least_sum" and _spans(pd.concat([data["low"], data["high"]]), 3)
    title = CURVE_TITLES[curve]
    tooltip = [
        {"field": "name", "title": "Algorithm"},
        {"field": axis, "title": axis.capitalize(), "format": ",.4~r"},
        {"field": "median", "title": title, "format": ",.5~r"},
    ]
    band = {"y": _number("low", title, log), "y2": {"field": "high"}}
    line = {"y": {"field": "median", "type": "quantitative"}, "tooltip": tooltip}
    x = {"field": axis, "type": "quantitative", "title": axis.capitalize(), "scale": {"nice": False}}
    spec = {
        "encoding": {"x": x | {"axis": {"tickCount": 8}}, "color": _colours(names)},
        "layer": [
            {"mark": {"type": "area", "interpolate": "step-after", "opacity": 0.14}, "encoding": band},
            {"mark": {"type": "line", "interpolate": "step-after", "strokeWidth": 2}, "encoding": line},
        ],
    }
    st.vega_lite_chart(data, spec, height=360)


def spread_chart(findings: Findings, names: Sequence[str], measure: str, title: str) -> None:
    """A dot for each seed, and a bar at the median."""
    scores = findings.scores[findings.scores["contender"].isin(names)]
    labels = [CONTENDERS[name].label for name in scores["contender"]]
    data = pd.DataFrame({"name": labels, "seed": scores["seed"], "value": scores[measure]})
    colour: Spec = _colours(names) | {"legend": None}
    y = {"field": "name", "type": "nominal", "sort": colour["scale"]["domain"], "title": None}
    x = _number("value", title)
    tooltip = [{"field": "seed", "title": "Seed"}, {"field": "value", "title": title, "format": ",.5~r"}]
    spec = {
        "encoding": {"y": y | {"axis": {"labelLimit": 280}}},
        "layer": [
            {"mark": {"type": "circle", "size": 90}, "encoding": {"x": x, "color": colour, "tooltip": tooltip}},
            {
                "mark": {"type": "tick", "color": INK, "thickness": 2, "size": 22},
                "encoding": {"x": x | {"aggregate": "median"}},
            },
        ],
    }
    st.vega_lite_chart(data, spec, height=70 + 34 * len(names))


def _spans(values: pd.Series, factor: float) -> bool:
    return bool(values.max() > factor * values.min() > 0)


def _layer(kinds: str, mark: Spec, encoding: Spec) -> Spec:
    return {"transform": [{"filter": {"field": "kind", "oneOf": kinds.split()}}], "mark": mark, "encoding": encoding}


def _number(field: str, title: str, log: bool = False) -> Spec:
    scale = {"type": "log" if log else "linear", "zero": False, "nice": False, "padding": 12}
    title += " (logarithmic)" if log else ""
    axis = {"title": title, "tickCount": 8, "format": ",.6~r", "labelOverlap": "greedy", "labelSeparation": 8}
    return {"field": field, "type": "quantitative", "scale": scale, "axis": axis}


def _colours(names: Sequence[str], with_true_front: bool = False) -> Spec:
    colours = {CONTENDERS[name].label: CONTENDERS[name].colour for name in names}
    colours |= {TRUE_FRONT: INK} if with_true_front else {}
    scale = {"domain": list(colours), "range": list(colours.values())}
    return {"field": "name", "type": "nominal", "scale": scale, "legend": _LEGEND}
