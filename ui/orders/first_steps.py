"""What an upload of orders leaves open: the depot, the vehicles, their working day, and how long a stop takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from statistics import mode

import streamlit as st

from solver.inputs.tables import DayTables, Table, fleet_size, number_cell
from solver.inputs.tables.presets import USUAL_SERVICE_MIN, usual_vans, with_hours, with_usual_service
from solver.planner.carried_orders import without_carried
from solver.planner.customers import from_the_list
from solver.travel.source import TravelChoice
from ui.orders.day_overview import depot_field, preview_map
from ui.orders.fleet_form import fleet_form
from ui.orders.hours_form import LABELS, hours_form
from ui.saving.leaving import at_stake
from ui.saving.old_day import is_old
from ui.saving.save_and_open import start_with_fleet
from ui.shared.navigation import page_button
from ui.shared.new_orders import LACKS, UPLOAD_WANTED, FirstSteps, take_new_orders
from ui.shared.samples import sample_behind, without_sample_places
from ui.shared.text import counted
from ui.shared.workspace import Workspace
from ui.upload import upload_button

ASKED_TOPICS = ("depot", "empty", "unlocated")  # faults that the steps settle, and so need not be listed meanwhile


@dataclass(frozen=True)
class _Step:
    title: str
    ask: Callable[[Workspace], None]


def upload_orders_button(workspace: Workspace) -> None:
    before = workspace.tables
    present = without_sample_places(without_carried(before))  # carried orders stay, whatever comes in
    if is_old(workspace):  # the orders will go into a new day
        present = replace(workspace.work, tables=present).next_tables
    take = partial(take_orders, workspace, before)
    upload_button(
        present,
        take,
        "orders",
        "Upload orders",
        on_day=partial(_take_whole_day, workspace),
        fill=from_the_list,
        opened=st.session_state.pop(UPLOAD_WANTED, False),
    )


def take_orders(workspace: Workspace, before: DayTables, tables: DayTables) -> None:
    """`tables` are what the upload made of `without_sample_places(before)`."""
    on_sample = bool(sample_behind(before))
    if on_sample and sample_behind(tables):  # the sample was added to, or edited in a spreadsheet
        workspace.take_upload(before.with_orders(tables.order_table).with_depot(tables.depot or before.depot))
        return
    _leave_if_over(workspace)
    own_times = [] if on_sample else list(filter(None, before.values("orders", "service_min")))
    take_new_orders(workspace, tables, on_sample, mode(own_times or [USUAL_SERVICE_MIN]))


def _take_whole_day(workspace: Workspace, tables: DayTables, travel: TravelChoice) -> None:
    _leave_if_over(workspace)
    workspace.take_upload(tables, travel)


def _leave_if_over(workspace: Workspace) -> None:
    """New orders overwrite no earlier day, and take over nothing that was recorded on a sample."""
    tried_out = workspace.terms.events and sample_behind(workspace.tables)
    if (tried_out or is_old(workspace)) and not at_stake(workspace):
        start_with_fleet(workspace, workspace.work)


def current_step(workspace: Workspace) -> str:
    """The question to ask next; blank if none is left. It passes over those that were answered in another way."""
    note = workspace.notes.get(FirstSteps) or FirstSteps()
    for number, name in enumerate(note.steps[note.done :], start=note.done):
        # The depot's step stays until Next is pressed, so that a click on the map can be corrected.
        if name == "depot" or LACKS[name](workspace.tables):
            workspace.notes.put(replace(note, done=number))
            return name
    workspace.notes.put(FirstSteps())
    return ""


def first_steps(workspace: Workspace) -> None:
    """Ask the question of `current_step`."""
    note = workspace.notes.get(FirstSteps)
    assert note
    step = _STEPS[note.steps[note.done]]
    with st.container(border=True, gap="xsmall", key="first-steps"):
        count = f":gray[Step {note.done + 1} of {len(note.steps)} ·] " if len(note.steps) > 1 else ""
        st.subheader(count + step.title, anchor=False)
        step.ask(workspace)


def _next(workspace: Workspace, tables: DayTables | None = None) -> None:
    workspace.change_tables(tables or workspace.tables)
    if note := workspace.notes.get(FirstSteps):
        workspace.notes.put(replace(note, done=note.done + 1))
    st.rerun()


def _ask_depot(workspace: Workspace) -> None:
    tables = workspace.tables
    question, drawing = st.columns([2, 3])
    if on_map := bool(tables.places()):
        with drawing:
            preview_map(workspace, "depot-map", height=320, places_depot=True)
    with question.container(gap="xsmall"):
        typed = "its address or its coordinates" if tables.geographic else "its coordinates"
        st.markdown(f"That place is your depot. {'Click it on the map, or type' if on_map else 'Type'} {typed}.")
        depot_field(workspace, "first-depot")
        with st.container(horizontal=True, vertical_alignment="center"):
            # Never disabled: a click on it also sends what has been typed.
            if st.button("Next", type="primary", key="depot-next"):
                _next(workspace)
            if LACKS["depot"](tables):
                st.caption("You can also give it later.")


def _ask_fleet(workspace: Workspace) -> None:
    tables = workspace.tables
    st.markdown("These figures suit small vans. Change what is different for you. You can add other kinds later.")
    if row := fleet_form(tables):
        fleet = replace(Table.from_records([row]), load_unit=tables.order_table.load_unit)
        _next(workspace, tables.with_vehicles(fleet))
    with st.container(horizontal=True):
        upload_button(
            tables, partial(_take_fleet, workspace), "vehicles", "Upload a list instead", key="own", type="tertiary"
        )
        size = fleet_size(tables)
        if size and st.button(f"Keep the sample's {counted(size, 'vehicle')}", type="tertiary"):
            _next(workspace)


def _take_fleet(workspace: Workspace, tables: DayTables) -> None:
    workspace.take_upload(tables)
    if (note := workspace.notes.get(FirstSteps)) and LACKS["hours"](tables):
        workspace.notes.put(replace(note, steps=tuple(name for name in _STEPS if name in (*note.steps, "hours"))))


def _ask_hours(workspace: Workspace) -> None:
    tables = workspace.tables
    st.markdown("Your list of vehicles leaves some of this open. What it does say stays. Clear what you do not need.")
    usual = usual_vans(tables)
    offered = {key: next(filter(None, tables.vehicle_table.column(key)), usual.get(key, "")) for key in LABELS}
    if cells := hours_form(offered):
        _next(workspace, with_hours(tables, cells))


def _ask_service(workspace: Workspace) -> None:
    usual = (workspace.notes.get(FirstSteps) or FirstSteps()).service_min
    st.markdown(
        "Count parking, unloading and a signature. The next days take the same time, unless an order has its own."
    )
    with st.form("service-form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        minutes = st.number_input("Minutes at a stop", 0.0, None, float(usual), 1.0, "%g", width=170)
        if st.form_submit_button("Use this time", type="primary"):
            workspace.prefer(usual_service=number_cell(minutes))
            _next(workspace, with_usual_service(workspace.tables, number_cell(minutes)))


def _ask_places(workspace: Workspace) -> None:
    st.markdown("Every stop and the depot need a place on the map. The next page looks addresses up for you.")
    page_button("roads", "Find the places", primary=True, key="first-places")


_STEPS = {
    "depot": _Step("Where do your vehicles start?", _ask_depot),
    "fleet": _Step("Which vehicles do you have?", _ask_fleet),
    "hours": _Step("When do your drivers work?", _ask_hours),
    "service": _Step("How long does a stop take?", _ask_service),
    "places": _Step("Find the addresses", _ask_places),
}
