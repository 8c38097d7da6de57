"""What the dispatcher should look at, the most pressing first."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import streamlit as st

from solver.analysis.risk.figures import FRAGILE_BELOW
from solver.exports.dialling import dialled
from solver.exports.maps.data import order_title
from solver.exports.outcomes import failed_stops, left_out, unserved, waiting_orders, why_left_out
from solver.exports.wording import record_text, span_text, vehicle_title, window_text
from solver.model import InputError, Order, Stop, StopState, Vehicle
from solver.model.clock import clock_label
from solver.planner.live import watching
from solver.store.published import PublishedStore
from ui.shared.risk import chance_text
from ui.shared.steps import refuse
from ui.shared.text import retold
from ui.today.entries import NO_COLOUR, Entry, entries_html, title_html
from ui.today.reports import proof_button
from ui.today.scene import Scene

_MOST_IN_VIEW = 4  # of one list


class _Item(NamedTuple):
    entry: Entry
    button: Callable[[], object] | None = None


def attention(scene: Scene, proposal: Callable[[], None]) -> None:
    """`proposal` draws a re-plan's details, below the news that may have led to it."""
    problem, plan = scene.live.problem, scene.live.plan
    odd = [each for each in watching.oddities(scene.live, scene.publications) if each.record.number not in scene.noted]
    waiting = set(waiting_orders(problem.day, plan))
    no_place: list[_Item] = []
    not_served: list[_Item] = []
    for entry in unserved(problem.day, plan):
        item = _Item(Entry(order_title(problem.day.order_by_id[entry.order]), retold(why_left_out(problem, entry))))
        (no_place if entry.order in waiting else not_served).append(item)
    at_risk = [_Item(_forecast(scene, each.order, each.vehicle)) for each in scene.at_risk]
    pressing = [
        ("Links", "warn", [_Item(Entry("", doubt)) for doubt in scene.doubts]),
        ("Taps to check", "bad", [_odd_item(scene, oddity) for oddity in reversed(odd)]),
        ("Gone quiet", "warn", list(_quiet(scene))),
    ]
    others = [
        ("Orders with no place", "bad", no_place),
        ("Most likely to be late", "warn", at_risk),
        ("Failed", "bad", list(_failed(scene))),
        ("Rules that these times break", "warn", [_Item(Entry("", retold(fault))) for fault in plan.faults]),
        ("Phones without their route", "", list(_phones_behind(scene))),
        ("Not served by this plan", "", not_served),
        ("Doubts about the reports", "", [_Item(Entry("", retold(note))) for note in scene.live.notes]),
    ]
    # Each has its container even when it is empty, so that the others are not built anew.
    for each in pressing:
        with st.container(gap=None):
            _list(*each)
    with st.container(gap=None):
        proposal()
    for each in others:
        with st.container(gap=None):
            _list(*each)
    if not any(items for _, _, items in (*pressing, *others)):
        st.html('<p class="nothing">Nothing needs your attention.</p>')


def _list(title: str, look: str, items: Sequence[_Item]) -> None:
    if not items:
        return
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.html(title_html(title, len(items), look), width="stretch")
        if len(items) > _MOST_IN_VIEW and st.button("Show all", f"all-{title}", type="tertiary"):
            st.dialog(title, width="medium")(_whole_list)(items)
    _items(items[:_MOST_IN_VIEW])


def _whole_list(items: Sequence[_Item]) -> None:
    """As it was when it was opened."""
    st.html(entries_html(item.entry for item in items))


def _items(items: Sequence[_Item]) -> None:
    if not any(item.button for item in items):
        st.html(entries_html(item.entry for item in items))
        return
    for item in items:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.html(entries_html([item.entry]), width="stretch")
            if item.button:
                item.button()


def _odd_item(scene: Scene, oddity: watching.Oddity) -> _Item:
    def seen() -> None:
        try:
            PublishedStore().mark_noted(scene.live.day.id, [record.number])
        except InputError as error:
            refuse(str(error))

    def button() -> None:
        st.button("Seen", f"seen-{record.number}", on_click=seen, icon=":material/check:", type="tertiary")

    record = oddity.record
    entry = Entry("", oddity.words, scene.colours.get(record.vehicle, NO_COLOUR))
    return _Item(entry, None if scene.simulated else button)


