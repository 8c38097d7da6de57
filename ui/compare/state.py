"""What one browser has asked to compare. It is kept in the workspace, so it survives a page switch and a reload."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from solver.algorithms.evolution.zdt import ZDT_NAMES
from solver.algorithms.settings import SearchSettings
from solver.analysis.study import article_case
from solver.analysis.study.contenders import ARTICLES_FOUR, ARTICLES_OWN, CONTENDERS, ablation_of
from solver.analysis.study.design import Study
from solver.analysis.study.short_study import short_study
from solver.model import InputError, Problem, TimeMeasure
from ui.compare.jobs import StudyJob, ZdtJob
from ui.compare.open_day import OpenDay
from ui.shared.fields import bound
from ui.shared.workspace import Workspace

PROBLEMS = {
    "today": "The open day",
    "article": f"{article_case.TITLE}, as published",
    **{name: name.upper() for name in ZDT_NAMES},
}


@dataclass(frozen=True)
class Form:
    problem: str = "today"
    algorithms: tuple[str, ...] = (*ARTICLES_FOUR, "hybrid")
    ablation: bool = False
    spared: tuple[str, ...] = ()  # variants that the ablation leaves out
    seeds: int = 5
    budget: Literal["generations", "seconds"] = "generations"
    generations: int = 200
    seconds: float = 2.0
    population: int = 100
    group_size: int | None = None
    crossover_rate: float | None = None
    mutation_rate: float | None = None
    seed: int = 1
    time_measure: TimeMeasure | None = None  # None for the problem's usual one

    @property
    def on_a_day(self) -> bool:
        return self.problem not in ZDT_NAMES

    @property
    def entrants(self) -> tuple[str, ...]:
        """The algorithms chosen, less any that cannot take this problem."""
        return tuple(name for name in self.algorithms if name != "hybrid" or self.on_a_day)

    @property
    def offered_variants(self) -> tuple[str, ...]:
        """Those of the algorithms chosen. If none has any, EGNSGA-II joins with its own."""
        return tuple(variant for name in self.entrants for variant in ablation_of(name)) or ablation_of(ARTICLES_OWN)

    @property
    def variants(self) -> tuple[str, ...]:
        return tuple(name for name in self.offered_variants if self.ablation and name not in self.spared)

    @property
    def contenders(self) -> tuple[str, ...]:
        varied = (CONTENDERS[name].algorithm for name in self.variants)
        return tuple(dict.fromkeys([*self.entrants, *varied, *self.variants]))

    @property
    def most_comparisons(self) -> int:
        """That share one Holm's correction: the rivals do, and so do the variants of one algorithm."""
        variants = Counter(CONTENDERS[name].algorithm for name in self.variants)
        return max([0, len(self.contenders) - len(self.variants) - 1, *variants.values()])

    @property
    def by_seconds(self) -> bool:
        return self.budget == "seconds" or "hybrid" in self.entrants

    @property
    def settings(self) -> SearchSettings:
        return SearchSettings(
            seconds=self.seconds if self.by_seconds else None,
            iterations=None if self.by_seconds else self.generations,
            population=self.population,
            group_size=self.group_size,
            crossover_rate=self.crossover_rate,
            mutation_rate=self.mutation_rate,
            seed=self.seed,
        )

    def measure(self, workspace: Workspace) -> TimeMeasure:
        return self.time_measure or ("driving" if self.problem == "article" else workspace.terms.time_measure)


@dataclass(frozen=True)
class Comparing:
    form: Form = field(default_factory=Form)
    job: StudyJob | None = None
    refusal: str = ""  # why the last study did not start
    zdt_form: Form = field(default_factory=lambda: Form(problem="zdt1", algorithms=(ARTICLES_OWN,)))
    zdt_job: ZdtJob | None = None


def comparing(workspace: Workspace) -> Comparing:
    return workspace.tab_notes.get(Comparing) or Comparing()


def update(workspace: Workspace, **changes: Any) -> None:
    workspace.tab_notes.put(replace(comparing(workspace), **changes))


def form_field(workspace: Workspace, form: str, name: str, shown: object = None) -> dict[str, Any]:
    """The arguments that tie a widget to one field of `form` or `zdt_form`. `shown` stands in for its value."""

    def write(value: Any) -> None:
        if isinstance(value, list):
            value = tuple(value)
        elif name == "algorithms":
            value = (value,)
        update(workspace, **{form: replace(getattr(comparing(workspace), form), **{name: value})})

    value = getattr(getattr(comparing(workspace), form), name) if shown is None else shown
    return bound(f"{form}-{name}", value, write)


def start_study(workspace: Workspace, study: Study, open_day: OpenDay | None = None) -> None:
    if earlier := comparing(workspace).job:
        earlier.stop.set()
    update(workspace, job=StudyJob(study, open_day), refusal="")


def start_short_study(workspace: Workspace) -> None:
    day = OpenDay.of(workspace)
    try:
        start_study(workspace, short_study(day.title, day.outline()), day)
    except InputError as error:
        update(workspace, refusal=str(error))


def start_from_form(workspace: Workspace) -> None:
    form = comparing(workspace).form
    day = OpenDay.of(workspace) if form.problem == "today" else None
    subject: Problem | str = form.problem
    try:
        if day:
            subject = day.outline(form.measure(workspace))
        elif form.on_a_day:
            subject = article_case.article_problem(form.measure(workspace))
        title = day.title if day else PROBLEMS[form.problem]
        start_study(workspace, Study(title, subject, form.contenders, form.seeds, form.settings), day)
    except InputError as error:
        update(workspace, refusal=str(error))
