"""The error that a catch curve misses when its years are close enough to share year classes.

Pooling such years carries each year class into several neighbouring ages. That smooths the curve, so its scatter
understates how far a run of strong or weak year classes has tilted it.
"""

import math
from dataclasses import replace

import numpy as np

from fishstats.methods.catch_curve import CatchCurve
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import NORMAL_95, Floats, cautioned
from fishstats.methods.mixed_model import to_width

_TOO_ALIKE = unreliable("these years share too many year classes to pin mortality down. Pool years further apart.")
_FEWEST_EXPECTED = 5  # fish of one age in one year: fewer show their own chance, and not their year class


def with_shared_year_classes(curve: CatchCurve, year: Floats, catch: Floats) -> CatchCurve:
    """`curve` is fitted to the sum of `catch`, which has a row for each year and is indexed by age."""
    if not (z := curve.z).known:
        return curve
    ages = np.array(curve.used_ages)
    extra = math.sqrt(
        max(_missed_variance(z.value, year, ages.astype(float), to_width(catch, ages[-1] + 1)[:, ages]), 0)
    )
    below, above = (math.hypot(part, NORMAL_95 * extra) for part in (z.value - z.lower, z.upper - z.value))
    wider = replace(z, se=math.hypot(z.se, extra), lower=z.value - below, upper=z.value + above)
    line = replace(curve._line, se=np.hypot(curve._line.se, extra))
    return replace(curve, z=cautioned(wider, _TOO_ALIKE) if wider.lower <= 0 < z.lower else wider, _line=line)


def _missed_variance(z: float, year: Floats, age: Floats, catch: Floats) -> float:
    """The slope's variance from year classes, less the part of it that scatter about the line already shows."""
    decline = np.exp(-z * (age - age[0]))
    expected = np.outer(catch.sum(axis=1), decline / decline.sum())
    telling = expected >= _FEWEST_EXPECTED
    if age.size < 3 or not telling.any():
        return 0.0
    variance = float(np.var(np.log((catch[telling] + 0.5) / expected[telling])))
    share, hatched = catch.sum(axis=1) / catch.sum(), year[:, None] - age
    # For each year class, the share that it has in the pooled catch of each age.
    part = np.tensordot(hatched == np.unique(hatched)[:, None, None], share, (1, 0))
    weight = np.sqrt(1 / (variance * share @ share + 1 / expected.sum(axis=0)))
    covariance = variance * (part * weight).T @ (part * weight)
    design = np.column_stack([weight, weight * age])
    fit = np.linalg.pinv(design)
    scatter = np.trace(covariance - design @ fit @ covariance) / (age.size - 2)
    return float(fit[1] @ covariance @ fit[1] - scatter * fit[1] @ fit[1])
