"""A card for each driver, with the link, its QR code, and whether the phone has the plan."""

import math
from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache

import streamlit as st

from solver.exports.qr import qr_svg
from solver.exports.wording import driver_text
from solver.model import InputError
from solver.planner.editing import shown
from solver.planner.live.links import link_url
from solver.planner.live.live_day import published_work
from solver.server.running import ServerState, server_state
from solver.store.published import Link, PublishedDay, PublishedStore
from ui.publish.link_field import link_field
from ui.publish.withdrawing import withdraw_button
from ui.shared.text import counted, markup, plain

_IN_A_ROW = 4
_ON_A_PAGE = 8
_LOOK_EVERY_S = 2
_code_of = lru_cache(maxsize=8 * _ON_A_PAGE)(qr_svg)


def driver_links(store: PublishedStore, day: PublishedDay, state: ServerState) -> None:
    problem, plan = shown(published_work(store, day))
    links, stops = _vehicle_links(store, day), {each.vehicle.id: len(each.deliveries) for each in plan.schedules}
    # In the fleet's sequence, so that a link that is renewed keeps its place.
    drivers = {each.id: driver_text(each) for each in problem.day.vehicles if each.id in links}
    drivers |= dict.fromkeys(sorted(links.keys() - drivers.keys()), "")
    on_page = _chosen(drivers, links, day) if len(drivers) > _ON_A_PAGE else list(drivers)

    @st.fragment(run_every=_LOOK_EVERY_S)
    def cards() -> None:
        try:
            links, latest = _vehicle_links(store, day), server_state(store)
        except InputError as error:
            st.error(plain(error))
            return
        having = sum(links[vehicle].seen_version >= day.version for vehicle in stops.keys() & links.keys())
        count = f"**{having:,} of {counted(len(stops), 'phone')}** {'has' if having == 1 else 'have'} this plan."
        st.markdown(f"{count} Each driver scans a code, or gets the link in a message. It stays the same all day.")
        if latest.trouble not in ("", state.trouble):  # the server is started only as this dialog opens
            st.error(plain(latest.trouble), icon=":material/phonelink_off:")
        wanted = [links[vehicle] for vehicle in on_page if vehicle in links]
        for first in range(0, len(wanted), _IN_A_ROW):
            for column, link in zip(st.columns(_IN_A_ROW, gap="xsmall"), wanted[first:], strict=False):
                work = counted(stops[link.subject], "stop") if link.subject in stops else "No route now"
                with column.container(border=True, gap="xxsmall", horizontal_alignment="center"):
                    _card(store, day, link, latest.base, " · ".join(filter(None, [drivers[link.subject], work])))
        if not wanted:
            st.caption("No vehicle fits.")

    cards()


def _vehicle_links(store: PublishedStore, day: PublishedDay) -> dict[str, Link]:
    return {link.subject: link for link in store.links(day.id) if link.kind == "vehicle"}


def _chosen(drivers: Mapping[str, str], links: Mapping[str, Link], day: PublishedDay) -> list[str]:
    """One page of the vehicles that fit the search."""
    with st.container(horizontal=True, vertical_alignment="center"):
        hint = "Find a vehicle or a driver"
        typed = st.text_input(hint, placeholder=hint, label_visibility="collapsed", key="links-search", width=300)
        lacking = st.toggle("Only phones without this plan", key="links-lacking")
        found = [name for name, driver in drivers.items() if typed.strip().casefold() in f"{name} {driver}".casefold()]
        found = [name for name in found if not lacking or links[name].seen_version < day.version]
        pages = math.ceil(len(found) / _ON_A_PAGE)
        page = st.pagination(pages, key=f"links-page-of-{pages}") if pages > 1 else 1
    return found[(page - 1) * _ON_A_PAGE : page * _ON_A_PAGE]


def _card(store: PublishedStore, day: PublishedDay, link: Link, base: str, about: str) -> None:
    url, (look, words) = link_url(link, base), _phone_state(day, link)
    title = f"<b>{markup(link.subject)}</b><small>{markup(about)}</small>"
    st.html(f'<div class="link-card">{title}<span class="{look}">{words}</span></div>')
    st.image(_code_of(url), width=180)
    link_field(url, f"link-{link.token}")
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        st.link_button("Open", url, type="tertiary", icon=":material/open_in_new:")
        warning = "This link stops working at once. Taps that still wait on the phone are not sent."
        withdraw_button(store, [link], "Withdraw", warning)


def _phone_state(day: PublishedDay, link: Link) -> tuple[str, str]:
    if link.seen_at is None:
        return "unopened", "Not opened yet"
    if link.seen_version < day.version:
        return "older", f"Has an older plan. Last seen {datetime.fromtimestamp(link.seen_at, day.clock.tzinfo):%H:%M}"
    return "latest", "✓ Has this plan"
