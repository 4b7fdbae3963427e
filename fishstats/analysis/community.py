"""The fish community: the catch by species, catch per unit effort, and feeding guilds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from fishstats.analysis.records import Selected, aged_apart, fish_records, lifts_and_rows
from fishstats.analysis.rows import Key, Row, citation
from fishstats.analysis.sizes import RECORDS_WIN, total_catch
from fishstats.analysis.study import species_of
from fishstats.analysis.subjects import Sample, Stock, in_place, remembered
from fishstats.methods import age_length_key as keys
from fishstats.methods.catch_per_effort import catch_per_effort
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Estimate, Floats, cautioned, unknown
from fishstats.methods.lengths import at_least
from fishstats.methods.words import counted

GUILDS = ("piscivore", "planktivore-insectivore", "benthivore", "unassigned")
_NO_LIFT_LIST = "There is no lifts table, so empty lifts count only if the fish table has a row for them."
_KEY_WIDTH_MM = 25.4
_MOST_UNMATCHED = 0.25
_NAME_LIFTS_ALIKE = "Give each fish its lift, named as in the table of lifts."


class Subset(NamedTuple):
    """Which fish to count: a range of lengths in millimetres (the upper end excluded), or an age."""

    shortest: float | None = None
    longest: float | None = None
    age: int | None = None


@remembered
def catch_by_species(sample: Sample) -> dict[str, float]:
    """Total catch in the sample's place, largest first."""
    totals = {species: total_catch(replace(sample, species=species)).value for species in species_of(sample.lake_year)}
    return dict(sorted(((name, total) for name, total in totals.items() if total > 0), key=lambda pair: -pair[1]))


def guild_shares(community: Stock) -> dict[str, Estimate]:
    """Shares of the total catch. They get no limits: fish come in schools, so binomial ones would be far too tight."""
    catch, guilds = catch_by_species(community.sample), dict(community.guilds)
    total = sum(catch.values())
    shares = dict.fromkeys(GUILDS[:-1], 0.0)
    for species, count in catch.items():
        shares[guilds[species]] = shares.get(guilds[species], 0) + count / total
    return {guild: Estimate(share, n=total) for guild, share in shares.items()} if len(catch) > 1 else {}


@remembered
def catch_rates(sample: Sample, subset: Subset = Subset()) -> list[Row]:  # noqa: B008 (a NamedTuple is immutable)
    """Catch per unit effort, a row for each gear."""
    if not (sample.has("fish") and (lifts := lifts_and_rows(sample.lake_year)[0])["effort"].notna().any()):
        return _given_rates(sample)
    fish = fish_records(sample.lake_year)
    wanted = in_place(fish, sample.species, "") & (fish["marking"] | (fish["lift_row"] >= 0)).to_numpy()
    fish = Selected(fish, np.flatnonzero(wanted))
    count, cautions = _in_subset(sample, fish, subset)
    placed = fish["lift_row"] >= 0
    catch = np.bincount(fish["lift_row"][placed], count[placed], len(lifts)).astype(float)
    usable = ((lifts["fished_well"] != 0) & (lifts["effort"] > 0)).to_numpy() & in_place(lifts, None, sample.section)
    if lost := count[~placed].sum() + catch[lifts["effort"].isna()].sum():
        cautions += (f"{counted(lost, 'fish is', 'fish are')} in no lift with a recorded effort, and so left out.",)
    if not sample.lake_year.has("lifts"):
        cautions += (_NO_LIFT_LIST,)
    if _given_rates(sample):
        cautions += (RECORDS_WIN,)
    unmatched = _unmatched(sample, fish, count)
    return list(_rates_by_gear(lifts[usable], catch[usable], unmatched, cautions))


def _unmatched(sample: Sample, fish: Selected, count: Floats) -> dict[str, float]:
    """By gear, the fish in no lift with an effort. If none of the survey's fish is in one, they may be any gear's."""
    lifts, position = lifts_and_rows(sample.lake_year)
    has_effort = np.append(lifts["effort"].notna(), False)  # the last is for fish with no lift
    lost = ~has_effort[fish["lift_row"]]
    gears = fish["gear"][lost] if has_effort[position].any() else np.full(lost.sum(), "")
    return dict(pd.Series(count[lost]).groupby(gears).sum().items())


