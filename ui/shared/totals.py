"""A plan's figures at a glance, and what is wrong with it."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from solver.model import Plan
from solver.model.clock import clock_label
from ui.shared.text import counted, markup, money, plain, span_text

_MOST_LISTED = 5


class Figures(NamedTuple):
    cost: float
    fixed_cost: float
    distance_cost: float
    late_cost: float
    working_h: float
    driving_h: float
    finish_min: float
    km: float
    vehicles: int
    served: int
    late_stops: int
    late_min: float
    unserved: int


def figures_of(plan: Plan) -> Figures:
    schedules = plan.schedules
    stops = [stop for schedule in schedules for stop in schedule.deliveries]
    return Figures(
        cost=plan.cost,
        fixed_cost=sum(schedule.fixed_cost for schedule in schedules),
        distance_cost=sum(schedule.distance_cost for schedule in schedules),
        late_cost=sum(schedule.late_cost for schedule in schedules),
        working_h=sum(schedule.hours("duration") for schedule in schedules),
        driving_h=sum(schedule.hours("driving") for schedule in schedules),
        finish_min=max((schedule.end_min for schedule in schedules), default=0.0),
        km=sum(schedule.km for schedule in schedules),
        vehicles=len(schedules),
        served=len(stops),
        late_stops=sum(stop.late_min > 0 for stop in stops),
        late_min=sum(schedule.late_min for schedule in schedules),
        unserved=len(plan.unserved),
    )


def totals(plan: Plan, against: Plan | None = None, key: str = "totals") -> None:
    """One row of figures, each with its change from `against`."""
    now = figures_of(plan)
    then = figures_of(against) if against else now
    parts = {"distance": now.distance_cost, "fixed": now.fixed_cost, "lateness": now.late_cost}
    first = min((schedule.depart_min for schedule in plan.schedules), default=None)
    hours = [("Working hours", now.working_h, then.working_h), ("Driving hours", now.driving_h, then.driving_h)]
    shown, other = reversed(hours) if plan.time_measure == "driving" else hours
    cards = [
        _card(
            "Cost",
            money(now.cost),
            " + ".join(f"{amount:,.{0 if now.cost >= 100 else 2}f} {part}" for part, amount in parts.items()),
            _change(now.cost - then.cost, ",.2f"),
        ),
        _card(
            shown[0],
            f"{shown[1]:,.2f} h",
            f"{other[1]:,.2f} h {other[0].split()[0].lower()}",
            _change(shown[1] - shown[2], ",.2f"),
        ),
        _card(
            "Last finish",
            "–" if first is None else clock_label(now.finish_min),
            "nobody leaves" if first is None else f"first leaves {clock_label(first)}",
            _change(now.finish_min - then.finish_min, ",.0f", " min"),
        ),
        _card("Distance", f"{now.km:,.1f} km", counted(now.vehicles, "vehicle"), _change(now.km - then.km, ",.1f")),
        _card(
            "Late stops",
            f"{now.late_stops:,}",
            f"{span_text(now.late_min / 60)} in all" if now.late_stops else "all on time",
            _change(now.late_stops - then.late_stops, ",d"),
        ),
        _card(
            "Unserved",
            f"{now.unserved:,}",
            f"{counted(now.served, 'order')} served",
            _change(now.unserved - then.unserved, ",d"),
            alarming=now.unserved > 0,
        ),
    ]
    st.container(key=key).html(f'<dl class="figures">{"".join(cards)}</dl>')


def trouble(plan: Plan) -> None:
    """The hard rules that the plan breaks, and the orders that it leaves out. Nothing for a sound plan."""
    if faults := plan.faults:
        listed = "".join(f"\n- {plain(fault)}" for fault in faults[:_MOST_LISTED])
        st.error(f"**This plan breaks {counted(len(faults), 'rule')}.**{listed}", icon=":material/gpp_bad:")
        if len(faults) > _MOST_LISTED:
            st.expander("All broken rules").dataframe({"Broken rule": faults}, hide_index=True)
    if unserved := plan.unserved:
        title = f"**{counted(len(unserved), 'order')} not served.**"
        if len(unserved) <= _MOST_LISTED:
            listed = "".join(f"\n- {plain(f'Order {entry.order}: {entry.reason}')}" for entry in unserved)
            st.warning(title + listed, icon=":material/report:")
        else:
            reasons = pd.DataFrame([(entry.order, entry.reason) for entry in unserved], columns=["Order", "Why"])
            st.expander(f":red[{title}] See why", icon=":material/report:").dataframe(reasons, hide_index=True)


def _card(label: str, value: str, note: str, change: str, alarming: bool = False) -> str:
    figure = f'<b class="{"alarming" if alarming else ""}">{markup(value)}</b>'
    return f"<div><dt>{label}</dt><dd>{figure}{change}</dd><dd><small>{markup(note)}</small></dd></div>"


def _change(difference: float, layout: str, unit: str = "") -> str:
    size = format(abs(difference), layout)
    if not size.strip("0."):
        return ""
    kind, sign = ("worse", "+") if difference > 0 else ("better", "−")
    return f'<span class="{kind}">{sign}{size}{unit}</span>'
