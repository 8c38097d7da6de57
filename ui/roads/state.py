"""What the page remembers in one tab, and its slow work, which runs on a thread so that no click cuts it short."""

import logging
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import Event, Thread
from typing import Any

import streamlit as st

from solver.addresses.match import Match
from solver.model import InputError, Point
from solver.tables import DayTables
from solver.travel.work import Work

DEPOT_ROW = -1  # stands for the depot wherever an order's row is expected


class Job:
    """Starts at once. `name` says what it works on, so that the same thing is not tried twice."""

    def __init__(self, name: Hashable, task: Callable[[Work], Any], take: Callable[[Any], None]) -> None:
        self.name, self.take, self.stop = name, take, Event()
        self.step, self.done, self.error = "Working", 0.0, ""
        self.result: Any = None
        self._thread = Thread(target=self._work, args=(task,), name="roads", daemon=True)
        self._thread.start()

    def ends_within(self, seconds: float) -> bool:
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def _work(self, task: Callable[[Work], Any]) -> None:
        try:
            self.result = task(Work(self._note, self.stop))
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("Work on road data failed")
            self.error = f"That failed unexpectedly ({type(error).__name__}). The server's log says more."

    def _note(self, step: str, done: float) -> None:
        self.step, self.done = step, done


@dataclass(frozen=True)
class Undo:
    before: DayTables
    after: DayTables
    remembered: dict[str, Point | None]  # what the address book held


@dataclass
class PageState:
    job: Job | None = None
    extents: dict[str, tuple[Point, Point] | None] = field(default_factory=dict)  # of extracts whose streets are read
    failures: dict[Hashable, str] = field(default_factory=dict)  # by job
    matches: dict[str, Match] = field(default_factory=dict)  # by address, from the extract `matched_in`
    matched_in: str = ""
    checked: Hashable = None  # the job that `off_road` came from
    off_road: dict[Point, str] = field(default_factory=dict)
    chosen: int | None = None  # the row that a click on the map places
    centre: Point | None = None
    maps: int = 0  # a new number gives a new map, which fits itself to the places
    searched: Match | None = None
    undo: Undo | None = None
    notice: str = ""
    uploads: int = 0
    seen: DayTables | None = None  # to notice that other orders have been loaded


def steered(name: str, value: object, write: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments for a widget whose value the page also sets. Its default must be `value`.

    A timed redraw that is already on its way hands an old value back as if the user had chosen it. So each value has a
    widget of its own, which ignores that value.
    """
    key = f"{name}-{value}"

    def changed() -> None:
        if (chosen := st.session_state.get(key, value)) != value:
            write(chosen)

    return {"key": key, "on_change": changed}


def page_state() -> PageState:
    return st.session_state.setdefault("roads_page", PageState())
