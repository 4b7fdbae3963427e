"""Total mortality from the decline of catch with age."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from fishstats.methods import arguments
from fishstats.methods.catch_lines import FEWEST_AGES, FEWEST_FISH, Lines, Problem, fit_lines
from fishstats.methods.cautions import Caution, unreliable
from fishstats.methods.estimate import (
    NORMAL_95,
    Estimate,
    Flags,
    Floats,
    cautioned,
    two_sided_p,
    unknown,
)
from fishstats.methods.mixed_model import to_width
from fishstats.methods.names import COUNT_METHODS, METHODS, ZERO_RULES

_REASONS = {
    Problem.FEW_AGES: f"Fewer than {FEWEST_AGES} ages in the range have fish. Widen the range, or age more fish.",
    Problem.RISING: "The catch does not fall with age over this range, so it says nothing about mortality. "
    "Start at an age that the gear catches fully.",
    Problem.FEW_FISH: f"This method needs counts of at least {FEWEST_FISH} fish. "
    "For fewer, or for catch rates, use regression.",
    Problem.INNER_AGE_EXCLUDED: "Chapman-Robson needs an unbroken run of ages. "
    "Put the excluded age back, or use another method.",
    Problem.EMPTY_FIRST_AGE: "Chapman-Robson needs fish at the first age. Start at an age that has fish.",
    Problem.FEW_WEIGHTED_AGES: f"Fewer than {FEWEST_AGES} ages expect more than one fish, so too few get any weight. "
    "Use plain regression.",
    Problem.FEW_EXPECTED_AGES: f"Fewer than {FEWEST_AGES} ages expect at least one fish, too few to judge the scatter. "
    "Start at a younger age, or age more fish.",
    Problem.NO_CONVERGENCE: "The fit did not settle on an answer. Try another range or method.",
}
_TOO_NARROW = "The points lie closer to a line than counts of fish usually do, so the interval is too narrow."
_CUT_OFF = (
    "Older fish have been cut off. Chapman-Robson takes them to be dead, and so overstates mortality: "
    "extend the range to the oldest age, or use another method."
)
EMPTY_AGES_DRIVE = unreliable(
    "the empty ages past the oldest fish drive this answer. The negative binomial takes them as deaths, which is "
    "wrong if the catch just stops short or its table was cut short. Use the mixed model, or stop a year sooner.",
    "the empty ages past the oldest fish drive it",
)
_FEW_AGES, _FEW_FISH, _STRAIGHT = 5, 30, 0.7  # the last is an R²
_MOST_FROM_EMPTY_AGES = 4 / 3  # z with the empty ages, over z without


@dataclass(frozen=True, eq=False)
class CatchCurve:
    """A fitted catch curve. `z` is the instantaneous total mortality rate, per year.

    `r_squared` is that of the regression of ln(catch) on age over the same range, whatever the method, and
    `p_value` tests whether `z` is 0. `used_ages` are the ages that entered the fit.
    """

    method: str
    first_age: int
    last_age: int
    used_ages: tuple[int, ...]
    z: Estimate
    r_squared: float
    p_value: float
    _line: Lines = field(repr=False)
    _key_error: float = field(default=0.0, repr=False)

    @property
    def annual_mortality(self) -> Estimate:
        """The share that dies in a year, 1 - exp(-z)."""
        z = self.z
        value, lower, upper = (-math.expm1(-max(part, 0.0)) for part in (z.value, z.lower, z.upper))
        return Estimate(value, (1 - value) * z.se, lower, upper, z.n, z.cautions)

    @property
    def survival(self) -> Estimate:
        """The share that lives through a year, exp(-z)."""
        dying = self.annual_mortality
        return replace(dying, value=1 - dying.value, lower=1 - dying.upper, upper=1 - dying.lower)


def catch_curve(
    age: ArrayLike,
    count: ArrayLike,
    *,
    first_age: int | None = None,
    last_age: int | None = None,
    exclude: Iterable[int] = (),
    method: str = "regression",
    zeros: str = "drop",
) -> CatchCurve:
    """Estimate total mortality from the catch at each age.

    An age absent inside the range has no fish. `first_age=None` starts at the peak of the catch. A range that
    reaches the oldest age with fish, as `last_age=None` does, is open-ended: no older fish were caught.

    `method` is "regression" (Ricker 1975), "weighted_regression" (Maceina and Bettoli 1998), "chapman_robson"
    (with the corrections of Smith et al. 2012), "negative_binomial" or "mixed_model", which is recommended for counts
    of fish. The regressions drop empty ages, or with `zeros="plus_one"` fit ln(n + 1). Checked against statsmodels,
    R's FSA package, Michigan DNR reports and simulated lakes.
    """
    ages, counts = arguments.ages("age", age), arguments.numbers("count", count)
    arguments.same_length(age=ages, count=counts)
    arguments.one_of("method", method, METHODS)
    arguments.one_of("zeros", zeros, ZERO_RULES)
    catch = by_age(ages, counts)
    excluded = tuple(
        int(each) for each in arguments.ages("exclude", list(exclude) if isinstance(exclude, Iterable) else exclude)
    )
    first = int(catch.argmax()) if first_age is None else _age("first_age", first_age)
    last = max(oldest_age(catch), first) if last_age is None else _age("last_age", last_age)
    if first > last and first_age is not None:
        raise ValueError(f"first_age must not be after last_age, but they are {first} and {last}.")
    return fit_catch(catch, AgeRange(first, last, excluded, zeros), method)


@dataclass(frozen=True)
class AgeRange:
    """The ages to fit, and what the regressions do with empty ones."""

    first: int
    last: int
    excluded: tuple[int, ...] = ()
    zeros: str = "drop"

    def mask(self, ages: int) -> Flags:
        age = np.arange(ages)
        return (age >= self.first) & (age <= self.last) & ~np.isin(age, self.excluded)


def by_age(age: Floats, count: Floats) -> Floats:
    """Counts in an array whose index is the age."""
    return np.bincount(age.astype(int), weights=count, minlength=1).astype(float)


def oldest_age(catch: Floats) -> int:
    return int(np.flatnonzero(catch)[-1]) if catch.any() else 0


def fit_catch(
    catch: Floats,
    ages: AgeRange,
    method: str,
    *,
    plus_group: bool = False,
    resampled: Floats | None = None,
    weight: Floats | None = None,
) -> CatchCurve:
    """Fit a catch indexed by age. `plus_group` says that older fish were caught but are not in `catch`.

    The last two bring in the error of a key. The mixed model takes the key's `weight` at each age. The other methods
    take `resampled` catches, whose spread in z is added to their own error in quadrature.
    """
    if plus_group:
        ages = replace(ages, last=min(ages.last, catch.size - 1))
    open_ended = ages.last >= oldest_age(catch) and oldest_age(catch) not in ages.excluded and not plus_group
    used = ages.mask(ages.last + 1)
    catches = catch[None] if resampled is None or method == "mixed_model" else np.vstack([catch, resampled])
    rows = to_width(catches, used.size)
    lines = fit_lines(
        rows, np.broadcast_to(used, rows.shape), np.full(len(rows), open_ended), method, ages.zeros, weight
    )
    line = Lines(**{name: values[:1] for name, values in vars(lines).items()})
    key_error = float(spread(lines.z[1:], lines.z[0]))
    line = replace(line, se=np.hypot(line.se, key_error))
    z, p_value = _mortality(line, float(rows[0] @ used))
    if z.known:
        weak = [_not_significant(line, p_value, rows[0] * used, key_error)] if p_value >= 0.05 else []
        z = cautioned(z, *_cautions(z, rows[0] * used, used, method, open_ended), *weak)
    entered = used if method in COUNT_METHODS or ages.zeros == "plus_one" else used & (rows[0] > 0)
    used_ages = tuple(np.flatnonzero(entered).tolist())
    return CatchCurve(method, ages.first, ages.last, used_ages, z, float(line.r_squared[0]), p_value, line, key_error)


def _cautions(z: Estimate, catch: Floats, used: Flags, method: str, open_ended: bool) -> Iterator[str]:
    if method == "chapman_robson" and not open_ended:
        yield _CUT_OFF
    if z.n < FEWEST_FISH and not (catch % 1).any():  # whole numbers are fish, and not rates
        yield unreliable(f"it rests on only {z.n:g} fish.", "it rests on a handful of fish")
    if method not in COUNT_METHODS and _is_too_narrow(z, catch):
        yield _TOO_NARROW
    if method == "negative_binomial" and open_ended:
        seen = used & (np.arange(used.size) <= oldest_age(catch))
        without = fit_lines(catch[None], seen[None], np.array([False]), method)
        if without.problem[0] == Problem.RISING or z.value > _MOST_FROM_EMPTY_AGES * without.z[0]:
            yield EMPTY_AGES_DRIVE


def expected_catch(curve: CatchCurve, age: Floats) -> tuple[Floats, Floats, Floats]:
    """The fitted line at these ages, with its lower and upper 95% band."""
    line = curve._line
    centre = line.level - line.z * (age - line.centre)
    half_width = line.multiplier * np.hypot(line.level_se, line.se * (age - line.centre))
    return np.exp(centre), np.exp(centre - half_width), np.exp(np.minimum(centre + half_width, 50))


def _is_too_narrow(z: Estimate, catch: Floats) -> bool:
    """Whether a regression's interval is under half of what counting error alone would give. Rates have none."""
    if (catch % 1).any():
        return False
    age = np.arange(catch.size)
    information = catch @ (age - np.average(age, weights=catch)) ** 2
    return bool((z.upper - z.value) * math.sqrt(information) < NORMAL_95 / 2)


