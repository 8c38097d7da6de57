"""Offering better unloading times for the day's customers."""

from collections.abc import Sequence

import streamlit as st

from solver.model import InputError
from solver.planner.live.live_day import LiveDay
from solver.planner.live.unloading import FEWEST_DAYS, BetterTime, better_times, keep_better_times
from solver.store.customers import CustomerList
from solver.store.published import PublishedStore
from ui.shared.customer_changes import changed_list, list_notice
from ui.shared.steps import refuse
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace

_MOST_LISTED = 20


def unloading_panel(workspace: Workspace, store: PublishedStore, live: LiveDay) -> None:
    numbers = [order.customer_id for order in live.problem.day.orders if not order.stands_at]
    customers = CustomerList().with_numbers(numbers)
    with st.spinner("Looking at the earlier days"):
        offers = better_times(store, live.day, customers)
    list_notice(workspace.notes)
    if offers:
        _offers(workspace, offers)
    elif customers:
        st.markdown("No customer of this day keeps taking longer than planned.")
    st.caption(
        f"A time is offered once drivers have tapped both Arrived and Done at a customer on {FEWEST_DAYS} days. "
        "It is the middle one of those times, without waiting, breaks and set-up. "
        "New orders of that customer take it, unless they have their own."
    )
    if unknown := sum(number not in customers for number in numbers):
        st.caption(
            f"Not compared, as the customer list has no number for them: {counted(unknown, 'order')}. "
            "The Orders page can keep a day's orders as customers."
        )


def _offers(workspace: Workspace, offers: Sequence[BetterTime]) -> None:
    for offer in offers[:_MOST_LISTED]:
        with st.container(horizontal=True, vertical_alignment="center"):
            who = " · ".join(filter(None, [offer.number, offer.name]))
            taken = ", ".join(f"{minutes:.0f}" for minutes in offer.taken_min)
            st.markdown(
                f"**{plain(who)}** is planned with {offer.planned_min:g} min, and took {taken} min.", width="stretch"
            )
            label, key = f"Use {offer.better_min:g} min", f"better-time-{offer.number}"
            st.button(label, key, on_click=_keep, args=(workspace, [offer]))
    if len(offers) > 1:
        st.button(f"Use all {len(offers):,} better times", type="primary", on_click=_keep, args=(workspace, offers))


def _keep(workspace: Workspace, offers: Sequence[BetterTime]) -> None:
    try:
        changed_list(workspace.notes, keep_better_times(offers))
    except InputError as error:
        refuse(str(error))
