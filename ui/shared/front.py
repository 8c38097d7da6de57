"""The front as a chart, and the ways to choose a plan on it."""

import math
from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from solver.exports.maps.palette import INK, TROUBLE
from solver.exports.outcomes import waiting_orders
from solver.model import Plan, TimeMeasure
from solver.planner import editing
from solver.planner.choosing import named_plans
from ui.shared.charts import ACCENT, EDITED, Figure, axis, layout, money_axis, time_axis, toolbar
from ui.shared.navigation import page_button, solve_button
from ui.shared.steps import step
from ui.shared.text import and_list, counted, money, rough_money, time_text
from ui.shared.trade_offs import Points, affordable_count, points_of
from ui.shared.workspace import Workspace

_EDITED_POINT = -1
_OWN_POINT = -2
_TITLES = {_EDITED_POINT: "Your edited plan", _OWN_POINT: "Your routes"}
_SAFE_TO_RISKY = [[0, "#f7d774"], [0.5, "#e0702a"], [1, "#7a1230"]]
_ZOOM_SCRIPT = Path(__file__).with_name("front_zoom.js").read_text(encoding="utf-8")


def front_chart(
    workspace: Workspace,
    height: int = 300,
    key: str = "front",
    own: Plan | None = None,
    late_stops: Sequence[float] = (),
) -> None:
    """A click chooses a plan. `own` is the firm's own routes, and `late_stops` colours the front by its risk."""
    if not workspace.front:
        return

    def clicked() -> None:
        for point in st.session_state[key].selection.points[:1]:
            place = point["customdata"][0]
            if place == _EDITED_POINT:
                step(workspace, editing.show_edited)
            elif 0 <= place < len(workspace.front):
                step(workspace, editing.choose, place)

    edited = workspace.work.edited.plan if workspace.work.edited else None
    chosen = _EDITED_POINT if workspace.work.shows_edited else workspace.work.chosen
    measure = workspace.front[0].time_measure
    figure = front_figure(points_of(workspace.front), measure, height, chosen, edited, own, late_stops)
    about = "Cost against time, with a point for each plan"
    front = figure["layout"]["meta"] = str(hash(tuple(points_of(workspace.front))))
    # By default a double click returns to the first view, which for a rebuilt chart is the zoomed one.
    config = toolbar("plans") | {"doubleClick": "autosize"}
    st.plotly_chart(figure, key=key, on_select=clicked, selection_mode="points", config=config, alt=about)
    keep_zoom = st.components.v2.component("front_zoom", js=_ZOOM_SCRIPT)
    keep_zoom(key=f"zoom-of-{key}", data={"chart": key, "front": front})


def front_figure(
    points: Points,
    measure: TimeMeasure,
    height: int,
    chosen: int | None = None,
    edited: Plan | None = None,
    own: Plan | None = None,
    late_stops: Sequence[float] = (),
) -> Figure:
    others = {_EDITED_POINT: edited, _OWN_POINT: own}
    every = dict(enumerate(points)) | {place: (plan.cost, plan.time_h) for place, plan in others.items() if plan}
    scale = _CostScale(points, [cost for cost, _ in every.values()])

    def trace(name: str, places: list[int], marker: Figure, **more: object) -> Figure:
        titles = [_TITLES.get(place, f"Plan {place + 1}") for place in places]
        figures = [f"{money(every[place][0])} · {time_text(every[place][1], measure)}" for place in places]
        return {
            "type": "scatter",
            "name": name,
            "mode": "markers",
            "x": [scale.position(every[place][0]) for place in places],
            "y": [every[place][1] for place in places],
            "customdata": [[place] for place in places],
            "hovertext": [f"<b>{title}</b><br>{text}" for title, text in zip(titles, figures, strict=True)],
            "hoverinfo": "text",
            "marker": marker,
            "unselected": {"marker": {"opacity": 1}},
            "cliponaxis": False,
        } | more

    dot = {"color": ACCENT, "size": 9, "line": {"color": "#ffffff", "width": 1}}
    traces = [trace("Plans", list(range(len(points))), dot, mode="lines+markers", line={"color": "#b9cdf2"})]
    if late_stops:
        # The far plans are often late on purpose, and would leave all the others in one shade.
        _colour_by_risk(traces[0], late_stops, max(1, *late_stops[: affordable_count(points)]))
    if own:
        square = dot | {"symbol": "square", "size": 12, "color": TROUBLE if own.faults else INK}
        side = "left" if 2 * scale.position(own.cost) > scale.least + scale.position(scale.most) else "right"
        label = {"mode": "markers+text", "text": [" Your routes "], "textposition": f"middle {side}"}
        traces.append(trace("Your routes", [_OWN_POINT], square, **label))
    if edited and edited is not own:
        diamond = dot | {"symbol": "diamond", "size": 13, "color": TROUBLE if edited.faults else EDITED}
        label = {"mode": "markers+text", "text": [" Edited"], "textposition": "top right"}
        traces.append(trace("Edited", [_EDITED_POINT], diamond, **label))
    if chosen is not None:
        ring = {"symbol": "circle-open", "size": 19, "color": INK, "line": {"width": 2}}
        traces.append(trace("Chosen", [chosen], ring, hoverinfo="skip"))
    hours = [time_h for _, time_h in every.values()]
    return {
        "data": traces,
        "layout": layout(
            height,
            xaxis=scale.axis(),
            yaxis=time_axis(measure, hours, rangemode="nonnegative"),
            shapes=scale.shapes(),
            dragmode="zoom",
        ),
    }


