"""The cheapest plan so far, on a map beside the live charts."""

from dataclasses import replace

import streamlit as st

from solver.model import Plan, schedule_route
from solver.travel.straight import StraightLines
from ui.shared.maps import plan_map
from ui.shared.runs import Run

_HEIGHT = 492
# Drawing takes time from the search and the charts, so a larger day is drawn less often.
_LEAST_PAUSE_S = 1.5
_ORDERS_A_SECOND = 300


def live_map(run: Run) -> None:
    pause_s = max(_LEAST_PAUSE_S, len(run.search.work.tables.order_table) / _ORDERS_A_SECOND)
    with st.container(border=True, gap="xsmall", height="stretch"):
        st.markdown("Cheapest plan so far")
        st.fragment(_map, run_every=pause_s)(run)


def _map(run: Run) -> None:
    problem, routes = run.problem, run.cheapest_routes
    if problem is None or not routes:
        st.caption("Its routes appear here once the search has a plan.")
        return
    plan = Plan(tuple(schedule_route(problem, route) for route in routes), (), problem.time_measure)
    # Streets would have to be asked of the road engine, for routes that are about to change.
    straight = replace(problem, travel=StraightLines(problem.day))
    plan_map(straight, plan, key="live-map", height=_HEIGHT, legend=False)
