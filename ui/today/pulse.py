"""Drawing the board again only when there is news.

A timed fragment must send all its elements each time. So the timed one holds nothing but a number, and the browser
then asks for the board's own fragment. Neither closes a dialog, as a run of the whole page would.
"""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_DRAWN = "today-drawings"


def kept_fresh(draw: Callable[[], None], has_news: Callable[[], bool], every_s: float) -> None:
    @st.fragment
    def board() -> None:
        drawn = st.session_state[_DRAWN] = st.session_state.get(_DRAWN, 0) + 1
        with st.container(key="today", gap=None):
            draw()
        with st.container(key="unseen-board"):
            _component()(key="today-drawn", data={"drawn": drawn}, on_due_change=lambda: None)

    @st.fragment(run_every=every_s)
    def pulse() -> None:
        _component()(key="unseen-pulse", data={"due": st.session_state[_DRAWN] + has_news()})

    board()
    pulse()


def _component() -> Callable[..., object]:
    return st.components.v2.component("today_pulse", js=_SCRIPT)
