"""The rivals are pymoo's own: generation by generation, they ask for the members that the stock classes ask for."""

import numpy as np
import pytest
from pymoo.algorithms.moo.mopso_cd import MOPSO_CD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.termination import NoTermination
from pymoo.util.ref_dirs import get_reference_directions

from solver.algorithms.evolution.landscape import Members
from solver.algorithms.evolution.parts import Parts
from solver.algorithms.evolution.rivals import Given, make_rival
from solver.algorithms.evolution.zdt import ZdtLandscape, solve_zdt
from solver.algorithms.settings import SearchSettings

SIZE = 20
STOCK = {
    "nsga2": NSGA2,
    "nsga3": lambda **given: NSGA3(get_reference_directions("das-dennis", 2, n_partitions=SIZE - 1), **given),
    "mopso": MOPSO_CD,
}


@pytest.mark.parametrize("name", STOCK)
def test_a_rival_takes_the_same_steps_as_pymoos_stock_class(name):
    landscape = ZdtLandscape("zdt1")
    first = landscape.first_population(SIZE, np.random.default_rng(0))
    ours = make_rival(landscape, SearchSettings(algorithm=name, seed=7), first)
    stock = STOCK[name](pop_size=SIZE, sampling=Given(first))
    stock.setup(landscape.function, seed=7, termination=NoTermination())

    for _ in range(15):
        stock.next()
        asked = ours.ask(0.0)
        ours.tell(Members(asked, landscape.evaluate(asked)))
        np.testing.assert_array_equal(asked, stock.off.get("X"))
    assert {tuple(point) for point in stock.opt.get("F")} <= {tuple(point) for point in ours.front().points}


def test_mopso_repeats_itself_even_when_its_archive_overflows():
    class Line(ZdtLandscape):
        def evaluate(self, genes):  # nothing dominates anything
            return np.column_stack([genes.sum(axis=1), -genes.sum(axis=1)])

    def front():
        landscape = Line("zdt1")
        first = landscape.first_population(120, np.random.default_rng(0))
        rival = make_rival(landscape, SearchSettings(algorithm="mopso"), first)
        for _ in range(3):
            asked = rival.ask(0.0)
            rival.tell(Members(asked, landscape.evaluate(asked)))
        return rival.front().points

    once = front()
    assert 0 < len(once) <= 200
    np.testing.assert_array_equal(once, front())


@pytest.mark.parametrize("name", ["egnsga2", "nsga2", "nsga3"])
def test_without_crossover_or_mutation_nothing_new_is_found(name):
    settings = SearchSettings(algorithm=name, population=6, iterations=4, crossover_rate=0, mutation_rate=0)
    solved = solve_zdt("zdt1", settings, parts=Parts(guidance=None))
    assert set(solved.history[-1].points) <= set(solved.history[0].points)
