"""The currency and the unit of distance in which a page is being drawn."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from solver.store.units import Units, saved_units

_in_force: ContextVar[Units | None] = ContextVar("units", default=None)


def shown_units() -> Units:
    return _in_force.get() or saved_units()


@contextmanager
def showing_in(units: Units) -> Iterator[None]:
    """For figures that have units of their own. A fragment must say so itself, since it can run alone."""
    before = _in_force.set(units)
    try:
        yield
    finally:
        _in_force.reset(before)
