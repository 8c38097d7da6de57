"""What one browser has asked to compare. It is kept in the workspace, so it survives a page switch and a reload."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from solver.algorithms.evolution.support import refusal
from solver.algorithms.evolution.zdt import ZDT_NAMES
from solver.algorithms.settings import SearchSettings
from solver.analysis.study import article_case
from solver.analysis.study.contenders import ABLATION, ARTICLES_FOUR, ARTICLES_OWN
from solver.analysis.study.design import Study
from solver.model import InputError, Problem, TimeMeasure
from solver.travel.straight import StraightLines
from ui.compare.jobs import StudyJob, ZdtJob
from ui.shared.fields import bound
from ui.shared.workspace import Workspace

PROBLEMS = {"article": article_case.TITLE, "today": "Today's tables", **{name: name.upper() for name in ZDT_NAMES}}


@dataclass(frozen=True)
class Form:
    problem: str = "article"
    algorithms: tuple[str, ...] = ARTICLES_FOUR
    ablation: bool = False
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
    def contenders(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.entrants, *((ARTICLES_OWN, *ABLATION) if self.ablation else ())]))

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


def start_study(workspace: Workspace, study: Study | None = None) -> None:
    """Start a preset, or else what the form asks for."""
    own_day = study is None and comparing(workspace).form.problem == "today"
    try:
        study = study or _study_of_form(workspace)
    except InputError as error:
        update(workspace, refusal=str(error))
        return
    if earlier := comparing(workspace).job:
        earlier.stop.set()
    job = StudyJob(study, workspace.tables, workspace.travel) if own_day else StudyJob(study)
    update(workspace, job=job, refusal="")


def refused_rules(workspace: Workspace) -> str:
    """Why the chosen algorithms cannot take the chosen problem. Blank if they can, or if its tables have faults."""
    form = comparing(workspace).form
    if set(form.contenders) <= {"hybrid"} or (form.problem == "today" and workspace.report.day is None):
        return ""
    subject = _subject(workspace, form)
    return refusal(subject) if isinstance(subject, Problem) else ""


def _study_of_form(workspace: Workspace) -> Study:
    form = comparing(workspace).form
    return Study(PROBLEMS[form.problem], _subject(workspace, form), form.contenders, form.seeds, form.settings)


def _subject(workspace: Workspace, form: Form) -> Problem | str:
    if not form.on_a_day:
        return form.problem
    if form.problem == "article":
        return article_case.article_problem(form.measure(workspace))
    day = workspace.report.day
    if day is None:
        raise InputError(f"Fix today's tables first. {workspace.report.faults[0]}")
    return Problem(day, StraightLines(day), form.measure(workspace), margin_min=workspace.terms.margin_min)
