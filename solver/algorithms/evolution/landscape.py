"""What the four algorithms see of a problem, and what the loop that runs them sees of an algorithm."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pareto.selection import Indices, Points, best_rank
from solver.model import Route

Genes = NDArray[np.float64]  # one row a member, one column a variable


class Members(NamedTuple):
    genes: Genes
    points: Points

    def take(self, chosen: Indices) -> "Members":
        return Members(self.genes[chosen], self.points[chosen])

    def joined(self, others: "Members") -> "Members":
        return Members(np.vstack([self.genes, others.genes]), np.vstack([self.points, others.points]))

    def front(self) -> "Members":
        return self.take(best_rank(self.points))


class Landscape(Protocol):
    """Real variables within bounds, and two objectives to lower."""

    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    batch: int  # how many members it can evaluate between two looks at the clock

    def first_population(self, size: int, rng: np.random.Generator) -> Genes: ...

    def evaluate(self, genes: Genes) -> Points: ...

    def figures(self, front: Members) -> tuple[Points, int]:
        """A front's objectives as users read them, and how many orders its plans leave out."""

    def routes(self, front: Members) -> tuple[Route, ...]:
        """Of a front's cheapest plan, for the live map."""


class Optimiser(Protocol):
    """One generation is one `ask` and one `tell`. Evaluation happens between them, so the budget is the caller's."""

    def ask(self, done: float) -> Genes:
        """The next members to evaluate, given the share of the budget that is spent."""

    def tell(self, members: Members) -> None: ...

    def front(self) -> Members:
        """What it would return if it ended now."""
