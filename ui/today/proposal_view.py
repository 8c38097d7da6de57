"""A proposed re-plan: what it saves, what it costs, and who is affected."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import streamlit as st

from solver.analysis.risk.forecast import forecasts
from solver.dispatch.changes import assignments
from solver.exports.maps.data import order_title
from solver.exports.wording import vehicle_title
from solver.planner.live.proposals import Proposal
from ui.shared.risk import chance_text
from ui.shared.text import counted, plain, rough_money
from ui.today.entries import Entry, entries_html, title_html
from ui.today.scene import Scene

_WORTH_NAMING = 0.1  # a change in a stop's chance of being on time
_MOST_STOPS = 4

Choice = Callable[[Proposal], None]


def proposal_card(proposal: Proposal, take_label: str, take: Choice, dismiss: Choice) -> None:
    saved = f"{proposal.saved:,.1f}".removesuffix(".0")
    price = rough_money(abs(proposal.added_cost)) + (" more" if proposal.added_cost >= 0 else " less")
    # A click on a proposal that has just been replaced must not take the new one.
    key = hash(proposal.routes)
    with st.container(gap="xxsmall", key="today-proposal"):
        saves = f"A re-plan saves about {saved} {'stop' if saved == '1' else 'stops'}"
        st.markdown(f"**{saves}.** It costs {plain(price)}.")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.button(take_label, f"take-{key}", None, take, (proposal,), type="primary")
            st.button("Dismiss", f"dismiss-{key}", None, dismiss, (proposal,))
            st.caption(f"Affects {counted(len(proposal.changes), 'driver')}")


def proposal_details(scene: Scene, proposal: Proposal) -> None:
    fleet = scene.live.problem.day.vehicle_by_id
    drivers = (
        Entry(vehicle_title(fleet[each.vehicle]), " ".join(each.news), scene.colours[each.vehicle])
        for each in proposal.changes
    )
    changed = sorted(_changed_stops(scene, proposal), key=lambda each: -abs(each[0]))
    stops = entries_html(entry for _, entry in changed[:_MOST_STOPS])
    parts = [title_html("With the re-plan: chance of being on time"), stops] if changed else []
    if rest := [gain for gain, _ in changed[_MOST_STOPS:]]:
        worse = sum(gain < 0 for gain in rest)
        parts.append(f'<p class="nothing">And {len(rest):,} more: {len(rest) - worse:,} better, {worse:,} worse.</p>')
    parts += [title_html("Who is affected"), entries_html(drivers)]
    st.container(key="today-details").html("".join(parts))


def _changed_stops(scene: Scene, proposal: Proposal) -> Iterator[tuple[float, Entry]]:
    """With what each gains. Those that lose are named too."""
    live, vehicles = scene.live, {route.vehicle for route in proposal.routes}
    changed = replace(proposal.plan, schedules=tuple(s for s in proposal.plan.schedules if s.vehicle.id in vehicles))
    was_on, is_on = assignments(live.plan), assignments(changed)
    for order, after in forecasts(live.problem, changed, live.spread, changed).items():
        before, vehicle = live.forecasts.get(order), is_on[order] or ""
        gain = after.on_time - (before.on_time if before else 0.0)
        if abs(gain) >= _WORTH_NAMING or not before:
            about = vehicle if was_on.get(order) == vehicle else f"{was_on.get(order) or 'No place'} → {vehicle}"
            badge = f"{chance_text(before.on_time if before else 0.0)} → {chance_text(after.on_time)}"
            title = order_title(live.problem.day.order_by_id[order])
            yield gain, Entry(title, about, scene.colours[vehicle], badge, "good" if gain > 0 else "warn")
