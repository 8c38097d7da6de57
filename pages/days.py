"""Saved days."""

from ui.app.frame import open_page
from ui.days.day_list import day_list

day_list(open_page("Saved days", "Each day is saved as you work: its tables, settings, plans, edits and locks."))
