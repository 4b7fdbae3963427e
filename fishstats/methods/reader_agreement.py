"""How well age readers agree, and the final age when they do not."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fishstats.methods import arguments
from fishstats.methods.estimate import Floats

_OLD_FISH = 10
_CLOSE_ENOUGH = 0.10


@dataclass(frozen=True)
class ReaderAgreement:
    """Precision among readers, as fractions, over the `n` fish that all of them read.

    `acv` is the average coefficient of variation and `ape` the average percent error. `bowker_p` tests whether
    the first two readers' disagreements lean one way.
    """

    agreement: float
    acv: float
    ape: float
    bowker_p: float
    n: int
    cautions: tuple[str, ...] = ()


def reader_agreement(*readings: ArrayLike) -> ReaderAgreement:
    """Compare two or more readers' ages for the same fish; NaN where a reader gave none.

    ACV follows Chang (1982), APE Beamish and Fournier (1981). Checked against R's FSA package and statsmodels.
    """
    if len(readings) < 2:
        raise ValueError(f"readings must come from at least 2 readers, but {len(readings)} were given.")
    named = {f"readings[{i}]": arguments.ages(f"readings[{i}]", each, missing=True) for i, each in enumerate(readings)}
    arguments.same_length(**named)
    ages = np.column_stack(list(named.values()))
    return weighted_agreement(ages, np.ones(len(ages)))


def weighted_agreement(ages: Floats, count: Floats) -> ReaderAgreement:
    """Agreement for rows (a column to a reader) that each hold `count` fish."""
    complete = ~np.isnan(ages).any(axis=1) & (count > 0)
    ages, count = ages[complete], count[complete]
    if not len(ages):
        return ReaderAgreement(math.nan, math.nan, math.nan, math.nan, 0, ("No fish was aged by every reader.",))
    mean = ages.mean(axis=1)
    divisor = np.where(mean > 0, mean, 1)  # a fish that all call age 0 has no error
    by_fish = np.ptp(ages, axis=1) == 0, ages.std(axis=1, ddof=1) / divisor, abs(ages.T - mean).mean(axis=0) / divisor
    agreement, acv, ape = (float(np.average(part, weights=count)) for part in by_fish)
    p_value = _bowker(ages[:, 0], ages[:, 1], count)
    cautions = ("The first two readers never disagree, so there is no bias to test.",) if math.isnan(p_value) else ()
    return ReaderAgreement(agreement, acv, ape, p_value, round(count.sum()), cautions)


def _bowker(first: Floats, second: Floats, count: Floats) -> float:
    size = int(max(first.max(), second.max())) + 1
    table = np.bincount((first * size + second).astype(int), count, size * size).reshape(size, size)
    above, below = table[np.triu_indices(size, 1)], table.T[np.triu_indices(size, 1)]
    seen = above + below > 0
    if not seen.any():
        return math.nan
    return float(special.chdtrc(seen.sum(), ((above - below)[seen] ** 2 / (above + below)[seen]).sum()))


def final_ages(first: Floats, second: Floats, third: Floats) -> Floats:
    """The Michigan rule: two readers agree; or, from age 10, the rounded mean if all are within 10% of it.

    Otherwise the structure is discarded (NaN). A lone reading has nothing to confirm it and is discarded too.
    """
    readings = np.column_stack([first, second, third])
    readers = (~np.isnan(readings)).sum(axis=1)
    mean = np.nansum(readings, axis=1) / np.maximum(readers, 1)
    furthest = np.nan_to_num(np.abs(readings - mean[:, None])).max(axis=1, initial=0)
    averaged = (readers > 1) & (mean >= _OLD_FISH) & (furthest <= _CLOSE_ENOUGH * mean + 1e-9)
    rules = [(first == second) | (first == third), second == third, averaged]
    return np.asarray(np.select(rules, [first, second, np.floor(mean + 0.5)], np.nan))
