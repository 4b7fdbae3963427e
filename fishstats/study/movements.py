"""Where and when tagged fish were caught again."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.methods.movement import changes_with, differs_between, haversine
from fishstats.study import tag_records
from fishstats.study.memory import remembered
from fishstats.study.sample import Sample
from fishstats.study.summaries import numbers, rows_to_add

NETS, ANGLERS = "Net recaptures", "Angler returns"


@remembered
def returns_by_month(sample: Sample) -> dict[int, float]:
    """Returns in the year after tagging, by calendar month."""
    if tag_records.has_returns(sample):
        counts = tag_records.first_year_outcomes(sample)["date"].dt.month.value_counts()
    else:
        rows, _ = rows_to_add(sample, "tag_returns_by_month")
        counts = pd.Series(numbers(rows, "count")).groupby(numbers(rows, "month")).sum()
    return {int(month): float(count) for month, count in counts.items()}


def _each_catch(sample: Sample) -> pd.DataFrame:
    """Angler returns, with a catch that both the angler and the clerk reported listed once."""
    reports = tag_records.sound_returns(sample).sort_values("latitude", kind="stable")
    kept = reports["fate"] == "harvested"
    return pd.concat([reports[kept].drop_duplicates("tag"), reports[~kept].drop_duplicates(["tag", "date"])])


@remembered
def places(sample: Sample) -> pd.DataFrame:
    """Returns counted by where the fish was tagged (rows) and where it was caught (columns)."""
    rows = [(row.tagged_in, row.recaptured_in, row.count) for row in rows_to_add(sample, "movement")[0]]
    table = pd.DataFrame(rows, columns=["tagged_in", "recaptured_in", "count"])
    if tag_records.has_returns(sample) and ((reports := _each_catch(sample))["location"] != "").any():
        tagged_in = reports["section"].astype("str").replace("", sample.lake_year.lake)
        caught_in = reports["location"].astype("str").replace("", "Not given")
        table = pd.DataFrame({"tagged_in": tagged_in, "recaptured_in": caught_in, "count": 1})
    table = table.astype({"tagged_in": "str", "recaptured_in": "str"})
    return table.pivot_table("count", "tagged_in", "recaptured_in", aggfunc="sum", fill_value=0, sort=False)


@dataclass(frozen=True, eq=False)
class Moves:
    """Straight-line moves from the place of tagging, with the P that distance differs by sex and by length."""

    kilometres: np.ndarray
    bearing: np.ndarray
    sex_p: float
    length_p: float

    @property
    def east(self) -> np.ndarray:
        return np.asarray(self.kilometres * np.sin(np.radians(self.bearing)))

    @property
    def north(self) -> np.ndarray:
        return np.asarray(self.kilometres * np.cos(np.radians(self.bearing)))


@remembered
def moves(sample: Sample) -> dict[str, Moves]:
    if not tag_records.has_marks(sample):
        return {}
    fish = tag_records.handled(sample)
    netted = fish.loc[fish["marking"] & fish["again"] & fish["has_tag"], ["tag", "date", "latitude", "longitude"]]
    netted = netted.astype({"tag": "str"}).join(
        tag_records.tagged_fish(sample.lake_year), on="tag", suffixes=("", "_tagged")
    )
    # A tag first seen on a recapture has no known place of tagging.
    found = {NETS: _moves(netted[netted["retagged"].eq(False)]), ANGLERS: _moves(_each_catch(sample))}
    return {name: each for name, each in found.items() if each.kilometres.size}


def _moves(pairs: pd.DataFrame) -> Moves:
    ends = ["latitude_tagged", "longitude_tagged", "latitude", "longitude"]
    pairs = pairs.dropna(subset=ends)
    kilometres, bearing = haversine(*pairs[ends].to_numpy(dtype=float).T)
    length = pairs["length"].to_numpy(dtype=float)
    by_sex = differs_between(kilometres[pairs["sex"] == "male"], kilometres[pairs["sex"] == "female"])
    return Moves(kilometres, bearing, by_sex, changes_with(length[~np.isnan(length)], kilometres[~np.isnan(length)]))
