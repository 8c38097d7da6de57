"""Looking for a re-plan in the background, unasked. All tabs share what is found, and what was dismissed."""

import time
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from threading import RLock

from solver.exports.outcomes import has_stopped, unserved
from solver.model import Lock
from solver.planner.live import proposals
from solver.planner.live.live_day import LiveDay, clock_min, live_day
from solver.planner.live.proposals import Proposal
from solver.store.published import PublishedDay, PublishedStore
from solver.travel.monitor import Monitor
from ui.shared import engine
from ui.shared.cores import QUEUE
from ui.shared.jobs import Job

ProposalSearch = Job[Proposal | None]

REST_FACTOR = 20  # after a search it rests this many times as long, so it takes a twentieth of one core
_A_MOMENT_S = 0.5
_SILENCE_MIN = 5  # with no tap, the clock alone is worth another search after this long
_MORE_TO_ASK_AGAIN = 1.0  # stops saved, above a proposal that was dismissed

_guard = RLock()
_searches: list[ProposalSearch] = []  # at most one


def start_search(task: Callable[[Monitor], Proposal | None]) -> ProposalSearch | None:
    """None while another is under way, or anybody's own search is."""
    with _guard:
        if QUEUE.is_busy or not engine.is_ready() or any(not each.ended for each in _searches):
            return None
        _searches[:] = [Job(task)]
        return _searches[0]


def is_news(proposal: Proposal, dismissed: Sequence[Proposal]) -> bool:
    """Whether it is about other vehicles than each that was dismissed, or saves clearly more."""
    vehicles = {route.vehicle for route in proposal.routes}
    alike = (each for each in dismissed if any(route.vehicle in vehicles for route in each.routes))
    return all(proposal.saved >= each.saved + _MORE_TO_ASK_AGAIN for each in alike)


def _mishaps(live: LiveDay) -> set[tuple[str, str]]:
    stopped = {("vehicle", vehicle) for vehicle in live.problem.past_of if has_stopped(live.problem, vehicle)}
    return stopped | {("order", entry.order) for entry in unserved(live.problem.day, live.plan)}


class Lookout:
    """Of one published day."""

    def __init__(self, store: PublishedStore) -> None:
        self.turns = 0  # rises whenever it has something else to show
        self.trouble = ""
        self.search: ProposalSearch | None = None
        self.dismissed: list[Proposal] = []
        self._store = store
        self._proposal: Proposal | None = None
        self._weighed_on: LiveDay | None = None
        self._searched_for: object = None
        self._began_at = 0.0
        self._rests_until = 0.0
        self._mishaps: set[tuple[str, str]] = set()
        self._is_urgent = False

    @property
    def is_searching(self) -> bool:
        """Not for the moment that it takes to see that no stop is in trouble."""
        return self.search is not None and time.monotonic() - self._began_at > _A_MOMENT_S

    def note_mishaps(self, live: LiveDay) -> None:
        """A new breakdown, or an order that has lost its place, waits for no rest and for no older proposal."""
        with _guard:
            before, self._mishaps = self._mishaps, _mishaps(live)
            self._is_urgent |= bool(self._mishaps - before)

    def keep_watch(self, day: PublishedDay, locks: Sequence[Lock], *, may_search: bool) -> None:
        """Take in a search that has ended, and start one if it is due. It never waits."""
        with _guard:
            if self.search and not self.search.ended:
                if QUEUE.is_busy:
                    self.search.stop.set()
                return
            if self.search:
                self._collect(self.search)
            running = day.last_record and day.closed_min is None and clock_min(day)
            state = day.version, day.last_record, clock_min(day) // _SILENCE_MIN
            due = state != self._searched_for and time.monotonic() >= self._rests_until and not self._proposal
            if running and may_search and (due or self._is_urgent):
                self._began_at = time.monotonic()
                self.search = start_search(lambda monitor: self._look(day.id, locks, monitor))
                if self.search:
                    self._searched_for, self._is_urgent = state, False
                if self.search and self._proposal:
                    self.forget()  # or the new one would come up under a click that was meant for it

    def proposal_for(self, live: LiveDay) -> Proposal | None:
        """With the figures of this moment. One that the day has overtaken is dropped."""
        with _guard:
            if self._proposal and live is not self._weighed_on:
                closed = live.day.closed_min is not None
                self._proposal = None if closed else proposals.still_worthwhile(self._proposal, live)
                self._weighed_on = live
            return self._proposal

    def dismiss(self, proposal: Proposal) -> None:
        with _guard:
            self.dismissed.append(proposal)
            self.forget()

    def forget(self) -> None:
        with _guard:
            self._proposal = None
            self.turns += 1

    def _look(self, day_id: str, locks: Sequence[Lock], monitor: Monitor) -> Proposal | None:
        live, began = live_day(self._store, day_id), time.monotonic()
        try:
            return proposals.propose(live, proposals.SEARCH, monitor, locks)
        finally:
            self._rests_until = time.monotonic() + REST_FACTOR * (time.monotonic() - began)

    def _collect(self, search: ProposalSearch) -> None:
        self.search = None
        if search.stop.is_set():
            self._is_urgent = True  # it gave way, and is still owed
            return
        found = search.result if search.result and is_news(search.result, self.dismissed) else None
        if found or search.error != self.trouble:
            self._proposal, self._weighed_on, self.trouble = found, None, search.error
            self.turns += 1


def lookout_of(store: PublishedStore, day_id: str) -> Lookout:
    with _guard:
        return _lookout(store.path.parent, day_id)


@lru_cache(maxsize=8)
def _lookout(folder: Path, _day_id: str) -> Lookout:
    return Lookout(PublishedStore(folder))
