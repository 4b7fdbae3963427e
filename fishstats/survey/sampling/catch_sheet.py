"""An aged "subsample" that is larger than the catch which it was taken to be from."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from fishstats.survey.doubts import AGES, CATCH, LENGTHS, WEIGHTS, Doubted, places_in
from fishstats.survey.sampling.kinds import (
    AGED_SHEETS,
    SAMPLE,
    Choice,
    Finding,
    Kind,
    Tables,
    by_origin,
    group_numbers,
    joined,
    rows_in,
)
from fishstats.survey.survey import conform
from fishstats.survey.units import metric


def _aged(tables: Tables) -> pd.DataFrame:
    """The aged fish as fish records. A saved analysis has only the columns of `aged_fish`."""
    return tables[AGED_SHEETS] if AGED_SHEETS in tables else conform("fish", tables["aged_fish"])


def _twins(fish: pd.DataFrame, aged: pd.DataFrame) -> np.ndarray:
    """For each fish, the position of an aged one of its species and length that no other has taken, or -1."""

    def keyed(rows: pd.DataFrame) -> pd.DataFrame:
        keys = rows[SAMPLE].assign(length=metric(rows, "length").round(1))
        return keys.assign(nth=keys.groupby([*SAMPLE, "length"], dropna=False).cumcount())

    matched = keyed(fish).merge(keyed(aged).assign(position=np.arange(len(aged))), how="left")
    return np.asarray(matched["position"].fillna(-1), int)


def _find(tables: Tables) -> Iterator[Finding]:
    fish = tables["fish"]
    if not len(tables["aged_fish"]) or not len(fish):
        return
    aged = _aged(tables).dropna(subset="length")  # ages alone are readings, of which a fish may have several
    both = pd.concat([rows[[*SAMPLE, "count"]] for rows in (fish, aged)])
    sample, is_aged = group_numbers(both), np.arange(len(both)) >= len(fish)
    caught, kept = (np.bincount(sample, both["count"] * rows)[sample] for rows in (~is_aged, is_aged))
    # A few more aged fish of one species come from other gears. Over a whole survey, more cannot be a subsample.
    survey = group_numbers(both, ["lake", "year"])
    excess = np.bincount(survey, both["count"] * np.where(is_aged, 1, -1) * ((caught > 0) & (kept > 0)))
    for origin, rows in by_origin(fish[((excess[survey] > 0) & (kept > caught))[: len(fish)]]):
        theirs = aged[rows_in(aged, places_in(rows))]
        found = int((_twins(rows, theirs) >= 0).sum())
        evidence = f"The {theirs['count'].sum():,.0f} aged fish cannot be a subsample of the {rows['count'].sum():,.0f}"
        evidence += f" on the sheet without ages, of which {found:,} have the length of an aged one."
        sure = found == rows["count"].sum() >= 5 and _beyond_chance(rows, theirs)
        yield Finding(origin, _places(rows, fish, aged), evidence, "aged" if sure else "")


def _places(rows: pd.DataFrame, fish: pd.DataFrame, aged: pd.DataFrame) -> list[Doubted]:
    """These rows' samples, and the species of the same surveys that are only on the aged sheet."""
    others = aged[rows_in(aged, places_in(rows, by_species=False)) & ~rows_in(aged, places_in(fish))]
    return places_in(rows) + places_in(others)


def _beyond_chance(fish: pd.DataFrame, aged: pd.DataFrame) -> bool:
    """Coarse lengths match whatever fish they are. Then they also match when moved by a few of their steps."""
    steps = np.diff(np.unique(aged["length"].dropna()))
    moved = fish.assign(length=fish["length"] + (steps.min() if steps.size else 0))
    return bool((_twins(moved, aged) < 0).mean() >= 0.2)


def _moved(tables: Tables, places: Sequence[Doubted], fish: pd.DataFrame, aged: pd.DataFrame) -> Tables:
    """These fish, with these aged ones among them and no longer kept apart."""
    left = {name: tables[name] for name in ("aged_fish", AGED_SHEETS) if name in tables}
    aged = aged if "origin" in aged else aged.assign(origin=tables["fish"]["origin"].iloc[0])
    return {name: rows[~rows_in(rows, places)] for name, rows in left.items()} | {"fish": joined("fish", fish, aged)}


def _pool(tables: Tables, places: Sequence[Doubted]) -> Tables:
    aged = _aged(tables)
    return _moved(tables, places, tables["fish"], aged[rows_in(aged, places)])


def _use_aged(tables: Tables, places: Sequence[Doubted]) -> Tables:
    """The smaller sheet's fish are among the aged ones, to which they give their weights."""
    fish, aged = tables["fish"], _aged(tables)
    inside, aged = rows_in(fish, places), aged[rows_in(aged, places)]
    twin = _twins(fish[inside], aged)
    weight, unit = aged["weight"].to_numpy().copy(), aged["weight_unit"].to_numpy(object).copy()
    wanted = (twin >= 0) & np.isnan(weight[twin])
    weight[twin[wanted]] = fish["weight"].to_numpy()[inside][wanted]
    unit[twin[wanted]] = fish["weight_unit"].to_numpy(object)[inside][wanted]
    return _moved(tables, places, fish[~inside], aged.assign(weight=weight, weight_unit=unit))


CATCH_SHEET = Kind(
    "catch_sheet",
    "Which is the catch: the aged fish, the others, or both together?",
    "the aged fish outnumber the catch",
    (CATCH, LENGTHS, WEIGHTS, AGES),
    {
        "aged": Choice("The aged fish are the catch", _use_aged),
        "unaged": Choice("The others are the catch"),
        "both": Choice("Both together", _pool),
    },
    _find,
)
