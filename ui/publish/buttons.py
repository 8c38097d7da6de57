"""The button that publishes, and the bar that says whether drivers have the plan that is shown."""

from typing import Literal

import streamlit as st

from solver.exports.outcomes import waiting_orders
from solver.model import InputError
from solver.model.wording import some_of
from solver.planner.live import following
from solver.planner.live.live_day import LiveDay
from solver.server.running import ensure_running
from solver.store.published import PublishedStore
from solver.store.published.clock import likely_zone
from ui.publish.doubts import check_present_time
from ui.publish.links_dialog import links_dialog
from ui.saving.live import publish_shown_plan, published_day
from ui.shared.driver_news import driver_news
from ui.shared.followed import followed_day, is_draft
from ui.shared.navigation import page_button
from ui.shared.steps import refuse, step
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace

_HAS_NEW_LINKS = "publish-has-new-links"


def publish(workspace: Workspace) -> None:
    """Raises InputError, and then drivers have what they had."""
    before, zone = _drivers_tokens(workspace), likely_zone(st.context.timezone)
    check_present_time(workspace, zone)
    publish_shown_plan(workspace, zone)
    ensure_running()
    st.session_state[_HAS_NEW_LINKS] = bool(_drivers_tokens(workspace) - before)


def _drivers_tokens(workspace: Workspace) -> set[str]:
    day = published_day(workspace)
    return {link.token for link in PublishedStore().links(day.id) if link.kind == "vehicle"} if day else set()


def publish_button(workspace: Workspace, label: str = "Publish", *, primary: bool = False) -> None:
    def pressed() -> None:
        try:
            publish(workspace)
        except InputError as error:
            refuse(str(error))

    about = "Gives this plan to the drivers' phones, with a link and a QR code for each."
    look: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.button(label, "publish", about, pressed, type=look, icon=":material/send_to_mobile:")


def links_button(workspace: Workspace) -> None:
    pressed = st.button("Drivers' links", "drivers-links", icon=":material/qr_code_2:")
    show_new_links(workspace, anyway=pressed)


def show_new_links(workspace: Workspace, *, anyway: bool = False) -> None:
    """A publication that made a link for a driver opens the links, as somebody has to hand that over."""
    if (st.session_state.pop(_HAS_NEW_LINKS, False) or anyway) and (live := followed_day(workspace)):
        links_dialog(live.day.id)


def publication_bar(workspace: Workspace) -> None:
    """Nothing for a day that is not published. Its height never changes, so an edit does not move the map."""
    if (live := followed_day(workspace)) is None:
        return
    draft = is_draft(workspace)
    key = "publication-draft" if draft else "publication"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key=key):
        if draft:
            words = f":material/edit_note: **Draft: drivers do not have this plan.** {draft_words(workspace)}"
            st.markdown(words, width="stretch")
            draft_buttons(workspace, live)
            show_new_links(workspace)
        else:
            words = "**This plan is published.** Your changes stay a draft until you publish them."
            if live.day.closed_min is not None:
                words = "**This day is closed.** Publishing a change opens it again."
            st.markdown(f":material/check_circle: {words}", width="stretch")
            links_button(workspace)
            page_button("today", "Watch the day")


def draft_words(workspace: Workspace) -> str:
    vehicles = [change.vehicle for change in following.unpublished_changes(workspace.work)]
    if len(vehicles) > 3:
        return f"It affects {counted(len(vehicles), 'driver')}."
    return f"It affects {plain(some_of(vehicles))}." if vehicles else "No route changes."


def draft_buttons(workspace: Workspace, live: LiveDay) -> None:
    with st.popover("What changes", key="draft-changes"):
        if changes := following.unpublished_changes(workspace.work):
            driver_news(changes, workspace.plan, workspace.work.told_plan)
        for words in _other_changes(workspace, live):
            st.markdown(words)
    about = "Back to the tables and routes that drivers have. Undo, on the Adjust page, brings the draft back."
    st.button("Drop the draft", "drop-draft", about, step, (workspace, following.drop_draft, live))
    publish_button(workspace, "Publish", primary=True)


def _other_changes(workspace: Workspace, live: LiveDay) -> list[str]:
    work, published = workspace.work, live.published
    waiting = waiting_orders(work.problem.day, work.plan) if work.problem and work.plan else []
    sentences = {
        f"On no route yet: {counted(len(waiting), 'order')}.": bool(waiting),
        "The tables have changed.": work.tables != published.tables,
        "The source of distances has changed.": work.travel != published.travel,
        "Drivers are shown other columns.": work.sheet_columns != published.sheet_columns,
        "The delivery date has changed, so everybody gets a new link.": work.date != published.date,
    }
    return [words for words, holds in sentences.items() if holds]
