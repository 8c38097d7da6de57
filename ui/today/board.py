"""The views of a day that is under way, real or played."""

from collections.abc import Callable, Collection

import streamlit as st

from solver.exports.maps.progress import with_progress
from solver.planner.live.watching import VehicleProgress
from ui.shared.finder import order_finder
from ui.shared.maps import mount_map, plan_map_data
from ui.shared.text import signed
from ui.shared.timeline import timeline
from ui.shared.vehicle_filter import vehicle_filter, with_vehicle_of
from ui.shared.whereabouts import whereabouts
from ui.today.attention import attention, found_order, last_heard
from ui.today.figures import figures
from ui.today.reports import latest_reports
from ui.today.scene import Scene

_ON_PLAN_MIN = 5


def board(scene: Scene, card: Callable[[], None], details: Callable[[], None]) -> None:
    """`card` has a place of fixed height, so that none of its buttons comes up where another was."""
    live = scene.live
    views, side = st.columns([13, 8], gap="xsmall")
    with views.container(gap="xsmall"):
        figures(scene)
        with st.container(horizontal=True, gap="xsmall", key="map-bar"):
            found = order_finder(live.problem.day)
            vehicles = with_vehicle_of(found, live.plan, vehicle_filter(live.problem, live.plan))
        _map(scene, vehicles, found)
        remarks = {row.schedule.vehicle.id: _remark(scene, row) for row in scene.progress}
        timeline(live.problem, live.plan, vehicles, "today-timeline", scene.risks, live.published.plan, found, remarks)
    with side.container(gap="xsmall"):
        with st.container(key="today-card", gap="xxsmall"):
            card()
        with st.container(key="today-attention", gap=None):
            with st.container(gap=None):
                found_order(scene, found)
            attention(scene, details)
        with st.container(key="today-reports", gap=None):
            latest_reports(scene)


def _map(scene: Scene, vehicles: Collection[str], found: str) -> None:
    problem, plan = scene.live.problem, scene.live.plan
    data = plan_map_data(problem, plan, scene.live.present.travel, vehicles, found, scene.risks)
    details = {r.schedule.vehicle.id: f"{whereabouts(problem, r.schedule)} {last_heard(r)}." for r in scene.progress}
    data = with_progress(data, problem, plan, details, scene.quiet)
    data |= {"legend": False, "found": found, "keepView": True, "subject": [scene.live.day.id, *vehicles]}
    if scene.simulated:
        data["notice"] = "Simulation"
    mount_map(data, "today-map")


def _remark(scene: Scene, row: VehicleProgress) -> str:
    """HTML: its stops that are reported as over, and how it stands against the published plan."""
    over = row.done + row.failed
    if row.stopped:
        look, words = "bad", "stopped"
    elif row.schedule.vehicle.id in scene.quiet:
        look, words = "warn", "quiet"
    elif not row.to_do:
        look, words = "good", "finished"
    elif row.heard_min is None:
        look, words = "", "no report"
    elif abs(row.behind_min) < _ON_PLAN_MIN:
        look, words = "good", "on plan"
    else:
        look, words = "warn" if row.behind_min > 0 else "good", f"{signed(row.behind_min, ',.0f')} min"
    count = f'<span title="Stops reported">{over}/{over + row.to_do}</span>'
    return f'{count}<u class="{look}" title="{last_heard(row)}">{words}</u>'
