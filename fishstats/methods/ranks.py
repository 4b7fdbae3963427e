"""Many lakes' values, summarised by their order alone, so that one wild lake moves nothing far."""

import math
from collections.abc import Sequence

import numpy as np
import scipy
from scipy import special

from fishstats.methods.estimate import Estimate, Floats

FEWEST_IN_GROUP = 5  # for the chi-square approximation to Kruskal and Wallis's statistic


def median(values: Floats) -> Estimate:
    """With the limits of the sign test, which exist from six values on."""
    ordered = np.sort(values)
    outside = int((special.bdtr(np.arange(ordered.size), ordered.size, 0.5) <= 0.025).sum())
    lower, upper = (ordered[outside - 1], ordered[-outside]) if outside else (math.nan, math.nan)
    return Estimate(float(np.median(ordered)), lower=lower, upper=upper, n=ordered.size)


def groups_differ(groups: Sequence[Floats]) -> float:
    """Kruskal and Wallis's P, over the groups of five or more; NaN if there are not two, or nothing varies."""
    large = [group for group in groups if group.size >= FEWEST_IN_GROUP]
    if len(large) < 2 or not np.ptp(np.concatenate(large)):
        return math.nan
    return float(scipy.stats.kruskal(*large).pvalue)
