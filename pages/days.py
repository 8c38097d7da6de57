"""Saved days."""

from ui.days.day_list import day_list
from ui.shared.navigation import open_page

day_list(open_page("Saved days", "Each day is saved as you work: its tables, settings, plans, edits and locks."))
