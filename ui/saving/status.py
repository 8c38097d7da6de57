"""The sidebar's lines about the open day: its name, whether it is saved, and its delivery date."""

import datetime
from functools import partial
from pathlib import Path

import streamlit as st

from ui.saving.bookmark import bookmark_of
from ui.saving.save_and_open import has_unsaved_work, set_date
from ui.shared.fields import bound
from ui.shared.text import markup
from ui.shared.workspace import Workspace

STYLE = Path(__file__).with_name("style.css")
# The browser words the question itself.
ASK_BEFORE_CLOSING = "window.onbeforeunload = () => document.querySelector('.day-status.unsaved') ? true : undefined"
_FIRST_DATE, _LAST_DATE = datetime.date(2000, 1, 1), datetime.date(2100, 12, 31)


def state_of(workspace: Workspace) -> tuple[str, str]:
    """Its look and its words, as of the last `save_if_changed`."""
    mark = bookmark_of(workspace)
    if mark.trouble or has_unsaved_work(workspace):
        return "unsaved", "Not saved"
    if mark.damage:
        return "warning", "The saved days are damaged"
    if mark.entry is None:
        return "", "Saved once you change or solve it"
    if mark.deleted:
        return "warning", "Deleted in another tab"
    if mark.newer:
        return "warning", "Changed in another tab"
    if workspace.run:
        return "", "Saved up to this search"
    return "saved", "All changes saved"


def show_status(workspace: Workspace) -> None:
    entry, (look, words) = bookmark_of(workspace).entry, state_of(workspace)
    st.html(
        f'<div class="day-status {look}"><b>{markup(entry.name if entry else "New day")}</b><span>{words}</span></div>'
    )


def date_field(workspace: Workspace) -> None:
    date = workspace.work.date
    st.date_input(
        "Delivery date",
        date,
        min(date, _FIRST_DATE),
        max(date, _LAST_DATE),
        format="YYYY-MM-DD",
        **bound("delivery-date", date, partial(set_date, workspace)),
    )
