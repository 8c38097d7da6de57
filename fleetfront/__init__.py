"""Fleetfront's launcher, and its public Python interface (see docs/interface.md)."""

from importlib import import_module
from typing import Any

from fleetfront.launcher import expose_app

_HOMES = {
    "solver.model": ("Day", "InputError", "Order", "Plan", "Problem", "Route", "Vehicle", "price_plan"),
    "solver.files.plans_file": ("write_plans",),
    "solver.progress": ("Progress", "Result"),
    "solver.settings": ("SearchSettings",),
    "solver.solving": ("solve",),
    "solver.travel.straight": ("StraightLines",),
    "solver.reading": ("read_day",),
}
__all__ = [name for names in _HOMES.values() for name in names]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the launcher starts without them.
    for module, names in _HOMES.items():
        if name in names:
            expose_app()
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
