"""What an upload of orders leaves open: where the vehicles start, which there are, and how long a stop takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from statistics import mode

import streamlit as st

from solver.inputs.tables import DayTables, Table, fleet_size, number_cell
from solver.inputs.tables.presets import USUAL_SERVICE_MIN
from ui.orders.day_overview import depot_field, preview_map
from ui.orders.fleet_form import fleet_form
from ui.shared.navigation import page_button
from ui.shared.samples import has_sample_fleet, sample_behind, without_sample_places
from ui.shared.text import counted
from ui.shared.workspace import Workspace
from ui.upload import upload_button
from ui.upload.vrplib import take_day

ASKED_TOPICS = ("depot", "empty", "unlocated")  # faults that the steps settle, and so need not be listed meanwhile


@dataclass(frozen=True)
class FirstSteps:
    steps: tuple[str, ...] = ()
    done: int = 0
    service_min: float = USUAL_SERVICE_MIN  # to offer: the usual one of the orders that were replaced


@dataclass(frozen=True)
class _Step:
    title: str
    needed: Callable[[DayTables], bool]
    ask: Callable[[Workspace], None]


def upload_orders_button(workspace: Workspace) -> None:
    before = workspace.tables
    take = partial(take_orders, workspace, before)
    upload_button(without_sample_places(before), take, "orders", "Upload orders", on_day=partial(take_day, workspace))


def take_orders(workspace: Workspace, before: DayTables, tables: DayTables) -> None:
    """`tables` are what the upload made of `without_sample_places(before)`."""
    if sample_behind(before) and sample_behind(tables):  # the sample was added to, or edited in a spreadsheet
        workspace.take_upload(before.with_orders(tables.order_table).with_depot(tables.depot or before.depot))
        return
    workspace.take_upload(tables)
    steps = tuple(name for name, step in _STEPS.items() if step.needed(tables))
    own_times = [] if sample_behind(before) else list(filter(None, before.values("orders", "service_min")))
    workspace.notes.put(FirstSteps(steps, service_min=mode(own_times or [USUAL_SERVICE_MIN])))


def current_step(workspace: Workspace) -> str:
    """The question to ask next; blank if none is left. It passes over those that were answered in another way."""
    note = workspace.notes.get(FirstSteps) or FirstSteps()
    for number, name in enumerate(note.steps[note.done :], start=note.done):
        # The depot's step stays until Next is pressed, so that a click on the map can be corrected.
        if name == "depot" or _STEPS[name].needed(workspace.tables):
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
            if _lacks_depot(tables):
                st.caption("You can also give it later.")


def _ask_fleet(workspace: Workspace) -> None:
    tables = workspace.tables
    st.markdown("These figures suit small vans. Change what is different for you. You can add other kinds later.")
    if row := fleet_form(tables):
        fleet = replace(Table.from_records([row]), load_unit=tables.order_table.load_unit)
        _next(workspace, tables.with_vehicles(fleet))
    with st.container(horizontal=True):
        upload_button(tables, workspace.take_upload, "vehicles", "Upload a list instead", key="own", type="tertiary")
        size = fleet_size(tables)
        if size and st.button(f"Keep the sample's {counted(size, 'vehicle')}", type="tertiary"):
            _next(workspace)


def _ask_service(workspace: Workspace) -> None:
    usual = (workspace.notes.get(FirstSteps) or FirstSteps()).service_min
    st.markdown("Count parking, unloading and getting a signature. You can change it for single orders later.")
    with st.form("service-form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        minutes = st.number_input("Minutes at a stop", 0.0, None, float(usual), 1.0, "%g", width=170)
        if st.form_submit_button("Use this time", type="primary"):
            _next(workspace, workspace.tables.with_value("orders", "service_min", number_cell(minutes)))


def _ask_places(workspace: Workspace) -> None:
    st.markdown("Every stop and the depot need a place on the map. The next page looks addresses up for you.")
    page_button("roads", "Find the places", primary=True, key="first-places")


def _lacks_service(tables: DayTables) -> bool:
    return not any(tables.order_table.column("service_min") + tables.order_table.column("setup_min"))


def _lacks_depot(tables: DayTables) -> bool:
    return not (tables.depot or tables.depot_address)


def _lacks_fleet(tables: DayTables) -> bool:
    return not fleet_size(tables) or has_sample_fleet(tables)


def _lacks_places(tables: DayTables) -> bool:
    return bool(tables.unlocated() or (tables.depot_address and not tables.depot))


_STEPS = {
    "depot": _Step("Where do your vehicles start?", _lacks_depot, _ask_depot),
    "fleet": _Step("Which vehicles do you have?", _lacks_fleet, _ask_fleet),
    "service": _Step("How long does a stop take?", _lacks_service, _ask_service),
    "places": _Step("Find the addresses", _lacks_places, _ask_places),
}
