"""A Plotly chart whose points can be clicked."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ui.shared.charts import Figure


def clickable_chart(
    figure: Figure, key: str, on_point: Callable[[dict[str, Any]], None], config: Figure, about: str
) -> None:
    """Streamlit knows a chart by its figure, and may still hold an earlier click on the same one.

    It would then take a second click on that point for no change. So the figure counts the clicks.
    """
    clicks = f"{key}-clicks"

    def clicked() -> None:
        for point in st.session_state[key].selection.points[:1]:
            st.session_state[clicks] = st.session_state.get(clicks, 0) + 1
            on_point(point)

    figure = figure | {"layout": figure["layout"] | {"datarevision": st.session_state.get(clicks, 0)}}
    st.plotly_chart(figure, key=key, on_select=clicked, selection_mode="points", config=config, alt=about)
