"""Natural mortality by rule of thumb, and fishing mortality where not every age can be kept."""

import math

import numpy as np

from fishstats.methods.estimate import Floats

RULES_LOG_SD = 0.31  # of M about Hamel and Cope's rule
_ROUNDS = 40


def natural_mortality_rules(oldest_age: float, k: float, l_infinity_mm: float) -> dict[str, float]:
    """By source, as given in R's FSA. A rule whose input is NaN is left out."""
    rules = {
        "Hamel and Cope 2022, from the oldest age": 5.40 / oldest_age,
        "Then and others 2015, from the oldest age": 4.899 * oldest_age**-0.916,
        "Then and others 2015, from growth": 4.118 * k**0.73 * (l_infinity_mm / 10) ** -0.33,
    }
    return {source: rate for source, rate in rules.items() if math.isfinite(rate)}


def fishing_mortality(exploitation: Floats | float, deaths: Floats, exposed: float) -> Floats:
    """The F that takes this share of legal fish a year, where `deaths` is M + `exposed` F.

    With every age exposed that is Ricker's F = u Z / A; with none, `deaths` is M.
    """
    fishing = np.zeros_like(deaths)
    for _ in range(1 if exposed == 1 else _ROUNDS):
        total = deaths + (1 - exposed) * fishing
        fishing = exploitation * total / -np.expm1(-total)
    return fishing


def exploitation_of(fishing: float, natural: float) -> float:
    """The share of legal fish taken in a year."""
    return fishing / (fishing + natural) * -math.expm1(-fishing - natural)
