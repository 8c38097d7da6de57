"""Today, while the open day is not published: the day that is running, or the two ways to begin."""

from functools import partial

import streamlit as st

from solver.model import InputError
from solver.planner.live.live_day import clock_min
from solver.store.published import PublishedDay, PublishedStore
from ui.publish.buttons import publish_button
from ui.saving.bookmark import bookmark_of
from ui.saving.leaving import leave
from ui.saving.save_and_open import open_day
from ui.shared.navigation import require_plan
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace
from ui.today.simulation import play_button


def running_days_offer(workspace: Workspace) -> None:
    """Nothing if the open day is itself running."""
    try:
        running = [day for day in PublishedStore().days() if _is_running(day)]
    except InputError:  # the page says so already
        return
    entry = bookmark_of(workspace).entry
    if entry and any(day.id == entry.id for day in running):
        return
    for day in running:
        with st.container(horizontal=True, vertical_alignment="center", key=f"running-day-{day.id}"):
            st.markdown(f":material/local_shipping: **{plain(day.name)}** is running now.", width="stretch")
            if st.button("Watch that day", f"watch-{day.id}", type="primary"):
                leave(workspace, partial(open_day, day_id=day.id))


def _is_running(day: PublishedDay) -> bool:
    return day.closed_min is None and clock_min(day) > 0


def ways_to_begin(workspace: Workspace) -> None:
    if workspace.plan is None:
        st.markdown("Once the day has a plan, you can publish it to your drivers here, or play it with made-up ones.")
    _, plan = require_plan(workspace)
    real, played = st.columns(2, border=True)
    with real:
        st.subheader(":material/send_to_mobile: Run it with your drivers", anchor=False)
        st.markdown(
            f"Publish the chosen plan, with its {counted(len(plan.schedules), 'route')}. Each driver gets a link, "
            "and needs no app. As they tap off their stops, you see here who is where, and which stops may be late."
        )
        publish_button(workspace, primary=True)
    with played:
        st.subheader(":material/science: See it first", anchor=False)
        st.markdown(
            "Made-up drivers drive the chosen plan in about a minute. They are held up, a stop fails, and "
            "Fleetfront looks for a re-plan. It is a simulation: nothing is saved, and nothing is sent."
        )
        play_button(workspace)
