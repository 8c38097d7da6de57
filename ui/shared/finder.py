"""One box that finds an order by its id, name or address."""

from pathlib import Path

import streamlit as st

from solver.exports.maps.data import order_title
from solver.model import Day

_KEY = "order-finder"
_FOUND = "order-found"
_PARTS = {kind: Path(__file__).with_suffix(f".{kind}").read_text(encoding="utf-8") for kind in ("html", "css", "js")}


def order_finder(day: Day) -> str:
    """The id of the order that was picked, or blank. It lasts from plan to plan.

    The browser does the searching, as Streamlit's own lists cannot ignore accents.
    """

    def picked() -> None:
        if pick := st.session_state[_KEY].get("pick"):
            st.session_state[_FOUND] = str(pick["order"])

    found = str(st.session_state.get(_FOUND, ""))
    found = found if found in day.order_by_id else ""
    orders = [(order.id, order.name, order.address, order_title(order)) for order in day.orders]
    finder = st.components.v2.component("order_finder", **_PARTS)  # type: ignore[arg-type]
    finder(key=_KEY, data={"orders": orders, "found": found}, on_pick_change=picked)
    return found
