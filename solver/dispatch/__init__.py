"""Working on a chosen plan: hand edits, locks, late changes and explanations."""

from solver.dispatch.edits import move_order, swap_routes, take_off
from solver.dispatch.late import carry_over, fit_changes
from solver.dispatch.locks import carry_locks, lock_route, locks_at, locks_until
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
