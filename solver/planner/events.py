"""Adding to a day's events and moving its clock, with a refusal for what cannot have happened."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.model import Day, Event, EventKind, Fault, InputError, Plan, Problem, Terms
from solver.model.clock import MINUTES_A_DAY, clock_label
from solver.model.events import ABOUT_AN_ORDER, MAX_EVENTS, OUTCOMES, mistaken, standing_events

OVERRUN_MIN = 6 * 60  # by which work that was to end before midnight may run on


class ImpossibleEvent(InputError):
    def __init__(self, event: Event, cause: str, column: str) -> None:
        super().__init__(Fault(cause))
        self.event, self.cause, self.column = event, cause, column


def with_events(terms: Terms, events: Iterable[Event], days: Sequence[Day], problem: Problem) -> Terms:
    """The present time moves on to the last of them. `days` have the orders and vehicles that they may name."""
    events = tuple(events)
    if not events:
        return terms
    log = (*terms.events, *events)
    if len(log) > MAX_EVENTS:
        raise InputError(f"A day can hold at most {MAX_EVENTS:,} events.")
    called_at = {site.id for past in problem.past_of.values() for site in past.sites}
    for number, event in enumerate(events, start=len(terms.events)):
        if not any(event.vehicle in day.vehicle_by_id for day in days):
            raise ImpossibleEvent(event, f"There is no vehicle {event.vehicle}.", "vehicle")
        known = event.order in called_at or any(event.order in day.order_by_id for day in days)
        if event.kind in ABOUT_AN_ORDER and not known:
            raise ImpossibleEvent(event, f"There is no order {event.order}.", "order")
        if event.kind is EventKind.MISTAKE and not mistaken(standing_events(log[:number]), event):
            raise ImpossibleEvent(event, f"Vehicle {event.vehicle} has no such event to take back.", "event")

    standing = standing_events(log)
    outcomes: dict[str, Event] = {}
    for number, event in standing.items():
        last = outcomes.get(event.order)
        if number > len(terms.events) and event.kind in (EventKind.RETRY, EventKind.ARRIVED):
            if last and last.kind is EventKind.DONE:
                cause = f"Order {event.order} was done at {clock_label(last.time_min)}. If not, take that event back."
                raise ImpossibleEvent(event, cause, "event")
            if event.kind is EventKind.RETRY and not last:
                raise ImpossibleEvent(event, f"Order {event.order} has not failed, so it needs no second try.", "event")
        if event.kind in OUTCOMES:
            outcomes[event.order] = event
    # A present time of 0 stands for a day that has not begun.
    latest = max((event.time_min for event in standing.values()), default=0.0) or math.ulp(1.0)
    return replace(terms, events=log, now_min=max(terms.now_min, latest))


def with_present_time(terms: Terms, now_min: float) -> Terms:
    last = max(standing_events(terms.events).values(), key=lambda event: event.time_min, default=None)
    if last and (not now_min or round(now_min) < round(last.time_min)):
        wanted = f"It cannot be {clock_label(now_min)}" if now_min else "The day has begun"
        raise InputError(f"{wanted}: an event says that {last}.")
    return replace(terms, now_min=max(now_min, last.time_min) if last else now_min)


def on_the_days_clock(minute: float, problem: Problem, plan: Plan) -> float:
    """On a day that runs into the night, `01:30` means 25:30 if that lies nearer to its work."""
    shifts = (vehicle.shift_end for vehicle in problem.day.vehicles if vehicle.shift_end < math.inf)
    ends = max((*shifts, *(schedule.end_min for schedule in plan.schedules)), default=0.0)
    ends_by_midnight = ends <= MINUTES_A_DAY
    if minute >= MINUTES_A_DAY or (ends_by_midnight and not 0 < minute <= ends + OVERRUN_MIN - MINUTES_A_DAY):
        return minute
    starts = (vehicle.shift_start for vehicle in problem.day.vehicles)
    begins = min((schedule.depart_min for schedule in plan.schedules), default=min(starts, default=0.0))
    too_early, too_late = begins - minute, minute + MINUTES_A_DAY - ends
    nearer = too_early > max(0.0, too_late)
    # Where both lie within the work, the clock does not go back by half a day.
    moved_on = too_late <= 0 and minute < problem.now_min - MINUTES_A_DAY / 2
    return minute + MINUTES_A_DAY if nearer or moved_on else minute
