"""Widgets whose value lives in the workspace, so that no page switch can lose it."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(key: str, value: object, write: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and hand what the user enters to `write`.

    Where it can, the widget should take `value` as its default too: a browser may send a default back as if entered.
    """
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def changed() -> None:
        write(st.session_state[key])

    return {"key": key, "on_change": changed}
