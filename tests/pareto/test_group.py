import numpy as np

from solver.algorithms.pareto.group import EliminationGroup


def offer(group, **members):
    group.offer(np.array(list(members.values()), dtype=float).reshape(-1, 2), list(members))
    return group.members


def test_a_dominated_member_leaves_for_good():
    group = EliminationGroup(5)
    assert offer(group, a=(1, 9), b=(5, 5), worse=(6, 6)) == ["a", "b"]
    assert offer(group, c=(4, 5), copy_of_a=(1, 9)) == ["a", "c"]
    assert offer(group) == ["a", "c"]
    assert group.points.tolist() == [[1, 9], [4, 5]]


def test_a_full_group_loses_its_most_crowded_member():
    group = EliminationGroup(3)
    offer(group, a=(0, 10), b=(1, 9), d=(10, 0))
    # b's neighbours are now 6 apart, and c's are 9.
    assert offer(group, c=(6, 4)) == ["a", "c", "d"]


def test_a_group_of_no_size_holds_nobody():
    assert offer(EliminationGroup(0), a=(1, 1)) == []
