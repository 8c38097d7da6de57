"""The dialog that closes a published day, and opens it again."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from solver.exports import EXPORTS
from solver.exports.report.proofs import proofs_zip
from solver.exports.report.results import DayReport
from solver.exports.report.rows import report_csv
from solver.exports.report.workbook import report_workbook
from solver.files.names import file_stem
from solver.model import InputError
from solver.model.clock import clock_label
from solver.model.wording import some_of
from solver.planner.live import closing
from solver.planner.live.closing import OpenRoute
from solver.planner.live.following import has_draft
from solver.planner.live.live_day import LiveDay, NotPublished, live_day
from solver.planner.live.reporting import report_on
from solver.store.published import PublishedStore
from ui.closing.carrying import carry_over_panel
from ui.closing.summary import planned_against_actual, show_rows
from ui.closing.unloading import unloading_panel
from ui.saving.bookmark import bookmark_of, note
from ui.saving.live import follow_the_day, load_newer_version
from ui.saving.save_and_open import save_if_changed
from ui.shared.steps import refusal_notice, refuse
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


@st.dialog("The end of the day", width="large", on_dismiss="rerun")
def closing_dialog(workspace: Workspace) -> None:
    try:
        _end_of_the_day(workspace, PublishedStore())
    except InputError as error:
        st.error(plain(error), icon=":material/error:")


def _end_of_the_day(workspace: Workspace, store: PublishedStore) -> None:
    load_newer_version(workspace)  # saving over an older one would fork the day
    if (live := follow_the_day(workspace)) is None:
        raise NotPublished
    if live.day.closed_min is not None and not bookmark_of(workspace).newer:
        note(workspace, followed=None)  # now the saved day takes in the taps, so that it is whole by itself
    save_if_changed(workspace)  # a dialog runs without the page, which would save
    report = report_on(store, live)
    routes = closing.open_routes(store, report)
    with st.container(gap="small", key="closing-state"):
        refusal_notice()
        _state_line(store, live, sum(len(route.orders) for route in routes))
        if has_draft(workspace.work, live):
            words = "You have changes that are not published. The report and the orders to carry over do not have them."
            st.warning(words, icon=":material/edit_note:")
        if routes and live.day.closed_min is None:
            show_rows([_open_route_row(route) for route in routes])
    titles = "Report", "Carry over", "Unloading times"
    figures, carrying, unloading = st.tabs(titles, key="closing-tabs", on_change="rerun")
    with figures:
        _downloads(report)
        planned_against_actual(report)
    with carrying:
        carry_over_panel(workspace, store, live, report)
    if unloading.open:  # it reads many earlier days
        with unloading:
            unloading_panel(workspace, store, live)


def _state_line(store: PublishedStore, live: LiveDay, unreported: int) -> None:
    stops = f"{counted(unreported, 'stop')} {'has' if unreported == 1 else 'have'} not been reported."
    with st.container(horizontal=True, vertical_alignment="center"):
        if live.day.closed_min is not None:
            waiting = f" {stops} Taps that are waiting on a phone still count when they come in." if unreported else ""
            st.markdown(f":green[:material/task_alt:] **The day is closed.**{waiting}", width="stretch")
            st.button("Open it again", on_click=_attempt, args=(closing.reopen_day, store, live.day.id))
            return
        if unreported:
            words = f":orange[:material/pending:] **{stops}** A phone with no signal may still hold their taps."
        else:
            words = ":material/check: **Every stop has been reported.**"
        st.markdown(words, width="stretch")
        about = "Its clock stops, and customers no longer get a time. You can open it again."
        arguments = closing.close_day, store, live.day.id
        st.button("Close it now", type="primary", help=about, on_click=_attempt, args=arguments)


def _attempt(action: Callable[[PublishedStore, LiveDay], None], store: PublishedStore, day_id: str) -> None:
    try:
        action(store, live_day(store, day_id))  # the dialog may have stood open for a while
    except InputError as error:
        refuse(str(error))


def _open_route_row(route: OpenRoute) -> dict[str, str]:
    if route.seen_min is None:
        seen = "never opened"
    else:
        seen = clock_label(route.seen_min) if route.seen_min >= 0 else "before this day"
    return {
        "Vehicle": " · ".join(filter(None, [route.vehicle, route.driver])),
        "Not reported": some_of(route.orders),
        "Last tap": "none" if route.tapped_min is None else clock_label(route.tapped_min),
        "Phone last in touch": seen,
    }


def _downloads(report: DayReport) -> None:
    """A file is built only when its button is pressed."""
    stem = file_stem(report.handout.title, "day")
    files = [
        ("Report as workbook", "table_view", report_workbook, "report.xlsx", EXPORTS["xlsx"].mime),
        ("Report as CSV", "csv", report_csv, "report.csv", EXPORTS["csv"].mime),
    ]
    if report.proofs:
        files.append(("Proofs in full size", "photo_library", proofs_zip, "proofs.zip", "application/zip"))
    with st.container(horizontal=True):
        for label, icon, build, name, mime in files:
            content = partial(build, report)
            st.download_button(label, content, f"{stem}-{name}", mime, on_click="ignore", icon=f":material/{icon}:")
