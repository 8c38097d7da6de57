"""One thread's board, behind a typed face."""

import time
from dataclasses import dataclass, field

import numpy as np

from solver.pareto.selection import Points
from solver.search.encoding import Encoding, Shortfall
from solver.search.kernels.annealing import anneal
from solver.search.kernels.layout import KNOWN, MAX_FINDS
from solver.search.kernels.tours import Tour

NO_POINTS: Points = np.empty((0, 2))
NO_ORDERS: Tour = np.empty(0, dtype=np.int16)
_DIALS = ("temperature", "overload_price", "room_price", "blink", "mean_removed", "explore", "squeeze")


@dataclass
class Member:
    """A plan under improvement, with its own price of time. `layout.DIALS` explains the settings."""

    tour: Tour
    newcomers: Tour = field(default_factory=lambda: NO_ORDERS)  # orders to insert before its next spell
    hour_price: float = 0.0
    finish_target_h: float = 0.0
    temperature: float = 0.0
    overload_price: float = 0.0
    room_price: float = 0.0
    blink: float = 0.005
    mean_removed: float = 10.0
    explore: bool = False
    squeeze: bool = False
    dice: int = 0
    share: float = 1.0  # of its thread's time
    # The tour's figures after its last spell. Under `finish`, the hours are those past the target.
    cost: float = 0.0
    running_cost: float = 0.0  # without fixed costs
    hours: float = 0.0


@dataclass(frozen=True)
class Finds:
    """Valid plans that serve equally well, as (cost, hours) and tours."""

    shortfall: Shortfall
    points: Points
    tours: list[Tour] = field(repr=False)


class Worker:
    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._board = encoding, encoding.new_board()
        self._tours = np.zeros((MAX_FINDS, encoding.tour_length), dtype=np.int16)
        self.iterations = 0
        self.rate = 5_000.0  # iterations a second, as lately measured

    def begin(self, known: Points = NO_POINTS) -> None:
        """Forget earlier finds. Only plans that the front `known` does not dominate will be noted."""
        finds, free_rows = self._board["finds"], self._board["free_rows"]
        finds["size"], items = len(known), finds["items"][: len(known)]
        items["cost"], items["minutes"], items["row"] = known[:, 0], known[:, 1] * 60, KNOWN
        free_rows["size"], free_rows["items"] = MAX_FINDS, np.arange(MAX_FINDS)[::-1]

    def improve(self, member: Member, iterations: int) -> None:
        board, dials = self._board, self._board["dials"]
        for name in _DIALS:
            dials[name] = getattr(member, name)
        dials["minute_price"], dials["finish_target_min"] = member.hour_price / 60, member.finish_target_h * 60
        dials["least_overload_price"] = 1e-3 * max(member.temperature, 1e-9) / board["day"]["overload_step"]
        board["dice"]["state"] = member.dice

        began = time.perf_counter()
        anneal(board, self._encoding.legs, member.tour, self._tours, member.newcomers, iterations)
        if iterations:
            self.iterations += iterations
            self.rate = (self.rate + iterations / max(time.perf_counter() - began, 1e-6)) / 2

        member.newcomers = NO_ORDERS
        member.dice, member.overload_price = int(board["dice"]["state"]), float(dials["overload_price"])
        member.cost, member.hours = float(board["sums"]["cost"]), float(board["sums"]["minutes"]) / 60
        count = board["day"]["vehicles"]
        member.running_cost = member.cost - board["vehicles"]["fixed_cost"][:count] @ board["routes"]["used"][:count]

    def finds(self) -> Finds:
        items = self._board["finds"]["items"][: self._board["finds"]["size"]]
        items = items[items["row"] != KNOWN]
        tours = [self._tours[row].copy() for row in items["row"]]
        shortfall = self._encoding.shortfall(tours[0]) if tours else ()
        return Finds(shortfall, np.column_stack([items["cost"], items["minutes"] / 60]), tours)
