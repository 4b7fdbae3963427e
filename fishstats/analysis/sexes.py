"""The sexes in the catch."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fishstats.analysis.rows import Key, Row
from fishstats.analysis.sizes import lengths
from fishstats.analysis.subjects import SEXES, Sample, Stock, numbers, remembered
from fishstats.methods.estimate import Estimate, cautioned, proportion, unknown

OF_THE_CATCH = "The sex ratio is that of the catch, not of the lake: a spawning run is mostly males."


class Composition(NamedTuple):
    total: float
    males: float
    females: float

    @property
    def unknown(self) -> float:
        return max(self.total - self.males - self.females, 0)

    @property
    def ratio(self) -> Estimate:
        """Males per female, with limits from Wilson's for the share of males."""
        sexed = self.males + self.females
        if not self.females:
            return unknown("No females were caught, so there is no ratio.", n=sexed)
        share = proportion(self.males, sexed)
        value, lower, upper = (part / (1 - part) for part in (share.value, share.lower, share.upper))
        return Estimate(value, share.se / (1 - share.value) ** 2, lower, upper, sexed, (OF_THE_CATCH,))


@remembered
def composition(sample: Sample) -> Composition | None:
    """From the fish or length frequency where they give sexes, and otherwise from the catch at age."""
    total, males, females = (lengths(sample, sex).measured + lengths(sample, sex).unmeasured for sex in SEXES)
    if not males + females and sample.has("catch_at_age"):
        total, males, females = (float(numbers(sample.counted("catch_at_age", sex)[0], "count").sum()) for sex in SEXES)
    return Composition(total, males, females) if males + females else None


def legal_composition(stock: Stock) -> Composition | None:
    if stock.limit is None:
        return None
    total, males, females = (lengths(stock.sample, sex).at_least(stock.limit.millimetres) for sex in SEXES)
    return Composition(total, males, females) if males + females and not math.isnan(total) else None


def sex_rows(stock: Stock) -> Iterator[Row]:
    if stock.sample.has("fish", "length_frequency", "catch_at_age") and (found := composition(stock.sample)):
        yield Row(Key("sex_ratio"), cautioned(found.ratio, *lengths(stock.sample, "male").cautions))
        if legal := legal_composition(stock):
            yield Row(Key("sex_ratio", detail="legal"), legal.ratio)
