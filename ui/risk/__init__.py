"""The risk of the chosen plan, and making it safer."""
