"""Compiles the engine's kernels in the background, so that no page waits for them."""

from concurrent.futures import Future, wait
from functools import cache
from threading import Event, Thread

NOTICE = "Preparing the engine. The first start after an install compiles it, in about half a minute."


@cache
def warm_up() -> Future[None]:
    """Starts on the first call."""
    ready: Future[None] = Future()

    def work() -> None:
        try:
            from solver.search.warmup import ensure_ready

            ensure_ready()
        except Exception as error:
            ready.set_exception(error)
        else:
            ready.set_result(None)

    Thread(target=work, name="compile", daemon=True).start()
    return ready


def is_ready() -> bool:
    return warm_up().done()


def wait_until_ready(stop: Event) -> None:
    """Returns early once `stop` is set. Raises what the compiler raised."""
    while not stop.is_set():
        if wait([warm_up()], timeout=0.1).done:
            warm_up().result()
            return
