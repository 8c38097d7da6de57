"""What kind of day to generate."""

from dataclasses import dataclass, replace
from random import Random

RULES = (
    *("windows", "mixed fleet", "volume", "skills", "priorities", "reloads", "open routes"),
    *("depots", "homes", "wages", "limits", "breaks by the clock", "breaks by hours worked", "rush hours"),
    *("second windows", "set-up", "vehicle lists", "pickups", "pairs", "ready times", "skip costs"),
)


@dataclass(frozen=True, kw_only=True)
class Recipe:
    orders: int = 100
    seed: int = 0
    rules: tuple[str, ...] = RULES
    load: float = 0.8  # the share of its capacity that each known trip uses, at its fullest
    shift: float = 0.8  # the share of its shift, and of each limit, that each known route uses
    window_min: int = 120
    stops_a_route: int = 20
    clusters: int = 0  # villages about each depot; with none, orders are spread evenly
    same_address: float = 0.05  # the share of orders that are at another order's address
    short_routes: bool = True  # if not, the known routes may cross themselves
    orders_a_depot: int = 80
    depots_apart: float = 1.3  # times the radius of a depot's area
    at_home: float = 0.25  # the share of vehicles that start and end at a home
    own_terms: bool = False  # each vehicle has a shift and costs of its own

    def __post_init__(self) -> None:
        if unknown := set(self.rules) - set(RULES):
            raise ValueError(f"There is no rule named {', '.join(sorted(unknown))}.")
        if not (0 < self.load <= 1 and 0 < self.shift <= 1 and self.orders > 0):
            raise ValueError("The shares of load and shift must be above 0 and at most 1, and there must be orders.")


def regional_recipe(orders: int, seed: int = 0) -> Recipe:
    """A regional firm's day: every rule, and room to do much better than the known plan."""
    return Recipe(orders=orders, seed=seed, load=0.75, shift=0.8, short_routes=False)


def own_depots_recipe(orders: int, seed: int = 0) -> Recipe:
    """Every rule, and a vehicle for ten orders. No two are alike, and each has a depot within reach of many others."""
    recipe = replace(regional_recipe(orders, seed), stops_a_route=10, own_terms=True)
    return replace(recipe, orders_a_depot=10, depots_apart=0.25, at_home=0)


def own_homes_recipe(orders: int, seed: int = 0) -> Recipe:
    """The same fleet spread over a country's depots, where most drivers start at home."""
    return replace(regional_recipe(orders, seed), stops_a_route=10, own_terms=True, at_home=0.85)


def tight_recipe(seed: int) -> Recipe:
    """100 to 300 orders, about half of the rules, and up to 95% of load and 97% of shift. All must be served."""
    rng = Random(f"recipe {seed}")
    chances = dict.fromkeys(RULES, 0.45) | {"windows": 0.8, "skip costs": 0}
    return Recipe(
        orders=rng.randrange(100, 301, 10),
        seed=seed,
        rules=tuple(rule for rule in RULES if rng.random() < chances[rule]),
        load=rng.choice([0.85, 0.9, 0.95, 0.95]),
        shift=rng.choice([0.88, 0.93, 0.97, 0.97]),
        window_min=rng.choice([60, 120, 240]),
        stops_a_route=rng.choice([12, 20, 30]),
        clusters=rng.choice([0, 0, 4, 10]),
        same_address=rng.choice([0, 0.05, 0.4]),
    )
