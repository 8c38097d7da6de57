"""A study on a Dask cluster. Its workers need Fleetfront installed; its scheduler does not."""

import pickle
from asyncio import CancelledError
from collections.abc import Callable
from threading import Event
from typing import Any

from solver.model import InputError
from solver.study.design import Trial
from solver.study.runs import Failure, Log, Run, portable

_PATIENCE_S = 10
_LOOK_EVERY_S = 0.1


def run_on_cluster(log: Log, address: str, stop: Event) -> None:
    """Fill the log. A run that fails, or loses its workers or its scheduler, is recorded as a failure."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('A cluster needs Dask. Install it with: pip install "dask[distributed]"') from error
    try:
        client = Client(address, timeout=_PATIENCE_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error

    with client:
        # Bytes, so that the scheduler has no class of ours to import; a task of its own, so that they travel once.
        study = client.submit(bytes, pickle.dumps(portable(log.study)), pure=False)
        task = _task()
        waiting = {client.submit(task, study, *trial, pure=False): trial for trial in log.study.trials}
        while waiting and not stop.wait(_LOOK_EVERY_S):
            for future in [future for future in waiting if future.done()]:
                log.record(_outcome(future, waiting.pop(future)))


def _outcome(future: Any, trial: Trial) -> Run | Failure:
    try:
        return pickle.loads(future.result())
    except (Exception, CancelledError) as error:
        return Failure(trial, f"{type(error).__name__}: {error}")


def _task() -> Callable[[bytes, str, int], bytes]:
    """A nested function travels by value, so a worker can start it before it has found `solver`."""

    def fleetfront_run(study: bytes, contender: str, seed: int) -> bytes:
        import importlib.util

        if importlib.util.find_spec("solver") is None:
            from fleetfront.launcher import expose_app

            expose_app()
        from solver.study.design import Trial
        from solver.study.runs import perform

        return pickle.dumps(perform(pickle.loads(study), Trial(contender, seed)))

    return fleetfront_run
