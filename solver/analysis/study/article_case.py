"""The article's case, what is known about it, and the studies that it prescribes."""

from dataclasses import replace
from functools import cache

import numpy as np

from solver.algorithms.evolution.zdt import ZDT_NAMES
from solver.algorithms.pareto.selection import Points
from solver.algorithms.settings import SearchSettings
from solver.analysis.study.contenders import ARTICLES_FOUR, ARTICLES_OWN, READINGS, ablation_of
from solver.analysis.study.design import Study
from solver.files.folders import SAMPLES
from solver.files.plans_file import read_plans
from solver.inputs.reading import read_day_tables
from solver.inputs.tables import build_day
from solver.model import Day, Problem, TimeMeasure
from solver.store.units import Units, saved_units
from solver.travel.straight import StraightLines

CITATION = (
    "Bao Xianzhe and Song Ani (2023), "
    "“Improved NSGA-II algorithm for solving multi-objective logistics vehicle routing optimization problem”"
)
TITLE = "The article's case"
UNITS = Units("yuan")
DEPOT = (55.0, 45.0)
TABLE_3 = {
    "egnsga2": (4047.52, 24.5713),
    "nsga2": (4129.64, 24.5734),
    "nsga3": (4095.26, 24.6568),
    "mopso": (4190.34, 24.6129),
}
SETTLES_BY = 27  # the generation, in the article's figure 8
SEEDS = 10
_FOLDER = SAMPLES / "article"
_ABLATION = ablation_of(ARTICLES_OWN)


@cache
def article_problem(measure: TimeMeasure = "driving") -> Problem:
    """Of the time measures, only `driving` can give figures the size of table 3's."""
    day = build_day(read_day_tables(_FOLDER / "orders.csv", _FOLDER / "vehicles.csv", DEPOT))
    return Problem(day, StraightLines(day), measure)


def is_article_case(problem: Problem) -> bool:
    """Whether nothing that bears on a plan's figures has been edited."""
    straight = isinstance(problem.travel, StraightLines) and problem.travel.rounding == "exact"
    no_settings = problem == Problem(problem.day, problem.travel, problem.time_measure)
    case = article_problem().day
    same_size = len(problem.day.orders) == len(case.orders)  # asked first, as a large day's essence takes a while
    return straight and no_settings and same_size and _essence(problem.day) == _essence(case)


def units_of(study: Study) -> Units:
    """The user's choice. The article's own case keeps its own, as its figures stand beside the article's."""
    return UNITS if study.problem and is_article_case(study.problem) else saved_units()


def exact_front(problem: Problem) -> Points | None:
    """For drawing and measuring. No search reads it."""
    if problem.time_measure not in ("duration", "driving") or not is_article_case(problem):
        return None
    plans = read_plans(_FOLDER / f"exact-front-{problem.time_measure}.json").plans
    return np.array([(plan.cost, plan.time_h) for plan in plans])


def quick_study() -> Study:
    """Small enough for a live demo, with the fewest seeds at which the rank-sum test can tell three rivals apart."""
    settings = SearchSettings(population=60, iterations=40, seed=1)
    return Study(TITLE, article_problem(), (*ARTICLES_FOUR, *_ABLATION), 5, settings)


def case_study(seeds: int = SEEDS) -> Study:
    """Figures 7 to 9 and table 3, at the article's settings."""
    settings = SearchSettings(population=500, group_size=200, iterations=200, seed=1)
    return Study(TITLE, article_problem(), (*ARTICLES_FOUR, *_ABLATION, *READINGS), seeds, settings)


def zdt_studies(seeds: int = SEEDS) -> list[Study]:
    """Figure 6. The article gives no settings for it, and leaves MOPSO out of it."""
    settings = SearchSettings(population=100, iterations=200, seed=1)
    contenders = ("egnsga2", "nsga2", "nsga3", *_ABLATION, *READINGS)
    return [Study(name.upper(), name, contenders, seeds, settings) for name in ZDT_NAMES]


def _essence(day: Day) -> object:
    orders = {replace(order, name="", address="", phone="", notes="", extra={}) for order in day.orders}
    return orders, set(day.vehicles), replace(day, orders=(), vehicles=())
