"""How much times vary from day to day. It is the user's assumption: nothing here was measured on real roads."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

SpreadName = Literal["calm", "usual", "bad"]
Factors = NDArray[np.float32]


@dataclass(frozen=True)
class Spread:
    """Each is the standard deviation of a factor's logarithm, so 0.1 is about 10%. Every factor averages 1."""

    day: float  # shared by all the driving of one day, which makes some days slow everywhere
    leg: float
    work: float  # set-up, service and reloading

    def draw(self, rows: int, days: int, seed: int) -> tuple[Factors, Factors]:
        """Factors on driving and on work, with a column for each day."""
        rng = np.random.default_rng(seed)

        def factors(deviation: float, count: int) -> Factors:
            return np.exp(deviation * rng.standard_normal((count, days), np.float32) - deviation**2 / 2)

        return factors(self.day, 1) * factors(self.leg, rows), factors(self.work, rows)


SPREADS: dict[SpreadName, Spread] = {
    "calm": Spread(day=0.05, leg=0.1, work=0.15),
    "usual": Spread(day=0.1, leg=0.2, work=0.3),
    "bad": Spread(day=0.2, leg=0.3, work=0.45),
}
