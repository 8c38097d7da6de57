"""Whether two contenders differ by more than chance."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

LEVEL = 0.05
_DECIMALS = 9  # past these, two figures of one plan differ by the order of their sums


def rank_sum(first: ArrayLike, second: ArrayLike) -> float:
    """The two-sided p of Wilcoxon's rank-sum (Mann-Whitney) test."""
    from scipy.stats import mannwhitneyu  # late: it takes a second to load

    first, second = (np.asarray(values).round(_DECIMALS) for values in (first, second))
    if len(np.unique(np.concatenate([first, second]))) == 1:
        return 1.0
    return float(mannwhitneyu(first, second).pvalue)


def holm(p_values: Mapping[str, float]) -> dict[str, float]:
    """Holm's correction, so that asking several questions at once does not make a chance result likelier."""
    corrected, least = {}, 0.0
    for place, name in enumerate(sorted(p_values, key=p_values.__getitem__)):
        corrected[name] = least = min(1.0, max(least, (len(p_values) - place) * p_values[name]))
    return corrected


def seeds_needed(comparisons: int) -> int:
    """The fewest seeds at which even a clean sweep would count."""
    seeds = 2
    while comparisons * 2 / math.comb(2 * seeds, seeds) >= LEVEL:
        seeds += 1
    return seeds


def too_few_seeds(seeds: int, comparisons: int) -> str:
    """Blank if there are enough."""
    needed = seeds_needed(comparisons)
    if not comparisons or seeds >= needed:
        return ""
    corrected = f"With Holm's correction for {comparisons} comparisons it" if comparisons > 1 else "It"
    return (
        f"{seeds} seed{' is' if seeds == 1 else 's are'} too few for the rank-sum test to show a difference, "
        f"however large. {corrected} takes at least {needed} seeds of each."
    )
