"""Cells of fish records that may not mean what they say: an age of 0, a row's weight, and a tag seen twice."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Flags
from fishstats.methods.words import counted
from fishstats.survey import reference
from fishstats.survey.doubts import AGES, GROWTH, MARKS, WEIGHTS, Doubted, places_in
from fishstats.survey.sampling.kinds import SAMPLE, Choice, Finding, Kind, Tables, by_origin, group_numbers, rows_in
from fishstats.survey.units import metric

_ENOUGH_TO_BE_SURE = 5  # rows
_MORE_THAN_SLIPS = 0.1  # of the rows

# An age of 0

_LONG_LIVED = 10  # years; such a species is never, in its first year, as long as
_MOST_IN_FIRST_YEAR = 0.4  # of the longest that it grows


def _too_long_for_age_zero(species: str) -> float:
    known = reference.standard("species", species) and reference.oldest_age(species) >= _LONG_LIVED
    return _MOST_IN_FIRST_YEAR * reference.longest_mm(species) if known else np.nan


def _find_zeros(tables: Tables) -> Iterator[Finding]:
    if not (tables["fish"]["age"].to_numpy() == 0).any():
        return
    for origin, fish in by_origin(tables["fish"]):
        age, length, sample = fish["age"].to_numpy(), metric(fish, "length"), group_numbers(fish)
        # Age 1 is no yardstick: a fish of age 0 in autumn can be longer than one of age 1 in spring.
        older = pd.Series(length[age >= 2]).groupby(sample[age >= 2]).quantile(0.25).reindex(sample).to_numpy()
        bound = np.fmin(older, fish["species"].map(_too_long_for_age_zero).to_numpy(float))
        zero = (age == 0) & ~np.isnan(length)
        long = zero & (length > bound)
        suspect = (np.bincount(sample, long) > _MORE_THAN_SLIPS * np.bincount(sample, zero))[sample] & zero
        if long.sum() <= _MORE_THAN_SLIPS * zero.sum():
            suspect &= (np.bincount(sample, long) >= _ENOUGH_TO_BE_SURE)[sample]
        elif suspect.sum() >= zero.sum() / 2:
            suspect = age == 0  # it is the file's habit
        if suspect.any():
            too_long, zeros = (long & suspect).sum(), (zero & suspect).sum()
            no_blanks = not (np.isnan(age) & ~np.isnan(length)).any()
            sure = no_blanks and too_long >= max(_ENOUGH_TO_BE_SURE, zeros / 4)
            evidence = f"Of {zeros:,} fish with the age 0, {counted(too_long, 'is', 'are')} as long as much older fish."
            yield Finding(origin, places_in(fish[suspect]), evidence, "unaged" if sure else "")


def _blank_zeros(tables: Tables, places: Sequence[Doubted]) -> Tables:
    fish = tables["fish"]
    return {"fish": fish.assign(age=fish["age"].mask((fish["age"] == 0) & rows_in(fish, places)))}


AGE_ZERO = Kind(
    "age_zero",
    "Does 0 mean that a fish was not aged, or that it hatched that year?",
    "an age of 0 may mean not aged",
    (AGES, GROWTH),
    {"unaged": Choice("0 means not aged", _blank_zeros), "young": Choice("0 is the age")},
    _find_zeros,
)

# A row's weight

_USUAL_PLUMPNESS = 1.2e-5  # grams a cubic millimetre, over fish of every shape


def _standard_plumpness(fish: pd.DataFrame) -> pd.Series:
    """The logarithm of weight over length cubed, by the species' standard weight."""
    expected = pd.Series(np.nan, fish.index)
    for species, length in fish.groupby("species")["millimetres"]:
        if row := reference.standard("standard_weights", species):
            log = np.log10(length)
            grams = float(row["intercept"]) + float(row["slope"]) * log + float(row.get("quadratic") or 0) * log**2
            expected[length.index] = np.log(10) * (grams - 3 * log)
    return expected


def _find_row_weights(tables: Tables) -> Iterator[Finding]:
    everything = tables["fish"]
    if not ((everything["count"].to_numpy() > 1) & ~np.isnan(everything["weight"].to_numpy())).any():
        return
    for origin, rows in by_origin(everything):
        length = metric(rows, "length") + np.nan_to_num(metric(rows, "class_width")) / 2
        fish = rows[[*SAMPLE, "count"]].assign(millimetres=length, grams=metric(rows, "weight", "weight"))
        fish = fish[(fish["millimetres"] > 0) & (fish["grams"] > 0)].reset_index(drop=True)
        plumpness = np.log(fish["grams"] / fish["millimetres"] ** 3)
        singles = plumpness.where(fish["count"] == 1).groupby(fish["species"])
        expected = singles.transform("median").where(singles.transform("count") >= 3).fillna(_standard_plumpness(fish))
        several = fish["count"] > 1
        # Nearer, as a ratio, to the weight of all the row's fish than to that of one.
        heavy = (plumpness - expected.fillna(np.log(_USUAL_PLUMPNESS)))[several] > np.log(fish["count"][several]) / 2
        if heavy.sum() > several.sum() / 4:
            sure = (heavy & expected[several].notna()).sum() >= max(_ENOUGH_TO_BE_SURE, 0.9 * several.sum())
            evidence = (
                f"Of {counted(several.sum(), 'row')} of several fish, {counted(heavy.sum(), 'weighs', 'weigh')} "
                "about as much as all those fish together."
            )
            yield Finding(origin, places_in(fish[several]), evidence, "total" if sure else "")


