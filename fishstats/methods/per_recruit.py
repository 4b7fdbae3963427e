"""What a size limit does to one year class: Beverton and Holt's yield per recruit, with spread and release deaths."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fishstats.methods import arguments
from fishstats.methods.estimate import Floats

Spans: TypeAlias = Sequence[tuple[float, float]]

_HATCHED = 1e-9  # millimetres: where t0 is over 0, the wait at no length is a stretch of its own
_NO_DEATHS = 1e-12  # a rate that stands in for 0, so that one formula serves


class Grain(NamedTuple):
    """How finely a year class is followed: sizes of fish, and points in each stretch of a fish's life."""

    sizes: int
    points: int


FINE, QUICK = Grain(801, 32), Grain(41, 4)


@dataclass(frozen=True, eq=False)
class YearClass:
    """Millimetres, and instantaneous rates a year. The first five may be arrays of one shape, for many at once."""

    l_infinity: Floats | float
    k: Floats | float
    t0: Floats | float
    natural_mortality: Floats | float
    fishing_mortality: Floats | float
    weight_slope: float
    max_age: float
    catchable: float
    release_mortality: float
    length_cv: float
    mature: float


class Totals(NamedTuple):
    """For one recruit. Weights are of length to the power of the slope, and lack the intercept."""

    harvested: Floats
    harvested_weight: Floats
    mean_length: Floats
    large: Floats  # years lived at the large length or over, which is the number alive for each yearly recruit
    spawning_weight: Floats


@dataclass(frozen=True, eq=False)
class PerRecruit:
    """What becomes of one recruit. `harvested`, `yield_g` and `mean_length` are of the fish kept.

    `spawning_biomass_g` is the living mature weight, summed over age, and `spawning_potential_ratio` is that over its
    value with no fishing.
    """

    harvested: float
    yield_g: float
    mean_length: float
    spawning_biomass_g: float
    spawning_potential_ratio: float
    _fish: YearClass = field(repr=False)
    _keep: Spans = field(repr=False)

    def reaching(self, length: float) -> float:
        """The share of recruits that live to this length, in millimetres, by the oldest age."""
        length = arguments.number("length", length)
        ceiling, share = _ceilings(self._fish, FINE)
        first = next(each for each in _stretches(self._fish, ceiling, self._keep, length) if each.shortest == length)
        return float((first.alive * (first.start < self._fish.max_age)) @ share)


def per_recruit(
    *,
    l_infinity: float,
    k: float,
    t0: float,
    weight_intercept: float,
    weight_slope: float,
    natural_mortality: float,
    fishing_mortality: float,
    max_age: float,
    keep: Iterable[tuple[float, float]],
    catchable: float = 0,
    release_mortality: float = 0,
    length_cv: float = 0,
    mature: float = 0,
) -> PerRecruit:
    """Follow one recruit from age 0 to `max_age` under a size limit. Lengths are millimetres, and rates instantaneous.

    Growth is von Bertalanffy's. Each fish keeps its own ceiling, normal about `l_infinity` with coefficient of
    variation `length_cv`, and weighs 10^weight_intercept * length^weight_slope grams. From the length `catchable` it
    is caught at the rate `fishing_mortality`. Inside a span of `keep`, from its first length up to its second, it is
    kept; otherwise it is released, and the share `release_mortality` dies. It spawns from the length `mature`.

    `keep=[(381, math.inf)]` is a minimum, `[(381, 508), (610, math.inf)]` a protected slot, and `[]` releases all.
    Checked against the incomplete beta function, and simulated fish.
    """
    fish = YearClass(
        arguments.positive("l_infinity", l_infinity),
        arguments.positive("k", k),
        arguments.signed("t0", t0, most=arguments.OLDEST_AGE),
        arguments.number("natural_mortality", natural_mortality),
        arguments.number("fishing_mortality", fishing_mortality),
        arguments.number("weight_slope", arguments.positive("weight_slope", weight_slope), most=10),
        arguments.number("max_age", arguments.positive("max_age", max_age), most=arguments.OLDEST_AGE),
        arguments.number("catchable", catchable),
        arguments.number("release_mortality", release_mortality, most=1),
        arguments.number("length_cv", length_cv, most=0.5),
        arguments.number("mature", mature),
    )
    grams, spans = 10 ** arguments.signed("weight_intercept", weight_intercept, most=20), _checked(keep)
    found = follow(fish, spans, grain=FINE)
    unfished = float(follow(replace(fish, fishing_mortality=0.0), (), grain=FINE).spawning_weight)
    spawning = float(found.spawning_weight)
    kept = (float(found.harvested), grams * float(found.harvested_weight), float(found.mean_length))
    return PerRecruit(*kept, grams * spawning, spawning / unfished if unfished else math.nan, fish, spans)


