"""The Orders and vehicles page."""
