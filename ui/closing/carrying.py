"""Carrying what was not delivered over to a later day."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from solver.exports.report.results import DayReport, Outcome
from solver.inputs.tables import Table
from solver.model import InputError
from solver.model.wording import some_of
from solver.planner.live.carrying_over import LOOK_AHEAD, USUALLY_CARRIED, carried_already, carry_to, left_over
from solver.planner.live.live_day import LiveDay
from solver.store.database import DayStore
from solver.store.day_rows import Entry
from solver.store.published import PublishedStore
from solver.store.work import DayWork
from ui.closing.summary import show_rows
from ui.saving.bookmark import bookmark_of
from ui.saving.leaving import at_stake
from ui.saving.save_and_open import open_day
from ui.shared.navigation import go_to
from ui.shared.steps import refuse
from ui.shared.text import counted, plain, retold
from ui.shared.workspace import Workspace

_CHOICES = (*USUALLY_CARRIED, Outcome.UNREPORTED, Outcome.SKIPPED)
_NEW_DAY = "A new day with this fleet"


def carry_over_panel(workspace: Workspace, store: PublishedStore, live: LiveDay, report: DayReport) -> None:
    results = {each.id: each for each in report.orders}
    elsewhere = carried_already(store, live.day)
    _where_they_went(workspace, elsewhere, report)
    counts = Counter(each.outcome for each in report.orders if each.order and each.id not in elsewhere)
    if not any(counts[outcome] for outcome in _CHOICES):
        st.markdown("No order is left to carry over.")
        return
    with st.container(horizontal=True):
        ticked = [
            outcome
            for outcome in _CHOICES
            if counts[outcome]
            and st.checkbox(
                f"{outcome.capitalize()} ({counts[outcome]:,})", outcome in USUALLY_CARRIED, key=f"carry-{outcome.name}"
            )
        ]
    orders = left_over(store, live, report, ticked)
    orders = orders.without_rows(row for row, name in enumerate(orders.ids()) if name in elsewhere)
    if not orders.rows:
        return
    _target_row(workspace, store, live, orders)
    show_rows(
        [
            {"Order": name, "Name": customer, "Today": results[name].outcome.value, "Why": retold(results[name].reason)}
            for name, customer in zip(orders.ids(), orders.column("name"), strict=True)
        ]
    )


def _where_they_went(workspace: Workspace, elsewhere: Mapping[str, Entry], report: DayReport) -> None:
    by_day = defaultdict(list)
    for order, entry in elsewhere.items():
        by_day[entry].append(order)
    for entry, orders in by_day.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            words = f"Carried over to **{plain(entry.name)}**: order{'s' * (len(orders) > 1)} {plain(some_of(orders))}."
            st.markdown(f":green[:material/check:] {words}", width="content")
            if st.button("Open that day", key=f"open-{entry.id}", type="tertiary", disabled=bool(at_stake(workspace))):
                open_day(workspace, entry.id)
                go_to("orders")
    if done := [each.id for each in report.orders if each.outcome is Outcome.DONE and each.id in elsewhere]:
        words = f"Since they were carried over, these have been reported done: {some_of(done, 20)}. Delete them there."
        st.warning(plain(words), icon=":material/warning:")


def _target_row(workspace: Workspace, store: PublishedStore, live: LiveDay, orders: Table) -> None:
    own_date = live.day.clock.date
    last = own_date + LOOK_AHEAD
    usual = min(last, max(own_date + datetime.timedelta(days=1), bookmark_of(workspace).local().date()))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = st.date_input("Deliver them on", usual, own_date, last, key=f"carry-date-{live.day.id}", width=150)
        saved = {each.name: each for each in DayStore().entries() if each.date == date and each.id != live.day.id}
        into = st.selectbox("Into", [*saved, _NEW_DAY], disabled=not saved, width=320)
        # The published fleet, as the orders are the published ones. The choices are the dispatcher's latest.
        new_day = replace(workspace.work, tables=live.published.tables).next_day(date)
        carry = partial(_carry, store, live, orders, saved.get(into, new_day))
        st.button(f"Carry over {counted(len(orders), 'order')}", type="primary", on_click=carry)


def _carry(store: PublishedStore, live: LiveDay, orders: Table, target: Entry | DayWork) -> None:
    try:
        carry_to(store, live, orders, target)
    except InputError as error:
        refuse(str(error))