def follow(fish: YearClass, keep: Spans, large: float = math.inf, grain: Grain = QUICK) -> Totals:
    """Nothing is checked. Between one length at which something changes and the next, fish die at a steady rate."""
    ceiling, share = _ceilings(fish, grain)
    sums = np.zeros((5, *ceiling.shape))
    kept, kept_weight, kept_length, large_years, spawning = sums
    for stretch in _stretches(fish, ceiling, keep, large):
        is_mature = stretch.shortest >= fish.mature
        lived = stretch.alive * _years_lived(stretch.dying, stretch.years)
        if stretch.shortest >= large:
            large_years += lived
        if stretch.kept or is_mature:
            length, weight = _averages(fish, ceiling, stretch, grain.points)
            spawning += is_mature * lived * weight
            if stretch.kept:
                taken = _each(fish.fishing_mortality) * lived
                kept += taken
                kept_weight += taken * weight
                kept_length += taken * length
    number, weight, length, *others = sums @ share
    return Totals(number, weight, length / np.where(number > 0, number, np.nan), *others)


class _Stretch(NamedTuple):
    """A part of life, from one length to the next, for fish of each size."""

    shortest: float
    kept: bool
    start: Floats  # age
    years: Floats
    alive: Floats  # at the start
    dying: Floats  # the rate


def _stretches(fish: YearClass, ceiling: Floats, keep: Spans, also: float) -> Iterator[_Stretch]:
    edges = sorted({0.0, _HATCHED, fish.catchable, fish.mature, also, *itertools.chain(*keep), math.inf})
    start, alive = np.zeros(ceiling.shape), np.ones(ceiling.shape)
    for shortest, longest in itertools.pairwise(edges):
        caught = shortest >= fish.catchable
        kept = caught and any(first <= shortest < last for first, last in keep)
        killed = 1.0 if kept else caught * fish.release_mortality
        dying = np.maximum(_each(fish.natural_mortality) + killed * _each(fish.fishing_mortality), _NO_DEATHS)
        with np.errstate(divide="ignore"):  # a fish that never grows so long takes for ever
            reached = _each(fish.t0) - np.log(np.maximum(1 - longest / ceiling, 0)) / _each(fish.k)
        end = np.clip(reached, 0, fish.max_age)
        yield _Stretch(shortest, kept, start, end - start, alive, dying)
        start, alive = end, alive * np.exp(-dying * (end - start))


def _years_lived(dying: Floats, years: Floats) -> Floats:
    return np.asarray(-np.expm1(-dying * years) / dying)


def _averages(fish: YearClass, ceiling: Floats, stretch: _Stretch, points: int) -> tuple[Floats, Floats]:
    """The mean length and weight of the living, by Gauss and Legendre's rule.

    Time is measured by survival at a third of the true rate. That puts the points where the fish are, and leaves a
    smooth curve, so that four points are enough for a page.
    """
    pace, k = stretch.dying / 3, _each(fish.k)
    gone, since_t0 = -np.expm1(-pace * stretch.years), stretch.start - _each(fish.t0)
    total, length, weight = np.zeros((3, *ceiling.shape))
    for position, share in _gauss_points(points):
        left = 1 - position * gone
        grown = ceiling * -np.expm1(-k * np.maximum(since_t0 - np.log1p(-position * gone) / pace, 0))
        living = share * left * left
        total += living
        length += living * grown
        weight += living * grown**fish.weight_slope
    return length / total, weight / total


@cache
def _gauss_points(points: int) -> list[tuple[float, float]]:
    position, share = np.polynomial.legendre.leggauss(points)
    return list(zip(((position + 1) / 2).tolist(), share.tolist(), strict=True))


def _ceilings(fish: YearClass, grain: Grain) -> tuple[Floats, Floats]:
    """Each size of fish's own ceiling, along a new last axis, and its share of the recruits."""
    furthest = 6 if grain == FINE else 4
    deviations = np.linspace(-furthest, furthest, grain.sizes) if fish.length_cv else np.zeros(1)
    share = np.exp(-(deviations**2) / 2)
    return _each(fish.l_infinity) * np.maximum(1 + fish.length_cv * deviations, 1e-6), share / share.sum()


def _each(value: Floats | float) -> Floats:
    """The same for every size of fish."""
    return np.asarray(value, dtype=float)[..., None]


def _checked(keep: Any) -> Spans:
    try:
        spans = tuple((float(first), float(last)) for first, last in keep)
    except (TypeError, ValueError):
        raise ValueError(f"keep must be pairs of lengths, such as [(381, math.inf)], but is {keep!r}.") from None
    for span in spans:
        if not 0 <= span[0] < span[1]:
            raise ValueError(f"keep must run from a length of 0 or more to a greater one, but has the span {span}.")
    return spans
