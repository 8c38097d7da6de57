"""Recording what a driver says on the phone."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver.dispatch.edits import schedule_of
from solver.exports.maps.data import order_title
from solver.exports.outcomes import failed_stops
from solver.exports.wording import driver_text, record_text, vehicle_title
from solver.model import Event, EventKind, InputError, Past, Plan, Problem, Schedule, StopState
from solver.model.clock import clock_label
from solver.model.wording import some_of
from solver.planner import recording
from ui.adjust.choice import choose_orders, choose_vehicle, chosen_orders, chosen_vehicle
from ui.adjust.event_list import event_list_button
from ui.saving.live import follow_the_day, load_newer_version
from ui.shared.fields import bound
from ui.shared.followed import followed_day, real_time
from ui.shared.present_time import clock_switch, now_on, present_time_field, tick, typed_time
from ui.shared.steps import refuse, step, was_refused
from ui.shared.text import counted, plain
from ui.shared.whereabouts import whereabouts
from ui.shared.workspace import Workspace

FAILURES = ("Nobody there", "Closed", "Refused", "Address not found", "Goods damaged or missing", "Another reason")
GOODS_SOURCES = {False: "Send its orders from the depot again", True: "Collect its goods where it stands"}
_MOST_FAILED = 3  # offered for a second try without being chosen first
_AT, _NOTE = "record-at", "record-note"
_AS_PLANNED, _PASSED_OVER = "record-as-planned", "record-passed-over"


def record_panel(workspace: Workspace, problem: Problem, plan: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small", wrap=False):
        present_time_field(workspace)
        clock_switch(workspace)
    if not workspace.work.has_begun and real_time(workspace):
        st.caption("Drivers report from their phones. Record here what they tell you in other ways.")
    elif not workspace.work.has_begun:
        st.caption("Type the time, or follow the clock. Then record here what the drivers tell you.")
    schedule = _vehicle_choice(workspace, problem, plan)
    past = problem.past_of.get(schedule.vehicle.id)
    driver = driver_text(schedule.vehicle)
    st.caption(plain((driver and f"{driver}. ") + whereabouts(problem, schedule)))
    if past and past.stopped:
        _stopped(workspace, past)
    else:
        _at_a_stop(workspace, problem, schedule)
        _of_the_vehicle(workspace, schedule, past)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        about = "If it was not just now, type its time here before you record it."
        st.text_input("When", placeholder="Just now", help=about, key=_AT, on_change=_hold_the_stop, width=90)
        hint = "Saved with what you record next"
        st.text_input("Note", placeholder=hint, max_chars=200, key=_NOTE, on_change=_hold_the_stop)
    if not (past and past.stopped):
        _second_tries(workspace, schedule)
    event_list_button(workspace)


def _hold_the_stop() -> None:
    """A driver's tap would else bring up the next stop, between the typing and the click that records it."""
    if order := st.session_state.get("record-stop"):
        choose_orders([order])


