"""Former names."""

from solver.travel.errors import RoadError
from solver.travel.monitor import NO_MONITOR as UNWATCHED
from solver.travel.monitor import Monitor as Work

__all__ = ["UNWATCHED", "RoadError", "Work"]
