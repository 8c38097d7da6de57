"""Working on a chosen plan: hand edits, locks, late changes and explanations."""

from solver.dispatch.carrying import carry_locks, carry_over
from solver.dispatch.edits import move_order, swap_routes, take_off
from solver.dispatch.fitting import fit_changes
from solver.dispatch.locks import lock_route, locks_until
from solver.dispatch.past import locks_at
from solver.model.insertion_points import Position

__all__ = [
    "Position",
    "carry_locks",
    "carry_over",
    "fit_changes",
    "lock_route",
    "locks_at",
    "locks_until",
    "move_order",
    "swap_routes",
    "take_off",
]
