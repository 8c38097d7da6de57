"""A study on a Dask cluster. Its workers need Fleetfront installed; its scheduler does not."""

import pickle
import re
from asyncio import CancelledError
from collections.abc import Callable
from io import BytesIO
from threading import Event
from typing import Any

from solver.analysis.study.design import Trial
from solver.analysis.study.runs import Failure, StudyLog, StudyRun, perform, portable
from solver.model import InputError

_PATIENCE_S = 10
_LOOK_EVERY_S = 0.1


def run_on_cluster(log: StudyLog, address: str, stop: Event) -> None:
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


def _outcome(future: Any, trial: Trial) -> StudyRun | Failure:
    try:
        return _Unpickler(BytesIO(future.result())).load()
    except (Exception, CancelledError) as error:
        return Failure(trial, f"{type(error).__name__}: {error}")


def _task() -> Callable[[bytes, str, int], bytes]:
    """A nested function travels by value, so a worker can start it before it has found our package."""

    def fleetfront_run(study: bytes, contender: str, seed: int) -> bytes:
        from importlib import import_module
        from importlib.util import find_spec

        installed = find_spec("fleetfront") and find_spec("fleetfront.solver")
        package = "fleetfront.solver" if installed else "solver"
        return import_module(f"{package}.analysis.study.cluster").run_pickled(study, contender, seed)

    return fleetfront_run


def run_pickled(study: bytes, contender: str, seed: int) -> bytes:
    """What a worker of the cluster does."""
    return pickle.dumps(perform(_Unpickler(BytesIO(study)).load(), Trial(contender, seed)))


class _Unpickler(pickle.Unpickler):
    """Our package has one name in a checkout and another once installed, and the two sides may differ."""

    def find_class(self, module: str, name: str) -> Any:
        package_here = __name__.partition(".analysis.")[0]
        return super().find_class(re.sub(r"^(fleetfront\.)?solver(?=\.)", package_here, module), name)