def _age(name: str, value: int) -> int:
    return int(arguments.number(name, value, whole=True, most=arguments.OLDEST_AGE))


def spread(resampled: Floats, estimate: Floats) -> Floats:
    """Of z over the first axis, about the estimate: a key that loses rare ages shifts z as well as scatters it."""
    known = np.isfinite(resampled)
    squares = np.where(known, (resampled - estimate) ** 2, 0).sum(axis=0)
    return np.where(known.sum(axis=0) > 1, np.sqrt(squares / np.maximum(known.sum(axis=0), 1)), 0.0)


def _mortality(line: Lines, fish: float) -> tuple[Estimate, float]:
    if line.problem[0]:
        return unknown(_REASONS[Problem(int(line.problem[0]))], n=fish), math.nan
    z, se, (lower, upper) = float(line.z[0]), float(line.se[0]), line.limits
    below = se - float(line.lean[0]) / NORMAL_95  # so that P is under 0.05 just when the limits leave out 0
    p_value = two_sided_p(z / below, float(line.degrees_of_freedom[0])) if below > 0 else 0.0
    return Estimate(z, se, lower[0], upper[0], fish), p_value


def _not_significant(line: Lines, p_value: float, catch: Floats, key_error: float) -> Caution:
    """With the likeliest cause, which is all that a reader of plain words is told."""
    ages = np.count_nonzero(catch)
    if key_error**2 > line.se[0] ** 2 / 2:
        cause = "too few fish were aged"
    elif ages == FEWEST_AGES or (ages <= _FEW_AGES and line.r_squared[0] >= _STRAIGHT):
        cause = "there are too few ages"
    elif catch.sum() < _FEW_FISH and not (catch % 1).any():
        cause = "there are too few fish"
    else:
        cause = "the catch falls too little or too unevenly with age"
    shown = f"{p_value:.{3 if p_value < 0.1 else 2}f}"
    return unreliable(f"the slope is not significant (P = {shown}): {cause} to pin mortality down.", cause)
