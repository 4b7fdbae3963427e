"""What the model needs to know about the fish, each with where it came from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishstats.display.formats import FEW_FISH
from fishstats.methods import draws
from fishstats.methods.cautions import as_caution, unreliable
from fishstats.methods.estimate import Estimate, Floats, unreliability
from fishstats.methods.growth import NO_CEILING
from fishstats.methods.words import counted
from fishstats.study.decisions import USERS_OWN
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Sample, Stock
from fishstats.study.standards import published_weight
from fishstats.subjects.growth.results import growth_curve
from fishstats.subjects.size.results import length_range, size_classes
from fishstats.subjects.size.weights import condition
from fishstats.survey.rules import RELEASE_ALL, Rule
from fishstats.survey.settings import MODEL_INPUTS

GROWTH_INPUTS = ("l_infinity_mm", "k", "t0")
_ASSUMED_BEND_CV = 0.5  # the doubt about K that comes with an assumed ceiling
_LIKELY_SLOPES = (2.5, 3.7)


class Input(NamedTuple):
    value: float
    source: str
    assumed: bool = False


@dataclass(frozen=True, eq=False)
class Growth:
    """`drawn` has rows of L-infinity, K and t0, the estimates first."""

    inputs: dict[str, Input]
    drawn: Floats
    cautions: tuple[str, ...]


def todays_rule(stock: Stock) -> Rule:
    """Its shortest legal length is the size limit that every page uses, wherever that was chosen and not assumed."""
    rule, limit = stock.settings.rule_today, stock.limit
    if rule is None:
        return Rule((limit.millimetres,), limit.unit) if limit else Rule((0,))
    return rule.starting_at(limit.millimetres) if limit and not limit.assumed and rule.kind != RELEASE_ALL else rule


def typed_inputs(stock: Stock) -> dict[str, Input]:
    return {name: Input(value, USERS_OWN) for name, value in stock.settings.model}


def oldest_aged(sample: Sample) -> float:
    fish = fish_of(sample)
    ages = (
        fish.aged.age,
        fish.length_at_age.age if fish.length_at_age else (),
        np.flatnonzero(fish.catch_at_age.catch) if fish.catch_at_age else (),
    )
    return float(np.concatenate(ages).max(initial=0)) or math.nan


def has_plus_group(sample: Sample) -> bool:
    """If so, the oldest fish are older than any age that is given."""
    fish = fish_of(sample)
    return bool(fish.aged.plus_age < math.inf or (fish.catch_at_age and fish.catch_at_age.plus_group))


def growth_of(stock: Stock, errors: Floats) -> Growth | None:
    """The lake's curve. Where a parameter is typed or assumed, the others are fitted again to suit it."""
    sample, typed, fish = stock.sample, typed_inputs(stock), fish_of(stock.sample)
    held, curve = {name: typed[name] for name in GROWTH_INPUTS if name in typed}, growth_curve(sample)
    age = mean = aged = np.empty(0)
    cautions: tuple[str, ...] = ()
    if means := fish.length_at_age:
        age, mean, aged = means.age + means.past_birthday, means.mean, np.fmax(means.aged, 1)
        few = f"only {counted(aged.sum(), 'fish was', 'fish were')} aged, which is too few to know how they grow."
        cautions = unreliability(Estimate(cautions=means.cautions + fish.large_unaged))
        cautions += (unreliable(few, "few fish were aged"),) if means.aged.sum() < FEW_FISH else ()
    fit, bend_cv = None, 0.0
    if curve and NO_CEILING in curve.k.cautions and not held.keys() & {"l_infinity_mm", "k"}:
        held["l_infinity_mm"], bend_cv = _assumed_ceiling(sample, mean), _ASSUMED_BEND_CV
    if curve and curve.k.known and not held:
        fit = draws.parameters_of(curve)
        source, cautions = "The growth curve, under Age and growth", cautions + unreliability(curve.k)
    elif held:
        fit = draws.fit_holding(age, mean, aged, {GROWTH_INPUTS.index(name): held[name].value for name in held})
        source = "Fitted to the mean lengths at age, to suit the rest of the curve"
    if fit is None:
        return None
    fitted = {name: Input(float(value), source) for name, value in zip(GROWTH_INPUTS, fit[0], strict=True)}
    ends = age[[0, -1]] if age.size > 1 else np.array([1.0, 5.0])
    drawn = draws.growth_draws(*fit, ends, errors, bend_cv)
    return Growth(fitted | held, drawn, cautions if len(held) < len(GROWTH_INPUTS) else ())


def _assumed_ceiling(sample: Sample, mean: Floats) -> Input:
    longest, beyond = length_range(sample)[1], 1.15 * float(mean.max())
    taken = "the longest fish caught" if longest >= beyond else "15% over the largest mean length"
    return Input(float(np.fmax(longest, beyond)), f"Growth shows no ceiling, so it is taken as {taken}", assumed=True)


