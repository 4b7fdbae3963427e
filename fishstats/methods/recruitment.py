"""Whether year-class strength follows stocking or weather."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import scipy

FEWEST_YEARS = 4


@dataclass(frozen=True)
class Correlation:
    variable: str
    years: int
    r: float = math.nan
    p_value: float = math.nan
    adjusted_p: float = math.nan
    reason: str = ""


def correlations(strength: Mapping[int, float], variables: Mapping[str, Mapping[int, float]]) -> list[Correlation]:
    """Pearson's r with each variable over the years that both list, Bonferroni-adjusted for the tests made."""
    found = [_correlation(name, strength, values) for name, values in variables.items()]
    tests = sum(not each.reason for each in found)
    return [
        each
        if each.reason
        else Correlation(each.variable, each.years, each.r, each.p_value, min(each.p_value * tests, 1))
        for each in found
    ]


def _correlation(name: str, strength: Mapping[int, float], values: Mapping[int, float]) -> Correlation:
    pairs = np.array([(strength[year], values[year]) for year in strength if year in values])
    if len(pairs) < FEWEST_YEARS:
        return Correlation(name, len(pairs), reason=f"Fewer than {FEWEST_YEARS} of these year classes have a value.")
    if np.ptp(pairs, axis=0).min() < 1e-9:
        return Correlation(name, len(pairs), reason="One of the two does not vary over these years.")
    result = scipy.stats.pearsonr(*pairs.T)
    return Correlation(name, len(pairs), float(result.statistic), float(result.pvalue))
