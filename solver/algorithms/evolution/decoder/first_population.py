"""The first population of a day, which all four algorithms share."""

from collections.abc import Callable

import numpy as np

from solver.algorithms.evolution.decoder.decoding import Decoder
from solver.algorithms.evolution.decoder.genome import Numbers
from solver.algorithms.evolution.decoder.seed_orders import SeedOrders
from solver.algorithms.evolution.landscape import Genes
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.decoding import AT_ANY_PRICE, CHEAPEST, FOLLOWS, FOLLOWS_RELOAD
from solver.model import Plan

# Up to this many orders it is all chance, as in the article. On a larger day a random plan costs twice the best or
# more, and no budget would make that up.
CHANCE_UP_TO_ORDERS = 30
_SEEDING_WORK = 5_000_000  # orders × vehicles, over all members; past it, they share their seed orders
_UNSEEDED = 0.1  # of the members leave it to insertion to open routes
_IN_WHOLE_ROUTES = {0: 0.1, FOLLOWS: 0.65, FOLLOWS_RELOAD: 0.1, CHEAPEST: 0.15}  # 0 stands for any vehicle
_NOISE = 0.2  # on an order's place in the sequence, in standard deviations of what decides it


def first_population(
    encoding: Encoding,
    decoder: Decoder,
    start: Plan | None,
    size: int,
    rng: np.random.Generator,
    hurried: Callable[[], bool],
) -> Genes:
    genome = decoder.genome
    genes = rng.random((size, genome.size))
    large = len(encoding.orders) > CHANCE_UP_TO_ORDERS
    given = 1 if start or encoding.aboard or large else 0
    if given:  # with no start, it is plain insertion, area by area
        genes[0] = genome.genes_of(encoding.tour(start.routes if start else ()))
    if large:
        _build(genes[given:], encoding, decoder, rng, hurried)
    elif encoding.state["day"]["shortcuts"]:
        for member in genes[given::2]:
            member[: genome.price] = genome.genes_for(*_whole_routes(encoding, rng))[: genome.price]
    return genes


def _whole_routes(encoding: Encoding, rng: np.random.Generator) -> tuple[Numbers, Numbers]:
    """A sequence and roles. By a user's matrix, orders may be lawful in a row though none can be inserted alone."""
    count = len(encoding.orders)
    sequence, roles = rng.permutation(count), rng.choice(list(_IN_WHOLE_ROUTES), count, p=[*_IN_WHOLE_ROUTES.values()])
    roles[sequence[0]] = 0
    return sequence, np.where(roles == 0, rng.integers(len(encoding.fleet), size=count), roles)


def _build(
    members: Genes, encoding: Encoding, decoder: Decoder, rng: np.random.Generator, hurried: Callable[[], bool]
) -> None:
    """Parallel insertion (Potvin and Rousseau, 1993): seed orders open the routes, and the awkward orders come next."""
    genome, count = decoder.genome, len(encoding.orders)
    seed_orders = SeedOrders(encoding, decoder.usual_tour)
    seedings: list[Numbers] = []
    for row, member in enumerate(members):
        member[genome.price] = member[genome.price] ** 2 if row else 0.0  # most plans of a front lie at low prices
        if row * count * len(encoding.fleet) <= _SEEDING_WORK:
            seedings.append(seed_orders.draw(float(decoder.hour_prices(member[genome.price])), rng))
        roles = np.full(count, CHEAPEST) if row and rng.random() < _UNSEEDED else seedings[row % len(seedings)].copy()
        if encoding.state["day"]["skips"]:  # orders may pay their way together though none does alone
            eager = rng.random(count) < rng.choice([0.0, rng.random(), 1.0])
            roles[eager & (roles == CHEAPEST)] = AT_ANY_PRICE
        sequence = _sequence(encoding, seed_orders.out_km, roles, by_priority=row % 2 == 0, rng=rng)
        member[: genome.price] = genome.genes_for(sequence, roles)[: genome.price]
        if hurried():
            break


def _sequence(
    encoding: Encoding, out_km: Genes, roles: Numbers, *, by_priority: bool, rng: np.random.Generator
) -> Numbers:
    """Parts first, for they need empty vehicles. Then seeds, and then the rest: far, large or narrow ones sooner."""
    count = len(encoding.orders)
    stops, loads = encoding.state["stops"][:count], encoding.state["terms"]["peak"][:count, 0]
    width = np.minimum(stops["due_min"] - stops["opens_min"], 24 * 60)
    traits = np.array([-out_km, -loads, width])
    traits /= np.maximum(traits.std(axis=1, keepdims=True), 1e-9)
    ease = np.array([1.0, *rng.normal(0, 0.3, 2)]) @ traits + rng.normal(0, _NOISE, count)
    return np.lexsort((ease, roles < 0, ~encoding.is_part, -encoding.priorities * by_priority))
