"""Whether two lakes, basins or years differ in length, growth or mortality."""

from dataclasses import dataclass

import numpy as np

from fishstats.methods.differences import (
    Difference,
    gap_at_age,
    kolmogorov_smirnov,
    mean_difference,
    mortality_difference,
)
from fishstats.methods.estimate import Estimate, Floats, unknown, unreliability, weighted_mean
from fishstats.methods.lengths import class_number
from fishstats.study.lengths import Lengths
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.mortality.results import Mortality, mortality
from fishstats.subjects.size.results import mean_length
from fishstats.survey.doubts import AGES, GROWTH, LENGTHS

_GROUPED = "Lengths are in classes, so the Kolmogorov-Smirnov P values are rough, and the centred one very rough."
_INDEPENDENT = "Where lifts are not known the tests assume independent fish, and find differences too readily."
_NESTED = "One of these contains the other, so they share fish and the tests do not hold."


@dataclass(frozen=True)
class Differences:
    """Each is the first less the second."""

    distribution: Difference
    shape: Difference
    mean_length: Difference
    length_at_age: Difference
    growth_slope: Difference
    z: Difference
    cautions: tuple[str, ...]


def differences(first: Stock, second: Stock, sex: str = "all") -> Differences:
    one, other = fish_of(first.sample, sex).lengths, fish_of(second.sample, sex).lengths
    nested = first.lake_year is second.lake_year and not (first.sample.section and second.sample.section)
    if nested:
        refused = Difference(unknown(_NESTED))
        return Differences(refused, refused, refused, refused, refused, refused, ())
    width = float(np.append(one.width, other.width).max(initial=0))
    means = [mean_length(each.sample, sex) for each in (first, second)]
    counts = [_as_independent(*pair) for pair in zip((one, other), means, strict=True)]
    return Differences(
        kolmogorov_smirnov(_alike(one, width), counts[0], _alike(other, width), counts[1]),
        kolmogorov_smirnov(_centred(one, width), counts[0], _centred(other, width), counts[1]),
        mean_difference(*means),
        *_length_at_age(first, second, sex),
        _mortality(mortality(first, sex), mortality(second, sex)),
        ((_GROUPED,) if width else ())
        + ((_INDEPENDENT,) if any(each.measured and each.lifts < 2 for each in (one, other)) else ())
        + _shaky_curve(first, sex)
        + _shaky_curve(second, sex)
        + first.sample.doubted(LENGTHS, GROWTH, AGES)
        + second.sample.doubted(LENGTHS, GROWTH, AGES),
    )


def _as_independent(found: Lengths, mean: Estimate) -> Floats:
    """The counts, scaled to as many independent fish as would give a mean this precise."""
    if found.lifts < 2 or not mean.se > 0:
        return found.count
    worth = (weighted_mean(found.midpoint, found.count).se / mean.se) ** 2
    return found.count * min(max(worth, found.lifts / found.measured), 1)


def _alike(found: Lengths, width: float) -> Floats:
    """Lengths at the coarser sample's resolution, lest the classes themselves pass for a difference."""
    return class_number(found.midpoint, width) * width if width else found.midpoint


def _centred(found: Lengths, width: float) -> Floats:
    """Less the mean, rounded to the data's resolution: otherwise ties alone would part the two distributions."""
    values = _alike(found, width)
    if values.size < 2:
        return values * 0
    step = width or float(np.diff(values).min())
    mean = float(np.average(values, weights=found.count))
    return values - (round(mean / step) * step if step > 0 else mean)


def _length_at_age(first: Stock, second: Stock, sex: str) -> tuple[Difference, Difference]:
    """Over the ages that both have.

    A key's weights make an age's mean less precise than its number of fish suggests, so effective numbers are used.
    """
    one, other = fish_of(first.sample, sex).length_at_age, fish_of(second.sample, sex).length_at_age
    if one is None or other is None:
        missing = Difference(unknown("Both need lengths at age."))
        return missing, missing
    shared = np.intersect1d(one.age, other.age)
    parts = [
        np.array([np.full(each.age.size, is_first), each.age, each.mean, each.effective, each.sd])[
            :, np.isin(each.age, shared)
        ]
        for each, is_first in ((one, 1.0), (other, 0.0))
    ]
    in_first, age, mean, aged, deviation = np.hstack(parts)
    if np.isnan(aged).any() or (aged <= 0).any() or any(np.isnan(part[4]).all() for part in parts):
        return gap_at_age(in_first, age, mean, np.ones_like(age), np.zeros_like(age))  # each mean counts once
    return gap_at_age(in_first, age, mean, aged, np.nan_to_num(deviation**2 * (aged - 1)))


def _mortality(one: Mortality | None, other: Mortality | None) -> Difference:
    if one is None or other is None:
        return Difference(unknown("Both need a catch curve."))
    return mortality_difference(one.curve, other.curve)


def _shaky_curve(stock: Stock, sex: str) -> tuple[str, ...]:
    reasons = unreliability(found.curve.z) if (found := mortality(stock, sex)) else ()
    own = (each for each in reasons if each not in stock.sample.doubted(AGES))
    return tuple(each.about(f"the catch curve of {stock.sample.place}") for each in own)
