"""A day as the four algorithms see it: its genes, their first population, and the plans that they stand for."""
