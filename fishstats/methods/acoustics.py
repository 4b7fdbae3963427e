"""Fish density from echo integration."""

import math
from collections.abc import Sequence

import numpy as np

from fishstats.methods import variance
from fishstats.methods.estimate import Floats
from fishstats.methods.variance import Measure


def cross_section(target_strength_db: Floats) -> Floats:
    """Square metres. Targets are averaged in this form, never in decibels."""
    return np.asarray(10 ** (target_strength_db / 10))


def cell_density(backscatter: Floats, section_m2: Floats) -> Floats:
    """Fish per hectare. A cell with no echo has no fish, whether or not it has a target strength."""
    return np.where(backscatter == 0, 0.0, backscatter / section_m2 * 1e4)


def area_weighted(densities: Sequence[Measure], areas: Sequence[float]) -> Measure:
    """The lake's density from its sections'. An unsurveyed section leaves the weights."""
    surveyed = [(density, area) for density, area in zip(densities, areas, strict=True) if density.known]
    whole = sum(area for _, area in surveyed)
    return variance.total([density.times(area / whole) for density, area in surveyed])


def target_strength(length_cm: float, kilohertz: float) -> float:
    """Love's (1971) dorsal-aspect relation, in decibels."""
    return 19.1 * math.log10(length_cm) - 0.9 * math.log10(kilohertz) - 62.0


def length_for_target(decibels: float, kilohertz: float) -> float:
    """Centimetres, by Love's relation."""
    return float(10 ** ((decibels + 62.0 + 0.9 * math.log10(kilohertz)) / 19.1))


def degree_of_coverage(track_km: float, area_ha: float) -> float:
    """Aglen's index: track length over the square root of area."""
    return track_km / math.sqrt(area_ha / 100)
