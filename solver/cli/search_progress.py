"""Watching a search from a terminal: a progress bar, and Ctrl-C as its Stop button."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from solver.algorithms.progress import OnProgress, Progress


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event; a second one interrupts as usual."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    usual = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def progress_bar() -> Iterator[OnProgress | None]:
    """Draws nothing unless standard error is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(total=100, desc="Searching", bar_format="{desc} {percentage:3.0f}% |{bar:24}| {elapsed}{postfix}") as bar:

        def show(progress: Progress) -> None:
            if points := progress.points:
                summary = f"{len(points)} plans, cheapest {points[0][0]:,.2f}, quickest {points[-1][1]:,.2f} h"
                bar.set_postfix_str(summary, refresh=False)
            bar.update(min(100, round(100 * progress.done)) - bar.n)

        yield show
