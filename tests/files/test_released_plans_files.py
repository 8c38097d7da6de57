"""Plans files that earlier releases wrote with locks and a present time."""

from solver.files.plans_file import read_plans
from tests.files.released_days import each_released_day, facts_of, priced_file


@each_released_day
def test_the_plan_has_the_times_and_cost_that_its_release_computed(released):
    plan = priced_file(released.plans_file, released.tables)
    assert (facts_of(plan), plan.faults) == (released.plan, ())
    assert read_plans(released.plans_file).terms.now_min == released.now_min
