from types import SimpleNamespace

import pytest

from solver.algorithms.progress import Progress
from tests.days import article_problem, exact_front
from ui.shared.front import front_figure
from ui.shared.trade_offs import affordable_count, points_of, trade_in_words
from ui.solve.convergence import convergence_table


def plan(cost, time_h, time_measure="duration"):
    return SimpleNamespace(cost=cost, time_h=time_h, time_measure=time_measure)


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (plan(1344, 8.7), "1.3 h less for 344 more than the cheapest"),
        (plan(1002.5, 9.75), "15 min less for 2.50 more than the cheapest"),
        (plan(1100, 12), "2.0 h more and 100 more than the cheapest"),
        (plan(900, 10), "The same time for 100 less than the cheapest"),
        (plan(1000, 9.999), "Under a minute less for the same cost as the cheapest"),
        (plan(1050, 9.5, "finish"), "30 min earlier for 50 more than the cheapest"),
    ],
)
def test_a_trade_in_words(other, words):
    assert trade_in_words(other, plan(1000, 10)) == words


def test_the_affordable_part_of_the_articles_front_takes_most_of_the_chart():
    points = points_of(exact_front(article_problem()))
    across = front_figure(points, "duration", 300)["data"][0]["x"]
    assert affordable_count(points) == 12
    assert across == sorted(set(across))
    assert (across[11] - across[0]) / (across[-1] - across[0]) > 0.7


def test_an_even_front_is_drawn_to_scale():
    points = [(100 + 40 * step, 20 - step) for step in range(10)]
    assert front_figure(points, "duration", 300)["data"][0]["x"] == [cost for cost, _ in points]


def test_convergence_shares_one_box_and_gives_nothing_for_serving_fewer():
    fronts = [(((5, 5),), 1), (((20, 20),), 0), (((10, 20), (20, 10)), 0)]
    table = convergence_table([Progress(at, at, 0, points, unserved) for at, (points, unserved) in enumerate(fronts)])
    # The box runs from (10, 10) to (22, 22).
    assert table.hypervolume.tolist() == pytest.approx([0, 4 / 144, 44 / 144])
    assert table.cost.tolist() == table.time.tolist() == [5, 20, 10]
