"""A rehearsal, run against the wall clock so that its day takes about a minute. Nothing here calls Streamlit."""

import time
from dataclasses import replace

from solver.planner.live import proposals
from solver.planner.live.proposals import Proposal
from solver.planner.live.rehearsal import Rehearsal
from solver.store.work import DayWork
from ui.today.lookout import ProposalSearch, is_news, start_search

DRIVING_S = 42.0  # for the day as planned. Delays and searches add to it
SEARCH = replace(proposals.SEARCH, seconds=1)
_SEARCHES = 4  # in a day, evenly spread
_LONGEST_STEP_S = 4.0  # a tab that was hidden goes on where it was


class Playback:
    def __init__(self, work: DayWork, seed: int = 0) -> None:
        """Raises InputError if the shown plan cannot be driven."""
        self.seed = seed
        self.rehearsal = Rehearsal(work, seed)
        self.paused = False
        self.proposal: Proposal | None = None  # the day waits until it is taken or dismissed
        self.search: ProposalSearch | None = None  # and until this has ended
        self._dismissed: list[Proposal] = []
        self._day_min = max(1.0, self.rehearsal.ends_min - self.rehearsal.begins_min)
        self._search_at_min = self.rehearsal.begins_min + self._day_min / (_SEARCHES + 1)
        self._stepped_at = time.monotonic()

    @property
    def has_news(self) -> bool:
        if self.search:
            return self.search.ended
        return not (self.paused or self.proposal or self.rehearsal.is_over)

    def step(self) -> None:
        """Move on by the time since the last step."""
        seconds = min(_LONGEST_STEP_S, time.monotonic() - self._stepped_at)
        self._stepped_at = time.monotonic()
        if not self.has_news:
            return
        if self.search:
            found, self.search = self.search.result, None
            self.proposal = found if found and is_news(found, self._dismissed) else None
            return
        self.rehearsal.advance(seconds * self._day_min / DRIVING_S)
        live = self.rehearsal.live
        if live.now_min >= self._search_at_min and not self.rehearsal.is_over:
            self._search_at_min = live.now_min + self._day_min / (_SEARCHES + 1)
            self.search = start_search(lambda monitor: proposals.propose(live, SEARCH, monitor))

    def pause(self) -> None:
        self.paused = True

    def go_on(self) -> None:
        self.paused, self.proposal, self._stepped_at = False, None, time.monotonic()

    def take(self, proposal: Proposal) -> None:
        """The day has stood still since it was found, so it fits."""
        self.rehearsal.take(proposal)
        self.go_on()

    def dismiss(self, proposal: Proposal) -> None:
        self._dismissed.append(proposal)
        self.go_on()
