"""A species' size classes and standard weight: the user's own, or else the published ones."""

import itertools
import math
from functools import cache
from typing import NamedTuple

import numpy as np

from fishstats.methods.condition import relative_weights
from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.lengths import at_least
from fishstats.survey import reference
from fishstats.survey.units import GRAMS, MILLIMETRES

SIZE_CLASSES = ("stock", "quality", "preferred", "memorable", "trophy")
USUAL_PERCENTILE = 75


class SizeClasses(NamedTuple):
    """A row of the `size_classes` table. A length is None where there is none."""

    stock_length: float | None
    quality_length: float | None
    preferred_length: float | None
    memorable_length: float | None
    trophy_length: float | None
    length_unit: str
    source: str = ""
    caution: str = ""

    @property
    def edges(self) -> dict[str, float]:
        """Millimetres, of those that are given. There are none unless each is longer than the last."""
        lengths = zip(SIZE_CLASSES, self[: len(SIZE_CLASSES)], strict=True)
        edges = {name: float(length) * MILLIMETRES[self.length_unit] for name, length in lengths if length}
        return edges if all(one < other for one, other in itertools.pairwise(edges.values())) else {}

    def sorted_into(self, length_mm: Floats) -> dict[str, Flags]:
        """Which fish are in each class. A class is left out if an edge that it needs is missing."""
        edges = {"substock": 0.0, **self.edges} if self.edges else {}
        following = dict(itertools.pairwise(("substock", *SIZE_CLASSES)))
        return {
            name: at_least(length_mm, edges[name]) & (~at_least(length_mm, edges[upper]) if upper else True)
            for name, upper in itertools.zip_longest(edges, list(edges)[1:])
            if upper in (None, following.get(name))
        }


class StandardWeight(NamedTuple):
    """A row of the `standard_weights` table."""

    intercept: float
    slope: float
    quadratic: float | None
    min_length: float | None
    max_length: float | None
    length_unit: str
    length_type: str = ""
    percentile: float | None = None
    units: str = ""  # of the equation: "in" for pounds and inches, and otherwise grams and millimetres
    source: str = ""

    @property
    def lengths(self) -> str:
        """The range that it holds for, in words."""
        ends = (("from", self.min_length), ("up to", self.max_length))
        return " ".join(f"{word} {length:g} {self.length_unit}" for word, length in ends if length)

    def covers(self, length_mm: Floats) -> Flags:
        size = MILLIMETRES.get(self.length_unit, 1.0)
        shortest, longest = (self.min_length or 0) * size, (self.max_length or math.inf) * size
        return at_least(length_mm, shortest) & (length_mm <= longest * (1 + 1e-9))

    def relative(self, length_mm: Floats, weight_g: Floats) -> Floats:
        length, weight = (MILLIMETRES["in"], GRAMS["lb"]) if self.units == "in" else (1.0, 1.0)
        with np.errstate(all="ignore"):  # a mistyped equation overflows, and is then turned down for its result
            return relative_weights(
                length_mm / length, weight_g / weight, self.intercept, self.slope, self.quadratic or 0
            )


@cache
def published_classes(species: str, unit: str) -> SizeClasses | None:
    """Inches and millimetres are rounded separately, so `unit` is the one that the fish were measured in."""
    if (row := reference.standard("size_classes", species)) is None:
        return None
    stock, quality, preferred, memorable, trophy = (_number(row[f"{name}_{unit}"]) for name in SIZE_CLASSES)
    return SizeClasses(stock, quality, preferred, memorable, trophy, unit, row["source"], row["caution"])


@cache
def published_weight(species: str) -> StandardWeight | None:
    if (row := reference.standard("standard_weights", species)) is None:
        return None
    return StandardWeight(
        float(row["intercept"]),
        float(row["slope"]),
        _number(row["quadratic"]),
        _number(row["min_length_mm"]),
        _number(row["max_length_mm"]),
        "mm",
        row["length_type"],
        _number(row["percentile"]),
        source=row["source"],
    )


def _number(text: str) -> float | None:
    return float(text) if text else None
