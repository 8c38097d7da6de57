"""A comparison and a test problem's search, as background jobs."""

from dataclasses import replace

from solver.algorithms.evolution.zdt import ZdtResult, solve_zdt
from solver.algorithms.progress import Progress
from solver.algorithms.settings import SearchSettings
from solver.analysis.study.design import Study
from solver.analysis.study.findings import StudyFindings
from solver.analysis.study.local import run_locally
from solver.analysis.study.runs import StudyLog
from solver.travel.monitor import Monitor
from ui.compare.open_day import OpenDay
from ui.shared import engine
from ui.shared.cores import QUEUE
from ui.shared.jobs import Job


class StudyJob(Job[StudyFindings | None]):
    """For the `open_day`, the study comes with an outline of its problem, and gets its distances and its past here."""

    def __init__(self, study: Study, open_day: OpenDay | None = None) -> None:
        self.log, self.open_day = StudyLog(study), open_day
        self.preparing = ""  # what it is doing before the runs, in words
        super().__init__(self._work)

    def _work(self, monitor: Monitor) -> StudyFindings | None:
        study = self.log.study
        if study.problem and self.open_day:
            self.preparing = "Measuring distances"
            self.log = StudyLog(replace(study, subject=self.open_day.problem(study.problem.time_measure, monitor)))
        if study.problem:
            self.preparing = "Compiling the engine, which happens once"
            engine.wait_until_ready(self.stop)
        self.preparing = ""
        # A turn for each run, so that a dispatcher's search never waits for a whole study.
        run_locally(self.log, QUEUE.cores, self.stop, lambda: QUEUE.turn(self.stop))
        if not self.log.runs:
            return None
        findings = StudyFindings.of(self.log)
        findings.p_values("hypervolume")  # here, so that the page does not wait for it
        return findings


class ZdtJob(Job[ZdtResult | None]):
    def __init__(self, name: str, settings: SearchSettings) -> None:
        self.name, self.settings = name, settings
        self.history: list[Progress] = []
        super().__init__(self._work)

    def _work(self, monitor: Monitor) -> ZdtResult | None:
        with QUEUE.turn(self.stop) as granted:
            return solve_zdt(self.name, self.settings, self.stop, self.history.append) if granted else None
