"""How slow work reports its progress, and learns that it should stop."""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from threading import Event, Thread

from solver.travel.errors import Stopped

OnStep = Callable[[str, float], None]  # what is being done, and the share of it that is done, 0 to 1
OnShare = Callable[[float], None]


@dataclass(frozen=True)
class Monitor:
    on_progress: OnStep | None = None
    stop: Event | None = field(default=None, repr=False)

    def report(self, step: str, done: float) -> None:
        self.check()
        if self.on_progress:
            self.on_progress(step, min(1.0, max(0.0, done)))

    def of_step(self, step: str, start: float = 0, end: float = 1) -> OnShare:
        """For a piece of work that takes the step from the share `start` to `end`."""
        return lambda done: self.report(step, start + done * (end - start))

    def check(self) -> None:
        if self.stop and self.stop.is_set():
            raise Stopped

    def wait(self, seconds: float) -> None:
        (self.stop or Event()).wait(seconds)
        self.check()


NO_MONITOR = Monitor()


def in_parallel(jobs: Sequence[Callable[[Monitor], None]], threads: int, step: str, monitor: Monitor) -> None:
    """Run the jobs, reporting on the caller's thread. A stop or a failure returns at once, even past a slow server."""
    waiting, over = deque(jobs), Event()
    outcomes: SimpleQueue[BaseException | None] = SimpleQueue()

    def serve() -> None:
        while waiting and not over.is_set():
            try:
                job = waiting.popleft()
            except IndexError:
                return
            try:
                job(Monitor(stop=over))
                outcomes.put(None)
            except BaseException as error:
                outcomes.put(error)
                return

    for _ in range(min(threads, len(jobs))):
        Thread(target=serve, daemon=True).start()
    try:
        done = 0
        while done < len(jobs):
            monitor.report(step, done / len(jobs))
            with suppress(Empty):
                if failure := outcomes.get(timeout=0.2):
                    raise failure
                done += 1
    finally:
        over.set()
