"""Draws from estimates' errors, to carry them through a model. In each, an error of 0 gives the estimate itself."""

import math
from collections.abc import Mapping

import numpy as np
import scipy
from scipy import special

from fishstats.methods.estimate import NORMAL_95, Estimate, Floats
from fishstats.methods.growth import GrowthCurve

_SLOWEST_K = 0.01
_SOME_GROWTH = 1e-9  # millimetres: a curve that is quite flat has no t0


def normal_errors(kinds: int, draws: int, random_state: int = 0) -> Floats:
    """A row for each kind of error: 0, then the normal's evenly spaced quantiles, shuffled (a Latin hypercube)."""
    quantiles = np.tile(special.ndtri((np.arange(draws) + 0.5) / draws), (kinds, 1))
    return np.pad(np.random.default_rng(random_state).permuted(quantiles, axis=1), ((0, 0), (1, 0)))


def rate_draws(rate: Estimate, errors: Floats) -> Floats:
    """Normal on each side, out to the rate's own 95% limits, and never under a fifth of it."""
    below, above = np.nan_to_num([rate.value - rate.lower, rate.upper - rate.value], posinf=2 * rate.value)
    return np.maximum(rate.value + errors * np.where(errors < 0, below, above) / NORMAL_95, rate.value / 5)


def parameters_of(curve: GrowthCurve) -> tuple[Floats, Floats]:
    """L-infinity, K and t0, and their covariance, widened from t to normal limits."""
    values = np.array([curve.l_infinity.value, curve.k.value, curve.t0.value])
    return values, curve._covariance * (curve._multiplier / NORMAL_95) ** 2


def fit_holding(age: Floats, mean: Floats, fish: Floats, held: Mapping[int, float]) -> tuple[Floats, Floats] | None:
    """L-infinity, K and t0, with those at the positions in `held` fixed, and their covariance from the means' scatter.

    None if the mean lengths cannot settle the rest.
    """
    values = np.array([held.get(0, 1.2 * mean.max(initial=1)), held.get(1, 0.2), held.get(2, -1.0)])
    free, covariance = [position for position in range(3) if position not in held], np.zeros((3, 3))
    if not free:
        return values, covariance
    if age.size <= len(free) or (age.size > 1 and np.polyfit(age, mean, 1, w=np.sqrt(fish))[0] <= 1e-6):
        return None

    def misses(trial: Floats) -> Floats:
        values[free] = trial
        return np.asarray(np.sqrt(fish) * (_length(values, age) - mean))

    bounds = np.array([(1, _SLOWEST_K, -50), (math.inf, 10, age.max())])[:, free]
    fit = scipy.optimize.least_squares(misses, values[free], bounds=tuple(bounds), x_scale="jac")
    values[free] = fit.x
    covariance[np.ix_(free, free)] = np.linalg.pinv(fit.jac.T @ fit.jac) * 2 * fit.cost / (age.size - len(free))
    return values, covariance


def growth_draws(values: Floats, covariance: Floats, ages: Floats, errors: Floats, k_cv: float = 0.0) -> Floats:
    """Rows of L-infinity, K and t0, from three rows of errors. `k_cv` adds doubt about the curve's bend alone.

    The errors of those three lie along a curved ridge, which normal draws would miss. So what is drawn is K and the
    lengths at two `ages` within the data (Schnute 1981), whose errors are nearly normal.
    """
    ceiling, k, t0 = values
    ages = np.maximum(ages, t0 + np.array([0.5, 1.5]))
    decay = np.exp(-k * (ages - t0))
    gradient = np.vstack([np.column_stack([1 - decay, ceiling * (ages - t0) * decay, -ceiling * k * decay]), [0, 1, 0]])
    variances, axes = np.linalg.eigh(gradient @ covariance @ gradient.T + np.diag([0, 0, (k_cv * k) ** 2]))
    centre = np.append(_length(values, ages), k)
    young, old, bend = centre[:, None] + (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T @ errors
    young, bend = np.maximum(young, centre[0] / 5), np.maximum(bend, max(k / 5, min(k, _SLOWEST_K)))
    least = max((centre[1] - centre[0]) / 5, _SOME_GROWTH)
    gain = np.maximum(old - young, least) / -np.expm1(-bend * (ages[1] - ages[0]))
    return np.array([young + gain, bend, ages[0] + np.log(gain / (young + gain)) / bend])


def _length(values: Floats, age: Floats) -> Floats:
    return np.asarray(values[0] * -np.expm1(np.minimum(-values[1] * (age - values[2]), 50)))
