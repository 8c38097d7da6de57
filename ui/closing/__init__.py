"""The end of a published day: closing it, its report, and what it means for the next days."""
