"""The study of a day that a newcomer will wait for."""

import math

from solver.algorithms.settings import SearchSettings
from solver.analysis.study.contenders import ARTICLES_FOUR
from solver.analysis.study.design import Study
from solver.analysis.study.significance import seeds_needed
from solver.model import Problem

_CONTENDERS = (*ARTICLES_FOUR, "hybrid")
_POPULATION = 30  # small, so that a second holds enough generations for the four to part ways
_ORDERS_A_SECOND = 200
_MOST_SECONDS = 10


def short_study(title: str, problem: Problem) -> Study:
    """The five algorithms at equal seconds, with the fewest seeds at which the rank-sum test can tell them apart."""
    seconds = min(_MOST_SECONDS, max(1, math.ceil(len(problem.day.orders) / _ORDERS_A_SECOND)))
    settings = SearchSettings(seconds=seconds, population=_POPULATION, seed=1)
    return Study(title, problem, _CONTENDERS, seeds_needed(len(_CONTENDERS) - 1), settings)
