"""Tests of whether two samples differ. All work on counts, so no sample is expanded to one row a fish."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from scipy import special

from fishstats.methods.catch_curve import CatchCurve
from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95, two_sided_p, unknown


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


def mean_difference(one: Estimate, other: Estimate) -> Difference:
    """Welch's t-test, on the errors and degrees of freedom behind each mean's limits. Checked against statsmodels."""
    if not math.hypot(one.se, other.se) > 0:
        return Difference(unknown("Each sample needs at least 2 measured fish, and some spread in length."))
    multipliers = [(each.upper - each.value) / each.se if each.se else 2.0 for each in (one, other)]
    return _welch(one, other, special.stdtridf(0.975, multipliers))


def mortality_difference(one: CatchCurve, other: CatchCurve) -> Difference:
    """The difference in z, with the error of any key behind each catch.

    Two plain regressions pool their scatter, as the reports' analysis of covariance does. Checked against statsmodels.
    """
    if not (one.z.known and other.z.known):
        return Difference(unknown("Both need a catch curve."))
    curves = (one, other)
    freedom = np.concatenate([curve._line.degrees_of_freedom for curve in curves])
    if any(curve.method != "regression" for curve in curves):
        return _welch(one.z, other.z, freedom)
    scatter = [curve._line.level_se[0] ** 2 * len(curve.used_ages) for curve in curves]
    leverage = sum(1 / (len(curve.used_ages) * float(np.var(curve.used_ages))) for curve in curves)
    pooled = math.sqrt(np.average(scatter, weights=freedom) * leverage)
    se = math.hypot(pooled, one._key_error, other._key_error)
    return _tested(one.z.value - other.z.value, se, float(freedom.sum()), one.z.n + other.z.n)


def _welch(one: Estimate, other: Estimate, freedom: Floats) -> Difference:
    se = math.hypot(one.se, other.se)
    uncertain = float(np.sum(np.array([one.se, other.se]) ** 4 / freedom))
    return _tested(one.value - other.value, se, se**4 / uncertain if uncertain else math.inf, one.n + other.n)


def gap_at_age(
    in_first: Floats, age: Floats, length: Floats, count: Floats, scatter: Floats
) -> tuple[Difference, Difference]:
    """The gap between two samples' lengths at the same age, and how it changes with age. Checked against statsmodels.

    Each age has a mean of its own. Growth is curved, so two straight lines would part wherever the samples' mixes of
    ages differed. Rows are means of `count` fish, with `scatter` the sum of squares within each.
    """
    same_age = age[:, None] == age
    design = np.column_stack([age[:, None] == np.unique(age), in_first, in_first * age])
    # A trend leans on the oldest fish, whose lengths vary most, so it takes their spread to grow with their mean.
    steadiness = (same_age @ count / (same_age @ (count * length))) ** 2
    return (
        _last_term(design[:, :-1], length, count, scatter, np.ones_like(count)),
        _last_term(design, length, count, scatter, steadiness),
    )


def _last_term(design: Floats, response: Floats, count: Floats, scatter: Floats, weight: Floats) -> Difference:
    freedom = float(count.sum()) - design.shape[1]
    if freedom < 1 or np.linalg.matrix_rank(design) < design.shape[1]:
        return Difference(unknown("There are too few ages in the two samples to compare them."))
    inverse = np.linalg.inv(design.T @ (design * (weight * count)[:, None]))
    coefficients = inverse @ design.T @ (weight * count * response)
    variance = weight @ (count * (response - design @ coefficients) ** 2 + scatter) / freedom
    return _tested(float(coefficients[-1]), math.sqrt(variance * inverse[-1, -1]), freedom, float(count.sum()))


def _tested(value: float, se: float, freedom: float, n: float) -> Difference:
    # Lines that fit exactly leave only rounding error in both the difference and its standard error.
    p_value = two_sided_p(value / se, freedom) if se > 1e-9 else float(abs(value) < 1e-9)
    return Difference(symmetric(value, se, t_95(freedom), n=n), p_value)
