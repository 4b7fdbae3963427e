"""Hydroacoustic density by layer, section and lake."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishstats.methods import acoustics, variance
from fishstats.methods.cautions import partial
from fishstats.methods.estimate import Estimate, unknown
from fishstats.methods.variance import Measure
from fishstats.study.acoustic_cells import acoustic_segments
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.sample import Sample, Stock
from fishstats.subjects.printed import printed
from fishstats.subjects.subject import Key, Row
from fishstats.survey.units import MILLIMETRES, Units


@dataclass(frozen=True)
class Acoustics:
    """Fish per hectare. In `sections` and `layers` (by section and depth), a blank section is the whole lake."""

    sections: dict[str, Estimate]
    layers: dict[tuple[str, float], Estimate]


@remembered
def acoustic_densities(lake_year: LakeYear) -> Acoustics | None:
    if (segments := acoustic_segments(lake_year)) is None:
        return None
    densities, tops, cautions = segments

    def by_section(layers: slice) -> dict[str, Estimate]:
        means = {name: variance.mean(rows[:, layers].sum(axis=1)) for name, rows in densities.items()}
        found = {name: _section(mean, len(densities[name]), cautions) for name, mean in means.items()}
        count = sum(map(len, densities.values()))
        return found if list(found) == [""] else found | {"": _whole_lake(lake_year, means, count, cautions)}

    layers = {(name, top): each for i, top in enumerate(tops) for name, each in by_section(slice(i, i + 1)).items()}
    return Acoustics(by_section(slice(None)), layers)


def _section(mean: Measure, segments: int, cautions: tuple[str, ...]) -> Estimate:
    if not mean.known:
        return unknown("No usable segment was surveyed here.", n=0)
    return mean.estimate(cautions if segments > 1 else ("A single segment gives no standard error.",), segments)


def _whole_lake(lake_year: LakeYear, means: dict[str, Measure], segments: int, cautions: tuple[str, ...]) -> Estimate:
    areas = [lake_year.hectares(name) if name else math.nan for name in means]
    surveyed = np.array([mean.known for mean in means.values()])
    if np.isnan(areas)[surveyed].any():
        if surveyed.sum() > 1:
            return unknown(
                "Sections are weighted by area, and not all their areas are given. Add them to a lakes table."
            )
        areas = [1.0] * len(means)
    if unsurveyed := [name for name, mean in means.items() if not mean.known]:
        cautions += (
            partial(
                f"it leaves out {', '.join(unsurveyed)}, where no segment was surveyed.",
                "part of the lake was not surveyed",
            ),
        )
    if any(mean.known and math.isnan(mean.variance) for mean in means.values()):
        cautions += ("A section with one segment has no standard error, so the lake's is a generous guess.",)
    return acoustics.area_weighted(list(means.values()), areas).estimate(cautions, segments)


def acoustic_rows(stock: Stock) -> Iterator[Row]:
    found, section = None if stock.sample.species else acoustic_densities(stock.lake_year), stock.sample.section
    if found and section in found.sections:
        yield Row(Key("hydroacoustic_density"), found.sections[section])
        for (name, top), estimate in found.layers.items():
            if name == section:
                yield Row(Key("hydroacoustic_density", detail=f"layer from {top:g} m"), estimate)


def published_densities(lake_year: LakeYear) -> list[tuple[str, Row]]:
    """Printed densities, each with its section."""
    figures = ((section, printed(Sample(lake_year, section, ""))) for section in ("", *lake_year.sections))
    return [
        (section, each.row)
        for section, found in figures
        for key, each in found.items()
        if key.quantity == "hydroacoustic_density"
    ]


def target_strength(length: float, kilohertz: float, units: Units) -> float:
    """Decibels, for a length in the display units."""
    return acoustics.target_strength(length * units.millimetres / MILLIMETRES["cm"], kilohertz)


def target_length(decibels: float, kilohertz: float) -> float:
    return acoustics.length_for_target(decibels, kilohertz) * MILLIMETRES["cm"]


def shown_area(lake_year: LakeYear, units: Units) -> float | None:
    return round(area / units.hectares, 1) if 0.1 < (area := lake_year.hectares()) < 1e7 else None


def track_coverage(track: float | None, area: float | None, units: Units) -> float:
    return acoustics.degree_of_coverage(track * units.kilometres, area * units.hectares) if track and area else math.nan
