"""One thread's search state, behind a typed face."""

import time
from dataclasses import dataclass, field

import numpy as np

from solver.pareto.selection import Points
from solver.search.encoding import Encoding, Shortfall
from solver.search.kernels.annealing import anneal
from solver.search.kernels.layout import FRONT_SIZE, KNOWN
from solver.search.kernels.tours import Tour

NO_POINTS: Points = np.empty((0, 2))
NO_ORDERS: Tour = np.empty(0, dtype=np.int16)
LEAST_OVERLOAD_PRICE = 1e-3  # of the smallest overload, as a share of the temperature
_PARAMS = ("temperature", "overload_price", "room_price", "blink", "mean_removed", "explore", "squeeze")


@dataclass
class Member:
    """A plan under improvement, with its own price of time. `layout.PARAMS` explains the settings."""

    tour: Tour
    newcomers: Tour = field(default_factory=lambda: NO_ORDERS)  # orders to insert before it is next improved
    hour_price: float = 0.0
    target_h: float = 0.0
    temperature: float = 0.0
    overload_price: float = 0.0
    room_price: float = 0.0
    blink: float = 0.005
    mean_removed: float = 10.0
    explore: bool = False
    squeeze: bool = False
    seed: int = 0  # the state of its random numbers
    share: float = 1.0  # of its thread's time
    # The tour's figures when it was last improved. Under `finish`, the hours are those past the target.
    cost: float = 0.0
    running_cost: float = 0.0  # without fixed costs
    hours: float = 0.0


@dataclass(frozen=True)
class Front:
    """Valid plans that serve equally well, as (cost, hours) and tours."""

    shortfall: Shortfall
    points: Points
    tours: list[Tour] = field(repr=False)


class Worker:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._state = encoding, encoding.new_state()
        self._tours = np.zeros((FRONT_SIZE, encoding.tour_length), dtype=np.int16)
        self.iterations = 0
        self.rate = 5_000.0  # iterations a second, as lately measured

    def begin(self, known: Points = NO_POINTS) -> None:
        """Forget the plans found before. Only plans that the front `known` does not dominate will be noted."""
        front, free_rows = self._state["front"], self._state["free_rows"]
        front["size"], items = len(known), front["items"][: len(known)]
        items["cost"], items["minutes"], items["row"] = known[:, 0], known[:, 1] * 60, KNOWN
        free_rows["size"], free_rows["items"] = FRONT_SIZE, np.arange(FRONT_SIZE)[::-1]

    def improve(self, member: Member, iterations: int) -> None:
        state, params = self._state, self._state["params"]
        for name in _PARAMS:
            params[name] = getattr(member, name)
        params["minute_price"], params["target_min"] = member.hour_price / 60, member.target_h * 60
        least_penalty = LEAST_OVERLOAD_PRICE * max(member.temperature, 1e-9)
        params["least_overload_price"] = least_penalty / state["day"]["overload_step"]
        state["rng"]["seed"] = member.seed

        began = time.perf_counter()
        anneal(state, self._encoding.legs, member.tour, self._tours, member.newcomers, iterations)
        if iterations:
            self.iterations += iterations
            self.rate = (self.rate + iterations / max(time.perf_counter() - began, 1e-6)) / 2

        member.newcomers = NO_ORDERS
        member.seed = int(state["rng"]["seed"])
        member.overload_price = float(params["overload_price"])
        member.cost, member.hours = float(state["sums"]["cost"]), float(state["sums"]["minutes"]) / 60
        count = state["day"]["vehicles"]
        member.running_cost = member.cost - state["vehicles"]["fixed_cost"][:count] @ state["routes"]["used"][:count]

    def front(self) -> Front:
        items = self._state["front"]["items"][: self._state["front"]["size"]]
        items = items[items["row"] != KNOWN]
        tours = [self._tours[row].copy() for row in items["row"]]
        shortfall = self._encoding.shortfall(tours[0]) if tours else ()
        return Front(shortfall, np.column_stack([items["cost"], items["minutes"] / 60]), tours)
