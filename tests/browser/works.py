"""Days with plans, made without a search."""

from dataclasses import replace

from solver.algorithms.progress import Result
from solver.algorithms.settings import SearchSettings
from solver.inputs.tables import tables_of
from solver.model import Order, Route, price_plan
from solver.store.work import DayWork, Solved
from solver.travel.source import TravelChoice
from tests.days import article_problem, exact_front, problem_of, van


def work_of(problem, *plans):
    tables, settings = tables_of(problem.day), SearchSettings(iterations=2, threads=1)
    return DayWork(tables, settings, solved=Solved(problem, Result(plans), tables, TravelChoice(), settings))


def article_work():
    problem = article_problem()
    return work_of(problem, *exact_front(problem))


def troubled_work():
    """Its plan is out of date, breaks a rule, and leaves two orders out."""
    orders = [Order(name, (10 * n, 5 * n * n), 4, 5, 0, 30) for n, name in enumerate("abcd", 1)]
    problem = problem_of([*orders, Order("piano", (5, 5), 99), Order("safe", (9, 9), 77)], [van("red"), van("blue")])
    plans = [("abc", "d"), ("ab", "cd")]
    front = (price_plan(problem, [Route("red", (tuple(a),)), Route("blue", (tuple(b),))]) for a, b in plans)
    work = work_of(problem, *front)
    return replace(work, tables=work.tables.with_value("vehicles", "fixed_cost", "5"))
