"""Tests of whether two samples differ. All work on counts, so no sample is expanded to one row a fish."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95, two_sided_p, unknown, weighted_mean


@dataclass(frozen=True)
class Difference:
    """The first sample less the second, and the P of no difference."""

    estimate: Estimate
    p_value: float = math.nan


def kolmogorov_smirnov(first: Floats, first_count: Floats, second: Floats, second_count: Floats) -> Difference:
    """The largest gap between two cumulative distributions. Checked against `scipy.stats.ks_2samp`."""
    sizes = float(first_count.sum()), float(second_count.sum())
    if min(sizes) < 2:
        return Difference(unknown("Each sample needs at least 2 measured fish."))
    _, position = np.unique(np.round(np.concatenate([first, second]), 6), return_inverse=True)
    steps = np.bincount(position, np.concatenate([first_count / sizes[0], -second_count / sizes[1]]))
    gap = float(np.abs(np.cumsum(steps)).max())
    effective = round(sizes[0] * sizes[1] / sum(sizes))
    return Difference(Estimate(gap, n=sum(sizes)), float(scipy.stats.kstwo.sf(gap, effective)))


def mean_difference(first: Floats, first_count: Floats, second: Floats, second_count: Floats) -> Difference:
    """Welch's t-test. Checked against statsmodels."""
    one, other = weighted_mean(first, first_count), weighted_mean(second, second_count)
    se = math.hypot(one.se, other.se)
    if not se > 0:
        return Difference(unknown("Each sample needs at least 2 measured fish, and some spread in length."))
    freedom = se**4 / (one.se**4 / (one.n - 1) + other.se**4 / (other.n - 1))
    return _tested(one.value - other.value, se, freedom, one.n + other.n)


def covariance_analysis(
    in_first: Floats, covariate: Floats, response: Floats, count: Floats, scatter: float = 0.0
) -> tuple[Difference, Difference]:
    """The gap between two parallel lines, and the difference in slope when each has its own.

    Rows may be means of `count` observations, with `scatter` the sum of squares within rows.
    Checked against statsmodels.
    """
    design = np.column_stack([np.ones_like(covariate), covariate, in_first, in_first * covariate])
    return _last_term(design[:, :3], response, count, scatter), _last_term(design, response, count, scatter)


def _last_term(design: Floats, response: Floats, count: Floats, scatter: float) -> Difference:
    freedom = float(count.sum()) - design.shape[1]
    if freedom < 1 or np.linalg.matrix_rank(design) < design.shape[1]:
        return Difference(unknown("There are too few ages in the two samples to compare them."))
    inverse = np.linalg.inv(design.T @ (design * count[:, None]))
    coefficients = inverse @ design.T @ (count * response)
    variance = (count @ (response - design @ coefficients) ** 2 + scatter) / freedom
    return _tested(float(coefficients[-1]), math.sqrt(variance * inverse[-1, -1]), freedom, float(count.sum()))


def _tested(value: float, se: float, freedom: float, n: float) -> Difference:
    # Lines that fit exactly leave only rounding error in both the difference and its standard error.
    p_value = two_sided_p(value / se, freedom) if se > 1e-9 else float(abs(value) < 1e-9)
    return Difference(symmetric(value, se, t_95(freedom), n=n), p_value)
