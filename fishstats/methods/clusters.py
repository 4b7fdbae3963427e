"""Limits for fish that come in groups: those of one lift, or of one day, are more alike than any two fish are."""

import math
from dataclasses import replace

import numpy as np

from fishstats.methods.estimate import NORMAL_95, Estimate, Floats, cautioned, proportion, t_95

ONE_LIFT = "These fish all come from one lift, so the limits assume independent fish and are probably too narrow."
# Two or three lifts leave t so large that it would put a limit at thousands of times the value. Even one draw from
# an exponential distribution bounds its mean at 40 times itself.
_WIDEST = 40


def ratio_errors(top: Floats, bottom: Floats) -> Floats:
    """Each group's signed part in the error of sum(top) / sum(bottom). Their squares add up to its variance.

    A large group pulls the ratio toward itself, so its residual is scaled up (Bell and McCaffrey's correction).
    """
    whole = bottom.sum()
    rest = np.maximum(1 - bottom / whole, 1e-12)
    return np.asarray((top - top.sum() / whole * bottom) / (whole * np.sqrt(rest)))


def degrees_of_freedom(fish: Floats) -> float:
    """Satterthwaite's, for a mean over groups of these sizes: one less than their number if they are even."""
    share = fish / fish.sum()
    pull = share**2 / (1 - share)
    return float(1 / (share @ share + pull.sum() ** 2 - pull @ pull))


def mean_over_lifts(independent: Estimate, sums: Floats, fish: Floats) -> Estimate:
    """A mean, with limits from each lift's sum and number of fish. They are never inside those of independent fish."""
    if not independent.se >= 0:
        return independent
    if np.count_nonzero(fish) < 2:
        return cautioned(independent, ONE_LIFT)
    se, value = math.hypot(*ratio_errors(sums, fish)), independent.value
    margin = max(t_95(degrees_of_freedom(fish)) * se, independent.upper - value)
    return replace(independent, se=max(se, independent.se), lower=value - margin, upper=value + margin)


def share_over_lifts(part: Floats, whole: Floats) -> Estimate:
    """A share, with Wilson's limits on as many independent fish as would be this precise (Korn and Graubard's way)."""
    independent = proportion(float(part.sum()), float(whole.sum()))
    if np.count_nonzero(whole) < 2:
        return cautioned(independent, ONE_LIFT) if independent.n > 1 else independent
    se = math.hypot(*ratio_errors(part, whole))
    margin = t_95(degrees_of_freedom(whole)) * se
    if not margin > NORMAL_95 * independent.se > 0:
        return independent
    effective = independent.n * (NORMAL_95 * independent.se / margin) ** 2
    wider = proportion(independent.value * effective, effective)
    return replace(independent, se=max(se, independent.se), lower=wider.lower, upper=wider.upper)


def log_limits(value: float, margin: float, widest: float = _WIDEST) -> tuple[float, float]:
    """Limits for a positive, skewed estimate, `margin` to each side of its logarithm."""
    factor = math.exp(min(margin, math.log(widest)))
    return value / factor, value * factor
