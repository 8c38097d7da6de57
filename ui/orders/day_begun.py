"""What the Orders page offers besides its tables: Undo, and a word about a day that is published, begun or replaced."""

import streamlit as st

from solver.model.clock import clock_label
from solver.planner.late_changes import TOOK_A_FILE, change_tables
from solver.planner.live.following import drop_uploaded_orders
from solver.store.dates import date_text
from ui.saving.leaving import leave
from ui.saving.save_and_open import save_if_changed, start_with_fleet
from ui.shared.followed import followed_day
from ui.shared.new_orders import FirstSteps
from ui.shared.steps import undo_buttons
from ui.shared.workspace import Workspace

_DRAFT = "Drivers get changes only when you publish."


def table_undo_buttons(workspace: Workspace) -> None:
    undo_buttons(workspace, lambda other: other.tables != workspace.tables, "orders", always=False)


def forget_undone_upload(workspace: Workspace) -> None:
    """Its questions are no longer open."""
    if workspace.history.to_redo:
        workspace.notes.put(FirstSteps())


def day_begun_notice(workspace: Workspace) -> None:
    work, live = workspace.work, followed_day(workspace)
    if live and live.day.closed_min is not None:
        words = "**This day is closed.** Changes here do not reach its report."
    elif work.plan and work.has_begun:
        rest = f"What has happened stays. {_DRAFT}" if live else "What has happened stays, whatever you change here."
        words = f"**This day has begun: it is {clock_label(workspace.terms.now_min)}.** {rest}"
    elif workspace.history.to_undo == TOOK_A_FILE and "orders" in work.changes:
        words = f"**{date_text(work.date)} has a plan already.** Solving these orders replaces it."
    elif live:
        words = f"**This day is published.** {_DRAFT}"
    else:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="stale"):
        st.markdown(f":material/schedule: {words}", width="stretch")
        if st.button("These are another day's orders", help="Starts a new day with these tables. This day is kept."):
            leave(workspace, _start_anew)


def _start_anew(workspace: Workspace) -> None:
    """The old day gets back the tables that its plan was made with."""
    new, live = workspace.work, followed_day(workspace)
    if live and new.source and new.source.tables.order_table == new.tables.order_table:
        # A draft is fitted to its tables at each report, so its plan no longer has the old orders.
        if new.tables.order_table != live.published.tables.order_table:
            workspace.do(drop_uploaded_orders, workspace.history, live)
    elif new.source:
        workspace.do(change_tables, new.source.tables)
    save_if_changed(workspace)
    start_with_fleet(workspace, new, with_orders=True)