def other_inputs(stock: Stock, growth: Mapping[str, Input]) -> dict[str, Input]:
    """All but growth and mortality."""
    sample, ceiling = stock.sample, growth["l_infinity_mm"].value
    classes = standard.edges if (standard := size_classes(sample)) else {}
    usual = round(float(np.fmin(ceiling, length_range(sample)[1])), -1)

    def length(size: str, share: float) -> Input:
        if size in classes and classes[size] < 1.1 * ceiling:
            return Input(classes[size], f"The species' {size} length", assumed=True)
        return Input(_whole(share * usual, sample), f"{share:.0%} of the largest size", assumed=True)

    minimum = min(todays_rule(stock).edges, default=0)
    large = next((size for size in ("preferred", "memorable") if classes.get(size, 0) > 1.05 * minimum), "")
    return {
        "length_cv": _spread(sample),
        "weight_slope": _weight_slope(stock),
        "max_age": _max_age(sample, growth),
        "release_mortality": Input(0.1, "A round figure", assumed=True),
        "catchable_mm": length("stock", 0.4),
        "mature_mm": length("quality", 0.6),
        "large_mm": length(large, 0.85),
    }


def _whole(millimetres: float, sample: Sample) -> float:
    step = 25.4 if fish_of(sample).lengths.unit == "in" else 10.0
    return max(round(millimetres / step), 1) * step


def _spread(sample: Sample) -> Input:
    if means := fish_of(sample).length_at_age:
        freedom = np.where(means.sd >= 0, np.fmax(means.aged - 1, 0), 0)
        if freedom.sum() >= 10:
            pooled = math.sqrt(np.nansum(freedom * (means.sd / means.mean) ** 2) / freedom.sum())
            return Input(min(pooled, MODEL_INPUTS["length_cv"][2]), "The lengths at each age, pooled")
    return Input(0.1, "The survey gives no spread, so a round figure", assumed=True)


def _weight_slope(stock: Stock) -> Input:
    found = condition(stock.sample)
    if (
        found
        and (slope := found.fit.slope).reliable
        and _LIKELY_SLOPES[0] < slope.lower < slope.upper < _LIKELY_SLOPES[1]
    ):
        return Input(slope.value, f"The {slope.n:,.0f} fish weighed")
    standard = stock.sample.own_weight or published_weight(stock.sample.species)
    if standard and not standard.quadratic and _LIKELY_SLOPES[0] < standard.slope < _LIKELY_SLOPES[1]:
        return Input(standard.slope, "The standard weight" + (standard.source and f", from {standard.source}"))
    return Input(3.0, "Weight as the cube of length", assumed=True)


def _max_age(sample: Sample, growth: Mapping[str, Input]) -> Input:
    """A sample seldom holds the oldest fish, and under a stricter rule they would live longer still."""
    oldest, grown = oldest_aged(sample), growth["t0"].value + 3 / growth["k"].value
    if math.isnan(oldest) or (has_plus_group(sample) and grown > 1.5 * oldest):
        age, source = grown, "The age at 95% of the ceiling"
    else:
        age, source = 1.5 * oldest, f"Half as old again as the oldest fish aged, which was {oldest:.0f}"
    return Input(float(np.clip(math.ceil(age), 2, MODEL_INPUTS["max_age"][2])), source, assumed=True)


def growth_needed(stock: Stock) -> str:
    """Why there is no curve, and what would give one."""
    curve = growth_curve(stock.sample)
    why = as_caution(curve.k.cautions[0]) if curve and not curve.k.known else "This survey gives no growth curve."
    return (
        f"Comparing size limits needs to know how fast the fish grow. {why} "
        "To go on with figures from elsewhere, type L∞, K and t0 under the inputs."
    )


def sampled_lengths(sample: Sample, length_cv: float) -> tuple[float, float]:
    """The lengths that growth is known over: those caught, from the short end of the youngest age."""
    (shortest, longest), means = length_range(sample), fish_of(sample).length_at_age
    if means is None:
        return shortest, longest
    low, high = means.mean.min() * (1 - 2 * length_cv), means.mean.max() * (1 + 2 * length_cv)
    return float(np.fmax(shortest, low)), float(high if math.isnan(longest) else longest)


def largest_male(sample: Sample) -> float:
    """The lesser of the males' ceiling and the longest of them; infinite if too few males are known."""
    curve, males = growth_curve(sample, "male"), fish_of(sample, "male")
    sizes = [curve.l_infinity.value if curve and curve.l_infinity.reliable else math.inf]
    if males.lengths.measured >= FEW_FISH:
        sizes.append(length_range(sample, "male")[1])
    elif (means := males.length_at_age) and means.aged.sum() >= FEW_FISH:
        sizes.append((means.mean + 2 * np.nan_to_num(means.sd)).max())
    return float(min(sizes))
