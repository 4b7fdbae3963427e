"""Values with variances, and their means, products, quotients and totals. Unknown is NaN, never zero."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fishstats.methods.clusters import log_limits, ratio_errors
from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95

# A species seen on one day has one degree of freedom, but the many days without it bound it too. One fish is under
# 6 by Poisson's limit, and this leaves room for fish that come several at a time.
_WIDEST = 10


class Measure(NamedTuple):
    """`variance` takes every observation as independent. `by_day` does not: it has each day's signed part in the error.

    Those parts add up day by day, and so keep whatever luck the observations of one day share.
    """

    value: float = math.nan
    variance: float = math.nan
    by_day: Floats | float = 0.0

    @property
    def known(self) -> bool:
        return not math.isnan(self.value)

    @property
    def se(self) -> float:
        return math.sqrt(self.variance)

    def times(self, factor: float) -> "Measure":
        return Measure(self.value * factor, self.variance * factor**2, self.by_day * factor)

    def estimate(self, cautions: Iterable[str] = (), n: float = math.nan) -> Estimate:
        """With limits of two standard errors, as creel reports print them, widened to those that the days give."""
        found = symmetric(self.value, self.se, 2, n=n, within=(0, math.inf), cautions=cautions)
        if not (self.value > 0 and np.any(self.by_day)):
            return found
        lower, upper = log_limits(self.value, self.margin / self.value, _WIDEST)
        return replace(found, lower=np.fmin(found.lower, lower), upper=np.fmax(found.upper, upper))

    @property
    def margin(self) -> float:
        """Half of a 95% interval, by the days. Degrees of freedom are Satterthwaite's, with one for each day's part."""
        squares = np.square(self.by_day)
        variance = float(np.sum(squares))
        return t_95(variance**2 / float(np.sum(squares**2))) * math.sqrt(variance) if variance else 0.0


class Days(NamedTuple):
    """The day of each observation, as its position among all the days of a survey."""

    position: np.ndarray
    in_survey: int

    def of(self, chosen: np.ndarray) -> "Days":
        return Days(self.position[chosen], self.in_survey)


def mean(values: Floats, days: Days | None = None) -> Measure:
    return ratio_of_means(values, np.ones(values.size), days) if values.size else Measure()


def ratio_of_means(top: Floats, bottom: Floats, days: Days | None = None) -> Measure:
    ratio, size = float(top.sum() / bottom.sum()), top.size
    squares = float(((top - ratio * bottom) ** 2).sum())
    variance = squares / (size * (size - 1) * float(bottom.mean()) ** 2) if size > 1 else math.nan
    if days is None:
        return Measure(ratio, variance)
    tops, bottoms = (np.bincount(days.position, each, days.in_survey).astype(float) for each in (top, bottom))
    if np.count_nonzero(bottoms) > 1:
        return Measure(ratio, variance, ratio_errors(tops, bottoms))
    # One day cannot show how days differ, so it is given the error that it shows by itself, or else its whole value.
    return Measure(ratio, variance, np.where(bottoms > 0, math.sqrt(variance) if size > 1 else ratio, 0.0))


def product(first: Measure, second: Measure) -> Measure:
    """Goodman's (1960) unbiased variance for independent factors."""
    variance = first.value**2 * second.variance + second.value**2 * first.variance - first.variance * second.variance
    return Measure(
        first.value * second.value, max(variance, 0.0), first.value * second.by_day + second.value * first.by_day
    )


def quotient(top: Measure, bottom: Measure) -> Measure:
    if not bottom.value > 0:
        return Measure()
    ratio = top.value / bottom.value
    variance = (top.variance + ratio**2 * bottom.variance) / bottom.value**2
    return Measure(ratio, variance, (top.by_day - ratio * bottom.by_day) / bottom.value)


def added(parts: Sequence[Measure]) -> Measure:
    return Measure(*(sum(terms) for terms in zip(Measure(0.0, 0.0), *parts, strict=True)))


def total(parts: Sequence[Measure]) -> Measure:
    """The sum of the known parts. One with no variance adds its own square, about the most it could be."""
    known = [part for part in parts if part.known]
    filled = [part._replace(variance=part.value**2) if math.isnan(part.variance) else part for part in known]
    return added(filled) if known else Measure()
