"""The Saved days page."""
