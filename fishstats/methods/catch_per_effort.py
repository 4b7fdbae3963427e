"""Catch per unit of netting or electrofishing effort."""

import math

import numpy as np

from fishstats.methods.clusters import log_limits
from fishstats.methods.estimate import NORMAL_95, Estimate, Floats, t_95, unknown
from fishstats.methods.variance import ratio_of_means


def catch_per_effort(catch: Floats, effort: Floats) -> Estimate:
    """Total catch over total effort, from one entry a lift, with the ratio estimator's error across lifts.

    Catches are skewed, so the limits are on the log scale. They are never inside what counting alone would give.
    """
    lifts, fish = effort.size, float(catch.sum())
    if not lifts:
        return unknown("No lift of this gear both fished well and has its effort recorded.", n=0)
    rate = ratio_of_means(catch, effort)
    if lifts == 1:
        return Estimate(rate.value, n=1, cautions=("A single lift gives no interval.",))
    if not fish:
        return Estimate(0, rate.se, 0, _most_unseen(effort), lifts)
    variation = max(rate.se / rate.value, _jackknife(catch, effort))
    margin = max(t_95(_degrees_of_freedom(catch, variation)) * variation, NORMAL_95 / math.sqrt(max(fish, 1)))
    return Estimate(rate.value, rate.se, *log_limits(rate.value, margin), lifts)


def _jackknife(catch: Floats, effort: Floats) -> float:
    """The error in the rate's logarithm, from leaving out each lift in turn. Half a fish stands for none."""
    fish = catch.sum()
    without = np.log(np.maximum(fish - catch, min(fish, 1) / 2) / (effort.sum() - effort))
    return math.sqrt((catch.size - 1) * without.var())


def _degrees_of_freedom(catch: Floats, variation: float) -> float:
    """Where a few lifts hold most of the fish, only those few say how patchy they are. Counting error is known."""
    fish, most = float(catch.sum()), catch.size - 1
    patchy = variation**2 - 1 / fish
    if patchy <= 0:
        return most
    return min(fish**2 / float(catch @ catch) * (variation**2 / patchy) ** 2, most)


def _most_unseen(effort: Floats) -> float:
    """The rate at which every lift would be empty one time in 40, if catches are as patchy as a geometric count."""
    return math.expm1(math.log(40) / effort.size) / float(effort.mean())
