"""The plan that a search starts from."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.search.encoding import Encoding
from solver.algorithms.search.kernels.tours import Tour
from solver.algorithms.search.savings import savings_tour, suits_savings
from solver.algorithms.search.worker import Front, Member, Worker
from solver.model import Plan


def first_plan(encoding: Encoding, worker: Worker, start: Plan | None) -> tuple[Member, Front]:
    """Insert whatever the start leaves out, far orders first. If not all fit, near or small ones are tried."""
    count, tried = len(encoding.orders), []
    out_km, loads = encoding.distances.km(count, np.arange(count)), encoding.state["terms"]["peak"][:count, 0]
    by_savings = not start and suits_savings(encoding)
    tour = savings_tour(encoding) if by_savings else encoding.tour(start.routes if start else ())
    far_first = np.where(encoding.is_part, -out_km.max() - 1 - loads, -out_km)  # but parts need empty vehicles
    for key in (far_first, out_km, loads):
        tried.append(completed(encoding, worker, tour, key))
        if not any(tried[0][1].shortfall):
            break
    return min(tried, key=lambda one: one[1].shortfall)


def completed(encoding: Encoding, worker: Worker, tour: Tour, key: NDArray[np.float64]) -> tuple[Member, Front]:
    sequence = np.lexsort((key, -encoding.priorities))
    member = Member(tour.copy(), sequence[encoding.left_out(tour)[sequence]].astype(np.int16), blink=0.0)
    return member, worker.price(member)
