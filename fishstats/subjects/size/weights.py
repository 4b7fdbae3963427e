"""Weight for length."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishstats.methods.clusters import mean_over_lifts
from fishstats.methods.condition import WeightLength, weight_length
from fishstats.methods.estimate import Estimate, Flags, Floats, cautioned, unknown, weighted_mean
from fishstats.study.fish import Weighed
from fishstats.study.lengths import lift_groups
from fishstats.study.memory import remembered
from fishstats.study.preparing import doubting, fish_of
from fishstats.study.records import length_type_cautions
from fishstats.study.sample import Sample, Stock
from fishstats.study.standards import USUAL_PERCENTILE, StandardWeight, published_weight
from fishstats.subjects.size.results import noted, size_classes
from fishstats.subjects.subject import Key, Row
from fishstats.survey.doubts import WEIGHTS

_UNIT_IN_DOUBT = "The unit of the weights is in doubt. Settle it on the Your data page, or with --weight-unit."
_BELIEVABLE = (40, 250)  # per cent of the standard; a median beyond them shows that the equation is not for these data
_MOST_POINTS = 2000


@dataclass(frozen=True, eq=False)
class Condition:
    """`relative` is by size class, with "" for all sizes. The points are at most 2,000, spread evenly, to draw."""

    fit: WeightLength
    relative: dict[str, Estimate]
    length: Floats
    weight: Floats


@remembered
def condition(sample: Sample, sex: str = "all") -> Condition | None:
    if (fish := fish_of(sample, sex).weighed) is None:
        return None
    length, weight, count = fish.length, fish.weight, fish.count
    if not length.size:
        doubt = unknown(_UNIT_IN_DOUBT)
        return Condition(WeightLength(math.nan, doubt, math.nan), {"": doubt}, length, weight)
    relative = _relative(sample, fish)
    fit, step = weight_length(length, weight, count), math.ceil(length.size / _MOST_POINTS)
    return Condition(replace(fit, slope=doubting(fit.slope, sample, WEIGHTS)), relative, length[::step], weight[::step])


def _relative(sample: Sample, fish: Weighed) -> dict[str, Estimate]:
    standard, count = sample.own_weight or published_weight(sample.species), fish.count
    if standard is None:
        missing = "fishstats has no standard weight for this species. Add yours as a standard_weights table."
        return {"": cautioned(unknown(missing), *fish.cautions)}
    relative, covered = standard.relative(fish.length, fish.weight), standard.covers(fish.length)
    if obstacle := _obstacle(standard, fish, relative[covered], is_own=bool(sample.own_weight)):
        return {"": cautioned(unknown(obstacle), *fish.cautions)}
    classes, cautions = size_classes(sample), _cautions(standard, fish, is_own=bool(sample.own_weight))
    sizes = classes.sorted_into(fish.length) if classes else {}
    groups = {"": covered} | {name: covered & rows for name, rows in sizes.items()}
    relative = np.where(covered, relative, 0)
    lift = lift_groups(fish.lift, count) if fish_of(sample).lengths.lifts > 1 else None

    def mean(rows: Flags) -> Estimate:
        independent = weighted_mean(relative[rows], count[rows])
        if lift is None:
            return independent
        sums, number = (np.bincount(lift, count * rows * each).astype(float) for each in (relative, 1))
        found = mean_over_lifts(independent, sums, number)
        return replace(found, lower=max(found.lower, 0.0))

    return {name: cautioned(mean(rows), *cautions) for name, rows in groups.items() if rows.any()}


def _obstacle(standard: StandardWeight, fish: Weighed, relative: Floats, *, is_own: bool) -> str:
    """Why the standard gives these fish no relative weight; empty if it does."""
    measure = standard.length_type or "total"
    if measure in ("fork", "standard") and fish.length_types != (measure,):
        return f"The standard weight is for {measure} length. If these are that, head their column '{measure} length'."
    if not relative.size:
        return f"The standard weight holds only {standard.lengths}, and no fish is of such a length."
    if (is_own or measure != "total") and not _BELIEVABLE[0] < np.median(relative) < _BELIEVABLE[1]:
        return (
            f"These fish are nowhere near the standard weight. Check its units, and that these are {measure} lengths."
        )
    return ""


def _cautions(standard: StandardWeight, fish: Weighed, *, is_own: bool) -> list[str]:
    cautions = list(fish.cautions)
    if standard.length_type not in ("", "total"):
        cautions = [each for each in cautions if each not in length_type_cautions(fish.length_types)]
        cautions.append(f"The standard weight is for {standard.length_type} length, which these are taken to be.")
    if standard.percentile not in (None, USUAL_PERCENTILE):
        cautions.append(
            f"The standard weight is at percentile {standard.percentile:g} of populations, not the usual "
            f"{USUAL_PERCENTILE}, so it cannot be compared with other species' relative weights."
        )
    return [*cautions, *(["The standard weight is your own."] if is_own else [])]


def condition_rows(stock: Stock) -> Iterator[Row]:
    if found := condition(stock.sample):
        yield Row(Key("weight_length_slope"), found.fit.slope)
        for name, each in found.relative.items():
            yield noted(Row(Key("relative_weight", detail=name), each), stock.sample)
