"""Withdrawing links, after one more click."""

from collections.abc import Sequence

import streamlit as st

from solver.model import InputError
from solver.store.published import Link, PublishedStore
from ui.shared.steps import refuse


def withdraw_button(store: PublishedStore, links: Sequence[Link], label: str, about: str) -> None:
    def withdraw() -> None:
        try:
            store.renew_links(links[0].day, [(link.kind, link.subject) for link in links])
        except InputError as error:
            refuse(str(error))

    # A new token makes a new menu, which starts closed.
    key = f"withdraw-{hash((label, links[0].token))}"
    with st.popover(label, type="tertiary", icon=":material/link_off:", key=key):
        st.markdown(about)
        confirm = "Withdraw it, and make a new link" if len(links) == 1 else "Withdraw them, and make new links"
        st.button(confirm, f"{key}-confirm", on_click=withdraw, type="primary")
