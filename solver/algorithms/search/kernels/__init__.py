"""The compiled core of `hybrid`: ruin and recreate on one plan, under one price of time."""
