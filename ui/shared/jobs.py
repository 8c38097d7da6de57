"""Slow work in the background, with progress and Stop. It touches no page, so it outlives any of them."""

import logging
from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Event, Thread
from typing import Generic, TypeVar

from solver.model import InputError
from solver.travel.monitor import Monitor

T = TypeVar("T")


class Job(Generic[T]):
    """Starts at once. The task reports its progress to the `Monitor` that it is given, and looks there for Stop."""

    def __init__(self, task: Callable[[Monitor], T]) -> None:
        self.stop = Event()
        self.step = "Working"
        self.done = 0.0  # the share of the step, 0 to 1
        self._future: Future[T] = Future()
        # Not an executor: Python waits for its threads at exit, so Ctrl+C would wait for a long search.
        Thread(target=self._run, args=(task,), name=type(self).__name__, daemon=True).start()

    @property
    def ended(self) -> bool:
        return self._future.done()

    @property
    def result(self) -> T | None:
        """None until the task has ended well."""
        if not self.ended or self._future.exception():
            return None
        return self._future.result()

    @property
    def error(self) -> str:
        """Why the task failed, for the user; blank if it has not."""
        error = self._future.exception() if self.ended else None
        if error is None:
            return ""
        if isinstance(error, InputError):
            return str(error)
        if isinstance(error, MemoryError):
            return "The computer ran out of memory. Close other programs, or plan fewer orders at once."
        return f"Something went wrong unexpectedly ({type(error).__name__}). The server's log says more."

    def wait(self, timeout_s: float | None = None) -> bool:
        """True if the task has ended by then."""
        wait([self._future], timeout_s)
        return self.ended

    def _run(self, task: Callable[[Monitor], T]) -> None:
        try:
            result = task(Monitor(self._note, self.stop))
        except Exception as error:
            if not isinstance(error, InputError):
                logging.getLogger(__name__).exception("A background job failed")
            # A traceback would keep the task's variables alive, and a large day's matrices with them.
            self._future.set_exception(error.with_traceback(None))
        else:
            self._future.set_result(result)

    def _note(self, step: str, done: float) -> None:
        self.step, self.done = step, done
