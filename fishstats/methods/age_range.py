"""Choosing the ages of a catch curve: a suggestion, and what every other choice would give."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fishstats.methods.catch_curve import AgeRange, oldest_age
from fishstats.methods.catch_lines import FEWEST_AGES, fit_lines
from fishstats.methods.estimate import Floats

THIN_TAIL = 5  # fish at an age
_THIN_RUN = 3  # after this many thin ages running, one fuller age does not end the tail
AGES_TO_KEEP = 4
_FEWEST_AT_PEAK = 20  # with fewer fish, a trough can be chance


@dataclass(frozen=True)
class Suggestion:
    ages: AgeRange
    reasons: tuple[str, ...]


def suggest_ages(catch: Floats, method: str, sublegal_ages: Collection[int] = ()) -> Suggestion:
    """Start at the peak or the first legal age; for plain regression, stop before the thin tail."""
    peak = int(catch.argmax())
    with_fish = [age for age in np.flatnonzero(catch).tolist() if age >= peak] or [peak]
    first, start_reason = _start(with_fish, sublegal_ages)
    last, end_reason = _end([age for age in with_fish if age >= first], catch, method)
    return Suggestion(AgeRange(first, last), (start_reason, end_reason))


def _start(with_fish: list[int], sublegal_ages: Collection[int]) -> tuple[int, str]:
    peak = with_fish[0]
    if peak not in sublegal_ages:
        return peak, f"It starts at age {peak}, the peak of the catch: younger fish are not fully caught."
    latest = with_fish[max(len(with_fish) - AGES_TO_KEEP, 0)]
    legal = next((age for age in with_fish if age not in sublegal_ages), None)
    if legal is not None and legal <= latest:
        return legal, f"The catch peaks at age {peak}, but fish first average legal size at age {legal}."
    return latest, (
        f"The catch peaks at age {peak}. Fish of age {latest} still average under the size limit, "
        f"but a later start would leave fewer than {AGES_TO_KEEP} ages."
    )


def _end(with_fish: list[int], catch: Floats, method: str) -> tuple[int, str]:
    oldest = with_fish[-1]
    solid = [age for age in with_fish if catch[age] >= THIN_TAIL]
    strays = [later for age, later in pairwise(solid) if later - age > _THIN_RUN]
    solid = [age for age in solid if age < min(strays, default=oldest + 1)]
    if method != "regression" or not solid or solid[-1] == oldest:
        return oldest, f"It runs to the oldest age, {oldest}."
    earliest = with_fish[min(AGES_TO_KEEP, len(with_fish)) - 1]
    if solid[-1] >= earliest:
        return solid[-1], (
            f"It stops at age {solid[-1]}: the ages after it have under {THIN_TAIL} fish, and would flatten the line."
        )
    return earliest, (
        f"It runs to age {earliest}, into the thin tail (under {THIN_TAIL} fish), "
        f"as stopping sooner would leave fewer than {AGES_TO_KEEP} ages."
    )


def earlier_peak(catch: Floats, first_age: int) -> int | None:
    """Where a range starts on the peak: a younger age with half as many fish, and a deep trough between the two.

    Gear selectivity gives one rise. A second one shows that the peak is a strong year class.
    """
    if first_age != catch.argmax():
        return None
    peaks = (age for age in range(first_age - 1) if catch[age] >= max(catch[first_age] / 2, _FEWEST_AT_PEAK))
    return next((age for age in peaks if catch[age + 1 : first_age].min() < catch[age] / 4), None)


@dataclass(frozen=True, eq=False)
class RangeGrid:
    """Annual mortality for every range of three or more ages; NaN where a range gives none."""

    first: Floats
    last: Floats
    annual_mortality: Floats

    @property
    def any_known(self) -> bool:
        return bool(np.isfinite(self.annual_mortality).any())


def all_ranges(
    catch: Floats,
    method: str,
    *,
    excluded: tuple[int, ...] = (),
    zeros: str = "drop",
    plus_group: bool = False,
    weight: Floats | None = None,
) -> RangeGrid:
    youngest, oldest = int((catch > 0).argmax()), oldest_age(catch)
    first, last = (ends + youngest for ends in np.triu_indices(oldest - youngest + 1, FEWEST_AGES - 1))
    age = np.arange(oldest + 1)
    used = (age >= first[:, None]) & (age <= last[:, None]) & ~np.isin(age, excluded)
    open_ended = (last == oldest) & (oldest not in excluded) & (not plus_group)
    lines = fit_lines(catch[: oldest + 1], used, open_ended, method, zeros, weight)
    return RangeGrid(first.astype(float), last.astype(float), -np.expm1(-lines.z))
