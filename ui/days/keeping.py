"""Moved to `ui.saving`."""

from ui.saving.save_and_open import start_with_fleet  # noqa: F401
