"""The machine's cores, shared by every browser: first come, first served."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from threading import Condition, Event

from solver.algorithms.settings import SearchSettings
from solver.cores import usable_cores

_LOOK_FOR_STOP_S = 0.1


class CoreQueue:
    def __init__(self, cores: int) -> None:
        self.cores = cores
        self._taken = 0
        self._waiting: deque[Event] = deque()
        self._changed = Condition()

    @contextmanager
    def turn(self, stop: Event, cores: int = 1) -> Iterator[bool]:
        """Wait for that many cores and hold them. Gives False, holding none, if `stop` is set while waiting."""
        cores = min(cores, self.cores)
        with self._changed:
            self._waiting.append(stop)
            while not stop.is_set() and (self._waiting[0] is not stop or self._taken + cores > self.cores):
                self._changed.wait(_LOOK_FOR_STOP_S)
            self._waiting.remove(stop)
            held = 0 if stop.is_set() else cores
            self._taken += held
            self._changed.notify_all()
        try:
            yield held > 0
        finally:
            with self._changed:
                self._taken -= held
                self._changed.notify_all()

    @property
    def is_busy(self) -> bool:
        with self._changed:
            return bool(self._taken or self._waiting)

    def place(self, stop: Event) -> int:
        """Where the work with this stop signal stands in the queue, from 1; 0 when it is not waiting."""
        with self._changed:
            return self._waiting.index(stop) + 1 if stop in self._waiting else 0

    def fair_share(self) -> int:
        """How many threads a search that has just taken its turn should use."""
        with self._changed:
            return max(1, self.cores // max(1, self._taken))

    def with_fair_threads(self, settings: SearchSettings) -> SearchSettings:
        # A count of generations promises the same plans each time, which needs the same threads each time.
        if settings.threads is None and settings.iterations is None:
            return replace(settings, threads=self.fair_share())
        return settings


QUEUE = CoreQueue(usable_cores())
