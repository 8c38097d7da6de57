"""Former name."""

from solver.travel.defaults import fitting_travel

__all__ = ["fitting_travel"]
