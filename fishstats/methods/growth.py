"""Von Bertalanffy growth, and growth against a standard."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import scipy
from numpy.typing import ArrayLike

from fishstats.methods import arguments
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95, unknown

FEWEST_AGED_FOR_INDEX = 5
_K_GRID = np.geomspace(1e-3, 10, 60)
_FURTHEST_CEILING = 2.0  # times the largest mean length; beyond that the ceiling is all extrapolation
NO_CEILING = "Growth shows no ceiling over these ages, so a maximum length cannot be estimated. Older fish are needed."
_NO_GROWTH = "Length does not increase steadily with age here, so a growth curve cannot be fitted."
_FEW_AGES = "A growth curve needs at least 3 ages and 4 fish. Age more fish, of more sizes."


@dataclass(frozen=True, eq=False)
class GrowthCurve:
    """Length = l_infinity (1 - exp(-k (age - t0)))."""

    l_infinity: Estimate
    k: Estimate
    t0: Estimate
    _covariance: Floats = field(repr=False)
    _multiplier: float = field(repr=False)


def von_bertalanffy(age: ArrayLike, length: ArrayLike) -> GrowthCurve:
    """Fit von Bertalanffy's curve to individual fish by least squares. Fish that lack either value are skipped.

    Checked against R's `nls` and `scipy.optimize.curve_fit`.
    """
    ages = arguments.numbers("age", age, missing=True, most=arguments.OLDEST_AGE)
    lengths = arguments.numbers("length", length, missing=True)
    arguments.same_length(age=ages, length=lengths)
    both = ~np.isnan(ages + lengths)
    return fit_growth(ages[both], lengths[both], np.ones(both.sum()))


def fit_growth(
    age: Floats, length: Floats, count: Floats, *, weight: Floats | None = None, scatter: float = 0.0
) -> GrowthCurve:
    """Fit rows that each hold `count` fish.

    `weight` is how many fish of the catch each one stands for; errors are then of the sandwich kind, since a
    weight adds no information. `scatter` is the sum of squares within rows, where lengths are means.
    """
    influence = count if weight is None else count * weight
    age, length, count, influence = (part[influence > 0] for part in (age, length, count, influence))
    fish = float(count.sum())
    if np.unique(age).size < 3 or fish < 4:
        return _no_curve(_FEW_AGES, fish)
    parameters = _least_squares(age, length, influence)
    if isinstance(parameters, str):
        return _no_curve(parameters, fish)
    fitted, gradient = _curve(parameters, age)
    bread = np.linalg.pinv(gradient.T @ (gradient * influence[:, None]), rcond=1e-18, hermitian=True)
    if weight is None:
        covariance = bread * (count @ (length - fitted) ** 2 + scatter) / (fish - 3)
    else:
        leverage = (influence * (length - fitted)) ** 2 / count
        covariance = bread @ (gradient.T @ (gradient * leverage[:, None])) @ bread * fish / (fish - 3)
    errors, multiplier = np.sqrt(np.maximum(np.diag(covariance), 0)), t_95(fish - 3)
    vague = errors[0] * multiplier > 0.5 * parameters[0]
    cautions = (unreliable("the ceiling on growth is poorly known. Older fish are needed."),) if vague else ()
    ceiling, k, t0 = (
        symmetric(value, se, multiplier, n=fish, within=(floor, math.inf), cautions=cautions)
        for value, se, floor in zip(parameters, errors, (0, 0, -math.inf), strict=True)
    )
    return GrowthCurve(ceiling, k, t0, covariance, multiplier)


def through_origin(age: Floats, mean_length: Floats) -> Estimate:
    """The Michigan reports' maximum length: an unweighted fit to mean lengths plus the point (0, 0), t0 free."""
    if age.size < 3:
        return unknown(_FEW_AGES, n=age.size)
    parameters = _least_squares(np.append(age, 0), np.append(mean_length, 0), np.ones(age.size + 1))
    if isinstance(parameters, str):
        return unknown(parameters, n=age.size)
    alone = _least_squares(age, mean_length, np.ones(age.size))
    level = isinstance(alone, str) and alone == NO_CEILING
    caution = unreliable("the mean lengths show no ceiling; this figure comes from adding the point (0, 0).")
    return Estimate(parameters[0], n=age.size, cautions=(caution,) if level else ())


