"""Compiling the kernels. It takes about half a minute once per install; after that they load from a cache."""

from collections.abc import Callable
from threading import Event, Lock

import numpy as np

_ready, _one_at_a_time = Event(), Lock()


def is_ready() -> bool:
    """Whether a search in this process would start at once."""
    return _ready.is_set()


def ensure_ready(on_compiling: Callable[[], None] = lambda: None) -> None:
    """Load or compile the kernels, and wait for that. Any thread may call it."""
    with _one_at_a_time:
        if not _ready.is_set():
            _search_one_order(on_compiling)
            _ready.set()


def _search_one_order(on_compiling: Callable[[], None]) -> None:
    # Imported here, so that asking `is_ready` does not load the compiler.
    from solver.algorithms.compiler.jit import when_compiling
    from solver.algorithms.search.compiled_times import compiled_times
    from solver.algorithms.search.crossing import Crossing
    from solver.algorithms.search.edges import edges_of
    from solver.algorithms.search.encoding import Encoding
    from solver.algorithms.search.kernels.decoding import OUTCOME, decode
    from solver.algorithms.search.kernels.records import boxed
    from solver.algorithms.search.mating import Mating, indexed
    from solver.algorithms.search.worker import Member, Worker
    from solver.model import Day, Order, Problem, Route, Vehicle, schedule_route
    from solver.travel.straight import StraightLines

    day = Day((Order("order", (1.0, 0.0)),), (Vehicle("van", 1, 1, 1, max_hours=9),), (0.0, 0.0))
    encoding = Encoding(Problem(day, StraightLines(day)))
    worker = Worker(encoding)
    with when_compiling(on_compiling):
        worker.improve(Member(encoding.tour()), 0)
        plan = indexed(encoding, encoding.join([[0]]))
        Crossing(encoding, worker).child(Mating(plan, plan, edges_of(encoding, plan.tour), np.arange(1), 1))
        with compiled_times():
            schedule_route(encoding.problem, Route("van", (("order",),)))
        # Now it takes seconds, since it shares most of its code. In a process of its own it would take five times that.
        no_rows = np.empty((0, 0), dtype=np.int16)
        box, legs = boxed(encoding.state), encoding.distances.legs
        decode(box, legs, no_rows, no_rows, np.empty(0), np.empty(0, OUTCOME), no_rows)
