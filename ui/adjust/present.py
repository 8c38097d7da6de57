"""The present time: what is done or under way by then stays, and nothing new starts before it."""

from dataclasses import replace

import streamlit as st

from solver.dispatch.edits import with_schedules
from solver.dispatch.locks import broken_locks, by_vehicle, held_by, locks_at
from solver.inputs.tables import parse_clock
from solver.model import InputError, schedule_route
from solver.model.clock import clock_label, clock_text
from ui.adjust.steps import step
from ui.shared.workspace import Edited, Workspace

_ABOUT = (
    "What is done or under way by then is locked, with the stop that each vehicle is driving to."
    " Nothing new starts before it. Leave it blank for a day that has not begun."
)


def present_time_form(workspace: Workspace, button: str) -> None:
    key = f"present-time-{workspace.now_min:g}"  # so that the field follows Undo
    with st.form("present", border=False), st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        shown = clock_text(workspace.now_min) if workspace.now_min else ""
        st.text_input("The time is now", shown, placeholder="10:30", key=key, help=_ABOUT)
        st.form_submit_button(button, on_click=lambda: _set(workspace, st.session_state[key].strip()), width=104)


def _set(workspace: Workspace, text: str) -> None:
    with step(workspace, "Set the present time" if text else "Cleared the present time"):
        if not text and not workspace.now_min:
            raise InputError("Give a time of day, such as 10:30.")
        try:
            minute = parse_clock(text) if text else 0.0
        except ValueError as error:
            raise InputError(str(error)) from error
        _move_clock(workspace, minute)


def _move_clock(workspace: Workspace, minute: float) -> None:
    source, plan = workspace.source, workspace.plan
    if source is None or plan is None:
        return
    if broken_locks(plan, workspace.under_locks(source.problem).locks):
        raise InputError(f"To make it {clock_label(minute)}, first fit in the locks that this plan does not keep.")
    if minute < workspace.now_min:  # the stops that the later time had locked are still to come
        workspace.locks = tuple(lock for lock in workspace.locks if lock.stops is None)
    if minute:
        workspace.locks = locks_at(source.problem, plan, minute, workspace.locks)
    workspace.now_min = minute
    problem = replace(workspace.under_locks(source.problem), now_min=minute)
    locks = by_vehicle(problem.locks)
    held = [schedule_route(problem, held_by(locks.get(route.vehicle), route)) for route in plan.routes]
    workspace.edited = Edited(problem, with_schedules(problem, plan, held), source.tables, source.travel)
    workspace.edited_aside = False