def _colour_by_risk(trace: Figure, late_stops: Sequence[float], darkest: float) -> None:
    title = {"text": "Expected late stops", "side": "right", "font": {"size": 12}}
    bar = {"title": title, "thickness": 8, "outlinewidth": 0, "xpad": 4, "tickfont": {"size": 11}}
    shades = {"color": list(late_stops), "colorscale": _SAFE_TO_RISKY, "cmin": 0, "cmax": darkest}
    trace["marker"] = trace["marker"] | shades | {"size": 11, "colorbar": bar}
    tips = zip(trace["hovertext"], late_stops, strict=True)
    trace["hovertext"] = [f"{tip}<br>{late:,.1f} late stops expected" for tip, late in tips]


class _CostScale:
    """Even over the affordable plans. Far more expensive ones are squeezed into a shaded strip."""

    _TAIL = 0.3  # its width, against that of the even part

    def __init__(self, points: Points, costs: list[float]) -> None:
        self.least, self.most = min(costs), max(costs)
        self.bend = points[affordable_count(points) - 1][0]
        self.bend += (self.bend - self.least) * 0.04
        self.bent = affordable_count(points) < len(points) and self.least < self.bend < self.most

    def position(self, cost: float) -> float:
        if not self.bent or cost <= self.bend:
            return cost
        return self.bend + (cost - self.bend) / (self.most - self.bend) * (self.bend - self.least) * self._TAIL

    def axis(self) -> Figure:
        if not self.bent:
            return money_axis("Cost", nticks=6, rangemode="nonnegative")
        rough = (self.bend - self.least) / 4
        power = 10 ** math.floor(math.log10(rough))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
        even = range(math.ceil(self.least / step), math.floor(self.bend / step) + 1)
        ticks = [*(count * step for count in even), self.most]
        labels = {"tickvals": list(map(self.position, ticks)), "ticktext": list(map(rough_money, ticks))}
        return axis("Cost (squeezed where shaded)", **labels)

    def shapes(self) -> list[Figure]:
        if not self.bent:
            return []
        across = {
            "x0": self.bend,
            "x1": self.position(self.most) + (self.bend - self.least) * 0.06,
            "y0": 0,
            "y1": 1,
            "yref": "paper",
        }
        return [{"type": "rect", "fillcolor": "#f2f5f9", "line": {"width": 0}, "layer": "below", **across}]


def plan_picker(workspace: Workspace) -> None:
    """The named plans, and a slider that the arrow keys move."""
    count = len(workspace.front)
    names = named_plans(workspace.front) | ({"Edited": _EDITED_POINT} if workspace.work.edited else {})
    chosen = _EDITED_POINT if workspace.work.shows_edited else workspace.work.chosen

    def named() -> None:
        place = names.get(st.session_state["named-plan"], chosen)
        if place == _EDITED_POINT:
            step(workspace, editing.show_edited)
        else:
            step(workspace, editing.choose, place)

    row = st.container(horizontal=True, vertical_alignment="center", key="plan-picker")
    if len(names) > 1:
        st.session_state["named-plan"] = next((name for name, place in names.items() if place == chosen), None)
        row.segmented_control(
            "Named plans", list(names), key="named-plan", on_change=named, label_visibility="collapsed"
        )
    if count > 1:
        st.session_state["plan-number"] = workspace.work.chosen + 1
        row.slider(
            "Plan, from cheapest to quickest",
            1,
            count,
            workspace.work.chosen + 1,
            key="plan-number",
            format="Plan %d",
            label_visibility="collapsed",
            on_change=lambda: step(workspace, editing.choose, min(count, st.session_state["plan-number"]) - 1),
        )


def stale_notice(workspace: Workspace) -> None:
    problem, plan = workspace.problem, workspace.plan
    changes, waiting = workspace.work.changes, waiting_orders(problem.day, plan) if problem and plan else []
    if not changes and not waiting:
        return
    if changes:
        words = f"**This plan is out of date.** The {and_list(changes)} changed after it was made."
    else:
        words = f"**This plan has no place yet for {counted(len(waiting), 'order')}.**"
    with st.container(horizontal=True, vertical_alignment="center", key="stale"):
        st.markdown(f":material/history: {words}", width="stretch")
        if workspace.running:
            page_button("solve", "Watch the new search")
        else:
            solve_button(workspace, "Solve again", primary=False)
            if waiting or {"orders", "fleet"} & set(changes):
                page_button("adjust", "Fit the changes in")
