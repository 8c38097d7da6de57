"""A study on this machine's cores.

pymoo holds the GIL, so runs need processes. `multiprocessing` would run the dashboard's script again in each of them,
and would lose the whole pool to one crash.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from threading import Event, Thread

from solver.algorithms.progress import Progress
from solver.analysis.study.design import Trial
from solver.analysis.study.runs import Failure, StudyLog, StudyRun, portable

Turn = Callable[[], AbstractContextManager[bool]]
_LOOK_FOR_STOP_S = 0.1


def run_locally(log: StudyLog, workers: int, stop: Event, turn: Turn = lambda: nullcontext(True)) -> None:
    """Fill the log. Each run waits for a `turn`. Stop drops the runs under way, since they had less than the budget."""
    study = pickle.dumps(portable(log.study))
    children = [WorkerProcess(study) for _ in range(min(workers, log.total))]
    waiting = [*[None] * len(children), *reversed(log.study.trials)]  # a None ends a thread
    errors: list[Exception] = []

    def work(child: WorkerProcess) -> None:
        try:
            while not stop.is_set() and (trial := waiting.pop()):
                with turn() as granted:
                    if granted:
                        outcome = child.run(trial, log)
                        if isinstance(outcome, StudyRun) or not stop.is_set():
                            log.record(outcome)
        except Exception as error:
            errors.append(error)
        finally:
            child.close()

    # Daemons, unlike an executor's threads, let the dashboard's server end in the middle of a study.
    threads = [Thread(target=work, args=(child,), name="study", daemon=True) for child in children]
    for thread in threads:
        thread.start()
    for thread in threads:
        while thread.is_alive():
            thread.join(_LOOK_FOR_STOP_S)
            if stop.is_set():
                for child in children:
                    child.kill()
    log.under_way.clear()
    if errors:
        raise errors[0]


class WorkerProcess:
    """A worker process, started when first needed and again after a crash."""

    def __init__(self, study: bytes) -> None:
        self.study = study
        self.process: subprocess.Popen[bytes] | None = None

    def run(self, trial: Trial, log: StudyLog) -> StudyRun | Failure:
        log.under_way[trial] = None
        try:
            greeting = b"" if self.process else self.study
            process = self.process = self.process or _start()
            assert process.stdin and process.stdout
            process.stdin.write(greeting + pickle.dumps(trial))
            process.stdin.flush()
            while isinstance(answer := pickle.load(process.stdout), Progress):
                log.under_way[trial] = answer
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            return Failure(trial, "Its process ended unexpectedly. The machine may have run out of memory.")
        return answer

    def kill(self) -> None:
        if process := self.process:
            process.kill()

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            with suppress(OSError), process:  # leaving closes the pipes and waits
                process.kill()


def _start() -> subprocess.Popen[bytes]:
    one_core = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | one_core | {"PYTHONPATH": os.pathsep.join(sys.path)},  # it finds what its parent finds
        process_group=0,  # Ctrl-C is for the parent to act on
    )
