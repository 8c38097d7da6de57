"""The first population of a day, which all four algorithms share."""

from collections.abc import Callable

import numpy as np

from solver.algorithms.evolution.decoder.decoding import Decoder
from solver.algorithms.evolution.decoder.genome import Numbers
from solver.algorithms.evolution.decoder.seed_orders import SeedOrders
from solver.algorithms.evolution.landscape import Genes
from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.decoding import AT_ANY_PRICE, CHEAPEST
from solver.model import Plan

# Up to this many orders it is all chance, as in the article. On a larger day a random plan costs twice the best or
# more, and no budget would make that up.
CHANCE_UP_TO_ORDERS = 30
_SEEDING_WORK = 5_000_000  # orders × vehicles, over all members; past it, they share their seed orders
_UNSEEDED = 0.1  # of the members leave it to insertion to open routes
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
    given = 1 if start or encoding.aboard else 0
    if given:
        genes[0] = genome.genes_of(encoding.tour(start.routes if start else ()))
    if len(encoding.orders) > CHANCE_UP_TO_ORDERS:
        _build(genes[given:], encoding, decoder, rng, hurried)
    return genes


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
        roles[(roles == CHEAPEST) & (rng.random(count) < rng.choice([0.0, rng.random(), 1.0]))] = (
            AT_ANY_PRICE if encoding.state["day"]["skips"] else CHEAPEST
        )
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
