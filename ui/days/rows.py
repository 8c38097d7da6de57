"""How the page lists days."""

from collections.abc import Iterator, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver.store.day_rows import Entry
from ui.shared.text import markup

DAYS_A_PAGE = 10


def paged(entries: Sequence[Entry], key: str) -> Iterator[tuple[Entry, DeltaGenerator]]:
    """The entries of the chosen page, each with a row to draw it in."""
    rows = st.container(gap="xsmall")
    pages = -(-len(entries) // DAYS_A_PAGE)
    first = (st.pagination(pages, key=f"{key}-page-of-{pages}") - 1) * DAYS_A_PAGE if pages > 1 else 0
    for entry in entries[first : first + DAYS_A_PAGE]:
        yield (
            entry,
            rows.container(border=True, horizontal=True, vertical_alignment="center", key=f"{key}-day-{entry.id}"),
        )


def show_row(name: str, facts: Sequence[str], badge: str = "") -> None:
    badge = badge and f"<em>{badge}</em>"
    words = markup(" · ".join(facts))
    st.html(f'<div class="day-row"><b>{markup(name)}{badge}</b><span>{words}</span></div>', width="stretch")
