"""Saving each tab's day as it changes, and the notices about that."""
