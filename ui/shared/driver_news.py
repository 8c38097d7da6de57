"""What each driver is to be told, as a list."""

from collections.abc import Iterable

import streamlit as st

from solver.dispatch.changes import DriverChange
from solver.exports.wording import driver_text
from solver.model import Plan
from ui.shared.text import markup


def driver_news(changes: Iterable[DriverChange], *plans: Plan | None) -> None:
    """`plans` name the drivers. A vehicle that was taken out is only in the plan that its driver has."""
    vehicles = [schedule.vehicle for plan in reversed(plans) if plan for schedule in plan.schedules]
    titles = {each.id: " · ".join(filter(None, [each.id, driver_text(each)])) for each in vehicles}
    rows = (
        f"<dt>{markup(titles.get(each.vehicle, each.vehicle))}</dt><dd>{markup(' '.join(each.news))}</dd>"
        for each in changes
    )
    st.html(f'<dl class="driver-news">{"".join(rows)}</dl>')
