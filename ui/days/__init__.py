"""Saving each tab's day by itself, and the Saved days page."""
