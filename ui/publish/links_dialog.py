"""The links of a published day."""

from pathlib import Path

import streamlit as st

from solver.model import InputError
from solver.planner.live.live_day import NotPublished
from solver.server.running import ServerState, server_state
from solver.store.published import PublishedDay, PublishedStore
from ui.publish.customer_links import customer_links
from ui.publish.doubts import date_doubts
from ui.publish.driver_links import driver_links
from ui.publish.phone_settings import phone_settings, wifi_button
from ui.shared.steps import refusal_notice
from ui.shared.text import plain

_STYLE = Path(__file__).with_name("style.css")


# Only a new run of the page stops the timer that watches the phones.
@st.dialog("Links for drivers and customers", width="large", on_dismiss="rerun")
def links_dialog(day_id: str) -> None:
    st.html(_STYLE)
    try:
        _links(PublishedStore(), day_id)
    except InputError as error:
        st.error(f"**The links cannot be shown.** {plain(error)}", icon=":material/error:")


def _links(store: PublishedStore, day_id: str) -> None:
    if (day := store.day(day_id)) is None:
        raise NotPublished
    state = server_state(store)
    with st.container(gap="xsmall"):
        refusal_notice()
        _warnings(store, day, state)
    drivers, customers, settings = st.tabs(["Drivers", "Customers", "Settings"], key="links-tab", on_change="rerun")
    if drivers.open:
        with drivers:
            driver_links(store, day, state)
    if customers.open:
        with customers:
            customer_links(store, day, state.base)
    if settings.open:
        with settings:
            phone_settings(store, state)


def _warnings(store: PublishedStore, day: PublishedDay, state: ServerState) -> None:
    if why := state.why_unreachable:
        with st.container(horizontal=True, vertical_alignment="center", key="links-unreachable"):
            st.markdown(f":material/phonelink_off: {plain(why)}", width="stretch")
            wifi_button(store, state)
    for number, doubt in enumerate(date_doubts(store, day)):
        st.container(key=f"links-doubt-{number}").markdown(f":material/event: {plain(doubt)}")
    if state.drawbacks:
        st.caption(plain(" ".join(state.drawbacks)))
