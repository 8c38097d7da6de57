"""Work on a thread of its own. It touches no page, so it outlives any of them."""

import logging
from collections.abc import Callable
from dataclasses import replace
from threading import Event, Thread

from solver.evolution.zdt import ZdtResult, solve_zdt
from solver.model import InputError
from solver.progress import Progress
from solver.settings import SearchSettings
from solver.study.design import Study
from solver.study.findings import Findings
from solver.study.local import run_locally
from solver.study.runs import Log
from solver.tables import DayTables
from solver.travel.source import TravelChoice, build_travel
from ui.shared import engine
from ui.shared.cores import QUEUE


class Job:
    def __init__(self, work: Callable[[], None]) -> None:
        self.stop = Event()
        self.error = ""
        self._thread = Thread(target=self._guarded, args=(work,), name="compare", daemon=True)
        self._thread.start()

    @property
    def ended(self) -> bool:
        return not self._thread.is_alive()

    def wait(self) -> None:
        self._thread.join()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except InputError as error:
            self.error = "" if self.stop.is_set() else str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("A comparison failed")
            self.error = f"It failed unexpectedly ({type(error).__name__}). The server's log says more."


class StudyJob(Job):
    """For the day's own `tables`, the study comes with straight lines, and gets its chosen `travel` here."""

    def __init__(self, study: Study, tables: DayTables | None = None, travel: TravelChoice | None = None) -> None:
        self.log, self.tables, self.travel = Log(study), tables, travel
        self.preparing = ""  # what it is doing before the runs, in words
        self.findings: Findings | None = None
        super().__init__(self._work)

    def _work(self) -> None:
        study = self.log.study
        if study.problem and self.travel:
            self.preparing = "Measuring distances"
            travel = build_travel(study.problem.day, self.travel, None, self.stop)
            self.log = Log(replace(study, subject=replace(study.problem, travel=travel)))
        if "hybrid" in study.contenders:
            self.preparing = "Compiling the hybrid's engine, which happens once"
            engine.wait_until_ready(self.stop)
        self.preparing = ""
        # A turn for each run, so that a dispatcher's search never waits for a whole study.
        run_locally(self.log, QUEUE.cores, self.stop, lambda: QUEUE.turn(self.stop))
        if self.log.runs:
            findings = Findings.of(self.log)
            findings.p_values("hypervolume")  # here, so that the page does not wait for it
            self.findings = findings


class ZdtJob(Job):
    def __init__(self, name: str, settings: SearchSettings) -> None:
        self.name, self.settings = name, settings
        self.history: list[Progress] = []
        self.result: ZdtResult | None = None
        super().__init__(self._work)

    def _work(self) -> None:
        with QUEUE.turn(self.stop) as granted:
            if granted:
                self.result = solve_zdt(self.name, self.settings, self.stop, self.history.append)
