"""The fish of one sample and sex, and how an age-length key gives ages to them all."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fishstats.methods import age_length_key as keys
from fishstats.methods.catch_curve import by_age
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Floats, is_grave
from fishstats.methods.key_weights import weight_at_age
from fishstats.methods.words import counted
from fishstats.study.lengths import Lengths, class_widths
from fishstats.study.summaries import COMPUTED
from fishstats.survey.units import UNITS

RANDOM_SAMPLE = (
    "Every fish is aged, so they are taken as a random sample of the catch. If they are a so-many-per-inch "
    "subsample, they are not the catch and this is wrong: add the lengths of the unaged fish."
)
_SMALL_FISH_MM = 300
_MANY_LARGE, _FEWEST_LARGE = 0.05, 5  # the share and number of fish past the aged ones that spoil a curve


@dataclass(frozen=True, eq=False)
class AgedFish:
    """Distinct pairs of length and age, with counts. A fish may have an age and no length.

    `age` is whole years, and `exact_age` has the time since the birthday too. Ages from `plus_age` on mean "or older".
    """

    length: Floats
    age: Floats
    exact_age: Floats
    count: Floats
    structures: tuple[str, ...] = ()
    months: tuple[int, ...] = ()
    plus_age: float = math.inf

    @cached_property
    def any_measured(self) -> bool:
        return not np.isnan(self.length).all()


@dataclass(frozen=True, eq=False)
class Weighed:
    """Millimetres and grams; empty where the unit of the weights is in doubt. `lift` is -1 where it is not known."""

    length: Floats
    weight: Floats
    count: Floats
    lift: np.ndarray
    cautions: tuple[str, ...]
    length_types: tuple[str, ...] = ()  # those that are stated


@dataclass(frozen=True, eq=False)
class CatchAtAge:
    """`catch` is indexed by age. A plus group, if any, starts at the first age past its end."""

    catch: Floats
    origin: str  # "key", "all aged" or "table"
    cautions: tuple[str, ...]
    unassigned: float = 0
    plus_group: float | None = None


@dataclass(frozen=True, eq=False)
class LengthAtAge:
    age: Floats
    mean: Floats
    sd: Floats
    aged: Floats
    effective: Floats  # the number of unweighted fish that would be as precise
    structures: tuple[str, ...]
    months: tuple[int, ...]
    source: str = COMPUTED
    cautions: tuple[str, ...] = ()
    past_birthday: float = 0.0  # years, on average


@dataclass(frozen=True, eq=False)
class Fish:
    """All that is known of them, whatever tables it came in. The two summaries stand in where no fish were aged."""

    lengths: Lengths
    aged: AgedFish
    weighed: Weighed | None = None
    all_aged: bool = False  # whether every measured fish has an age of its own, so that no key is needed
    both_sexes: "Fish | None" = None  # where only aged fish have a sex, and the key shares out the rest
    chosen_width: float | None = None
    all_lengths: Lengths | None = None  # of both sexes, whose keys have the same classes
    age_cautions: tuple[str, ...] = ()
    growth_cautions: tuple[str, ...] = ()
    catch_summary: CatchAtAge | None = None
    means_summary: LengthAtAge | None = None
    lender: "Fish | None" = None  # of another year, whose aged fish make the key. They never give this year's growth

    @property
    def key_fish(self) -> AgedFish:
        return (self.lender or self).aged

    def key_widths(self) -> list[float]:
        """The class widths that the key can have, in millimetres."""
        found = self.all_lengths or self.lengths
        return class_widths([found], UNITS[found.unit])

    @cached_property
    def key_width(self) -> float | None:
        """The saved width; or an inch, or 25 mm (10 for small fish); or the narrowest above that the classes allow."""
        found = self.all_lengths or self.lengths
        small = found.measured and found.lower.max() < _SMALL_FISH_MM
        usual = float(found.width.max()) if found.grouped else 25.4 if found.unit == "in" else 10.0 if small else 25.0
        if found.fits(wanted := self.chosen_width or usual):
            return wanted
        return next((width for width in self.key_widths() if width >= wanted and found.fits(width)), None)

    @cached_property
    def key(self) -> keys.AgeLengthKey | None:
        return self.key_in(self.key_width) if self.key_fish.any_measured and self.key_width else None

    def key_in(self, width: float) -> keys.AgeLengthKey | None:
        aged, found = self.key_fish, self.lengths
        if self.both_sexes and (whole := self.both_sexes.key_in(width)):
            return keys.build_key(
                aged.length, aged.age, aged.count, aged.length, aged.count * _weights(whole, aged), width
            )
        length, count = np.append(found.midpoint, np.nan), np.append(found.count, found.unmeasured)
        return keys.build_key(aged.length, aged.age, aged.count, length, count, width) if found.measured else None

    def wider_key(self) -> tuple[float, float] | None:
        """The narrowest wider class that leaves the fewest fish in gaps, and how many it leaves; None if none helps."""
        if (key := self.key) is None or not fish_in_gaps(key):
            return None
        wider = (self.key_in(width) for width in self.key_widths() if key.bin_width < width <= 4.1 * key.bin_width)
        best = min(filter(None, wider), key=fish_in_gaps, default=key)
        return (best.bin_width, fish_in_gaps(best)) if fish_in_gaps(best) < fish_in_gaps(key) else None

    @cached_property
    def key_weights(self) -> Floats | None:
        """How many fish of the catch each aged fish stands for; None where the aged fish are not a subsample."""
        if self.key is None or self.all_aged or not keys.catch_at_age(self.key).any():
            return None
        return _weights(self.key, self.aged)

    @cached_property
    def large_unaged(self) -> tuple[str, ...]:
        """The caution on whatever needs old fish, where many of the catch are longer than any that was aged."""
        if self.key is None or self.key_weights is None:
            return ()
        longer = float(self.key.measured[np.flatnonzero(self.key.aged.any(axis=1))[-1] + 1 :].sum())
        if longer < max(_FEWEST_LARGE, _MANY_LARGE * self.key.measured.sum()):
            return ()
        sentence = f"none of the {longer:,.0f} longest fish was aged, so the old fish are missing. Age some large fish."
        return (unreliable(sentence, "no large fish were aged"),)

    @cached_property
    def catch_at_age(self) -> CatchAtAge | None:
        if self.all_aged:
            left = self.lengths.measured + self.lengths.unmeasured - float(self.aged.count.sum())
            left_out = f"{counted(left, 'fish is', 'fish are')} left out, with neither a length nor an age."
            cautions = (RANDOM_SAMPLE, *([left_out] if left >= 0.5 else []), *self.age_cautions)
            found = CatchAtAge(by_age(self.aged.age, self.aged.count), "all aged", cautions, left)
        elif key := self.key:
            cautions = key.cautions + self.age_cautions + self.large_unaged
            found = CatchAtAge(keys.catch_at_age(key), "key", cautions, key.unassigned)
        else:
            return self.catch_summary
        if self.key_fish.plus_age == math.inf:
            return found
        younger, older = np.split(found.catch, [int(self.key_fish.plus_age)])
        return replace(found, catch=younger, plus_group=float(older.sum()))

    @cached_property
    def resampled_catches(self) -> Floats | None:
        """Drawn once, so that moving the age range only refits them."""
        if self.key is None or self.catch_at_age is None or self.all_aged:
            return None
        return keys.resample_catches(self.key, self._classes_by_lift(self.key))[:, : self.catch_at_age.catch.size]

    @cached_property
    def weight_at_age(self) -> Floats | None:
        """The key's error as the mixed model takes it."""
        return None if self.key is None or self.all_aged else weight_at_age(self.key)

    def _classes_by_lift(self, key: keys.AgeLengthKey) -> Floats | None:
        if (netted := self.lengths.by_lift) is None or self.both_sexes:
            return None
        (lift, lifts), classes = pd.factorize(netted.lift), key.lower_edge.size
        cell = lift * classes + keys.class_row(key, self.lengths.midpoint)[netted.position]
        return np.bincount(cell, netted.fish, len(lifts) * classes).reshape(-1, classes).astype(float)

    @cached_property
    def length_at_age(self) -> LengthAtAge | None:
        """A plus group has no one age, and is left out."""
        aged, key = self.aged, self.key
        if not aged.any_measured:
            return self.means_summary
        cautions = self.growth_cautions + (key.cautions if key and fish_in_gaps(key) else ())
        if key is None or not keys.catch_at_age(key).any():
            key = keys.build_key(aged.length, aged.age, aged.count, aged.length, aged.count, 10.0)
            unweighted = "There is no measured catch to weight the aged fish by, so they are taken as a random sample."
            cautions = (unweighted, *filter(is_grave, cautions))
        columns = np.array(keys.lengths_at_age(key))
        age, mean, deviation, number, effective = columns[:, columns[0] < aged.plus_age]
        past = float((aged.exact_age - aged.age) @ aged.count / max(aged.count.sum(), 1))
        details = (aged.structures, aged.months, COMPUTED, cautions, past)
        return LengthAtAge(age, mean, deviation, number, effective, *details) if age.size else None


def _weights(key: keys.AgeLengthKey, aged: AgedFish) -> Floats:
    known = ~np.isnan(aged.length)
    return np.where(known, keys.expansion(key)[np.where(known, keys.class_row(key, aged.length), 0)], 0)


def fish_in_gaps(key: keys.AgeLengthKey) -> float:
    """Measured fish whose class has no aged fish."""
    return float(key.measured[key.aged.sum(axis=1) == 0].sum())
