"""Whether two lakes, basins or years differ in length, growth or mortality."""

from dataclasses import dataclass

import numpy as np

from fishstats.methods.differences import Difference, covariance_analysis, kolmogorov_smirnov, mean_difference
from fishstats.methods.estimate import Floats, unknown
from fishstats.methods.lengths import class_number
from fishstats.study.lengths import Lengths
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.mortality.results import Mortality, mortality
from fishstats.survey.doubts import AGES, GROWTH, LENGTHS

_GROUPED = "Lengths are in classes, so the Kolmogorov-Smirnov P values are rough, and the centred one very rough."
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
    return Differences(
        kolmogorov_smirnov(_alike(one, width), one.count, _alike(other, width), other.count),
        kolmogorov_smirnov(_centred(one, width), one.count, _centred(other, width), other.count),
        mean_difference(one.midpoint, one.count, other.midpoint, other.count),
        *_length_at_age(first, second, sex),
        _slopes(mortality(first, sex), mortality(second, sex)),
        ((_GROUPED,) if width else ())
        + first.sample.doubted(LENGTHS, GROWTH, AGES)
        + second.sample.doubted(LENGTHS, GROWTH, AGES),
    )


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
    """Over the ages that both have: growth is curved, so different ages would give different lines by themselves."""
    one, other = fish_of(first.sample, sex).length_at_age, fish_of(second.sample, sex).length_at_age
    if one is None or other is None:
        missing = Difference(unknown("Both need lengths at age."))
        return missing, missing
    shared = np.intersect1d(one.age, other.age)
    parts = [
        np.array([np.full(each.age.size, is_first), each.age, each.mean, each.aged, each.sd])[
            :, np.isin(each.age, shared)
        ]
        for each, is_first in ((one, 1.0), (other, 0.0))
    ]
    in_first, age, mean, aged, deviation = np.hstack(parts)
    if np.isnan(aged).any() or (aged <= 0).any() or any(np.isnan(part[4]).all() for part in parts):
        return covariance_analysis(in_first, age, mean, np.ones_like(age))  # each mean counts once
    return covariance_analysis(in_first, age, mean, aged, float(np.nansum(deviation**2 * (aged - 1))))


def _slopes(one: Mortality | None, other: Mortality | None) -> Difference:
    if one is None or other is None or not (one.curve.z.known and other.curve.z.known):
        return Difference(unknown("Both need a catch curve."))
    parts = []
    for found, is_first in ((one, 1.0), (other, 0.0)):
        age = np.array(found.curve.used_ages)
        catch = np.pad(found.catch.catch, (0, age[-1] + 1))[age] + (found.ages.zeros == "plus_one")
        # The sign is turned so that the age-by-lake term is a difference in Z.
        parts.append(np.array([np.full(age.size, is_first), age, catch])[:, catch > 0])
    in_first, age, catch = np.hstack(parts)
    return covariance_analysis(in_first, age, -np.log(catch), np.ones_like(age))[1]
