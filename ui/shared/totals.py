"""A plan's figures at a glance."""

import streamlit as st

from solver.exports.figures import Figures, figures_of
from solver.model import Day, Plan, StopState
from solver.model.clock import clock_label
from solver.planner.comparing import late_minutes
from ui.shared.text import counted, distance, markup, money
from ui.shared.units import shown_units


def totals(plan: Plan, against: Plan | None = None, *, day: Day, key: str = "totals") -> None:
    """One row of figures, each with its change from `against`. `day` tells which orders may be left out."""
    now = figures_of(plan, day)
    then = figures_of(against, day) if against else now
    begun = any(schedule.stops[0].state is not StopState.PLANNED for schedule in plan.schedules)
    served = "" if begun else f"{counted(now.served, 'order')} served"
    skipped = f"{now.skipped:,} left out by choice" if now.skipped else ""
    cards = [
        figure_card("Cost", money(now.cost), _cost_parts(now), change_mark(now.cost - then.cost, ",.2f")),
        _hours_card(plan, now, then),
        figure_card(
            "Last finish",
            "–" if now.first_min is None else clock_label(now.finish_min),
            "nobody leaves"
            if now.first_min is None
            else f"first {'left' if begun else 'leaves'} {clock_label(now.first_min)}",
            change_mark(now.finish_min - then.finish_min, ",.0f", " min"),
        ),
        figure_card(
            "Distance",
            distance(now.km),
            counted(now.vehicles, "vehicle"),
            change_mark(shown_units().in_distance_unit(now.km - then.km), ",.1f"),
        ),
        figure_card(
            "Late stops",
            f"{now.late_stops:,}",
            f"{late_minutes(now.late_min)} in all" if now.late_stops else "all on time",
            change_mark(now.late_stops - then.late_stops, ",d"),
        ),
        figure_card(
            "Unserved",
            f"{now.unserved:,}",
            ", ".join(filter(None, (served, skipped))) or ("on no route" if now.unserved else "all have a place"),
            change_mark(now.unserved - then.unserved, ",d"),
            alarming=now.unserved > 0,
        ),
    ]
    if begun:
        failed = f' <span class="alarming">{now.failed:,} failed</span>' if now.failed else ""
        note = f"{now.assumed:,} assumed · " * bool(now.assumed) + f"{now.served - now.done:,} to do"
        cards.append(figure_card("Done", f"{now.done:,}", note, failed))
    st.container(key=key).html(f'<dl class="figures">{"".join(cards)}</dl>')


def _cost_parts(figures: Figures) -> str:
    decimals = 0 if figures.cost >= 100 else 2
    parts = figures.cost_parts.items()
    unbroken = (f"{amount:,.{decimals}f} {part}" for part, amount in parts if round(amount, decimals))
    return " + ".join(part.replace(" ", "\N{NO-BREAK SPACE}") for part in unbroken)


def _hours_card(plan: Plan, now: Figures, then: Figures) -> str:
    """The hours that the search went by."""
    if plan.time_measure == "driving":
        label, hours, before, note = "Driving hours", now.driving_h, then.driving_h, f"{now.working_h:,.2f} h working"
    elif plan.time_measure == "longest":
        label, hours, before, note = "Longest day", now.longest_h, then.longest_h, f"{now.working_h:,.2f} h in all"
    else:
        label, hours, before, note = "Working hours", now.working_h, then.working_h, f"{now.driving_h:,.2f} h driving"
    breaks = f", {counted(now.breaks, 'break')}" if now.breaks else ""
    return figure_card(label, f"{hours:,.2f} h", note + breaks, change_mark(hours - before, ",.2f"))


def figure_card(label: str, value: str, note: str, change: str, alarming: bool = False) -> str:
    figure = f'<b class="{"alarming" if alarming else ""}">{markup(value)}</b>'
    return f"<div><dt>{label}</dt><dd>{figure}{change}</dd><dd><small>{markup(note)}</small></dd></div>"


def change_mark(difference: float, layout: str, unit: str = "") -> str:
    size = format(abs(difference), layout)
    if not size.strip("0."):
        return ""
    kind, sign = ("worse", "+") if difference > 0 else ("better", "−")
    return f'<span class="{kind}">{sign}{size}{unit}</span>'
