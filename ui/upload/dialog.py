"""The dialog: choose a file, check how it is read, and take it in."""

from collections.abc import Callable
from typing import Any, Literal

import streamlit as st

from solver.inputs.reading.vrplib_day import VrplibReading, read_vrplib_content
from solver.inputs.reading.vrplib_file import holds_vrplib
from solver.inputs.tables import DayTables, Table, TableName, number_cell
from solver.model import InputError
from ui.shared.text import counted, plain
from ui.upload.preview import findings_list, preview_table
from ui.upload.questions import assumptions, columns_panel, open_questions, reporting
from ui.upload.rows import row_filters
from ui.upload.source import choose_content
from ui.upload.state import Upload
from ui.upload.vrplib import OnDay, review_vrplib

_STATE = "upload"
_PANEL_HEIGHT = 470


def upload_button(
    tables: DayTables,
    on_accept: Callable[[DayTables], None],
    table: TableName = "orders",
    label: str | None = None,
    adding: bool = False,
    on_day: OnDay | None = None,
    **button: Any,
) -> None:
    """Opens the dialog. `on_accept` gets the new tables, whose cells may still be faulty, and the page is redrawn.

    With `adding`, the rows are added to the table unless the user chooses to replace it. With `on_day`, a VRPLIB file
    is taken too.
    """
    if st.button(label or f"Upload {table}", **{"icon": ":material/upload:", "key": f"open-upload-{table}", **button}):
        _forget()
        st.dialog(f"Upload {table}", width="large", on_dismiss=_forget)(_steps)(
            tables, on_accept, table, adding, on_day
        )


def _forget() -> None:
    st.session_state.pop(_STATE, None)


def _steps(
    tables: DayTables, on_accept: Callable[[DayTables], None], name: TableName, adding: bool, on_day: OnDay | None
) -> None:
    upload = st.session_state.get(_STATE)
    if on_day and isinstance(upload, VrplibReading):
        if review_vrplib(upload, on_day):
            _forget()
            st.rerun()
    elif upload:
        _review(upload, on_accept)
    elif chosen := choose_content(name, tables.geographic or not tables.order_table.rows):
        source, content = chosen
        try:
            if on_day and holds_vrplib(content):
                st.session_state[_STATE] = read_vrplib_content(content, source)
            else:
                st.session_state[_STATE] = Upload(tables, name, source, content, add=adding)
        except InputError as error:
            st.error(plain(f"{error}\nYour {name} are as they were."), icon=":material/error:")
        else:
            st.rerun(scope="fragment")


def _review(upload: Upload, on_accept: Callable[[DayTables], None]) -> None:
    faults, warnings = upload.findings()
    # Addresses are looked up after the upload, and depots can be placed then too.
    topics = ("unlocated", "depots") if upload.tables.depot else ("unlocated", "depots", "depot")
    later = [one for one in faults if one.topic in topics]
    faults, warnings = [fault for fault in faults if fault not in later], later + warnings

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(f":material/description: **{plain(upload.source)}**", width="content")
        if upload.mapping:
            kept = "Columns as you set them last time." if upload.recalled else "Your columns will be remembered."
            st.caption(kept, width="content")
            st.button("Reset columns", type="tertiary", on_click=upload.forget_mapping)
        st.space("stretch")
        st.button("Choose another file", type="tertiary", icon=":material/undo:", on_click=_forget)

    left, right = st.columns([1, 2], gap="small") if upload.headers else (None, st.container())
    if left:
        with left:
            columns_panel(upload, _PANEL_HEIGHT)
    with right, st.container(height=_PANEL_HEIGHT if left else "content", gap="xsmall", key="upload-result"):
        if upload.error:
            st.error(plain(upload.error), icon=":material/error:")
        open_questions(upload)
        if upload.new_rows and not upload.reading.faults:
            st.caption(f"The {upload.name} as they will come in")
            preview_table(upload, faults)
        row_filters(upload)
        findings_list(upload, faults, warnings)
        assumptions(upload)
    _footer(upload, len(faults), on_accept)


def _footer(upload: Upload, faults: int, on_accept: Callable[[DayTables], None]) -> None:
    noun = upload.name.removesuffix("s")
    present = sum(map(any, _present_table(upload).rows))
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        if present:
            ways = {False: f"Replace the {counted(present, noun)}", True: "Add to them" if present > 1 else "Add to it"}
            way = reporting(upload, "add", upload.set_add)
            st.radio(
                "What to do",
                ways,
                int(upload.add),
                ways.__getitem__,
                horizontal=True,
                label_visibility="collapsed",
                **way,
            )
        if upload.name == "orders" and upload.headers:
            _depot_field(upload)
        st.space("stretch")
        label = f"Import {counted(len(upload.new_rows), noun)}" if upload.reading.usable else "Import"
        if faults:
            label += " and fix later"
        hint = "Answer the question above first." if upload.waiting else None
        kind: Literal["primary", "secondary"] = "secondary" if faults else "primary"
        accepted = st.button(label, type=kind, disabled=not upload.ready, help=hint, key="upload-accept")
    if upload.depot_fault:
        st.error(plain(f"Depot: {upload.depot_fault}"), icon=":material/error:")
    if accepted and upload.ready:
        try:
            upload.remember()
        except InputError as error:
            st.toast(plain(f"The columns could not be remembered. {error}"), icon=":material/warning:")
        on_accept(upload.tables.without_origin())
        _forget()
        st.rerun()


def _present_table(upload: Upload) -> Table:
    return upload.present.all_depots if upload.name == "depots" else upload.present.table(upload.name)


def _depot_field(upload: Upload) -> None:
    depot = upload.tables.depot
    st.markdown(":material/warehouse: Depot", width="content")
    st.text_input(
        "Depot",
        ", ".join(map(number_cell, depot or ())) if upload.depot_text is None else upload.depot_text,
        placeholder=upload.tables.depot_address or ("address, or lat, lon" if upload.tables.geographic else "x, y"),
        label_visibility="collapsed",
        width=190,
        **reporting(upload, "depot", upload.set_depot),
    )
