import pytest

from solver.dispatch.edits import OrderMove
from tests.dispatch.plans import random_plan


@pytest.mark.parametrize("seed", range(24))
def test_no_bound_rules_out_or_overprices_a_position_that_keeps_the_rules(seed):
    problem, plan = random_plan(seed, orders=12, fleet_rules=True)
    judged = 0
    for order in problem.day.orders:
        move = OrderMove(problem, plan, order.id)
        for points in (move.points_on(v) for v in problem.day.vehicle_by_id if not move.why_closed(v)):
            for candidate in points.candidates(order):
                schedule, judged = points.with_order(order, candidate.position), judged + 1
                broken = {type(violation).__name__ for violation in schedule.violations}
                if candidate.overloaded:
                    assert "Overloaded" in broken
                elif candidate.excess:
                    assert broken & {"TooLate", "PastShift", "TooFar", "TooManyHours", "TooManyStops"}
                elif not broken:
                    assert candidate.cost <= schedule.cost + 1e-6
    assert judged or problem.locks
