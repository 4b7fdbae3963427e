"""Catch curves for a stock: the ages in use, each method, and year-class strength."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from fishstats.methods.age_range import RangeGrid, all_ranges, earlier_peak, suggest_ages
from fishstats.methods.catch_curve import EMPTY_AGES_DRIVE, AgeRange, CatchCurve, expected_catch, fit_catch, oldest_age
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Estimate, Floats, cautioned, unknown, unreliability
from fishstats.methods.lengths import at_least
from fishstats.methods.names import METHODS
from fishstats.methods.recruitment import Correlation, correlations
from fishstats.study.decisions import USERS_OWN, Choice
from fishstats.study.fish import CatchAtAge
from fishstats.study.histories import yearly_variables
from fishstats.study.memory import remembered
from fishstats.study.preparing import fish_of
from fishstats.study.sample import SEXES, Sample, Stock
from fishstats.subjects.printed import printed_row
from fishstats.subjects.subject import Key, Row

SUBLEGAL = "The youngest fitted fish average under the size limit, so this is not the mortality of legal fish alone."
_TAKE_ABSENCE_AS_DEATH = ("chapman_robson", "negative_binomial")
_MANY_AT_OLDEST, _MANY_MISSING = 20, 10
_STOPS_SHORT = (
    "The catch stops short at the oldest age. This method takes the missing older fish as deaths, and so may run "
    "high. If the table was cut short or few large fish were aged, stop the range a year sooner."
)


class Aged(Protocol):
    """A catch at age with the error of its key: one survey's `Fish`, or several years' pooled."""

    @property
    def catch_at_age(self) -> CatchAtAge | None: ...
    @property
    def resampled_catches(self) -> Floats | None: ...
    @property
    def weight_at_age(self) -> Floats | None: ...


@dataclass(frozen=True, eq=False)
class Mortality:
    """A catch curve, with the catch it was fitted to and why it has these ages."""

    sex: str
    catch: CatchAtAge
    ages: AgeRange
    curve: CatchCurve
    source: str  # of the ages: a citation, USERS_OWN, or empty for the suggestion
    reasons: tuple[str, ...]

    @property
    def span(self) -> tuple[int, int]:
        """The ages on offer: all that have fish, and any others in the range."""
        catch = self.catch.catch
        return min(int((catch > 0).argmax()), self.ages.first), max(oldest_age(catch), self.ages.last)

    def as_choice(self) -> Choice:
        return Choice(self.ages.first, self.ages.last, self.ages.excluded, self.ages.zeros)


def sexes_with_ages(sample: Sample) -> list[str]:
    return [sex for sex in SEXES if fish_of(sample, sex).catch_at_age]


def has_catch_at_age(sample: Sample) -> bool:
    """Aged fish with no catch to apply their key to get only a reason."""
    return any(found.catch.any() for sex in SEXES if (found := fish_of(sample, sex).catch_at_age))


def sublegal_ages(stock: Stock, sex: str) -> set[int]:
    """Ages that average under the size limit, and ages with no mean length that are younger than one of those."""
    own, both = fish_of(stock.sample, sex), fish_of(stock.sample)
    means = next((each.length_at_age for each in (own, both, own.lender) if each and each.length_at_age), None)
    if stock.limit is None or means is None:
        return set()
    legal = set(means.age[at_least(means.mean, stock.limit.millimetres)].tolist())
    short = [int(age) for age in means.age if age not in legal]
    return {age for age in range(max(short, default=-1) + 1) if age not in legal}


@remembered
def mortality(stock: Stock, sex: str = "all") -> Mortality | None:
    catch = fish_of(stock.sample, sex).catch_at_age
    if catch is None:
        return None
    choice = stock.choices[SEXES.index(sex)]
    reasons: tuple[str, ...] = ()
    if choice:
        last = max(oldest_age(catch.catch), choice.first_age) if choice.last_age is None else choice.last_age
        ages = AgeRange(choice.first_age, last, choice.excluded, choice.zeros)
    else:
        suggestion = suggest_ages(catch.catch, stock.settings.method, sublegal_ages(stock, sex))
        ages, reasons = suggestion.ages, suggestion.reasons
    source = (choice.source or USERS_OWN) if choice else ""
    return Mortality(sex, catch, ages, _curve(stock, sex, ages, stock.settings.method), source, reasons)


def _curve(stock: Stock, sex: str, ages: AgeRange, method: str) -> CatchCurve:
    curve = _fitted(stock.sample, sex, ages, method)
    if curve.z.known and curve.used_ages[0] in sublegal_ages(stock, sex):
        return replace(curve, z=cautioned(curve.z, SUBLEGAL))
    return curve


@remembered
def _fitted(sample: Sample, sex: str, ages: AgeRange, method: str) -> CatchCurve:
    return fitted_to(fish_of(sample, sex), ages, method)


def fitted_to(fish: Aged, ages: AgeRange, method: str) -> CatchCurve:
    found = fish.catch_at_age
    assert found is not None
    # Each of these takes time to work out, and a method needs only one.
    weight, resampled = (fish.weight_at_age, None) if method == "mixed_model" else (None, fish.resampled_catches)
    plus_group = found.plus_group is not None
    curve = fit_catch(found.catch, ages, method, plus_group=plus_group, resampled=resampled, weight=weight)
    if not found.catch.any() and found.origin == "key":
        return replace(curve, z=unknown(*found.cautions))
    abrupt = method in _TAKE_ABSENCE_AS_DEATH and curve.z.reliable and _ends_abruptly(found, ages)
    cautions = (*found.cautions, *([_STOPS_SHORT] if abrupt else []), *_strong_start(found, curve))
    return replace(curve, z=cautioned(curve.z, *cautions) if curve.z.known or found.unassigned else curve.z)


def _ends_abruptly(found: CatchAtAge, ages: AgeRange) -> bool:
    """Whether an open-ended range has many fish at its last age, or a line that promises many more beyond it."""
    oldest = oldest_age(found.catch)
    if found.plus_group is not None or ages.last < oldest or oldest in ages.excluded:
        return False
    plain = fit_catch(found.catch, ages, "regression")
    older = expected_catch(plain, np.array([oldest + 1.0]))[0][0] / plain.annual_mortality.value if plain.z.known else 0
    return bool(found.catch[oldest] >= _MANY_AT_OLDEST or older >= _MANY_MISSING)


def takes_absence_as_death(curve: CatchCurve) -> bool:
    """Whether a caution says that the catch stops short, and that this method is misled by it."""
    return not {_STOPS_SHORT, EMPTY_AGES_DRIVE}.isdisjoint(curve.z.cautions)


def _strong_start(found: CatchAtAge, curve: CatchCurve) -> Iterator[str]:
    first = curve.used_ages[0] if curve.z.known else 0
    if (earlier := earlier_peak(found.catch, first)) is not None:
        yield unreliable(
            "the range starts on a strong year class, which makes mortality look too high. "
            f"The gear already caught many fish at age {earlier}."
        )


def printed_rate(stock: Stock, sex: str) -> Estimate | None:
    """The annual mortality that the lake's report printed."""
    row = printed_row(stock.sample, Key("annual_mortality", "regression", sex=sex))
    return row.estimate if row else None


