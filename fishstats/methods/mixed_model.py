"""A catch curve in which each year class has a strength of its own, fitted to many curves at once.

Counts are negative binomial about a line. No one catch can say how uneven its year classes are, nor whether it ends
because the fish died out or because older ones were never caught. So every answer to both is fitted, and the fits
are averaged by how well each explains the catch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fishstats.methods.estimate import Flags, Floats

_YEAR_CLASS_CVS = np.array([0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.1])
_WIDENING = 1.15  # set by simulation, to allow for misread ages and for a first age that is not yet fully caught

_CV_PRIOR = -0.5 * (np.log(_YEAR_CLASS_CVS / 0.5) / 0.7) ** 2  # lognormal, as a log weight
_STOPS_SHORT_PRIOR = 0.1
_FEWEST_EMPTY_AGES = 15
_MOST_ITERATIONS = 50
_SETTLED = 1e-5
_HALVINGS = 24


class Average(NamedTuple):
    """For each curve: z with its 95% limits, and the line ln(catch) = level - z (age - centre)."""

    z: Floats
    lower: Floats
    upper: Floats
    centre: Floats
    level: Floats
    level_se: Floats


class _Fits(NamedTuple):
    """A row for each curve, and a column for each CV."""

    z: Floats
    se: Floats
    centre: Floats
    level: Floats
    level_variance: Floats
    evidence: Floats


def oldest_age_fitted(oldest: ArrayLike) -> np.ndarray:
    """How far an open-ended range is extended with empty ages."""
    return np.asarray(oldest + np.maximum(oldest, _FEWEST_EMPTY_AGES))


def average_fits(count: Floats, used: Flags, open_ended: Flags, weight: Floats, start: Floats) -> Average:
    """`weight` is how many fish of the catch an aged fish stands for, from age 0; `start` is a first guess at z."""
    age = np.arange(count.shape[1])
    oldest = np.where(count > 0, age, 0).max(axis=1, keepdims=True)
    as_it_is = used & ((age <= oldest) | ~open_ended[:, None])
    short = _fit(count, as_it_is, weight, start)
    # A range that is not open-ended has only the one fit, which then stands on both sides of the average.
    extended = _Fits(*(part.copy() for part in short))
    if open_ended.any():
        last = oldest_age_fitted(oldest[open_ended])
        age = np.arange(last.max() + 1)
        counts, ages = (to_width(each[open_ended], age.size) for each in (count, as_it_is))
        found = _fit(counts, ages | ((age > oldest[open_ended]) & (age <= last)), weight[open_ended], start[open_ended])
        for whole, part in zip(extended, found, strict=True):
            whole[open_ended] = part
    fits = _Fits(*(np.hstack(pair) for pair in zip(short, extended, strict=True)))
    prior = np.add.outer(np.log([_STOPS_SHORT_PRIOR, 1 - _STOPS_SHORT_PRIOR]), _CV_PRIOR).ravel()
    return _averaged(fits, fits.evidence + prior)


def to_width(rows: np.ndarray, width: int) -> np.ndarray:
    """Rows indexed by age, cut or filled out with zeros."""
    wider = np.zeros((len(rows), width), rows.dtype)
    wider[:, : rows.shape[1]] = rows[:, :width]
    return wider


def _fit(count: Floats, used: Flags, weight: Floats, start: Floats) -> _Fits:
    """Newton's method on every curve and CV together. The axes are curve, CV and age."""
    age = np.flatnonzero(used.any(axis=0))
    exposure = (used[:, age] / weight[:, np.minimum(age, weight.shape[1] - 1)])[:, None]
    aged, size = count[:, None, age] * exposure, _YEAR_CLASS_CVS[:, None] ** -2
    powers = np.stack([np.ones(age.size), age, age**2.0], axis=1)
    z = np.repeat(np.minimum(start, 3)[:, None], size.size, axis=1)
    level = np.log(aged.sum(axis=2) / (exposure * np.exp(-z[..., None] * age)).sum(axis=2))
    for _ in range(_MOST_ITERATIONS):
        mean = exposure * np.exp(level[..., None] - z[..., None] * age)
        damping = size / (size + mean)
        scores = (aged - mean) * damping @ powers
        total, centre, spread = _moments(mean * (1 + aged / size) * damping**2 @ powers)
        z_step, level_step = (centre * scores[..., 0] - scores[..., 1]) / spread, scores[..., 0] / total
        length = np.maximum(np.abs(level_step), 4 * np.abs(z_step))
        if not (length > _SETTLED).any():
            break
        level += (level_step + z_step * centre) / np.maximum(length, 1)
        z += z_step / np.maximum(length, 1)
    likelihood = special.gammaln(aged + size) - special.gammaln(size) + size * np.log(damping)
    likelihood += special.xlogy(aged, mean / (size + mean))
    total, centre, spread = _moments(mean * damping @ powers)
    evidence = np.where(length < 100 * _SETTLED, likelihood.sum(axis=2) - np.log(total * spread) / 2, np.nan)
    return _Fits(z, spread**-0.5, centre, level - z * centre, 1 / total, evidence)


def _moments(sums: Floats) -> tuple[Floats, Floats, Floats]:
    """From weights summed against 1, age and age²: their total, mean age, and sum of squares about that."""
    total, centre = sums[..., 0], sums[..., 1] / sums[..., 0]
    return total, centre, sums[..., 2] - total * centre**2


def _averaged(fits: _Fits, evidence: Floats) -> Average:
    share = np.exp(evidence - evidence.max(axis=1, keepdims=True))
    share /= share.sum(axis=1, keepdims=True)
    lower, z, upper = _quantiles(fits, share)
    centre = (share * fits.centre).sum(axis=1)
    levels = fits.level - fits.z * (centre[:, None] - fits.centre)
    level = (share * levels).sum(axis=1)
    level_se = _WIDENING * np.sqrt((share * (fits.level_variance + (levels - level[:, None]) ** 2)).sum(axis=1))
    # What the widening allows for can flatten a line but cannot make one fall, so it never takes a limit past 0.
    lower, upper = np.where(lower > 0, z * (lower / z) ** _WIDENING, lower), z + _WIDENING * (upper - z)
    return Average(z, lower, upper, centre, level, level_se)


def _quantiles(fits: _Fits, share: Floats) -> Floats:
    """The 2.5%, 50% and 97.5% points of the mixture of normals, by halving, since it can have two peaks."""
    wanted = np.array([0.025, 0.5, 0.975])[:, None]
    lowest, highest = (fits.z - 2 * fits.se).min(axis=1), (fits.z + 2 * fits.se).max(axis=1)
    point, step = np.tile((lowest + highest) / 2, (3, 1)), (highest - lowest) / 4
    for _ in range(_HALVINGS):
        below = (share * special.ndtr((point[..., None] - fits.z) / fits.se)).sum(axis=2)
        point += step * np.sign(wanted - below)
        step /= 2
    return point
