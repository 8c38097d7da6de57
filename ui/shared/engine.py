"""Compiles the engine's kernels in the background, so that no page waits for them."""

import gc
from functools import cache
from threading import Event

from solver.model import InputError
from solver.travel.monitor import Monitor
from ui.shared.jobs import Job

NOTICE = "Preparing the engine. The first start after an install compiles it, which takes up to a minute."


@cache
def warm_up() -> Job[None]:
    """Starts on the first call."""
    return Job(_compile)


def is_ready() -> bool:
    return warm_up().ended


def wait_until_ready(stop: Event) -> None:
    """Returns early once `stop` is set. Raises InputError if compiling failed."""
    while not stop.is_set() and not warm_up().wait(0.1):
        pass
    if error := warm_up().error:
        raise InputError(error)


def _compile(monitor: Monitor) -> None:
    from solver.algorithms.search.warmup import ensure_ready

    ensure_ready()
    # The libraries' objects last as long as the server. Walking them in every full collection makes pages stutter.
    gc.collect()
    gc.freeze()
