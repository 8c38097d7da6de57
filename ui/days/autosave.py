"""Moved to `ui.saving`."""

from ui.saving.autosave import restore, save  # noqa: F401
