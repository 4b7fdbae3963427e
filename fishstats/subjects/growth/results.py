"""Growth curves, the growth index, and the agreement of age readers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishstats.methods import growth
from fishstats.methods.estimate import Estimate, Floats, cautioned, symmetric, t_95, unknown, weighted_mean
from fishstats.methods.reader_agreement import ReaderAgreement, final_ages, weighted_agreement
from fishstats.study.fish import Fish, LengthAtAge
from fishstats.study.memory import remembered
from fishstats.study.preparing import doubting, fish_of, prepare
from fishstats.study.sample import SEXES, Sample, Stock
from fishstats.subjects.printed import printed_row
from fishstats.subjects.subject import Key, Row
from fishstats.survey.doubts import GROWTH
from fishstats.survey.units import MILLIMETRES

STANDARDS = ("scale", "spine")
_FROM_MEANS = "Fitted to mean lengths, weighted by the number aged, since the single fish are not given."


def sexes_with_growth(stock: Stock) -> list[str]:
    return [sex for sex in SEXES if fish_of(stock.sample, sex).length_at_age]


@remembered
def growth_curve(sample: Sample, sex: str = "all") -> growth.GrowthCurve | None:
    fish = fish_of(sample, sex)
    if (means := fish.length_at_age) is None:
        return None
    if (aged := fish.aged).any_measured:
        count = np.where(np.isnan(aged.length) | (aged.age >= aged.plus_age), 0, aged.count)
        curve = growth.fit_growth(aged.exact_age, aged.length, count, weight=fish.key_weights)
        return _cautioned(curve, means.cautions + fish.large_unaged)
    count, cautions = np.nan_to_num(means.aged, nan=1), (_FROM_MEANS, *means.cautions)
    if np.isnan(means.sd[count > 1]).all():  # with no spread given, each mean counts as one observation
        weight = count / count.mean() if count.any() else count
        return _cautioned(growth.fit_growth(means.age, means.mean, weight), cautions)
    return _cautioned(growth.fit_growth(means.age, means.mean, count, scatter=scatter_within(means)), cautions)


def scatter_within(means: LengthAtAge) -> float:
    """The sum of squares of fish about their age's mean."""
    return float(np.nansum(means.sd**2 * np.maximum(means.aged - 1, 0)))


def _cautioned(curve: growth.GrowthCurve, cautions: tuple[str, ...]) -> growth.GrowthCurve:
    if not curve.k.known:
        return curve
    ceiling, k, t0 = (cautioned(each, *cautions) for each in (curve.l_infinity, curve.k, curve.t0))
    return replace(curve, l_infinity=ceiling, k=k, t0=t0)


@remembered
def through_origin(sample: Sample, sex: str = "all") -> Estimate:
    means, curve = fish_of(sample, sex).length_at_age, growth_curve(sample, sex)
    if means is None or curve is None:
        return Estimate()
    # With no ceiling the figure comes from the origin alone. It is given only to set beside a report's.
    if growth.NO_CEILING in curve.k.cautions and not printed_row(sample, Key("l_infinity", "through_origin", sex=sex)):
        return unknown(growth.NO_CEILING)
    found = growth.through_origin(means.age + means.past_birthday, means.mean)
    return doubting(cautioned(found, *fish_of(sample, sex).large_unaged), sample, GROWTH)


def age_at_limit(stock: Stock, sex: str = "all") -> Estimate:
    curve = growth_curve(stock.sample, sex)
    if curve is None or stock.limit is None:
        return unknown("No size limit is set for this species.")
    return cautioned(growth.age_at_length(curve, stock.limit.millimetres), *stock.limit.cautions)


def standard_of(structure: str) -> str:
    """Scales have their own standard. Spines, fin rays and bones, which show more annuli, share the other."""
    return "scale" if structure == "scale" else "spine"


def matching_standard(stock: Stock) -> str:
    means = fish_of(stock.sample).length_at_age
    available = [name for name in STANDARDS if standard_lengths(stock, name)] or ["scale"]
    wanted = standard_of(means.structures[0]) if means and means.structures else "scale"
    return wanted if wanted in available else available[0]


def standard_lengths(stock: Stock, standard: str) -> dict[int, float]:
    """Millimetres by age. Where a standard has several seasons, the one that holds the sample's month is used."""
    means = fish_of(stock.sample).length_at_age
    entries = [each for each in stock.standard if not each.structure or standard_of(each.structure) == standard]
    in_season = [each for each in entries if means and means.months and _covers(each.months, means.months)]
    chosen = in_season or [each for each in entries if each.months == entries[0].months]
    return {each.age: each.millimetres for each in chosen}


