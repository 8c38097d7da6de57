"""A generated day's depots and vehicles, before they are fitted to its known routes."""

import math
from random import Random
from typing import Any

from benchmarks.generator.places import RADIUS_KM, near
from benchmarks.generator.recipe import Recipe
from solver.model import Depot, Vehicle

SHIFT_MIN = 8 * 60
_KINDS: tuple[dict[str, Any], ...] = (
    {"capacity": 900, "speed_kmh": 40, "cost_per_km": 0.35, "fixed_cost": 30, "shift_start": 7 * 60},
    {"capacity": 1300, "speed_kmh": 32, "cost_per_km": 0.55, "fixed_cost": 45, "shift_start": 8 * 60},
)


def draw_depots(recipe: Recipe) -> list[Depot]:
    """On a grid, close enough for their areas to overlap."""
    count = max(2, round(recipe.orders / recipe.orders_a_depot)) if "depots" in recipe.rules else 1
    across, apart_km = math.ceil(math.sqrt(count)), recipe.depots_apart * RADIUS_KM
    places = [(round(n % across * apart_km, 2), round(n // across * apart_km, 2)) for n in range(count)]
    return [Depot(f"depot{number}", place) for number, place in enumerate(places, start=1)]


def draw_vehicle(number: int, depot: Depot, recipe: Recipe, rng: Random) -> tuple[Vehicle, list[Depot]]:
    """A vehicle, and its driver's home if it starts there."""
    rules, homes = recipe.rules, []
    fields = dict(rng.choice(_KINDS) if "mixed fleet" in rules else _KINDS[0])
    if recipe.own_terms:
        fields["shift_start"] += rng.randint(-60, 60)
        fields |= {cost: round(fields[cost] * rng.uniform(0.8, 1.2), 3) for cost in ("cost_per_km", "fixed_cost")}
    fields |= {"shift_end": fields["shift_start"] + SHIFT_MIN, "late_cost_per_min": 1}
    if "depots" in rules:
        fields["depot"] = depot.id
    if "volume" in rules:
        fields["volume_capacity"] = fields["capacity"] / 100
    if "skills" in rules:
        fields["skills"] = frozenset(skill for skill in ("cold", "lift") if rng.random() < 0.4)
    if "reloads" in rules:
        fields |= {"max_trips": 2, "reload_min": 20}
    if "wages" in rules:
        fields |= {"cost_per_hour": 22, "overtime_after_h": 6, "overtime_per_hour": 11}
    breaks: dict[str, dict[str, float]] = {
        "breaks by the clock": {"break_min": 30, "break_from": 11 * 60, "break_until": 13 * 60},
        "breaks by hours worked": {"break_min": 30, "break_after_h": 4.5},
    }
    if offered := [breaks[rule] for rule in breaks if rule in rules]:
        fields |= rng.choice(offered)
    if "homes" in rules and rng.random() < recipe.at_home:
        homes = [Depot(f"home{number}", near(depot.place, RADIUS_KM / 2, rng))]
        fields |= {"start_place": homes[0].id, "end_place": homes[0].id}
    elif "open routes" in rules and rng.random() < 0.25:
        fields["returns_to_depot"] = False
    return Vehicle(f"van{number}", **fields), homes
