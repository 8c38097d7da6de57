"""Moved to `search_progress`."""

from solver.cli.search_progress import stop_on_interrupt  # noqa: F401
