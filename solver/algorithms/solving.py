"""The one face of every algorithm."""

from collections.abc import Callable
from threading import Event

from solver.algorithms.progress import OnProgress, Result
from solver.algorithms.settings import SearchSettings
from solver.model import Plan, Problem


def solve(
    problem: Problem,
    settings: SearchSettings | None = None,
    *,
    start: Plan | None = None,
    stop: Event | None = None,
    on_progress: OnProgress | None = None,
) -> Result:
    """Search for the front, from `start` if given. Setting `stop` ends the search early with the plans found so far.

    `on_progress` is called on the caller's thread, several times a second.
    """
    settings = settings or SearchSettings()
    # Imported late: each family of algorithms takes a noticeable time to load.
    from solver.algorithms.search.compiled_times import compiled_times

    search: Callable[[Problem, SearchSettings, Plan | None, Event, OnProgress], Result]
    if settings.algorithm == "hybrid":
        from solver.algorithms.search.hybrid import search
    else:
        from solver.algorithms.evolution.delivery import search
    with compiled_times():
        return search(problem, settings, start, stop or Event(), on_progress or (lambda progress: None))