def _share_weights(tables: Tables, places: Sequence[Doubted]) -> Tables:
    fish = tables["fish"]
    return {"fish": fish.assign(weight=fish["weight"] / fish["count"].clip(lower=1).where(rows_in(fish, places), 1))}


ROW_WEIGHT = Kind(
    "row_weight",
    "Is a row's weight that of all its fish, or of each?",
    "a weight may be that of all the row's fish",
    (WEIGHTS,),
    {"total": Choice("The weight of all the row's fish", _share_weights), "each": Choice("The weight of each fish")},
    _find_row_weights,
)

# A tag seen twice

_MEASURING_ERROR = (20.0, 0.07)  # millimetres, or this share of the length if that is more
_FASTEST_GROWTH = 1.0  # millimetres a day
_DAYS_IF_UNDATED = 90


def _repeats(fish: pd.DataFrame) -> tuple[np.ndarray, Flags]:
    """The rows that only their tag makes recaptures, and which of them cannot be the fish that was first given it."""
    tagged = np.flatnonzero((fish["tag"] != "") & (fish["sample"] != "recapture"))
    tagged = tagged[np.argsort(fish["date"].to_numpy()[tagged], kind="stable")]
    tag = group_numbers(fish[["lake", "year", "tag"]].iloc[tagged], ["lake", "year", "tag"])
    first = tagged[np.unique(tag, return_index=True)[1]][tag]
    repeated = (tagged != first) & np.isnan(fish["recapture"].to_numpy()[tagged])
    later, first = tagged[repeated], first[repeated]
    length, dates, species = metric(fish, "length"), fish["date"].to_numpy(), fish["species"].cat.codes.to_numpy()
    days, change = (dates[later] - dates[first]) / np.timedelta64(1, "D"), length[later] - length[first]
    change = np.where(np.isnan(days), np.abs(change), change)
    error = np.maximum(_MEASURING_ERROR[0], _MEASURING_ERROR[1] * length[first])
    growth = _FASTEST_GROWTH * np.nan_to_num(days, nan=_DAYS_IF_UNDATED)
    return later, (change < -error) | (change > error + growth) | (species[later] != species[first])


def _find_repeated_tags(tables: Tables) -> Iterator[Finding]:
    fish = tables["fish"]
    if len(fish["tag"].cat.categories) < 2:
        return
    later, unlike = _repeats(fish)
    for origin, rows in by_origin(fish[[*SAMPLE, "origin", "tag"]].iloc[later].assign(unlike=unlike)):
        rows = rows[rows["unlike"].groupby(group_numbers(rows)).transform("mean") >= _MORE_THAN_SLIPS]
        if len(wrong := rows[rows["unlike"]]):
            evidence = (
                f"Of {counted(len(rows), 'tag')} seen again, {counted(len(wrong), 'is', 'are')} on a fish of quite "
                f"another length or species, such as tag {wrong['tag'].iloc[0]}."
            )
            yield Finding(origin, places_in(wrong), evidence, "mistyped" if len(wrong) >= 0.9 * len(rows) else "")


def _unmark_repeats(tables: Tables, places: Sequence[Doubted]) -> Tables:
    fish = tables["fish"]
    later, unlike = _repeats(fish)
    # Where most repeats are slips, the few whose lengths agree are slips too, that fell on a fish of the same size.
    mostly = pd.Series(unlike).groupby(group_numbers(fish)[later]).transform("mean").to_numpy() > 2 / 3
    recapture = fish["recapture"].to_numpy().copy()
    recapture[later[(unlike | mostly) & rows_in(fish, places)[later]]] = 0
    return {"fish": fish.assign(recapture=recapture)}


REPEATED_TAG = Kind(
    "repeated_tag",
    "Are those other fish with a mistyped tag, or recaptures?",
    "some recaptures may be mistyped tags",
    (MARKS,),
    {"mistyped": Choice("Other fish, with a mistyped tag", _unmark_repeats), "recaptures": Choice("Recaptures")},
    _find_repeated_tags,
)
