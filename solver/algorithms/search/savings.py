"""Clarke and Wright's savings (1964), for a fleet of one kind that only its capacity limits.

Its plan is within a few per cent of the best, where insertion's may cost twice as much. A large day has no time to
make that up.
"""

import numpy as np

from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.tours import Tour
from solver.model.loads import TOLERANCE


def suits_savings(encoding: Encoding) -> bool:
    day, vehicle = encoding.state["day"], encoding.fleet[0].vehicle
    plain = day["symmetric"] and not (day["timed"] or day["restricted"] or day["skips"])
    return bool(plain and len(encoding.kinds) == 1 and np.isinf(vehicle.max_km))


def savings_tour(encoding: Encoding) -> Tour:
    """If there are more routes than vehicles, those with the fewest orders are left out."""
    state, count, km = encoding.state, len(encoding.orders), encoding.distances.km
    near = state["near"][:count, 1 : state["day"]["near"]].astype(np.intp)
    own = np.broadcast_to(np.arange(count)[:, None], near.shape)
    out_km = km(int(state["stops"]["place"][state["vehicles"]["first"][0]]), np.arange(count))
    best_first = np.argsort((km(own, near) - out_km[own] - out_km[near]).ravel(), kind="stable")

    room = (state["vehicles"]["capacity"][0] + TOLERANCE / 2).tolist()
    # Only a route's two ends are listed, each with the route and its load.
    ends = {order: ([order], load) for order, load in enumerate(state["stops"]["load"][:count].tolist())}
    for one, other in zip(own.ravel()[best_first].tolist(), near.ravel()[best_first].tolist(), strict=True):
        if one not in ends or other not in ends or ends[one] is ends[other]:
            continue
        (head, head_load), (tail, tail_load) = ends[one], ends[other]
        load = [a + b for a, b in zip(head_load, tail_load, strict=True)]
        if all(map(float.__le__, load, room)):
            route = (head if head[-1] == one else head[::-1]) + (tail if tail[0] == other else tail[::-1])
            del ends[one], ends[other]
            ends[route[0]] = ends[route[-1]] = route, load
    routes = sorted((route for end, (route, _) in ends.items() if end == route[0]), key=len, reverse=True)
    return encoding.join((routes + [[]] * len(encoding.fleet))[: len(encoding.fleet)])
