"""Weight for length."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishstats.methods.clusters import mean_over_lifts
from fishstats.methods.condition import WeightLength, relative_weights, weight_length
from fishstats.methods.estimate import Estimate, Flags, Floats, cautioned, unknown, weighted_mean
from fishstats.methods.lengths import at_least
from fishstats.study.fish import Weighed
from fishstats.study.lengths import lift_groups
from fishstats.study.memory import remembered
from fishstats.study.preparing import doubting, fish_of
from fishstats.study.sample import Sample, Stock
from fishstats.subjects.size.results import noted, size_class_edges
from fishstats.subjects.subject import Key, Row
from fishstats.survey import reference
from fishstats.survey.doubts import WEIGHTS

_UNIT_IN_DOUBT = "The unit of the weights is in doubt. Settle it on the Your data page, or with --weight-unit."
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
    relative = {name: cautioned(each, *fish.cautions) for name, each in _relative(sample, fish).items()}
    fit, step = weight_length(length, weight, count), math.ceil(length.size / _MOST_POINTS)
    return Condition(replace(fit, slope=doubting(fit.slope, sample, WEIGHTS)), relative, length[::step], weight[::step])


def _relative(sample: Sample, fish: Weighed) -> dict[str, Estimate]:
    length, weight, count = fish.length, fish.weight, fish.count
    standard = reference.standard("standard_weights", sample.species)
    if standard is None:
        return {"": unknown("There is no published standard weight for this species.")}
    covered = at_least(length, float(standard["min_length_mm"]))
    if not covered.any():
        return {
            "": unknown(f"The standard weight holds only from {standard['min_length_mm']} mm, and no fish is so long.")
        }
    relative = relative_weights(length, weight, float(standard["intercept"]), float(standard["slope"]))
    edges = size_class_edges(sample)
    size = sum(at_least(length, edge).astype(np.int8) for edge in edges.values())
    groups = {"": covered} | {name: covered & (size == i) for i, name in enumerate(("substock", *edges)) if edges}
    lift = lift_groups(fish.lift, count) if fish_of(sample).lengths.lifts > 1 else None

    def mean(rows: Flags) -> Estimate:
        independent = weighted_mean(relative[rows], count[rows])
        if lift is None:
            return independent
        sums, number = (np.bincount(lift, count * rows * each).astype(float) for each in (relative, 1))
        found = mean_over_lifts(independent, sums, number)
        return replace(found, lower=max(found.lower, 0.0))

    return {name: mean(rows) for name, rows in groups.items() if rows.any()}


def condition_rows(stock: Stock) -> Iterator[Row]:
    if found := condition(stock.sample):
        yield Row(Key("weight_length_slope"), found.fit.slope)
        for name, each in found.relative.items():
            yield noted(Row(Key("relative_weight", detail=name), each), stock.sample)
