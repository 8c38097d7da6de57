import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.algorithms.pareto.selection import best_rank, crowding, cyclic_elimination, ranks

grid_points = st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8)), min_size=1, max_size=30).map(
    lambda rows: np.array(rows, dtype=float)
)


def on_a_line(*places):
    return np.array([(place, max(places) - place) for place in places], dtype=float)


def test_ranks_peel_the_points_off_layer_by_layer():
    points = np.array([(1, 5), (2, 3), (4, 1), (2, 5), (4, 3), (5, 5), (2, 3)], dtype=float)
    assert ranks(points).tolist() == [0, 0, 0, 1, 1, 2, 0]
    assert best_rank(points).tolist() == [0, 1, 2]


@given(grid_points)
def test_ranks_agree_with_moocore(points):
    expected = moocore.pareto_rank(points)
    assert ranks(points).tolist() == (expected - expected.min()).tolist()
    assert points[best_rank(points)].tolist() == np.unique(points[expected == expected.min()], axis=0).tolist()


def test_crowding_adds_the_neighbours_gaps_as_shares_of_each_range():
    points = np.array([(6, 20), (0, 100), (10, 0), (2, 50)], dtype=float)
    # (6, 20): 8/10 + 50/100. (2, 50): 6/10 + 80/100.
    assert crowding(points).tolist() == pytest.approx([1.3, np.inf, np.inf, 1.4])


def test_cyclic_elimination_measures_again_after_each_drop():
    # The neighbours of 2, 10, 11 and 14 are 10, 9, 4 and 11 apart, so 11 goes. Then they are 10, 12 and 12, so 2 goes.
    points = on_a_line(0, 2, 10, 11, 14, 22)
    assert points[cyclic_elimination(points, 5), 0].tolist() == [0, 2, 10, 14, 22]
    assert points[cyclic_elimination(points, 4), 0].tolist() == [0, 10, 14, 22]
    assert points[cyclic_elimination(points, 2), 0].tolist() == [0, 22]


def test_cyclic_elimination_drops_copies_before_any_point_that_is_alone():
    points = on_a_line(0, 0, 5, 5, 5, 20, 30, 30)
    assert points[cyclic_elimination(points, 4), 0].tolist() == [0, 5, 20, 30]


@pytest.mark.parametrize("seed", range(10))
def test_cyclic_elimination_is_the_articles_loop(seed):
    rng = np.random.default_rng(seed)
    points = np.column_stack([np.sort(rng.random(40)) * 900, -np.sort(rng.random(40))])
    left = np.arange(40)
    while len(left) > 9:
        left = np.delete(left, crowding(points[left]).argmin())
    assert cyclic_elimination(points, 9).tolist() == left.tolist()
