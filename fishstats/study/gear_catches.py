"""The catch and effort of each lift, gear by gear."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from fishstats.methods import age_length_key as keys
from fishstats.methods.cautions import Caution
from fishstats.methods.estimate import Floats
from fishstats.methods.lengths import at_least
from fishstats.methods.words import counted
from fishstats.study.lifts import lifts_and_rows
from fishstats.study.preparing import fish_of
from fishstats.study.records import aged_apart, fish_records
from fishstats.study.sample import Sample
from fishstats.study.summaries import RECORDS_WIN
from fishstats.study.summarised import summarised_rates
from fishstats.study.table_rows import Rows
from fishstats.survey.doubts import CATCH, EFFORT

_NO_LIFT_LIST = "There is no lifts table, so empty lifts count only if the fish table has a row for them."
_KEY_WIDTH_MM = 25.4


class Subset(NamedTuple):
    """Which fish to count: a range of lengths in millimetres (the upper end excluded), or an age."""

    shortest: float | None = None
    longest: float | None = None
    age: int | None = None


class GearCatch(NamedTuple):
    """`catch` and `effort` have an entry for each lift that fished well. `missed` fish match no lift."""

    gear: str
    unit: str
    catch: Floats
    effort: Floats
    missed: float
    cautions: tuple[str, ...]


def gear_catches(sample: Sample, subset: Subset) -> list[GearCatch] | None:
    """None where no effort is recorded."""
    lifts, position = lifts_and_rows(sample.lake_year)
    if not (sample.has("fish") and "effort" in lifts.filled and lifts.given("effort").any()):
        return None
    fish = fish_records(sample.lake_year).matching("species", sample.species)
    fish = fish.keep(fish["marking"] | (fish["lift_row"] >= 0))
    count, cautions = _in_subset(sample, fish, subset)
    catch = np.bincount(fish["lift_row"] + 1, count, len(lifts) + 1)[1:].astype(float)
    has_effort = np.append(lifts.given("effort"), False)  # the last is for fish with no lift
    lost = ~has_effort[fish["lift_row"]]
    if count[lost].any():
        cautions += (
            f"{counted(count[lost].sum(), 'fish is', 'fish are')} in no lift with a recorded effort, and so left out.",
        )
    cautions += () if sample.lake_year.has("lifts") else (_NO_LIFT_LIST,)
    cautions += ((RECORDS_WIN,) if summarised_rates(sample) else ()) + sample.doubted(CATCH, EFFORT)
    usable = (lifts["fished_well"] != 0) & (lifts["effort"] >= 0)
    usable &= lifts.where("section", sample.section) if sample.section else True
    # If none of the survey's fish is in a lift, they may be any gear's.
    any_gears, found = fish.where("gear", "") | (not has_effort[position].any()), []
    for gear, unit in sorted(set(zip(lifts["gear"][usable], lifts["effort_unit"][usable], strict=True))):
        rows = usable & lifts.where("gear", gear) & lifts.where("effort_unit", unit)
        idle, rows = rows & (lifts["effort"] == 0), rows & (lifts["effort"] > 0)
        missed = float(count[lost & (fish.where("gear", gear) | any_gears | (not gear))].sum())
        found.append(GearCatch(gear, unit, catch[rows], lifts["effort"][rows], missed, cautions + _idle(catch[idle])))
    return found


def _idle(catch: Floats) -> tuple[str, ...]:
    if not catch.size:
        return ()
    fish = f", with {counted(catch.sum(), 'fish', 'fish')}" if catch.any() else ""
    sentence = f"{counted(catch.size, 'lift with zero effort is', 'lifts with zero effort are')} left out{fish}."
    return (Caution(sentence, reason="lifts with zero effort are left out"),)


def _in_subset(sample: Sample, fish: Rows, subset: Subset) -> tuple[Floats, tuple[str, ...]]:
    """How many of each row's fish belong to the subset."""
    count = fish["count"]
    if subset == Subset():
        return count, ()
    length = fish.midpoints()
    share = np.where(
        np.isnan(length), np.nan, at_least(length, subset.shortest or 0) & ~at_least(length, subset.longest or np.inf)
    )
    if subset.age is not None:
        share = _share_of_age(sample, fish, length, subset.age) * (share if subset.shortest or subset.longest else 1)
    unplaced = count[np.isnan(share)].sum()
    reason = "with no length" if subset.age is None else "with no aged fish of the same gear and season"
    left_out = (
        (f"{counted(unplaced, 'fish is', 'fish are')} left out, {reason}, so this may be low.",) if unplaced else ()
    )
    is_borrowed = subset.age is not None and fish_of(sample).lender
    return count * np.nan_to_num(share), left_out + (fish_of(sample).age_cautions if is_borrowed else ())


def _share_of_age(sample: Sample, fish: Rows, length: Floats, age: int) -> Floats:
    """A fish's own age, or a key from its gear and half of the year: spring's key would misage fall's fish."""
    known, count = fish["age"], fish["count"]
    share = np.where(np.isnan(known), np.nan, known == age)
    apart, _ = aged_apart(sample)
    apart_half = pd.Series(apart["date"]).dt.month.to_numpy(dtype=float) // 7
    halves = pd.Series(fish["date"]).dt.month.fillna(-7) // 7
    for (_, half), rows in halves.groupby([fish["gear"], halves]).indices.items():
        fitting = np.isnan(apart_half) | (apart_half == half) | (half < 0)
        extra = (apart.midpoints()[fitting], apart["age"][fitting], apart["count"][fitting])
        if (lender := fish_of(sample).lender) and (half < 0 or {half} >= {month // 7 for month in lender.aged.months}):
            extra = (lender.aged.length, lender.aged.age, lender.aged.count)
        aged_length, aged_age, aged_count = (
            np.append(own[rows], more) for own, more in zip((length, known, count), extra, strict=True)
        )
        key = keys.build_key(aged_length, aged_age, aged_count, length[rows], count[rows], _KEY_WIDTH_MM)
        shares = np.pad(keys.age_shares(key), ((0, 0), (0, age + 1)))[:, age]
        unaged = rows[np.isnan(known[rows]) & ~np.isnan(length[rows])]
        share[unaged] = np.where(key.aged.sum(axis=1) > 0, shares, np.nan)[keys.class_row(key, length[unaged])]
    return share
