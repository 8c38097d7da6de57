"""Seeded days that are built around a known plan which serves every order. Tests use them too."""

from benchmarks.generator.day import KnownDay, generate, with_extra_orders
from benchmarks.generator.recipe import (
    RULES,
    Recipe,
    own_depots_recipe,
    own_homes_recipe,
    regional_recipe,
    tight_recipe,
)

__all__ = [
    "RULES",
    "KnownDay",
    "Recipe",
    "generate",
    "own_depots_recipe",
    "own_homes_recipe",
    "regional_recipe",
    "tight_recipe",
    "with_extra_orders",
]
