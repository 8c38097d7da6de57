"""The customers' links: all in a file for the firm's own messages, or one at a time."""

from functools import partial

import streamlit as st

from solver.exports import EXPORTS
from solver.exports.maps.data import order_title
from solver.files.names import file_stem
from solver.planner.editing import shown
from solver.planner.live.customer_links import customer_links_file
from solver.planner.live.links import link_url
from solver.planner.live.live_day import live_day, published_work
from solver.store.published import PublishedDay, PublishedStore
from ui.publish.link_field import link_field
from ui.publish.withdrawing import withdraw_button


def customer_links(store: PublishedStore, day: PublishedDay, base: str) -> None:
    orders = shown(published_work(store, day))[0].day.order_by_id
    links = {link.subject: link for link in store.links(day.id) if link.kind == "order"}
    st.caption("Each order's link shows when it will arrive, and nothing about anyone else. Fleetfront sends nothing.")
    if not links:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        _downloads(store, day, base)
        about = "All customers' links stop working at once. Download the new ones, and send them again."
        withdraw_button(store, list(links.values()), "Withdraw all", about)
    order = st.selectbox(
        "One order's link",
        [order for order in orders if order in links],
        index=None,
        format_func=lambda order: order_title(orders[order]),
        placeholder="Find an order by id or name",
        filter_mode="contains",
        key="customer-link",
    )
    if order:
        url = link_url(links[order], base)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            link_field(url, "link-of-the-order")
            st.link_button("Open", url, type="tertiary", icon=":material/open_in_new:")
            withdraw_button(store, [links[order]], "Withdraw", "This link stops working at once.")


def _downloads(store: PublishedStore, day: PublishedDay, base: str) -> None:
    """A file is built only when its button is pressed, with the times of that moment."""

    def build(workbook: bool) -> bytes:
        return customer_links_file(store, live_day(store, day.id), base, workbook=workbook)

    for kind, label, icon in (("csv", "Links as CSV", "csv"), ("xlsx", "Links as workbook", "table_view")):
        st.download_button(
            label,
            partial(build, kind == "xlsx"),
            f"{file_stem(day.name, 'day')}-customer-links.{kind}",
            EXPORTS[kind].mime,
            help="With each order's name, phone number and time, for your own messages.",
            on_click="ignore",
            icon=f":material/{icon}:",
        )