def length_band(curve: GrowthCurve, age: Floats) -> tuple[Floats, Floats, Floats]:
    """Mean length at these ages, with its lower and upper 95% band."""
    fitted, gradient = _curve(np.array([curve.l_infinity.value, curve.k.value, curve.t0.value]), age)
    half_width = curve._multiplier * np.sqrt(np.maximum(((gradient @ curve._covariance) * gradient).sum(axis=1), 0))
    return fitted, fitted - half_width, fitted + half_width


def age_at_length(curve: GrowthCurve, length: float) -> Estimate:
    """The age at which the average fish reaches a length, with a delta-method interval."""
    ceiling, k = curve.l_infinity.value, curve.k.value
    if not curve.l_infinity.known:
        return unknown(*curve.l_infinity.cautions)
    if length >= ceiling:
        return unknown("The average fish never reaches this length: growth levels off below it.")
    years = -math.log1p(-length / ceiling) / k
    gradient = np.array([-length / (k * ceiling * (ceiling - length)), -years / k, 1])
    se = math.sqrt(max(gradient @ curve._covariance @ gradient, 0))
    age = curve.t0.value + years
    if age <= 0:
        return unknown("The fish aged are all too large to show when this length is reached. Age smaller fish.")
    return symmetric(age, se, curve._multiplier, n=curve.k.n, within=(0, math.inf), cautions=curve.k.cautions)


def growth_index(age: Floats, mean_length: Floats, aged: Floats, standard: Mapping[int, float]) -> Estimate:
    """The mean deviation from a standard, over ages with at least five fish aged (Michigan DNR's index)."""
    deviations = [
        mean - standard[int(years)]
        for years, mean, fish in zip(age, mean_length, aged, strict=True)
        if fish >= FEWEST_AGED_FOR_INDEX and int(years) in standard
    ]
    if not deviations:
        return unknown(f"No age has both a standard length and {FEWEST_AGED_FOR_INDEX} fish aged.", n=0)
    if len(deviations) == 1:
        return Estimate(deviations[0], n=1, cautions=("The growth index rests on a single age.",))
    se = float(np.std(deviations, ddof=1)) / math.sqrt(len(deviations))
    return symmetric(float(np.mean(deviations)), se, t_95(len(deviations) - 1), n=len(deviations))


def _no_curve(reason: str, fish: float) -> GrowthCurve:
    missing = unknown(reason, n=fish)
    return GrowthCurve(missing, missing, missing, np.full((3, 3), np.nan), math.nan)


def _curve(parameters: Floats, age: Floats) -> tuple[Floats, Floats]:
    ceiling, k, t0 = parameters
    decay = np.exp(np.minimum(-k * (age - t0), 50))
    return ceiling * (1 - decay), np.column_stack([1 - decay, ceiling * (age - t0) * decay, -ceiling * k * decay])


def _least_squares(age: Floats, length: Floats, weight: Floats) -> Floats | str:
    """The parameters, or the reason that there are none.

    For a given k the curve is linear in the other two, so only k is searched and no starting values are needed.
    """
    ages, position = np.unique(age, return_inverse=True)
    total = np.bincount(position, weight)
    means, share = np.bincount(position, weight * length) / total, total / total.sum()

    above = means - share @ means

    def profile(k: Floats) -> tuple[Floats, Floats, Floats]:
        """For each k: the squared error, the ceiling, and how far below it the youngest age is."""
        decay = np.exp(-np.multiply.outer(k, ages - ages[0]))
        across = decay - (decay @ share)[..., None]
        drop = -((across * above) @ share) / (across**2 @ share)
        return (above + drop[..., None] * across) ** 2 @ share, share @ means + drop * (decay @ share), drop

    errors, _, drops = profile(_K_GRID)
    best = int(errors.argmin())
    if best == _K_GRID.size - 1 or drops[best] <= 1e-9 * means.max():
        return _NO_GROWTH
    if best == 0:
        return NO_CEILING
    bounds = _K_GRID[[best - 1, best + 1]]
    k = scipy.optimize.minimize_scalar(
        lambda k: profile(k)[0], bounds=bounds, method="bounded", options={"xatol": 1e-9}
    ).x
    _, ceiling, drop = profile(k)
    if ceiling > _FURTHEST_CEILING * means.max():
        return NO_CEILING
    return np.array([ceiling, k, ages[0] + math.log(drop / ceiling) / k])
