"""The lengths of a sample, and the classes that they can be put in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.lengths import EDGE_TOLERANCE, at_least, class_number, is_multiple
from fishstats.survey.units import Units

_WIDTHS = {"in": (0.25, 0.5, 1, 2, 3, 4), "mm": (5, 10, 20, 25, 50, 100)}


class ByLift(NamedTuple):
    """Each measured row's lift, the position of its length among the distinct ones, and its fish."""

    lift: np.ndarray
    position: np.ndarray
    fish: Floats

    def sums(self, by_length: Floats | Flags) -> Floats:
        """For each lift, the total over its fish of a value that goes with their length."""
        return np.asarray(np.bincount(self.lift, self.fish * by_length[self.position]))


def lift_groups(lift: np.ndarray | None, count: Floats) -> np.ndarray | None:
    """Lifts from 1, with 0 for the fish that have none, which count as one more lift. None if most fish have none."""
    return lift + 1 if lift is not None and count @ (lift >= 0) > count.sum() / 2 else None


@dataclass(frozen=True, eq=False)
class Lengths:
    """Distinct lengths in millimetres, with counts. `width` is 0 for measured fish; `lower` is a class's edge.

    Where only some of each net's fish were measured, `count` is weighted by the nets' catches, and still adds up to the
    number measured. `by_lift` and `caught_by_lift`, which has unmeasured fish too, are None where lifts are not known.
    """

    lower: Floats
    width: Floats
    count: Floats
    unmeasured: float
    unit: str  # that most were measured in: "in" or "mm"
    cautions: tuple[str, ...]
    by_lift: ByLift | None = None
    caught_by_lift: Floats | None = None

    @cached_property
    def measured(self) -> float:
        return round(float(self.count.sum()), 9)

    @property
    def midpoint(self) -> Floats:
        return self.lower + self.width / 2

    @cached_property
    def grouped(self) -> bool:
        return bool(self.width.any())

    @cached_property
    def lifts(self) -> int:
        """How many lifts the measured fish came from; 0 if that is not known."""
        return int(np.count_nonzero(np.bincount(self.by_lift.lift))) if self.by_lift else 0

    def at_least(self, threshold: float) -> float:
        """How many fish reach a length; NaN if it falls inside a class, which cannot be split."""
        reached = at_least(self.lower, threshold)
        inside = ~reached & (self.lower + self.width > threshold * (1 + EDGE_TOLERANCE))
        return math.nan if inside.any() else float(self.count[reached].sum())

    def fits(self, width: float) -> bool:
        """Whether classes of this width can be made by merging the data's own."""
        last = self.lower + self.width * (1 - 1e-3)
        return bool(np.array_equal(class_number(self.lower, width), class_number(last, width)))


def tally_lengths(
    lower: Floats,
    width: Floats,
    count: Floats,
    inches: Flags,
    cautions: tuple[str, ...],
    lift: np.ndarray | None = None,
) -> Lengths:
    measured = ~np.isnan(lower) & (count > 0)
    unmeasured = float(count[~measured].sum())
    lift = lift_groups(lift, count)
    caught = None if lift is None else np.bincount(lift, count).astype(float)
    if not measured.any():
        return Lengths(np.empty(0), np.empty(0), np.empty(0), unmeasured, "mm", cautions, None, caught)
    rows = slice(None) if measured.all() else measured
    position, pairs = pd.factorize(lower[rows] + 1j * width[rows] if width.any() else lower[rows], sort=True)
    counts = np.bincount(position, count[rows]).astype(float)
    unit = "in" if count[inches & measured].sum() > counts.sum() / 2 else "mm"
    by_lift = ByLift(lift[rows], position, count[rows]) if lift is not None else None
    return Lengths(pairs.real, pairs.imag, counts, unmeasured, unit, cautions, by_lift, caught)


def class_widths(samples: Sequence[Lengths], units: Units) -> list[float]:
    """The widths, in millimetres, that all these samples can be shown in, narrowest first."""
    usual = [width * units.millimetres for width in _WIDTHS[units.length]]
    own = [float(each.width.max()) * times for each in samples if each.grouped for times in (1, 2, 3, 4)]
    offered = sorted({round(width, 6) for width in (*usual, *own) if all(each.fits(width) for each in samples)})
    grouped = [float(each.width.max()) for each in samples if each.grouped]
    return [width for width in offered if all(is_multiple(width, each) for each in grouped)] or offered


def usual_width(samples: Sequence[Lengths], units: Units) -> float | None:
    """An inch or so; half that for small fish. None if the samples' classes have no width in common."""
    longest = max((float(each.lower.max()) for each in samples if each.measured), default=0)
    target = (12.7 if longest < 330 else 25.4) if units.length == "in" else (10 if longest < 330 else 25)
    return min(class_widths(samples, units), key=lambda width: abs(width - target), default=None)
