"""Fish densities from echo integration, by segment and layer."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fishstats.methods import acoustics
from fishstats.methods.estimate import Floats
from fishstats.methods.words import counted
from fishstats.study.lake_year import LakeYear
from fishstats.survey.survey import texts

_CORRELATED = "Neighbouring segments resemble each other, so this standard error tends to be too small."


class Segments(NamedTuple):
    """Fish per hectare by section: a row for each segment, a column for each layer. An unsurveyed one has no rows."""

    densities: dict[str, Floats]
    layer_tops: list[float]
    cautions: tuple[str, ...]


def acoustic_segments(lake_year: LakeYear) -> Segments | None:
    if not lake_year.has("acoustic_cells"):
        return None
    cells, cautions = _cell_densities(lake_year.table("acoustic_cells"))
    # A shallow segment has no deep layers, and so no fish in them.
    segments = cells.pivot_table("density", ["section", "segment"], "layer_top_m", aggfunc="sum", fill_value=0)
    surveyed = {name: rows.to_numpy() for name, rows in segments.groupby("section")}
    listed = {name.casefold(): name for name in (*texts(lake_year.table("lakes")["section"]), *surveyed)}
    names, none = [""] if set(surveyed) <= {""} else sorted(listed.values()), np.empty((0, segments.shape[1]))
    return Segments({name: surveyed.get(name, none) for name in names}, list(segments.columns), cautions)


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
