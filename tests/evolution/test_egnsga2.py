"""The three parts, on cases worked out by hand."""

import math

import numpy as np
import pytest

from solver.algorithms.evolution.egnsga2.algorithm import Egnsga2
from solver.algorithms.evolution.egnsga2.guidance import draw_jumps, guide_as_printed, guide_scaled
from solver.algorithms.evolution.landscape import Members
from solver.algorithms.evolution.parts import Parts
from solver.algorithms.evolution.zdt import ZdtLandscape, solve_zdt
from solver.algorithms.pareto.survival import survive, tournament
from solver.algorithms.settings import SearchSettings


def members(*points):
    """Each member's genes repeat its point, so that a test can see whose they are."""
    return Members(np.array(points, dtype=float), np.array(points, dtype=float))


def algorithm_after(*generations, parts):
    settings = SearchSettings(algorithm="egnsga2", group_size=4)
    algorithm = Egnsga2(ZdtLandscape("zdt1"), settings, generations[0].genes, parts)
    for generation in generations:
        algorithm.tell(generation)
    return algorithm


@pytest.mark.parametrize(("cyclic", "kept"), [(False, [0, 2, 14, 22]), (True, [0, 10, 14, 22])])
def test_cyclic_and_one_shot_elimination_choose_differently(cyclic, kept):
    # The neighbours of 2, 10, 11 and 14 are 10, 9, 4 and 11 apart. One shot drops 10 and 11, and leaves a hole.
    # Cyclic elimination drops 11, finds that 10 now has 12, and drops 2.
    first, second = members((0, 22), (2, 20), (10, 12), (30, 30)), members((11, 11), (14, 8), (22, 0), (40, 40))
    algorithm = algorithm_after(first, second, parts=Parts(group=False, cyclic=cyclic))
    assert algorithm.front().genes[:, 0].tolist() == kept


def test_only_the_rank_that_is_cut_goes_to_the_group():
    points = np.array([(0, 0), (1, 9), (2, 8), (9, 1), (20, 20)], dtype=float)
    survival = survive(points, 3, cyclic=True)
    assert sorted(survival.kept) == [0, 1, 3]
    assert survival.crowded_out.tolist() == [2]


def test_the_group_brings_back_a_plan_that_was_dropped_for_crowding():
    # Three places for four plans: (1, 6) has 0.5 + 0.5 of room and (5, 5) has 0.9 + 0.6, so (1, 6) is dropped.
    generations = members((0, 10), (1, 6), (10, 0)), members((5, 5), (20, 20), (30, 30))
    without, with_group = (algorithm_after(*generations, parts=Parts(group=group)) for group in (False, True))
    assert without.front().genes.tolist() == [[0, 10], [5, 5], [10, 0]]
    assert sorted(with_group.population.genes.tolist()) == [[0, 10], [5, 5], [10, 0]]
    assert with_group.front().genes.tolist() == [[0, 10], [1, 6], [5, 5], [10, 0]]


def test_the_group_does_not_bring_back_a_plan_that_has_since_been_beaten():
    generations = members((0, 10), (1, 6), (10, 0)), members((5, 5), (20, 20), (30, 30))
    algorithm = algorithm_after(*generations, members((1, 4), (20, 20), (30, 30)), parts=Parts())
    assert algorithm.front().genes.tolist() == [[0, 10], [1, 4], [10, 0]]


POPULATION = Members(
    genes=np.array([(0.2, 0.4), (0.6, 0.8), (1.0, 0.0)]), points=np.array([(10, 8), (20, 2), (50, 0)], dtype=float)
)


def test_equation_10_as_printed():
    # The sums are 18, 22 and 50, so the first is best. The objectives' means are 80/3 and 10/3, and their mean is 15.
    # At t = 100 of 200, γ = 1/e = 0.36788 and φ = exp(-0.0075) = 0.99253.
    moved = guide_as_printed(np.array([(1.0, 0.0)]), POPULATION, done=0.5, generations=200)
    assert moved[0] == pytest.approx([0.36788 + 0.12642 + 14.88792, 0.25285 + 14.88792], abs=1e-4)


def test_equation_10_scaled():
    # Scaled, the points are (0, 1), (0.25, 0.25) and (1, 0): the second is best, and the mean is 2.5/6.
    # φ = exp(-0.75) = 0.47237, so a jump of -2 moves a variable by -0.39364.
    moved = guide_scaled(np.array([(1.0, 0.0)]), POPULATION, done=0.5, jumps=np.array([(-2.0, 0.0)]))
    assert moved[0] == pytest.approx([0.36788 + 0.37927 - 0.39364, 0.50570], abs=1e-4)


def test_the_pull_towards_the_best_grows_over_the_run():
    early, late = (guide_scaled(np.zeros((1, 2)), POPULATION, done, np.zeros((1, 2)))[0, 0] for done in (0, 1))
    assert (early, late) == pytest.approx((0.6 * (1 - math.exp(-0.5)), 0.6 * (1 - math.exp(-1.5))))


def test_one_variable_a_child_jumps_on_average_by_its_own_range_either_way():
    jumps = draw_jumps(4000, np.array([1.0, 10.0, 10.0, 10.0]), np.random.default_rng(0))
    assert set(jumps[:, 0]) == {-1, 0, 1} and set(jumps[:, 1]) == {-10, 0, 10}
    assert np.count_nonzero(jumps) / 4000 == pytest.approx(1, abs=0.05)


def test_as_printed_on_every_child_the_search_is_pushed_to_the_upper_bounds():
    landscape = ZdtLandscape("zdt4")
    first = landscape.first_population(10, np.random.default_rng(0))
    algorithm = Egnsga2(landscape, SearchSettings(), first, Parts(guidance="printed", guided_share=1.0))
    algorithm.tell(Members(first, landscape.evaluate(first)))
    assert algorithm.ask(0.1).tolist() == [landscape.upper.tolist()] * 10


def test_a_duel_goes_to_dominance_and_then_to_room():
    rng = np.random.default_rng(0)
    assert set(tournament(np.array([(1, 1), (1, 2)]), np.array([0, np.inf]), 8, rng)) == {0}
    assert set(tournament(np.array([(1, 2), (2, 1)]), np.array([0.1, 0.2]), 8, rng)) == {1}


@pytest.mark.parametrize(("name", "most"), [("zdt2", 0.005), ("zdt4", 0.01)])
def test_it_comes_close_to_the_true_front(name, most):
    assert solve_zdt(name, SearchSettings(algorithm="egnsga2", population=100, iterations=200, seed=1)).igd <= most
