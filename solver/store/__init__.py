"""Saved days: what one holds, its stored form, the SQLite store, and the file that moves one between machines."""
