"""A study's runs, measured: a row for each run, a row for each contender, and the curves of convergence."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from solver.algorithms.evolution.zdt import true_front
from solver.algorithms.pareto.selection import Points
from solver.analysis.study.article_case import TABLE_3, exact_front, is_article_case
from solver.analysis.study.contenders import ARTICLES_OWN, CONTENDERS, is_hybrid, is_variant
from solver.analysis.study.design import Study, Trial
from solver.analysis.study.measures import Yardstick, day_yardstick, function_yardstick, least_sum
from solver.analysis.study.runs import Failure, Snapshot, StudyLog, StudyRun
from solver.analysis.study.significance import holm, rank_sum, too_few_seeds
from solver.model import Plan, Problem, price_plan

Axis = Literal["generation", "seconds"]
Curve = Literal["hypervolume", "least_sum"]
SETTLED_WITHIN = 0.01  # of a run's final least sum
_BAND_POINTS = 200


class Family(NamedTuple):
    """Contenders that are each tested against one: the baseline's rivals, or an algorithm's variants."""

    base: str
    others: list[str]


@dataclass(frozen=True, eq=False)
class StudyFindings:
    """Needs at least one run."""

    study: Study
    runs: tuple[StudyRun, ...]
    failures: tuple[Failure, ...] = ()

    @classmethod
    def of(cls, log: StudyLog) -> "StudyFindings":
        """What the log holds now, in an order that does not depend on which run ended first."""

        def place(outcome: StudyRun | Failure) -> tuple[int, int]:
            return log.study.contenders.index(outcome.trial.contender), outcome.trial.seed

        return cls(log.study, tuple(sorted(log.runs.copy(), key=place)), tuple(sorted(log.failures.copy(), key=place)))

    @cached_property
    def contenders(self) -> list[str]:
        """Those with a run."""
        return list(dict.fromkeys(run.trial.contender for run in self.runs))

    @property
    def baseline(self) -> str:
        """The algorithm that its rivals are tested against."""
        return ARTICLES_OWN if ARTICLES_OWN in self.contenders else self.algorithms[0]

    @cached_property
    def algorithms(self) -> list[str]:
        """The baseline and its rivals. A variant counts as one if its own algorithm did not run."""
        apart = {name for names in self.variants.values() for name in names}
        return [name for name in self.contenders if name not in apart]

    @cached_property
    def variants(self) -> dict[str, list[str]]:
        """By the algorithm that they are set beside."""
        variants: dict[str, list[str]] = {}
        for name in filter(is_variant, self.contenders):
            if (algorithm := CONTENDERS[name].algorithm) in self.contenders:
                variants.setdefault(algorithm, []).append(name)
        return variants

    @cached_property
    def families(self) -> list[Family]:
        rivals = Family(self.baseline, [name for name in self.algorithms if name != self.baseline])
        return [rivals, *(Family(*pair) for pair in self.variants.items())]

    def family_of(self, contender: str) -> Family:
        """For any but the baseline, which is tested against nothing."""
        return next(family for family in self.families if contender in family.others)

    def too_few_seeds(self, family: Family) -> str:
        """Why no test in the family can show a difference. Blank if one can."""
        seeds = min(len(self.runs_of(name)) for name in (family.base, *family.others))
        return too_few_seeds(seeds, len(family.others))

    @cached_property
    def true_front(self) -> Points | None:
        return known_front(self.study.subject)

    @property
    def table_3(self) -> dict[str, tuple[float, float]]:
        """The article's own results, where they can stand beside these."""
        problem = self.study.problem
        return TABLE_3 if problem and problem.time_measure == "driving" and is_article_case(problem) else {}

    @cached_property
    def least_left_out(self) -> tuple[int, ...]:
        """Serving orders comes first, so only runs that do as well as this are measured."""
        return min(run.left_out for run in self.runs)

    @cached_property
    def yardstick(self) -> Yardstick:
        if isinstance(self.study.subject, str):
            return function_yardstick(true_front(self.study.subject))
        return day_yardstick([run.points for run in self.runs if run.left_out == self.least_left_out], self.true_front)

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row for each run. One that serves fewer orders than the best has no hypervolume, and no other figure."""
        return pd.DataFrame([self._score(run) for run in self.runs])

    @cached_property
    def curves(self) -> pd.DataFrame:
        """A row for each snapshot of each run."""
        rows = [
            (*run.trial, shot.generation, shot.seconds, *self._convergence(run, shot))
            for run in self.runs
            for shot in run.history
        ]
        return pd.DataFrame(rows, columns=["contender", "seed", "generation", "seconds", "hypervolume", "least_sum"])

    def values(self, contender: str, measure: str) -> np.ndarray:
        """One for each seed, with the worst possible where a run has none."""
        return self.scores.loc[self.scores["contender"] == contender, measure].fillna(math.inf).to_numpy(float)

    def quartiles(self, contender: str, measure: str) -> tuple[float, float, float]:
        """The first, the median and the third, over the runs that have this figure."""
        values = self.values(contender, measure)
        values = values[np.isfinite(values)]
        low, median, high = np.percentile(values, [25, 50, 75]).tolist() if len(values) else [math.nan] * 3
        return low, median, high

    def median(self, contender: str, measure: str) -> float:
        return self.quartiles(contender, measure)[1]

    def p_values(self, measure: str) -> dict[str, float]:
        """Each contender against the base of its family, corrected within that family."""
        if measure not in self._p_values:
            corrected: dict[str, float] = {}
            for family in self.families:
                base = self.values(family.base, measure)
                corrected |= holm({name: rank_sum(base, self.values(name, measure)) for name in family.others})
            self._p_values[measure] = corrected
        return self._p_values[measure]

    def band(self, contender: str, axis: Axis, curve: Curve) -> pd.DataFrame:
        """Quartiles over the seeds along the axis. A run holds each value until its next, and after its end."""
        rows = self.curves[self.curves["contender"] == contender]
        steps = np.unique(rows[axis])
        if len(steps) > _BAND_POINTS:
            steps = steps[np.linspace(0, len(steps) - 1, _BAND_POINTS).round().astype(int)]
        held = [
            np.append(np.nan, run[curve])[np.searchsorted(run[axis], steps, side="right")]
            for _, run in rows.groupby("seed")
        ]
        # A run with no figure yet is worse than any; where that reaches a quartile, the band has a gap.
        values = np.nan_to_num(held, nan=0.0 if curve == "hypervolume" else 1e300)
        quartiles = np.percentile(values, [25, 50, 75], axis=0) if held else np.empty((3, 0))
        low, median, high = np.where(quartiles < 1e200, quartiles, np.nan)
        return pd.DataFrame({axis: steps, "low": low, "median": median, "high": high})

    def runs_of(self, contender: str) -> list[StudyRun]:
        return [run for run in self.runs if run.trial.contender == contender]

    def run(self, trial: Trial) -> StudyRun | None:
        return next((run for run in self.runs if run.trial == trial), None)

    def typical_run(self, contender: str) -> StudyRun:
        """The one of median hypervolume; of two, the worse."""
        order = np.argsort(self.values(contender, "hypervolume"), kind="stable")
        return self.runs_of(contender)[order[(len(order) - 1) // 2]]

    def cheapest_run(self, contender: str) -> StudyRun:
        return min(self.runs_of(contender), key=lambda run: (run.left_out, run.points[0, 0]))

    def plan(self, run: StudyRun, place: int = 0) -> Plan:
        assert self.study.problem
        return price_plan(self.study.problem, run.routes[place])

    @cached_property
    def _p_values(self) -> dict[str, dict[str, float]]:
        return {}

    def _score(self, run: StudyRun) -> dict[str, object]:
        stick, on_a_day = self.yardstick, self.study.problem is not None
        figures = {"cost": run.points[0, 0], "hours": run.points[0, 1]} if on_a_day else {}
        figures |= {
            "hypervolume": stick.hypervolume(run.points),
            "igd": stick.igd(run.points),
            "spacing": stick.spacing(run.points),
            "least_sum": least_sum(run.points),
        }
        if on_a_day and not is_hybrid(run.trial.contender):
            figures["settled"] = _settled(run)
        if run.left_out != self.least_left_out:
            figures = dict.fromkeys(figures, math.nan) | {"hypervolume": 0.0}
        counts = {"points": len(run.points), "evaluations": run.evaluations}
        unserved = {"unserved": len(run.left_out)} if on_a_day else {}
        seconds = run.history[-1].seconds if run.history else 0.0
        return run.trial._asdict() | figures | counts | unserved | {"seconds": seconds}

    def _convergence(self, run: StudyRun, shot: Snapshot) -> tuple[float, float]:
        if run.left_out != self.least_left_out or shot.unserved != run.history[-1].unserved:
            return 0.0, math.nan
        return self.yardstick.hypervolume(shot.points), least_sum(shot.points)


def known_front(subject: Problem | str) -> Points | None:
    return true_front(subject) if isinstance(subject, str) else exact_front(subject)


def snapshot_at(run: StudyRun, axis: Axis, when: float) -> Snapshot | None:
    """The run's front as it stood then; None before its first."""
    return next((shot for shot in reversed(run.history) if getattr(shot, axis) <= when), None)


def _settled(run: StudyRun) -> float:
    """The first generation whose least sum is close to the run's last."""
    close = least_sum(run.history[-1].points) * (1 + SETTLED_WITHIN)
    served = (shot for shot in run.history if shot.unserved == run.history[-1].unserved)
    return next(shot.generation for shot in served if least_sum(shot.points) <= close)