def with_method(stock: Stock, found: Mortality, method: str) -> Mortality:
    """What choosing that method would give. Chosen ages stay, but regression's suggestion leaves off the thin tail."""
    return mortality(stock._replace(settings=replace(stock.settings, method=method)), found.sex) or found


def by_method(stock: Stock, found: Mortality) -> dict[str, CatchCurve]:
    return {method: with_method(stock, found, method).curve for method in METHODS}


def range_grid(stock: Stock, found: Mortality) -> RangeGrid:
    return _grid(stock.sample, found.sex, stock.settings.method, found.ages.excluded, found.ages.zeros)


@remembered
def _grid(sample: Sample, sex: str, method: str, excluded: tuple[int, ...], zeros: str) -> RangeGrid:
    found = fish_of(sample, sex).catch_at_age
    assert found is not None
    plus_group, weight = found.plus_group is not None, fish_of(sample, sex).weight_at_age
    return all_ranges(found.catch, method, excluded=excluded, zeros=zeros, plus_group=plus_group, weight=weight)


def toggled(found: Mortality, age: int) -> Choice:
    """The choice after a click on an age: it is left out, put back, or, outside the range, brought in."""
    choice, ages = found.as_choice(), found.ages
    if not ages.first <= age <= ages.last:
        excluded = tuple(each for each in ages.excluded if each != age)
        return choice._replace(first_age=min(age, ages.first), last_age=max(age, ages.last), excluded=excluded)
    return choice._replace(excluded=tuple(sorted(set(ages.excluded) ^ {age})))


@dataclass(frozen=True)
class YearClasses:
    """Residuals from the regression line, in ln(catch): by hatch year, or by age where the survey has no year."""

    strength: dict[int, float]
    by_year: bool
    r_squared: float
    correlations: list[Correlation]
    cautions: tuple[str, ...]

    @property
    def extremes(self) -> tuple[int, int]:
        """The strongest and the weakest."""
        return max(self.strength, key=self.strength.__getitem__), min(self.strength, key=self.strength.__getitem__)


def year_classes(stock: Stock, found: Mortality) -> YearClasses | None:
    curve = with_method(stock, found, "regression").curve
    if not curve.z.known:
        return None
    age, year = np.array(curve.used_ages), stock.lake_year.year
    catch = np.pad(found.catch.catch, (0, max(age[-1] + 1 - found.catch.catch.size, 0)))[age]
    residual = np.log((catch + (found.ages.zeros == "plus_one")) / expected_catch(curve, age.astype(float))[0])
    strength = dict(zip((year - age if year else age).tolist(), residual.tolist(), strict=True))
    variables, cautions = yearly_variables(stock.sample) if year else ({}, ())
    cautions += fish.age_cautions if (fish := fish_of(stock.sample, found.sex)).lender else ()
    return YearClasses(strength, bool(year), curve.r_squared, correlations(strength, variables), cautions)


def mortality_rows(stock: Stock) -> Iterator[Row]:
    method = stock.settings.method
    for sex in sexes_with_ages(stock.sample):
        if found := mortality(stock, sex):
            yield Row(Key("z", method, sex=sex), found.curve.z)
            yield Row(Key("annual_mortality", method, sex=sex), found.curve.annual_mortality)


def steadiness_rows(stock: Stock) -> Iterator[Row]:
    """Apart from mortality, which by another method need not wait for this regression's resamples."""
    for sex in sexes_with_ages(stock.sample):
        if found := mortality(stock, sex):
            plain = _fitted(stock.sample, sex, found.ages, "regression")
            steadiness = (
                plain.z
                if math.isnan(plain.r_squared)
                else Estimate(plain.r_squared, n=len(plain.used_ages), cautions=unreliability(plain.z))
            )
            yield Row(Key("catch_curve_r2", "regression", sex=sex), steadiness)
