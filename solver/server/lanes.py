"""The server's queues. Each kind of work has its own, so that no queue of pages or photos delays a tap."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from solver.server.refusals import unavailable
from solver.server.workers import Worker

T = TypeVar("T")


class Lane:
    """One job at a time, in a thread or in the worker's process."""

    def __init__(self, most_jobs: int, worker: Worker | None = None) -> None:
        self._thread = ThreadPoolExecutor(1)  # it takes the next job without waiting for the event loop
        self._room = most_jobs
        self._worker = worker

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        """Raises Refusal at once if the queue is full."""
        if not self._room:
            raise unavailable()
        job = partial(self._worker.call, work) if self._worker else work
        self._room -= 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._thread, job, *arguments)
        finally:
            self._room += 1