def _rates_by_gear(
    lifts: pd.DataFrame, catch: Floats, unmatched: dict[str, float], cautions: tuple[str, ...]
) -> Iterator[Row]:
    groups = lifts.groupby(["gear", "effort_unit"]).indices
    gears = [gear for gear, _ in groups]
    for (gear, unit), rows in groups.items():
        rate = cautioned(catch_per_effort(catch[rows], lifts["effort"].to_numpy()[rows]), *cautions)
        missed = sum(fish for name, fish in unmatched.items() if name == gear or not (name and gear))
        if missed > _MOST_UNMATCHED * (missed + catch[rows].sum()):
            reason = f"much of the catch matches no lift. {_NAME_LIFTS_ALIKE}"
            rate = (
                cautioned(rate, unreliable(reason))
                if catch[rows].any()
                else unknown(f"None of the catch matches a lift. {_NAME_LIFTS_ALIKE}")
            )
        detail = f"{gear} ({unit or 'no unit'})".strip() if gears.count(gear) > 1 else gear
        yield Row(Key("cpue", detail=detail), rate, unit=f"fish per {unit.removesuffix('s') or 'unit of effort'}")


def _given_rates(sample: Sample) -> list[Row]:
    rates = {row.gear: row for row in sample.given("catch_summary") if row.cpue >= 0}
    return [
        Row(Key("cpue", detail=gear), Estimate(row.cpue), citation([row.source]), "fish per net night")
        for gear, row in rates.items()
    ]


def _in_subset(sample: Sample, fish: Selected, subset: Subset) -> tuple[Floats, tuple[str, ...]]:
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
    return count * np.nan_to_num(share), (
        f"{counted(unplaced, 'fish is', 'fish are')} left out, {reason}, so this may be low.",
    ) if unplaced else ()


def _share_of_age(sample: Sample, fish: Selected, length: Floats, age: int) -> Floats:
    """A fish's own age, or a key from its gear and half of the year: spring's key would misage fall's fish."""
    known, count = fish["age"], fish["count"]
    share = np.where(np.isnan(known), np.nan, known == age)
    apart = aged_apart(sample)
    apart_half = pd.Series(apart["date"]).dt.month.to_numpy(dtype=float) // 7
    halves = pd.Series(fish["date"]).dt.month.fillna(-7) // 7
    for (_, half), rows in halves.groupby([fish["gear"], halves]).indices.items():
        fitting = np.isnan(apart_half) | (apart_half == half) | (half < 0)
        extra = (apart.midpoints()[fitting], apart["age"][fitting], apart["count"][fitting])
        aged_length, aged_age, aged_count = (
            np.append(own[rows], more) for own, more in zip((length, known, count), extra, strict=True)
        )
        key = keys.build_key(aged_length, aged_age, aged_count, length[rows], count[rows], _KEY_WIDTH_MM)
        shares = np.pad(keys.age_shares(key), ((0, 0), (0, age + 1)))[:, age]
        unaged = rows[np.isnan(known[rows]) & ~np.isnan(length[rows])]
        share[unaged] = np.where(key.aged.sum(axis=1) > 0, shares, np.nan)[keys.class_row(key, length[unaged])]
    return share


def stocking_history(sample: Sample) -> pd.DataFrame:
    table = sample.lake_year.table("stocking")
    return table[["year", "species", "stage", "count", "source"]].sort_values(["year", "species"])


def community_rows(stock: Stock) -> Iterator[Row]:
    if stock.sample.species:
        yield from catch_rates(stock.sample)
    elif stock.lake_year.has("fish", "length_frequency", "catch_summary"):
        yield from (Row(Key("guild_fraction", detail=guild), share) for guild, share in guild_shares(stock).items())
