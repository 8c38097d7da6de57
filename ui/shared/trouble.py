"""The rules that a plan breaks, the orders that it leaves out, those that have failed, and the vehicles kept in."""

from collections.abc import Iterator, Sequence

import pandas as pd
import streamlit as st

from solver.exports.maps.data import order_title
from solver.exports.outcomes import failed_stops, skipped, unserved
from solver.exports.wording import record_text
from solver.model import Day, Plan, Unserved
from solver.model.wording import some_of
from solver.planner import editing
from solver.planner.kept_in import kept_in
from ui.shared.steps import step
from ui.shared.text import and_list, counted, money, plain, retold
from ui.shared.workspace import Workspace

_MOST_LISTED = 5


def trouble(plan: Plan, day: Day) -> None:
    """Nothing for a sound plan that serves every order."""
    broken_rules(plan)
    unserved_orders(plan, day)
    failed_orders(plan)
    skipped_orders(plan, day)


def broken_rules(plan: Plan) -> None:
    if faults := list(map(retold, plan.faults)):
        listed = "".join(f"\n- {plain(fault)}" for fault in faults[:_MOST_LISTED])
        st.error(f"**This plan breaks {counted(len(faults), 'rule')}.**{listed}", icon=":material/gpp_bad:")
        if len(faults) > _MOST_LISTED:
            st.expander("All broken rules").dataframe({"Broken rule": faults}, hide_index=True)


def unserved_orders(plan: Plan, day: Day) -> None:
    """Those that had to be served."""
    entries = unserved(day, plan)
    title = f"**{counted(len(entries), 'order')} not served.**"
    if len(entries) > _MOST_LISTED:
        reasons = pd.DataFrame([(entry.order, retold(entry.reason)) for entry in entries], columns=["Order", "Why"])
        st.expander(f":red[{title}] See why", icon=":material/report:").dataframe(reasons, hide_index=True)
    elif entries:
        st.warning(title + "".join(f"\n- {plain(line)}" for line in _by_reason(entries)), icon=":material/report:")


def _by_reason(entries: Sequence[Unserved]) -> Iterator[str]:
    for reason in dict.fromkeys(entry.reason for entry in entries):
        orders = [entry.order for entry in entries if entry.reason == reason]
        yield f"{'Order' if len(orders) == 1 else 'Each of orders'} {and_list(orders)}: {retold(reason)}"


def failed_orders(plan: Plan) -> None:
    """They are over for the day, so they are no fault of the plan."""
    failed = [
        (order_title(stop.order), schedule.vehicle.id, record_text(stop))
        for schedule in plan.schedules
        for stop in failed_stops([schedule])
        if stop.order
    ]
    if not failed:
        return
    with st.expander(f"**{counted(len(failed), 'order')} failed.** See why", icon=":material/cancel:", key="failed"):
        if len(failed) <= _MOST_LISTED:
            st.markdown("\n".join(f"- **{plain(order)}**, {plain(van)}. {plain(why)}" for order, van, why in failed))
        else:
            st.dataframe(pd.DataFrame(failed, columns=["Order", "Vehicle", "What happened"]), hide_index=True)
        st.caption("The goods stay aboard. To try again today, choose the stop under **Record** on the Adjust page.")


def skipped_orders(plan: Plan, day: Day) -> None:
    """Those that have a price for being left out. That is a choice, so nothing here is red or yellow."""
    orders = [(day.order_by_id[each.order], retold(each.reason)) for each in skipped(day, plan)]
    if not orders:
        return
    price = plain(money(sum(order.skip_cost for order, _ in orders)))
    title = f"**{counted(len(orders), 'order')} left out by choice,** for {price}, which is part of the cost. See which"
    with st.expander(title, icon=":material/local_post_office:", key="skipped"):
        if len(orders) <= _MOST_LISTED:
            st.markdown("\n".join(f"- **{plain(order_title(order))}.** {plain(reason)}" for order, reason in orders))
        else:
            rows = [(order_title(order), money(order.skip_cost), reason) for order, reason in orders]
            st.dataframe(pd.DataFrame(rows, columns=["Order", "Cost if left out", "Why"]), hide_index=True)


def kept_in_notice(workspace: Workspace) -> None:
    """No search or fit uses them, which must not be a surprise when orders find no place."""
    if not (vehicles := kept_in(workspace.terms)):
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="kept-in"):
        st.markdown(f":material/lock: Kept in: {plain(some_of(vehicles, 3))}.", width="stretch")
        label = "Let it go out" if len(vehicles) == 1 else "Let them go out"
        about = "The plan stays as it is. A search, a fit or a move may then use every vehicle."
        st.button(label, "let-out", about, step, (workspace, editing.unlock, vehicles), type="tertiary")
