"""Hydroacoustic density by layer, section and lake."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.analysis.rows import Key, Row, printed
from fishstats.analysis.study import hectares, sections_of
from fishstats.analysis.subjects import LakeYear, Sample, Stock, remembered
from fishstats.methods import acoustics, variance
from fishstats.methods.cautions import partial
from fishstats.methods.estimate import Estimate, unknown
from fishstats.methods.variance import Measure
from fishstats.methods.words import counted
from fishstats.survey.survey import texts

_CORRELATED = "Neighbouring segments resemble each other, so this standard error tends to be too small."


@dataclass(frozen=True)
class Acoustics:
    """Fish per hectare. In `sections` and `layers` (by section and depth), a blank section is the whole lake."""

    sections: dict[str, Estimate]
    layers: dict[tuple[str, float], Estimate]


@remembered
def acoustic_densities(lake_year: LakeYear) -> Acoustics | None:
    if not lake_year.has("acoustic_cells"):
        return None
    cells, cautions = _cell_densities(lake_year.table("acoustic_cells"))
    # A shallow segment has no deep layers, and so no fish in them.
    segments = cells.pivot_table("density", ["section", "segment"], "layer_top_m", aggfunc="sum", fill_value=0)
    surveyed = dict(list(segments.groupby("section")))
    listed = {name.casefold(): name for name in (*texts(lake_year.table("lakes")["section"]), *surveyed)}
    names = [""] if set(surveyed) <= {""} else sorted(listed.values())

    def by_section(layers: list[float]) -> dict[str, Estimate]:
        means = {
            name: variance.mean(surveyed[name][layers].sum(axis=1).to_numpy()) if name in surveyed else Measure()
            for name in names
        }
        found = {name: _section(mean, len(surveyed.get(name, ())), cautions) for name, mean in means.items()}
        return found if names == [""] else found | {"": _whole_lake(lake_year, means, len(segments), cautions)}

    layers = {(name, top): each for top in segments.columns for name, each in by_section([top]).items()}
    return Acoustics(by_section(list(segments.columns)), layers)


def _cell_densities(table: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """A cell with no target strength takes its section and layer's mean, or else its layer's."""
    cells = table.assign(sigma=acoustics.cross_section(table["mean_ts_db"].to_numpy()))
    sigma = cells["sigma"]
    for keys in (["section", "layer_top_m"], ["layer_top_m"]):
        sigma = sigma.fillna(cells.groupby(keys)["sigma"].transform("mean"))
    cells["density"] = acoustics.cell_density(cells["abc"].to_numpy(), sigma.to_numpy())
    spoiled = cells["density"].isna().groupby([cells["section"], cells["segment"]]).transform("any")
    lost = len(cells[spoiled].drop_duplicates(["section", "segment"]))
    cautions = (
        (f"{counted(lost, 'segment is', 'segments are')} left out, with echoes but no target strength to go by.",)
        if lost
        else ()
    )
    return cells[~spoiled], (_CORRELATED, *cautions)


def _section(mean: Measure, segments: int, cautions: tuple[str, ...]) -> Estimate:
    if not mean.known:
        return unknown("No usable segment was surveyed here.", n=0)
    return mean.estimate(cautions if segments > 1 else ("A single segment gives no standard error.",), segments)


def _whole_lake(lake_year: LakeYear, means: dict[str, Measure], segments: int, cautions: tuple[str, ...]) -> Estimate:
    areas = [hectares(lake_year, name) if name else math.nan for name in means]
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
    figures = ((section, printed(Sample(lake_year, section, ""))) for section in ("", *sections_of(lake_year)))
    return [
        (section, each.row)
        for section, found in figures
        for key, each in found.items()
        if key.quantity == "hydroacoustic_density"
    ]
