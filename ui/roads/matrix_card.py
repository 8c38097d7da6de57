"""The user's own matrix: its upload, what was read, and the pairs that it lacks."""

from dataclasses import replace

import numpy as np
import streamlit as st

from solver.model import InputError
from solver.travel.matrix import MAX_MATRIX_MB, DistanceMatrix
from solver.travel.own_distances import find_gaps, mismatch
from ui.roads.state import PageState, steered
from ui.shared.text import counted, distance, plain
from ui.shared.workspace import Workspace

_LAYOUTS = (
    "A list with the columns **from, to, km, minutes**, or a square table of distances, with a second one for times. "
    "Places are named by the ids of the orders and depots. A single depot has the id **depot**."
)
_TYPES = ("csv", "tsv", "txt", "xlsx", "xls", "ods")
_UNITS = {
    "Distances are in": {"km": "km", "m": "metres", "mi": "miles"},
    "Times are in": {"min": "minutes", "s": "seconds", "h": "hours"},
}


def matrix_card(workspace: Workspace, state: PageState) -> None:
    matrix = workspace.travel.matrix
    with st.container(border=True, gap="xsmall", key="roads-matrix"):
        st.subheader(plain(matrix.name) if matrix else "Add your distances", anchor=False)
        if matrix:
            st.markdown(plain(_contents(matrix)))
            for assumption in state.assumed.get(matrix.digest, ()):
                st.info(plain(assumption), icon=":material/info:")
            _gaps(workspace, matrix)
        # One expander in both states, so that the upload inside it stays, for a second try with other units.
        with st.expander("Another file, or other units" if matrix else "The file", expanded=not matrix):
            _uploader(workspace, state)


def _contents(matrix: DistanceMatrix) -> str:
    """With one pair as an example, by which a wrong unit shows at once."""
    what = "distances. The vehicles' speeds give the times" if matrix.minutes is None else "distances and times"
    text = f"{counted(len(matrix.ids), 'place')}, with {what}."
    row, column = divmod(int(np.argmax(matrix.km > 0)), len(matrix.ids))
    if row == column:
        return text
    minutes = np.nan if matrix.minutes is None else matrix.minutes[row, column]
    time = "" if np.isnan(minutes) else f" and {minutes:,.0f} min"
    return f"{text} For example, {matrix.ids[row]} to {matrix.ids[column]} is {distance(matrix.km[row, column])}{time}."


def _gaps(workspace: Workspace, matrix: DistanceMatrix) -> None:
    day, fill = workspace.report.day, workspace.travel.fill_missing
    if day is None:
        return
    try:
        gaps = find_gaps(day, matrix)
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
        return
    if warning := mismatch(day, matrix):
        st.warning(warning, icon=":material/warning:")
    if not gaps.count:
        st.markdown(":green-badge[:material/check: It has every pair that this day needs]")
        return

    def choose(fill: bool) -> None:
        workspace.change_travel(replace(workspace.travel, fill_missing=fill))

    (st.warning if fill else st.error)(plain(gaps.text))
    about = "From the opposite direction where the matrix has it, and otherwise from a straight line."
    st.checkbox("Estimate the missing pairs", fill, help=about, **steered("fill-missing", fill, choose))


def _uploader(workspace: Workspace, state: PageState) -> None:
    def read() -> None:
        from solver.inputs.reading.matrix import read_matrix_files

        if not (files := st.session_state["matrix-files"]):
            return
        units = ",".join(st.session_state[f"matrix-{label}"] or "" for label in _UNITS)
        try:
            reading = read_matrix_files([(file.name, file.getvalue()) for file in files], units)
        except InputError as error:
            state.notice = str(error)
            return
        workspace.change_travel(replace(workspace.travel, matrix=reading.matrix, fill_missing=False))
        state.assumed = {reading.matrix.digest: reading.assumed}

    st.caption(_LAYOUTS)
    st.file_uploader(
        "Matrix",
        _TYPES,
        accept_multiple_files=True,
        key="matrix-files",
        on_change=read,
        max_upload_size=MAX_MATRIX_MB,
        label_visibility="collapsed",
    )
    for cell, (label, units) in zip(st.columns(2, gap="xsmall"), _UNITS.items(), strict=True):
        key = f"matrix-{label}"
        cell.selectbox(label, list(units), None, units.__getitem__, key, on_change=read, placeholder="As the file says")