def last_heard(row: watching.VehicleProgress) -> str:
    return "No report yet" if row.heard_min is None else f"Last report at {clock_label(row.heard_min)}"


def _quiet(scene: Scene) -> Iterator[_Item]:
    rows = {row.schedule.vehicle.id: row for row in scene.progress}
    for vehicle, due_min in sorted(scene.quiet.items(), key=lambda each: each[1]):
        row = rows[vehicle]
        assert row.next_stop and row.next_stop.order
        about = f"{last_heard(row)}. Order {row.next_stop.order.id} was to be done by {clock_label(due_min)}."
        yield _Item(_driver(scene, row.schedule.vehicle, about))


def _phones_behind(scene: Scene) -> Iterator[_Item]:
    """A phone that has an older publication is left out if its stops are the same there."""
    links = {link.subject: link for link in scene.links if link.kind == "vehicle"}
    orders = {
        (publication.version, vehicle): route.orders
        for publication in scene.publications
        for vehicle, route in publication.routes.items()
    }
    fleet, reporting = scene.live.problem.day.vehicle_by_id, {record.vehicle for record in scene.live.records}
    for name, link in links.items():
        has, should_have = (orders.get((version, name)) for version in (link.seen_version, scene.live.day.version))
        if scene.is_closed or has == should_have or name not in fleet:
            continue
        if link.seen_at:
            yield _Item(_driver(scene, fleet[name], "The phone still has an older route."))
        elif name not in reporting:
            yield _Item(_driver(scene, fleet[name], "Has not opened the link."))


def _driver(scene: Scene, vehicle: Vehicle, about: str) -> Entry:
    numbers = [] if scene.simulated else dialled(vehicle.driver_phone, scene.country)
    dial = numbers[0].number if len(numbers) == 1 else ""
    return Entry(vehicle_title(vehicle), about, scene.colours[vehicle.id], vehicle.driver_phone, dial=dial)


def _failed(scene: Scene) -> Iterator[_Item]:
    """The latest first."""
    failed = [(stop, each.vehicle.id) for each in scene.live.plan.schedules for stop in failed_stops([each])]
    for stop, vehicle in sorted(failed, key=lambda each: -each[0].leave_min):
        assert stop.order
        yield _Item(_recorded(scene, stop, vehicle), partial(proof_button, scene, stop.order.id, "failed-proof"))


def _recorded(scene: Scene, stop: Stop, vehicle: str) -> Entry:
    assert stop.order
    return Entry(order_title(stop.order), f"{vehicle} · {record_text(stop)}", scene.colours[vehicle])


def _forecast(scene: Scene, order: Order, vehicle: str) -> Entry:
    forecast, window = scene.live.forecasts[order.id], window_text(order)
    parts = vehicle, f"likely {span_text(forecast.from_min, forecast.until_min)}", window and f"wanted {window}"
    look = "bad" if forecast.on_time < 0.5 else "warn" if forecast.on_time < FRAGILE_BELOW else "good"
    badge = f"{chance_text(forecast.on_time)} on time"
    return Entry(order_title(order), " · ".join(filter(None, parts)), scene.colours[vehicle], badge, look)


def found_order(scene: Scene, order: str) -> None:
    """The answer for a customer who rings."""
    if order:
        st.html(title_html("The order that you looked for"))
        _items([_Item(_state_of(scene, order), partial(proof_button, scene, order, "found-proof"))])


def _state_of(scene: Scene, order_id: str) -> Entry:
    problem, plan = scene.live.problem, scene.live.plan
    order = problem.day.order_by_id[order_id]
    for schedule in plan.schedules:
        for stop in (stop for stop in schedule.deliveries if stop.order and stop.order.id == order_id):
            vehicle = schedule.vehicle.id
            if stop.state is StopState.ASSUMED:
                about = f"{vehicle} · Was due at {clock_label(stop.arrive_min)}. Its driver has not reported."
                return Entry(order_title(order), about, scene.colours[vehicle])
            return _forecast(scene, order, vehicle) if order_id in scene.risks else _recorded(scene, stop, vehicle)
    why = (why_left_out(problem, entry) for entry in left_out(problem.day, plan) if entry.order == order_id)
    return Entry(order_title(order), retold(f"On no route. {next(why, '')}"))