def _labelled(label: str) -> DeltaGenerator:
    """A row with its label in front. Labels above the fields would push the buttons out of view."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)
    row.markdown(label, width=52)
    return row


def _vehicle_choice(workspace: Workspace, problem: Problem, plan: Plan) -> Schedule:
    def choose(vehicle: str) -> None:
        choose_vehicle(vehicle)
        tick(workspace)  # so that the stop that comes up is the one that is due now

    fleet = list(dict.fromkeys([*(route.vehicle for route in plan.routes), *problem.day.vehicle_by_id]))
    vehicle = chosen_vehicle(problem, plan)
    field = bound("record-vehicle", vehicle, choose)
    titles = {each.id: vehicle_title(each) for each in problem.day.vehicles}
    _labelled("Vehicle").selectbox(
        "Vehicle", fleet, fleet.index(vehicle), titles.__getitem__, label_visibility="collapsed", **field
    )
    return schedule_of(problem, plan, vehicle)


def _at_a_stop(workspace: Workspace, problem: Problem, schedule: Schedule) -> None:
    vehicle, stops = schedule.vehicle.id, {stop.order.id: stop for stop in schedule.stops if stop.order}
    # Goods that are aboard can be delivered, even if the plan has no place for them.
    orders = list(dict.fromkeys([*stops, *(order for order, own in problem.carrier_of.items() if own == vehicle)]))
    if not orders:
        return
    to_do = [order for order in orders if order not in stops or not stops[order].is_over]
    order = next((each for each in chosen_orders(problem) if each in orders), to_do[0] if to_do else orders[-1])
    _labelled("Stop").selectbox(
        "Stop",
        orders,
        orders.index(order),
        format_func=lambda order: order_title(problem.day.order_by_id[order]),
        label_visibility="collapsed",
        **bound("record-stop", order, lambda order: choose_orders([order])),
    )
    stop, event = stops.get(order), Event(now_on(workspace), vehicle, EventKind.DONE, order)
    state = stop.state if stop else StopState.PLANNED
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if stop and stop.has_outcome:
            st.markdown(plain(record_text(stop)), width="stretch")
            if state is StopState.FAILED:
                _button(workspace, "Try again", replace(event, kind=EventKind.RETRY), primary=True)
            else:  # a correction keeps the stop's time, and so its place in the day
                _failure_menu(workspace, "It failed after all", event, stop.leave_min)
            return
        _button(workspace, "At this stop", replace(event, kind=EventKind.ARRIVED), disabled=state is StopState.ARRIVED)
        _button(workspace, "Done", event, primary=True)
        _failure_menu(workspace, "Failed", event)
    _earlier_stops(recording.unreported(workspace.work, event))


def _failure_menu(workspace: Workspace, label: str, event: Event, at_min: float | None = None) -> None:
    key = "record-failed" if at_min is None else "record-failed-after-all"

    def failed() -> None:
        _record(workspace, replace(event, kind=EventKind.FAILED, note=st.session_state[key]), at_min=at_min)

    st.menu_button(label, FAILURES, key=key, on_click=failed)


def _second_tries(workspace: Workspace, schedule: Schedule) -> None:
    """The failed stops of this vehicle, but for one that is shown above."""
    shown = st.session_state.get("record-stop")
    failed = [stop.order for stop in failed_stops([schedule]) if stop.order and stop.order.id != shown]
    for number, order in enumerate(failed[-_MOST_FAILED:]):
        event = Event(now_on(workspace), schedule.vehicle.id, EventKind.RETRY, order.id)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.markdown(f":red[:material/cancel:] {plain(order_title(order))} failed.", width="stretch")
            st.button("Try again", f"record-retry-{number}", on_click=_record, args=(workspace, event))


def _earlier_stops(earlier: recording.Unreported) -> None:
    """Only what is recorded counts from then on, so the dispatcher says what became of the stops before."""
    if earlier.as_planned:
        count = len(earlier.as_planned)
        label = f"Its {'earlier stop' if count == 1 else counted(count, 'earlier stop')} went as planned"
        st.checkbox(label, True, _AS_PLANNED, plain(some_of(earlier.as_planned, 20)))
    if earlier.passed_over:
        count = len(earlier.passed_over)
        label = f"It has also done the {'stop' if count == 1 else counted(count, 'stop')} before this one"
        st.checkbox(label, False, _PASSED_OVER, plain(some_of(earlier.passed_over, 20)))


def _of_the_vehicle(workspace: Workspace, schedule: Schedule, past: Past | None) -> None:
    event = Event(now_on(workspace), schedule.vehicle.id, EventKind.LEFT)
    has_left = past is not None and past.depart_min is not None
    others = {"Left the depot": EventKind.LEFT}
    others |= {"Back": EventKind.BACK} if has_left else {}
    others |= {"Began a break": EventKind.BREAK} if has_left and schedule.vehicle.has_breaks else {}
    # Any event ends the assumption that it is on plan, and this one says no more than that.
    others |= {"Has not left yet": EventKind.RESUMED} if has_left and past and not past.recorded else {}

    def broke_down() -> None:
        collect = st.session_state["record-stopped"] == GOODS_SOURCES[True]
        _record(workspace, replace(event, kind=EventKind.STOPPED), collect=collect)

    def other() -> None:
        words = st.session_state["record-other"]
        note = words if others[words] is EventKind.RESUMED else ""
        _record(workspace, replace(event, kind=others[words], note=note))

    sources = list(GOODS_SOURCES.values()) if past and past.aboard else ["It does no more"]
    with st.container(horizontal=True, gap="xsmall"):
        st.menu_button("Broken down", sources, key="record-stopped", on_click=broke_down, icon=":material/car_crash:")
        st.menu_button("Other news", list(others), key="record-other", on_click=other)


def _stopped(workspace: Workspace, past: Past) -> None:
    vehicle = past.vehicle.id
    if past.goods:
        collects = vehicle in workspace.terms.collect_from
        st.radio(
            "What about the goods aboard?",
            list(GOODS_SOURCES),
            int(collects),
            GOODS_SOURCES.__getitem__,
            **bound(
                "record-goods", collects, lambda wanted: step(workspace, recording.choose_goods_source, vehicle, wanted)
            ),
        )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("When it can drive on:", width="content")
        _button(workspace, "Going again", Event(now_on(workspace), vehicle, EventKind.RESUMED))


def _button(workspace: Workspace, label: str, event: Event, *, primary: bool = False, disabled: bool = False) -> None:
    look = "primary" if primary else "secondary"
    st.button(label, f"record-{event.kind}", None, _record, (workspace, event), type=look, disabled=disabled)  # type: ignore[arg-type]


def _record(workspace: Workspace, event: Event, *, collect: bool = False, at_min: float | None = None) -> None:
    """The time is read now, since the present time may have been typed just before the click."""
    state = st.session_state
    if followed_day(workspace):
        with suppress(InputError):  # the page then says what is wrong
            load_newer_version(workspace)  # or a proposal taken in another tab would make this a second version
            follow_the_day(workspace)
    typed = state.get(_AT, "").strip()
    minute = typed_time(workspace, typed) if typed else at_min or now_on(workspace) or real_time(workspace)
    if was_refused():
        return
    # Drivers and customers would be given times from then on.
    if minute and 0 < real_time(workspace) < minute - 1 and (typed or not workspace.terms.events):
        refuse(f"This day is published, and it is only {clock_label(real_time(workspace))}, not {clock_label(minute)}.")
        return
    if not minute:
        refuse("Say first what time it is, or switch on Follow the clock.")
        return
    note = ". ".join(filter(None, (event.note, state.get(_NOTE, "").strip())))
    earlier = {
        "as_planned": state.get(_AS_PLANNED, True),
        "passed_over": bool(event.order) and state.get(_PASSED_OVER, False),
    }
    step(workspace, recording.record, replace(event, time_min=minute, note=note), collect=collect, **earlier)
    if not was_refused():
        state.update({_AT: "", _NOTE: "", _AS_PLANNED: True, _PASSED_OVER: False})
        # The next stop comes up by itself, but a second word about this one may follow.
        choose_orders([event.order] if event.kind is EventKind.ARRIVED else ())
