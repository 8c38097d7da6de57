"""What if the firm drove as it does now: its own routes, uploaded and priced beside the plans."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from solver.analysis.what_if.own_routes import OwnPlan, price_own_routes
from solver.analysis.what_if.route_file import RouteColumns, RouteFile, guess_columns, read_route_file
from solver.inputs.reading.limits import MAX_FILE_BYTES
from solver.model import InputError, Plan, Problem
from solver.model.wording import some_of
from solver.planner import what_if
from solver.planner.comparing import differences_sentence
from ui.plan.margin_note import margin_note
from ui.shared.fields import bound
from ui.shared.front import front_chart
from ui.shared.steps import step
from ui.shared.text import and_list, counted, plain, retold, rough_money
from ui.shared.trade_offs import time_phrase
from ui.shared.workspace import Workspace

_UPLOAD = "own-routes-file"
_MOST_FAULTS = 5
_NO_COLUMN = -1
_COLUMN_LABELS = {
    "order": ("Order", "Choose a column"),
    "vehicle": ("Vehicle", "Choose a column"),
    "sequence": ("Sequence", "As the rows stand"),
    "trip": ("Trip", "One trip each"),
}


@dataclass(frozen=True)
class OwnRoutes:
    file: RouteFile | None = None
    columns: RouteColumns = field(default_factory=RouteColumns)
    stand_ins: Mapping[str, str] = field(default_factory=dict)
    priced_on: Problem | None = None
    priced: OwnPlan | None = None
    error: str = ""


def own_plan(workspace: Workspace) -> Plan | None:
    """The uploaded routes, if there are any, priced on the chosen plan's day."""
    priced = _priced(workspace).priced
    return priced.plan if priced else None


def own_routes_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    routes = _priced(workspace)
    if routes.file is None:
        st.markdown("**Is it better than the routes that you drive now?**")
        st.markdown(
            "Upload them as a spreadsheet or a CSV file, with a row for each order: its **id**, its **vehicle** and its"
            " place in the **sequence**. They are priced by the same rules as the plans."
        )
        st.file_uploader(
            "Your routes",
            key=_UPLOAD,
            on_change=_read,
            args=(workspace, problem),
            max_upload_size=MAX_FILE_BYTES >> 20,
            label_visibility="collapsed",
        )
        st.caption("The CSV file from **Sheets and downloads** can come back in this way.")
    if routes.error:
        st.error(plain("\n".join(routes.error.splitlines()[:_MOST_FAULTS])), icon=":material/error:")
    if routes.file is None:
        return
    if routes.priced:
        _comparison(workspace, problem, plan, routes.priced)
    else:
        _choices(workspace, problem, routes, routes.file)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if routes.priced:
            own, about = routes.priced.plan, "Makes them the chosen plan, to see on the map, adjust or print."
            about += (
                " They replace your edited plan, which Undo on Adjust brings back." if workspace.work.edited else ""
            )
            arguments = (workspace, what_if.take_answer, "Took your own routes", own)
            st.button("Show my routes", help=about, on_click=step, args=arguments, disabled=plan is own)
            with st.popover("How it was read"):
                _choices(workspace, problem, routes, routes.file)
        st.button("Remove", icon=":material/close:", type="tertiary", on_click=_forget, args=(workspace,))


def saving_in_words(plan: Plan, own: Plan) -> str:
    """What follows `The chosen plan`."""
    extra, hours = plan.cost - own.cost, plan.time_h - own.time_h
    if abs(extra) < 0.005:
        parts = ["costs the same as your routes"]
    else:
        share = f" ({abs(extra) / own.cost:.0%})" if abs(extra) >= own.cost / 100 > 0 else ""
        parts = [f"costs {rough_money(abs(extra))}{share} {'more' if extra > 0 else 'less'} than your routes"]
    if abs(hours) * 60 >= 0.5:
        parts.append(time_phrase(hours, plan.time_measure))
    return and_list(parts)


