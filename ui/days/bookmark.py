"""Moved to `ui.saving`."""

from ui.saving.bookmark import bookmark_of  # noqa: F401
