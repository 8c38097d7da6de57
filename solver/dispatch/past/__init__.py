"""Working out what each vehicle has done: from its events, or else from the plan and the clock."""

from solver.dispatch.past.fleet import locks_at, pasts_at, settled_on
from solver.dispatch.past.whole_day import day_with

__all__ = ["day_with", "locks_at", "pasts_at", "settled_on"]
