"""The orders that are chosen: one, or a group."""

from collections.abc import Sequence

import streamlit as st

from solver.model import Problem

TOOL = "adjust-tool"
_CHOSEN = "adjust-chosen"


def chosen_orders(problem: Problem) -> list[str]:
    return [order for order in st.session_state.get(_CHOSEN, ()) if order in problem.day.order_by_id]


def choose_orders(orders: Sequence[str]) -> None:
    st.session_state[_CHOSEN] = tuple(orders)
    if orders and st.session_state.get(TOOL) != "Record":
        st.session_state[TOOL] = "Move"
