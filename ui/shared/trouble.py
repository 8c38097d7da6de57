"""The rules that a plan breaks, and the orders that it leaves out."""

import pandas as pd
import streamlit as st

from solver.model import Day, Plan
from ui.shared.text import counted, money, plain

_MOST_LISTED = 5


def trouble(plan: Plan, day: Day | None = None) -> None:
    """Nothing for a sound plan that serves every order. `day` tells which orders may be left out."""
    broken_rules(plan)
    unserved_orders(plan, day)
    if day:
        skipped_orders(plan, day)


def broken_rules(plan: Plan) -> None:
    if faults := plan.faults:
        listed = "".join(f"\n- {plain(fault)}" for fault in faults[:_MOST_LISTED])
        st.error(f"**This plan breaks {counted(len(faults), 'rule')}.**{listed}", icon=":material/gpp_bad:")
        if len(faults) > _MOST_LISTED:
            st.expander("All broken rules").dataframe({"Broken rule": faults}, hide_index=True)


def unserved_orders(plan: Plan, day: Day | None) -> None:
    """Those that had to be served."""
    unserved = [entry for entry in plan.unserved if not (day and day.may_skip(entry.order))]
    title = f"**{counted(len(unserved), 'order')} not served.**"
    if len(unserved) > _MOST_LISTED:
        reasons = pd.DataFrame([(entry.order, entry.reason) for entry in unserved], columns=["Order", "Why"])
        st.expander(f":red[{title}] See why", icon=":material/report:").dataframe(reasons, hide_index=True)
    elif unserved:
        listed = "".join(f"\n- {plain(f'Order {entry.order}: {entry.reason}')}" for entry in unserved)
        st.warning(title + listed, icon=":material/report:")


def skipped_orders(plan: Plan, day: Day) -> None:
    """Those that have a price for being left out. That is a choice, so nothing here is red or yellow."""
    skipped = [(day.order_by_id[entry.order], entry.reason) for entry in plan.unserved if day.may_skip(entry.order)]
    if not skipped:
        return
    price = plain(money(sum(order.skip_cost for order, _ in skipped)))
    title = (
        f"**{counted(len(skipped), 'order')} left out by choice,** for {price}, which is part of the cost. See which"
    )
    rows = [(order.id, order.name, money(order.skip_cost), reason) for order, reason in skipped]
    frame = pd.DataFrame(rows, columns=["Order", "Name", "Cost if left out", "Why"])
    with st.expander(title, icon=":material/local_post_office:", key="skipped"):
        st.dataframe(frame if frame["Name"].any() else frame.drop(columns="Name"), hide_index=True)
