"""What happened on the road: a list that only grows. A mistake is put right by a later event."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum

from solver.model.clock import clock_label
from solver.model.errors import InputError

MAX_EVENTS = 100_000


class EventKind(StrEnum):
    LEFT = "left"  # its start, or its depot after a reload
    ARRIVED = "arrived"
    DONE = "done"
    FAILED = "failed"
    RETRY = "retry"
    STOPPED = "stopped"
    RESUMED = "resumed"
    BACK = "back"  # at its depot or its end
    BREAK = "break"  # the driver begins one
    MISTAKE = "mistake"  # takes an earlier event back


OUTCOMES = (EventKind.DONE, EventKind.FAILED)
ABOUT_AN_ORDER = (EventKind.ARRIVED, *OUTCOMES, EventKind.RETRY)
_WORDS = {
    EventKind.LEFT: "left",
    EventKind.ARRIVED: "arrived at order {}",
    EventKind.DONE: "finished order {}",
    EventKind.FAILED: "failed at order {}",
    EventKind.RETRY: "is to try order {} again",
    EventKind.STOPPED: "broke down",
    EventKind.RESUMED: "is going again",
    EventKind.BACK: "is back",
    EventKind.BREAK: "began a break",
    EventKind.MISTAKE: "had an event taken back",
}


@dataclass(frozen=True)
class Event:
    time_min: float
    vehicle: str
    kind: EventKind
    order: str = ""
    note: str = ""
    corrects: int = 0  # of a mistake: the event's number in the list, from 1. With 0, the last of its vehicle and order
    tap: str = field(default="", compare=False)  # its id, if a driver's phone sent it

    def __post_init__(self) -> None:
        if self.kind not in tuple(EventKind):
            raise InputError(f'"{self.kind}" is no event. Write one of {", ".join(EventKind)}.')
        object.__setattr__(self, "kind", EventKind(self.kind))
        if not 0 <= self.time_min < math.inf:
            raise InputError(f"An event's time must be 0 minutes or more, not {self.time_min:g}.")
        if self.kind in ABOUT_AN_ORDER and not self.order:
            raise InputError(f'The event "{self.kind}" needs an order.')

    @property
    def words(self) -> str:
        """`van finished order 7`."""
        return f"{self.vehicle} {_WORDS[self.kind].format(self.order)}"

    def __str__(self) -> str:
        return f"{self.words} at {clock_label(self.time_min)}"


def uncorrected_events(events: Iterable[Event]) -> dict[int, Event]:
    """By their numbers, without the mistakes and those that they take back."""
    listed: dict[int, Event] = {}
    for number, event in enumerate(events, start=1):
        if event.kind is EventKind.MISTAKE:
            listed.pop(mistaken(listed, event), None)
        else:
            listed[number] = event
    return listed


def standing_events(events: Iterable[Event]) -> dict[int, Event]:
    """The events that no other puts right, by their numbers, in the order of their times.

    Besides a `mistake`, a second outcome of an order corrects the first. Only `done` after `failed` is a new visit.
    """
    standing: dict[int, Event] = {}
    last_outcome: dict[str, int] = {}
    last_of: dict[str, int] = {}  # by vehicle
    for number, event in _by_time(uncorrected_events(events)).items():
        before = last_outcome.get(event.order, 0)
        first = standing.get(before)
        if first and first.kind is EventKind.FAILED and event.kind in (EventKind.RETRY, EventKind.ARRIVED):
            del last_outcome[event.order]
        elif event.kind in OUTCOMES:
            if first and (first.kind, event.kind) != (EventKind.FAILED, EventKind.DONE):
                if first.kind is event.kind and number < before:
                    continue
                del standing[before]
                if first.vehicle == event.vehicle and last_of[event.vehicle] != before:
                    # The vehicle has driven on, so this only says how that visit really ended.
                    standing[number], last_outcome[event.order] = replace(event, time_min=first.time_min), number
                    continue
            last_outcome[event.order] = number
        standing[number], last_of[event.vehicle] = event, number
    return _by_time(standing)


def _by_time(events: dict[int, Event]) -> dict[int, Event]:
    return dict(sorted(events.items(), key=lambda entry: (entry[1].time_min, entry[0])))


def mistaken(standing: dict[int, Event], mistake: Event) -> int:
    """The number of the event that a mistake names; 0 if none stands."""
    if mistake.corrects:
        return mistake.corrects if mistake.corrects in standing else 0
    own = (
        n for n, event in standing.items() if event.vehicle == mistake.vehicle and mistake.order in ("", event.order)
    )
    return max(own, default=0)
