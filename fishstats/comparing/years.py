"""One lake over the years: its catches at age side by side and pooled, and the keys that its years can borrow."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fishstats.methods.age_length_key import RESAMPLES
from fishstats.methods.age_range import suggest_ages
from fishstats.methods.catch_curve import AgeRange
from fishstats.methods.cautions import Caution, as_caution
from fishstats.methods.estimate import Floats, cautioned, is_grave
from fishstats.methods.mixed_model import to_width
from fishstats.methods.pooling import with_shared_year_classes
from fishstats.methods.words import counted
from fishstats.study.decisions import USERS_OWN
from fishstats.study.fish import RANDOM_SAMPLE, CatchAtAge, Fish
from fishstats.study.preparing import can_borrow, fish_of
from fishstats.study.sample import Stock
from fishstats.study.summarised import KEY_ERROR_UNKNOWN
from fishstats.subjects.estimates import rows_for
from fishstats.subjects.mortality.results import SUBLEGAL, Mortality, fitted_to, sublegal_ages


def with_lengths(stocks: Mapping[int, Stock], sex: str) -> dict[int, Stock]:
    return {year: stock for year, stock in stocks.items() if fish_of(stock.sample, sex).lengths.measured}


def catches_at_age(stocks: Mapping[int, Stock], sex: str) -> dict[int, CatchAtAge]:
    found = {year: fish_of(stock.sample, sex).catch_at_age for year, stock in stocks.items()}
    return {year: each for year, each in found.items() if each and each.catch.any()}


def most_years_first(stocks: Mapping[int, Stock], quantities: Sequence[str]) -> tuple[str, ...]:
    """By how many years have a reliable value."""

    def covered(quantity: str) -> int:
        return sum(any(row.estimate.reliable for row in rows_for(stock, quantity)) for stock in stocks.values())

    return tuple(sorted(quantities, key=covered, reverse=True))


def by_year(catches: Mapping[int, CatchAtAge]) -> Floats:
    """A row for each year, indexed by age."""
    ages = max(each.catch.size for each in catches.values())
    return np.vstack([to_width(each.catch[None], ages) for each in catches.values()])


def borrowers(stocks: Mapping[int, Stock]) -> dict[int, list[int]]:
    """Each year with lengths and no ages, and the years whose keys it could borrow, nearest first."""
    fish = {year: fish_of(stock.sample) for year, stock in stocks.items()}
    lenders = [year for year, each in fish.items() if each.aged.any_measured]
    wanting = (year for year, each in fish.items() if lenders and can_borrow(each))
    return {year: [lender for _, lender in sorted((abs(each - year), each) for each in lenders)] for year in wanting}


def cautions_by_year(catches: Mapping[int, CatchAtAge]) -> tuple[str, ...]:
    """Each grave reason once, naming its years, and the notes on how the ages were had."""
    years: dict[str, list[tuple[int, str]]] = {}
    for year, found in catches.items():
        for caution in (
            each for each in found.cautions if is_grave(each) or each in (RANDOM_SAMPLE, KEY_ERROR_UNKNOWN)
        ):
            years.setdefault(as_caution(caution).reason, []).append((year, caution))
    cautions: list[str] = [_in_years(each, len(catches)) for each in years.values()]
    if unaged := round(sum(each.unassigned for each in catches.values())):
        cautions.append(
            f"{counted(unaged, 'fish is', 'fish are')} left out, with no length or no aged fish in the class."
        )
    return tuple(cautions)


def _in_years(found: Sequence[tuple[int, str]], of: int) -> str:
    caution = as_caution(found[0][1])
    if len({text for _, text in found}) > 1:  # each has particulars of its own
        caution = Caution(caution.reason, caution.kind, caution.reason)
    return caution.about("every year" if len(found) == of else ", ".join(str(year) for year, _ in found))


@dataclass(frozen=True, eq=False)
class Pool:
    """The sum of several years' catches at age, each from its own key. A year weighs as much as its catch."""

    fish: Mapping[int, Fish]

    @cached_property
    def catches(self) -> dict[int, CatchAtAge]:
        return {year: each.catch_at_age for year, each in self.fish.items() if each.catch_at_age}

    @cached_property
    def catch_at_age(self) -> CatchAtAge:
        """The youngest plus group of any year is the plus group of all."""
        catches = self.catches.values()
        total = by_year(self.catches).sum(axis=0)
        grouped = [each.catch.size for each in catches if each.plus_group is not None]
        younger, older = np.split(total, [min(grouped, default=total.size)])
        plus_group = float(older.sum() + sum(each.plus_group or 0 for each in catches)) if grouped else None
        origin = "key" if any(each.origin == "key" for each in catches) else "table"
        return CatchAtAge(younger, origin, cautions_by_year(self.catches), plus_group=plus_group)

    @cached_property
    def resampled_catches(self) -> Floats | None:
        if all(each.resampled_catches is None for each in self.fish.values()):
            return None
        total = np.zeros((RESAMPLES, self.catch_at_age.catch.size))
        for year, found in self.catches.items():
            drawn = self.fish[year].resampled_catches
            # Every key draws from the same random state. Shuffling makes the years' errors independent.
            rows = found.catch[None] if drawn is None else np.random.default_rng(year).permutation(drawn)
            total += to_width(rows, total.shape[1])
        return total

    @cached_property
    def weight_at_age(self) -> Floats | None:
        """A key's count has the variance of its mean times its weight, so the sum's weight is the mean of theirs."""
        weights = [self.fish[year].weight_at_age for year in self.catches]
        if not (width := max((each.size for each in weights if each is not None), default=0)):
            return None
        rows = [np.ones(width) if each is None else np.pad(each, (0, width - each.size), "edge") for each in weights]
        return np.asarray(np.average(rows, axis=0, weights=[each.catch.sum() for each in self.catches.values()]))


def pooled_mortality(stocks: Mapping[int, Stock], sex: str, fitted_ages: Sequence[int] = ()) -> Mortality:
    """Of years that each have a catch at age. With no ages given, they are suggested as for one survey."""
    pool = Pool({year: fish_of(stock.sample, sex) for year, stock in stocks.items()})
    method, reasons = next(iter(stocks.values())).settings.method, tuple[str, ...]()
    short = Counter(age for stock in stocks.values() for age in sublegal_ages(stock, sex))
    sublegal = {age for age, years in short.items() if 2 * years >= len(stocks)}
    if fitted_ages:
        first, last = min(fitted_ages), max(fitted_ages)
        ages = AgeRange(first, last, tuple(age for age in range(first, last) if age not in fitted_ages))
    else:
        suggestion = suggest_ages(pool.catch_at_age.catch, method, sublegal)
        ages, reasons = suggestion.ages, suggestion.reasons
    curve = with_shared_year_classes(fitted_to(pool, ages, method), np.array(list(pool.catches)), by_year(pool.catches))
    if curve.z.known and curve.used_ages[0] in sublegal:
        curve = replace(curve, z=cautioned(curve.z, SUBLEGAL))
    return Mortality(sex, pool.catch_at_age, ages, curve, USERS_OWN if fitted_ages else "", reasons)


def ages_in(first: int, last: int, excluded: Sequence[int] = ()) -> list[int]:
    """A range as the setting `pooled_ages` holds it."""
    return [age for age in range(first, last + 1) if age not in excluded]
