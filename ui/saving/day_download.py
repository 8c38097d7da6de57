"""Buttons that download a day file."""

from collections.abc import Callable

import streamlit as st

from solver.files.names import file_stem
from solver.store.day_file import SUFFIX, day_file
from solver.store.stored_form import stored
from solver.store.units import saved_units
from ui.saving.bookmark import bookmark_of
from ui.shared.workspace import Workspace


def download_open_day(workspace: Workspace, label: str, key: str) -> None:
    """The day as it is on screen, saved or not."""
    mark, snapshot = bookmark_of(workspace), workspace.work
    name = mark.entry.name if mark.entry else "Unsaved day"
    currency = saved_units().currency
    day_file_button(label, name, lambda: day_file(name, stored(snapshot, mark.day).parts, currency), key)


def day_file_button(label: str, name: str, build: Callable[[], bytes], key: str) -> None:
    file_name, icon = file_stem(name, "day") + SUFFIX, ":material/download:"
    st.download_button(label, build, file_name, "application/octet-stream", key, on_click="ignore", icon=icon)