def _covers(months: str, sampled: tuple[int, ...]) -> bool:
    ends = [int(number) for number in re.findall(r"\d{1,2}", months)]
    return not ends or all((month - ends[0]) % 12 <= (ends[-1] - ends[0]) % 12 for month in sampled)


def growth_index(stock: Stock, standard: str) -> Estimate:
    means, lengths = fish_of(stock.sample).length_at_age, standard_lengths(stock, standard)
    if means is None or not lengths:
        return unknown("There is no growth standard for this species. Add one as a table of state average lengths.")
    index = growth.growth_index(means.age, means.mean, means.aged, lengths)
    if not index.known:
        return index
    cautions, seasons = list(means.cautions), {each.months for each in stock.standard}
    if means.months and not any(_covers(months, means.months) for months in seasons):
        cautions.append(
            f"The standard is for months {min(seasons)}, and these fish were caught in others. "
            "Fish that have had part of a summer's growth will look fast-growing."
        )
    elif not means.months and all(seasons):
        cautions.append(f"The standard is for months {min(seasons)}, and the month of this sample is not given.")
    if (
        means.structures
        and standard_of(means.structures[0]) != standard
        and any(each.structure for each in stock.standard)
    ):
        cautions.append(
            f"These fish were aged by {means.structures[0]}, which is not what this standard was built from."
        )
    return cautioned(index, *cautions)


def growth_verdict(index: Estimate) -> str:
    """Within an inch of the standard, to the tenth that is printed, is average."""
    inches = round(index.value / MILLIMETRES["in"], 1)
    return "average" if abs(inches) <= 1 else "fast" if inches > 0 else "slow"


@dataclass(frozen=True, eq=False)
class Readers:
    """The first two readers compared. The third sees only their disputes."""

    agreement: ReaderAgreement
    first: Floats
    second: Floats
    count: Floats
    sided_with: tuple[float, float, float]  # the first, the second, neither
    discarded: float

    def bias(self) -> dict[int, Estimate]:
        """The second reader's mean age for each of the first reader's ages."""
        groups = {int(age): self.first == age for age in np.unique(self.first)}
        return {age: weighted_mean(self.second[rows], self.count[rows]) for age, rows in groups.items()}


def readers(sample: Sample) -> Readers | None:
    first, second, third, count = prepare(sample).readings
    if not first.size:
        return None
    disputed = (first != second) & ~np.isnan(third)
    sides = (third == first, third == second, (third != first) & (third != second))
    with_first, with_second, neither = (float(count[disputed & side].sum()) for side in sides)
    discarded = float(count[np.isnan(final_ages(first, second, third))].sum())
    agreement = weighted_agreement(np.column_stack([first, second]), count)
    return Readers(agreement, first, second, count, (with_first, with_second, neither), discarded)


def mean_lengths(fish: Fish, means: LengthAtAge) -> dict[int, Estimate]:
    """Where the large fish were not aged, an age whose lengths reach that far has lost its longest."""
    errors = means.sd / np.sqrt(np.where(means.effective > 0, means.effective, np.nan))
    cut = means.mean + 2 * np.nan_to_num(means.sd, nan=np.inf) > np.nanmax(fish.aged.length, initial=0)
    return {
        int(age): symmetric(
            mean,
            se,
            t_95(aged - 1),
            n=aged,
            within=(0, np.inf),
            cautions=means.cautions + fish.large_unaged * int(is_cut),
        )
        for age, mean, se, aged, is_cut in zip(means.age, means.mean, errors, means.aged, cut, strict=True)
    }


def growth_rows(stock: Stock) -> Iterator[Row]:
    for sex in SEXES:
        fish = fish_of(stock.sample, sex)
        if (means := fish.length_at_age) and (curve := growth_curve(stock.sample, sex)):
            for age, each in mean_lengths(fish, means).items():
                yield Row(Key("mean_length_at_age", "", str(age), sex), each, means.source)
            for name, each in {"l_infinity": curve.l_infinity, "growth_k": curve.k, "growth_t0": curve.t0}.items():
                yield Row(Key(name, "von_bertalanffy", sex=sex), each)
            yield Row(Key("l_infinity", "through_origin", sex=sex), through_origin(stock.sample, sex))
            if stock.limit:
                yield Row(Key("age_at_size_limit", "von_bertalanffy", sex=sex), age_at_limit(stock, sex))
    for standard in STANDARDS if fish_of(stock.sample).length_at_age else ():
        if standard_lengths(stock, standard):
            yield Row(Key("growth_index", standard), growth_index(stock, standard))


def reader_rows(stock: Stock) -> Iterator[Row]:
    if found := readers(stock.sample):
        for name in ("agreement", "acv", "ape"):
            share = Estimate(getattr(found.agreement, name), n=found.agreement.n)
            yield Row(Key(f"reader_{name}"), doubting(share, stock.sample, GROWTH))
