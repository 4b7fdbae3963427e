"""Catch per unit of netting or electrofishing effort."""

import math

from fishstats.methods.creel import ratio_of_means
from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95, unknown


def catch_per_effort(catch: Floats, effort: Floats) -> Estimate:
    """Total catch over total effort, from one entry a lift, with the ratio estimator's error across lifts."""
    if not effort.size:
        return unknown("No lift of this gear both fished well and has its effort recorded.", n=0)
    rate = ratio_of_means(catch, effort)
    cautions = ("A single lift gives no interval.",) if effort.size == 1 else ()
    return symmetric(rate.value, rate.se, t_95(effort.size - 1), n=effort.size, within=(0, math.inf), cautions=cautions)
