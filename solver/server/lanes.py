"""The threads that do the server's work. Each kind has its own, so that no queue of pages or photos delays a tap."""

from collections.abc import Callable
from typing import Any, TypeVar

from anyio import CapacityLimiter, to_thread

from solver.server.refusals import unavailable

T = TypeVar("T")


class Lane:
    def __init__(self, threads: int, most_waiting: int) -> None:
        self._limiter = CapacityLimiter(threads)
        self._room = threads + most_waiting

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        """Raises Refusal at once if the queue is full."""
        if not self._room:
            raise unavailable()
        self._room -= 1
        try:
            return await to_thread.run_sync(work, *arguments, limiter=self._limiter)
        finally:
            self._room += 1


class Lanes:
    def __init__(self) -> None:
        self.taps = Lane(1, 1000)  # SQLite has one writer at a time, and a queue is fairer than its retries
        self.proofs = Lane(1, 100)
        self.drivers = Lane(1, 500)
        self.customers = Lane(1, 200)
