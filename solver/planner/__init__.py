"""What can be done to a day: plan, edit, record, undo. Pages, commands and programs only call this."""
