"""Values with variances, and their means, products, quotients and totals. Unknown is NaN, never zero."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fishstats.methods.estimate import Estimate, Floats, symmetric


class Measure(NamedTuple):
    value: float = math.nan
    variance: float = math.nan

    @property
    def known(self) -> bool:
        return not math.isnan(self.value)

    @property
    def se(self) -> float:
        return math.sqrt(self.variance)

    def times(self, factor: float) -> "Measure":
        return Measure(self.value * factor, self.variance * factor**2)

    def estimate(self, cautions: Iterable[str] = (), n: float = math.nan) -> Estimate:
        """With limits of two standard errors, as creel reports print them, and none below zero."""
        return symmetric(self.value, self.se, 2, n=n, within=(0, math.inf), cautions=cautions)


def mean(values: Floats) -> Measure:
    if not values.size:
        return Measure()
    return Measure(float(values.mean()), float(np.var(values, ddof=1)) / values.size if values.size > 1 else math.nan)


def product(first: Measure, second: Measure) -> Measure:
    """Goodman's (1960) unbiased variance for independent factors."""
    variance = first.value**2 * second.variance + second.value**2 * first.variance - first.variance * second.variance
    return Measure(first.value * second.value, max(variance, 0.0))


def quotient(top: Measure, bottom: Measure) -> Measure:
    if not bottom.value > 0:
        return Measure()
    ratio = top.value / bottom.value
    return Measure(ratio, (top.variance + ratio**2 * bottom.variance) / bottom.value**2)


def total(parts: Sequence[Measure]) -> Measure:
    """The sum of the known parts. One with no variance adds its own square, about the most it could be."""
    known = [part for part in parts if part.known]
    if not known:
        return Measure()
    variance = sum(part.value**2 if math.isnan(part.variance) else part.variance for part in known)
    return Measure(sum(part.value for part in known), variance)
