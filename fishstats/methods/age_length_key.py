"""Ages for a whole catch from an aged subsample."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from fishstats.methods import arguments
from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95
from fishstats.methods.lengths import class_number
from fishstats.methods.words import counted

RESAMPLES = 500
_RANDOM_STATE = 1975
_FEWEST_LIFTS = 5  # fewer give too few distinct resamples to show their spread


@dataclass(frozen=True, eq=False)
class AgeLengthKey:
    """A forward age-length key, applied to a sample of measured fish.

    `aged` has a row for each length class in `lower_edge` and a column for each age from 0. `unassigned` counts
    the fish that have no length, or no aged fish in their class. They are left out, never given a neighbour's age.
    """

    bin_width: float
    lower_edge: Floats = field(repr=False)
    measured: Floats = field(repr=False)
    aged: Floats = field(repr=False)
    unassigned: float
    _length_sums: Floats = field(repr=False)
    _square_sums: Floats = field(repr=False)

    @cached_property
    def proportion(self) -> Mapping[int, Estimate]:
        """Each age's share of the fish that the key could age, with the variance of Quinn and Deriso (1999)."""
        shares, sampled = age_shares(self), self.aged.sum(axis=1)
        placed = self.measured * (sampled > 0)
        total = float(placed.sum())
        if not total:
            return MappingProxyType({})
        weight = placed / total
        overall = weight @ shares
        within = (weight**2 / np.maximum(sampled - 1, 1)) @ (shares * (1 - shares))
        se = np.sqrt(within + weight @ (shares - overall) ** 2 / total)
        by_age = {
            age: symmetric(overall[age], se[age], n=self.aged[:, age].sum(), within=(0, 1), cautions=self.cautions)
            for age in np.flatnonzero(overall).tolist()
        }
        return MappingProxyType(by_age)

    @cached_property
    def mean_length(self) -> Mapping[int, Estimate]:
        """Mean length at each age, each aged fish weighted by the fish it stands for (Bettoli and Miranda 2001)."""
        by_age = {}
        for age, mean, deviation, aged, effective in zip(*lengths_at_age(self), strict=True):
            se = deviation / math.sqrt(effective)
            by_age[int(age)] = symmetric(mean, se, t_95(aged - 1), n=aged, cautions=self.cautions)
        return MappingProxyType(by_age)

    @property
    def cautions(self) -> tuple[str, ...]:
        if not self.unassigned:
            return ()
        return (
            f"{counted(self.unassigned, 'fish is', 'fish are')} left out, with no length or no aged fish in the class.",
        )


def age_length_key(length: ArrayLike, age: ArrayLike, *, bin_width: float) -> AgeLengthKey:
    """Build a key from the fish that have an age, and apply it to all of them. `age` is NaN for unaged fish.

    Classes start at multiples of `bin_width`. Checked against `alkAgeDist` and `alkMeanVar` of R's FSA package.
    """
    lengths, ages = arguments.numbers("length", length, missing=True), arguments.ages("age", age, missing=True)
    arguments.same_length(length=lengths, age=ages)
    ones = np.ones_like(lengths)
    return build_key(lengths, ages, ones, lengths, ones, arguments.positive("bin_width", bin_width))


def build_key(
    aged_length: Floats, age: Floats, aged_count: Floats, length: Floats, count: Floats, bin_width: float
) -> AgeLengthKey:
    """A key from one set of fish, applied to another. Counts are weights."""
    usable, has_length = ~np.isnan(aged_length + age), ~np.isnan(length)
    aged_length, age, aged_count = aged_length[usable], age[usable].astype(int), aged_count[usable]
    every_class = class_number(np.concatenate([aged_length, length[has_length]]), bin_width)
    classes, row = np.unique(every_class, return_inverse=True)
    shape = (classes.size, int(age.max(initial=0)) + 1)
    cell = row[: age.size] * shape[1] + age.astype(int)
    aged, sums, squares = (
        np.bincount(cell, aged_count * aged_length**power, math.prod(shape)).reshape(shape).astype(float)
        for power in range(3)
    )
    measured = np.bincount(row[age.size :], count[has_length], classes.size).astype(float)
    unassigned = float(count[~has_length].sum() + measured[aged.sum(axis=1) == 0].sum())
    return AgeLengthKey(bin_width, classes * bin_width, measured, aged, unassigned, sums, squares)


def age_shares(key: AgeLengthKey) -> Floats:
    """The key itself: within each class, the share at each age. A class with no aged fish is all zeros."""
    sampled = key.aged.sum(axis=1, keepdims=True)
    return np.asarray(key.aged / np.where(sampled > 0, sampled, 1))


def catch_at_age(key: AgeLengthKey) -> Floats:
    return key.measured @ age_shares(key)


def expansion(key: AgeLengthKey) -> Floats:
    """How many measured fish each aged fish stands for, by class."""
    sampled = key.aged.sum(axis=1)
    return np.asarray(key.measured / np.where(sampled > 0, sampled, np.inf))


def class_row(key: AgeLengthKey, length: Floats) -> np.ndarray:
    """The row of the key for each of the lengths that it was built from."""
    return np.searchsorted(np.round(key.lower_edge / key.bin_width), class_number(length, key.bin_width))


def lengths_at_age(key: AgeLengthKey) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """For each age in the catch: the age, weighted mean, SD, number aged and effective sample size."""
    weight = expansion(key)
    present = weight @ key.aged > 0
    counts = key.aged[:, present]
    total, aged = weight @ counts, counts.sum(axis=0)
    mean = weight @ key._length_sums[:, present] / total
    spread = np.maximum(weight @ key._square_sums[:, present] / total - mean**2, 0)
    deviation = np.sqrt(spread * aged / np.where(aged > 1, aged - 1, np.nan))
    return np.flatnonzero(present).astype(float), mean, deviation, aged, total**2 / (weight**2 @ counts)


def more_to_age(key: AgeLengthKey, goal: int) -> Floats:
    """How many more aged fish each class needs to reach the goal."""
    return np.where(key.measured > 0, np.maximum(goal - key.aged.sum(axis=1), 0), 0)


def resample_catches(key: AgeLengthKey, by_lift: Floats | None = None, resamples: int = RESAMPLES) -> Floats:
    """Catches at age that the same survey might have given, one to a row.

    Aged fish are resampled within classes and the key is rebuilt. Measured fish are resampled one by one, or by
    whole lifts if `by_lift` (lifts by classes) is given. The random state is fixed, so results repeat.
    """
    random = np.random.default_rng(_RANDOM_STATE)
    if by_lift is not None and len(by_lift) >= _FEWEST_LIFTS:
        lifts = len(by_lift)
        measured = random.multinomial(lifts, np.full(lifts, 1 / lifts), resamples) @ by_lift
    else:
        total = key.measured.sum()
        measured = random.multinomial(max(round(total), 1), key.measured / total, resamples).astype(float)
    catches = np.zeros((resamples, key.aged.shape[1]))
    for row, aged in enumerate(key.aged):
        # One fewer than were aged: drawing five from five would show only 4/5 of the variance.
        ages, fish = np.flatnonzero(aged), max(round(aged.sum()) - 1, 1)
        if ages.size:
            drawn = random.multinomial(fish, aged[ages] / aged.sum(), resamples)
            catches[:, ages] += measured[:, row, None] * drawn / fish
    return catches
