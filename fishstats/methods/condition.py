"""Weight for length."""

import math
from dataclasses import dataclass

import numpy as np

from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95, unknown


@dataclass(frozen=True)
class WeightLength:
    """log10 grams = intercept + slope log10 millimetres."""

    intercept: float
    slope: Estimate
    r_squared: float

    def grams(self, length_mm: Floats) -> Floats:
        return np.asarray(10**self.intercept * length_mm**self.slope.value)


def weight_length(length_mm: Floats, weight_g: Floats, count: Floats) -> WeightLength:
    """Least squares on logarithms, with no outliers removed. Checked against statsmodels."""
    fish = float(count.sum())
    if fish < 3 or np.ptp(length_mm) == 0 or np.ptp(weight_g) == 0:
        return WeightLength(math.nan, unknown("The fit needs at least 3 weighed fish that differ in size."), math.nan)
    logs = np.log10([length_mm, weight_g])
    means = logs @ count / fish
    across, above = logs - means[:, None]
    slope = count @ (across * above) / (count @ across**2)
    residual = count @ (above - slope * across) ** 2
    se = math.sqrt(residual / (fish - 2) / (count @ across**2))
    estimate = symmetric(slope, se, t_95(fish - 2), n=fish)
    return WeightLength(float(means[1] - slope * means[0]), estimate, float(1 - residual / (count @ above**2)))


def relative_weights(
    length_mm: Floats, weight_g: Floats, intercept: float, slope: float, quadratic: float = 0
) -> Floats:
    """Each weight as a percentage of the standard weight for its length (Wege and Anderson 1978)."""
    curve = 10 ** (quadratic * np.log10(length_mm) ** 2) if quadratic else 1
    return np.asarray(100 * weight_g / (10**intercept * length_mm**slope * curve))
