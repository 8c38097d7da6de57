"""Which vehicles two plans treat differently, in groups that can each be taken from either plan."""

from collections.abc import Collection, Iterable

from solver.model import Route


def exchange_groups(first: Iterable[Route], second: Iterable[Route]) -> list[frozenset[str]]:
    """The vehicles whose trips differ. Those that pass orders to each other are in one group."""
    one, other = ({route.vehicle: route for route in routes if route.orders} for routes in (first, second))
    was_on = {order: vehicle for vehicle, route in one.items() for order in route.orders}
    groups: list[frozenset[str]] = []
    for vehicle in dict.fromkeys([*one, *other]):
        before, after = (routes.get(vehicle, Route(vehicle, ())) for routes in (one, other))
        if before.trips != after.trips:
            tied = frozenset({vehicle, *(was_on[order] for order in after.orders if order in was_on)})
            joined = tied.union(*(group for group in groups if group & tied))
            groups = [*(group for group in groups if not group & tied), joined]
    return groups


def mixed(routes: Iterable[Route], others: Iterable[Route], vehicles: Collection[str]) -> list[Route]:
    """The routes, with the others in their place for these vehicles."""
    kept = (route for route in routes if route.vehicle not in vehicles)
    return [*kept, *(route for route in others if route.vehicle in vehicles)]
