"""A day's work, and the steps that led to it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Concatenate, NamedTuple, ParamSpec

from solver.model import Event, EventKind
from solver.model.events import standing_events
from solver.planner.history import History
from solver.planner.records import office_ids, with_reports
from solver.store.work import DayWork

Arguments = ParamSpec("Arguments")
UNDONE_NOTE = "Undone"
_PREFERENCES = ("settings", "spread", "date", "usual_service", "sheet_columns")


class Change(NamedTuple):
    """What a command returns. One that cannot be carried out raises InputError, and has changed nothing."""

    work: DayWork
    words: str = ""  # for Undo. Without any it is no step of its own, but a part of the last one
    notes: tuple[str, ...] = ()  # a sentence for each thing that had to give way
    repeats: bool = False  # many of these in a row are one step


class Planner:
    def __init__(self, work: DayWork | None = None) -> None:
        self.history = History((("", work or DayWork()),))
        self.last_notes: tuple[str, ...] = ()
        self._heard = frozenset[str]()  # ids of events that another tab has recorded on this published day

    @property
    def work(self) -> DayWork:
        return self.history.present

    def do(
        self,
        command: Callable[Concatenate[DayWork, Arguments], Change],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> None:
        change = command(self.work, *args, **kwargs)
        if change.work is self.work:
            return
        if not change.words and change.work.terms.events != self.work.terms.events:
            self._heard |= office_ids(change.work.terms.events) - office_ids(self.work.terms.events)
        merged = not change.words or (
            change.repeats and self.history.to_undo == change.words and not self.history.to_redo
        )
        self.history = self.history.amended(change.work) if merged else self.history.after(change.words, change.work)
        self.last_notes = change.notes if change.words or change.notes else self.last_notes

    def prefer(self, **changes: Any) -> None:
        """Set `time_measure`, `margin_min` or any of `_PREFERENCES`. Undo leaves these alone."""
        terms = {name: changes.pop(name) for name in ("time_measure", "margin_min") if name in changes}
        if (work := replace(self.work.with_terms(**terms), **changes)) != self.work:
            self.history = self.history.amended(work)

    def undo(self) -> None:
        self._go_to(self.history.undone())

    def redo(self) -> None:
        self._go_to(self.history.redone())

    def _go_to(self, history: History[DayWork]) -> None:
        now, then = self.work, history.present
        wanted = with_reports(then.terms.events, now.terms.events, self._heard)  # Undo is not for what others report
        then = then.with_terms(
            time_measure=now.terms.time_measure,
            margin_min=now.terms.margin_min,
            events=_grown_to(now.terms.events, wanted, now.terms.now_min),
        )
        self.history = history.amended(replace(then, **{name: getattr(now, name) for name in _PREFERENCES}))
        self.last_notes = ()


def _grown_to(events: tuple[Event, ...], wanted: tuple[Event, ...], now_min: float) -> tuple[Event, ...]:
    """The list of events only grows. So an event is undone by a later one that takes it back, and redone by a copy."""
    if events == wanted:
        return events
    goal = standing_events(wanted).values()
    while True:
        standing = standing_events(events)
        surplus = Counter(standing.values()) - Counter(goal)
        numbers = {event: number for number, event in standing.items() if surplus[event]}
        if not numbers:
            break
        # Taking one back can bring back another that it had corrected, so look again.
        events += tuple(
            Event(now_min, e.vehicle, EventKind.MISTAKE, e.order, UNDONE_NOTE, n) for e, n in numbers.items()
        )
    missing = (Counter(goal) - Counter(standing.values())).elements()
    return (*events, *(replace(event, tap="") for event in missing))
