"""A number that carries its own uncertainty and cautions."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fishstats.methods.cautions import PARTIAL, UNRELIABLE, Caution, as_caution

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

NORMAL_95 = float(special.ndtri(0.975))


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error, 95% limits and sample size, each NaN where unknown.

    `cautions` says why a value is missing, or what to bear in mind when quoting it.
    """

    value: float = math.nan
    se: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    n: float = math.nan
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        own = self.__dict__  # as the class is frozen
        for name in ("value", "se", "lower", "upper", "n"):
            own[name] = float(own[name])
        own["cautions"] = tuple(dict.fromkeys(map(as_caution, self.cautions)))

    @property
    def known(self) -> bool:
        """Whether there is a value at all."""
        return not math.isnan(self.value)

    @property
    def reliable(self) -> bool:
        """Whether there is a value and no caution calls it unreliable."""
        return self.known and not unreliability(self)


def unknown(*reasons: str, n: float = math.nan) -> Estimate:
    return Estimate(n=n, cautions=reasons)


def cautioned(estimate: Estimate, *cautions: str) -> Estimate:
    return replace(estimate, cautions=estimate.cautions + cautions) if cautions else estimate


def scaled(estimate: Estimate, factor: float) -> Estimate:
    """The estimate times a positive constant."""
    value, se, lower, upper = (factor * part for part in (estimate.value, estimate.se, estimate.lower, estimate.upper))
    return Estimate(value, se, lower, upper, estimate.n, estimate.cautions)


def is_grave(caution: str) -> bool:
    return bool(as_caution(caution).kind)


def is_partial(estimate: Estimate) -> bool:
    return any(as_caution(caution).kind == PARTIAL for caution in estimate.cautions)


def unreliability(*inputs: Estimate) -> tuple[Caution, ...]:
    """The cautions that a figure inherits from unreliable inputs."""
    return tuple(caution for each in inputs for caution in map(as_caution, each.cautions) if caution.kind == UNRELIABLE)


def t_95(degrees_of_freedom: float) -> float:
    return float(special.stdtrit(degrees_of_freedom, 0.975)) if degrees_of_freedom > 0 else math.nan


def two_sided_p(statistic: float, degrees_of_freedom: float) -> float:
    return float(2 * special.stdtr(degrees_of_freedom, -abs(statistic)))


def symmetric(
    value: float,
    se: float,
    multiplier: float = NORMAL_95,
    *,
    n: float = math.nan,
    within: tuple[float, float] = (-math.inf, math.inf),
    cautions: Iterable[str] = (),
) -> Estimate:
    """An estimate with limits `multiplier` standard errors to each side, kept `within` what is possible."""
    lower, upper = (min(max(value + side * se, within[0]), within[1]) for side in (-multiplier, multiplier))
    return Estimate(value, se, lower, upper, n, tuple(cautions))


def proportion(part: float, whole: float) -> Estimate:
    """A binomial share with Wilson's (1927) limits. Checked against `scipy.stats.binomtest`.

    Written out because counts here can be fractional, which scipy refuses.
    """
    if not whole > 0:
        return unknown("There are no fish to take a share of.", n=0)
    share, shrink = part / whole, NORMAL_95**2 / whole
    variance = max(share * (1 - share), 0) / whole
    centre = (share + shrink / 2) / (1 + shrink)
    half_width = NORMAL_95 * math.sqrt(variance + shrink / (4 * whole)) / (1 + shrink)
    lower = 0.0 if part == 0 else centre - half_width
    upper = 1.0 if part == whole else centre + half_width
    return Estimate(share, math.sqrt(variance), lower, upper, whole)


def weighted_mean(values: Floats, counts: Floats) -> Estimate:
    """The mean of values that each stand for `counts` observations, with a t interval."""
    total = float(counts.sum())
    if total <= 0:
        return unknown("There is nothing to average.", n=0)
    mean = float((values * counts).sum()) / total
    if total <= 1:
        return Estimate(mean, n=total, cautions=("A single observation gives no interval.",))
    variance = float((counts * (values - mean) ** 2).sum()) / (total - 1)
    return symmetric(mean, math.sqrt(variance / total), t_95(total - 1), n=total)
