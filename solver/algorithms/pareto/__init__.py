"""Pareto ranks, crowding and the elimination group."""
