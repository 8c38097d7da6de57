"""The deleted days that can still be brought back."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from solver.store.backups import KEPT_DAYS
from solver.store.database import DELETED_KEPT_DAYS, DayStore
from solver.store.dates import date_text
from solver.store.day_rows import Entry
from ui.days.rows import paged, show_row
from ui.saving.bookmark import bookmark_of
from ui.saving.leaving import confirmed
from ui.saving.notices import attempt
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def deleted_days(workspace: Workspace, entries: Sequence[Entry]) -> None:
    if not entries:
        return
    with st.expander(f"Deleted days ({len(entries):,})", icon=":material/delete:"):
        st.caption(f"A deleted day is kept for {DELETED_KEPT_DAYS} days.")
        for entry, row in paged(entries, "deleted"):
            with row:
                _row(workspace, entry)


def _row(workspace: Workspace, entry: Entry) -> None:
    when = bookmark_of(workspace).when(entry.deleted_at or 0)
    show_row(entry.name, [date_text(entry.date), counted(entry.orders, "order"), f"deleted {when}"])
    arguments = workspace, partial(_bring_back, day_id=entry.id)
    st.button("Bring back", f"back-{entry.id}", on_click=attempt, args=arguments, icon=":material/undo:")
    if st.button("Delete for good", f"erase-{entry.id}", icon=":material/delete_forever:"):
        _erase_dialog(workspace, entry)


@st.dialog("Delete this day for good?")
def _erase_dialog(workspace: Workspace, entry: Entry) -> None:
    st.write(f"“{plain(entry.name)}” goes, with all that its drivers reported and their photos. This cannot be undone.")
    st.caption(f"Backups have no photos. They keep the rest until they are replaced, within {KEPT_DAYS} days.")
    if confirmed("Delete it for good"):
        attempt(workspace, lambda _: DayStore().erase(entry.id))
        st.rerun()


def _bring_back(_: Workspace, day_id: str) -> None:
    DayStore().bring_back(day_id)