def _comparison(workspace: Workspace, problem: Problem, plan: Plan, own: OwnPlan) -> None:
    if plan is not own.plan:
        words = f"**The chosen plan {plain(saving_in_words(plan, own.plan))}.**"
        words += differences_sentence(problem.day, plan, own.plan)
    else:
        words = "**Your routes are on the map.**"
        words += " Click a point to compare its plan with them." * workspace.work.front_is_open
    st.container(key="own-saving").markdown(words)
    margin_note(workspace)
    if workspace.work.front_is_open:
        front_chart(workspace, height=270, key="own-front", own=own.plan)
    if faults := list(map(retold, own.plan.faults)):
        with st.expander(f":red[Your routes break {counted(len(faults), 'rule')}]", type="compact"):
            st.dataframe({"Broken rule": faults}, hide_index=True)
    if own.stand_ins:
        unknown = some_of(list(own.stand_ins), 3)
        st.caption(f"Not in your fleet: {plain(unknown)}. Check their vehicles under **How it was read**.")
    for warning in own.warnings:
        st.caption(plain(warning))


def _choices(workspace: Workspace, problem: Problem, routes: OwnRoutes, file: RouteFile) -> None:
    def change(**changes: Any) -> None:
        workspace.notes.put(replace(routes, priced_on=None, **changes))

    def choose_column(role: str, position: int) -> None:
        change(columns=routes.columns._replace(**{role: None if position == _NO_COLUMN else position}))

    stand_ins = routes.priced.stand_ins if routes.priced else {}

    def choose_vehicle(name: str, vehicle: str) -> None:
        swapped = {other: stand_ins[name] for other, its in stand_ins.items() if its == vehicle}
        change(stand_ins={**stand_ins, **swapped, name: vehicle})

    st.markdown(f"The columns of {plain(file.source)}")
    for cell, (role, (label, blank)) in zip(st.columns(2) * 2, _COLUMN_LABELS.items(), strict=True):
        names = {_NO_COLUMN: blank} | dict(enumerate(file.headers))
        position = _NO_COLUMN if getattr(routes.columns, role) is None else getattr(routes.columns, role)
        tied = bound(f"own-column-{role}", position, partial(choose_column, role))
        cell.selectbox(label, list(names), list(names).index(position), names.__getitem__, **tied)
    if routes.priced and stand_ins:
        st.caption("These names are not in your fleet. Check which vehicle drives each route.")
        named = {schedule.vehicle.id for schedule in routes.priced.plan.schedules} - set(stand_ins.values())
        free = [vehicle.id for vehicle in problem.day.vehicles if vehicle.id not in named]
        with st.container(horizontal=True):
            for name, vehicle in stand_ins.items():
                tied = bound(f"own-vehicle-{name}", vehicle, partial(choose_vehicle, name))
                st.selectbox(plain(name), free, free.index(vehicle), width=160, **tied)


def _read(workspace: Workspace, problem: Problem) -> None:
    if (upload := st.session_state[_UPLOAD]) is None:
        _forget(workspace)
        return
    try:
        file = read_route_file(upload.getvalue(), upload.name)
    except InputError as error:
        workspace.notes.put(OwnRoutes(error=str(error)))
    else:
        workspace.notes.put(OwnRoutes(file, guess_columns(file, problem.day)))


def _forget(workspace: Workspace) -> None:
    workspace.notes.put(OwnRoutes())


def _priced(workspace: Workspace) -> OwnRoutes:
    routes = workspace.notes.get(OwnRoutes) or OwnRoutes()
    if routes.file is None or workspace.problem is None:
        return routes
    problem = what_if.question_of(workspace.work)
    if routes.priced_on and what_if.is_same_question(routes.priced_on, problem):
        return routes
    try:
        priced, error = price_own_routes(problem, routes.file, routes.columns, routes.stand_ins), ""
    except InputError as refusal:
        priced, error = None, str(refusal)
    routes = replace(routes, priced_on=problem, priced=priced, error=error)
    workspace.notes.put(routes)
    return routes
