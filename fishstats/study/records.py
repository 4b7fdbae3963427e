"""Fish records made ready: joined to their lifts, recaptures found, and narrowed to the sample for sizes and ages."""

import datetime
from collections.abc import Iterable

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.reader_agreement import final_ages
from fishstats.study.lake_year import LakeYear
from fishstats.study.lifts import LIFT_KEYS, lifts_and_rows
from fishstats.study.memory import remembered
from fishstats.study.sample import Filter, Sample
from fishstats.study.table_rows import Rows, no_rows

READERS = ["age_1", "age_2", "age_3"]
DATES_IN_DOUBT = (
    "The order of day and month in the dates is in doubt. Settle it on the Your data page, or with --date-order."
)
_ONE_SEASON = np.timedelta64(100, "D")


@remembered
def fish_records(lake_year: LakeYear) -> Rows:
    """The fish table with gaps filled from lifts, final ages, and the columns `lift_row`, `marking` and `again`."""
    fish, (lifts, position) = lake_year.rows("fish"), lifts_and_rows(lake_year)
    for name in (*LIFT_KEYS, "latitude", "longitude") if lake_year.has("lifts") else ():
        fish = fish.having(**{name: np.where(fish.given(name) | (position < 0), fish[name], lifts[name][position])})
    again = fish["recapture"] == 1
    if "tag" in fish.filled:
        again |= repeated_tags(fish) & ~fish.given("recapture")
    return fish.having(age=_ages(fish), lift_row=position, marking=~fish.where("sample", "recapture"), again=again)


def has_recapture_sample(lake_year: LakeYear) -> bool:
    return not fish_records(lake_year)["marking"].all()


def _ages(fish: Rows) -> Floats:
    if "age_1" not in fish.filled:
        return fish["age"]
    agreed = final_ages(*(fish[reader] for reader in READERS))
    # Where a species had only one reader, there is nobody to agree with.
    one_reader = ~np.isin(fish.coded("species"), fish.coded("species")[fish.given("age_2")])
    return np.where(fish.given("age"), fish["age"], np.where(one_reader, fish["age_1"], agreed))


def repeated_tags(fish: Rows) -> Flags:
    """Rows whose tag was already seen on an earlier date, or an earlier row."""
    tagged = np.flatnonzero(fish.given("tag"))
    order = tagged[np.argsort(fish["date"][tagged], kind="stable")]
    repeated = np.zeros(len(fish), bool)
    repeated[order] = pd.Index(fish.coded("tag")[order]).duplicated()
    return repeated


def in_place(rows: Rows, species: str, section: str) -> Rows:
    """The rows of this species in this section; a blank section is anywhere."""
    rows = rows.matching("species", species)
    return rows.matching("section", section) if section else rows


def first_captures(handled: Rows, narrowing: Filter) -> tuple[Rows, tuple[str, ...]]:
    """Those that the saved gears and dates keep, with cautions on what they mix, or the reason that there are none."""
    fish, (gears, first, last, *_) = handled.keep(~handled["again"] & (handled["count"] > 0)), narrowing
    if (first or last) and fish.texts("unread_date"):
        return fish.at(np.arange(0)), (DATES_IN_DOUBT,)
    narrowed = fish.keep(np.any([fish.where("gear", gear) for gear in gears], axis=0)) if gears else fish
    narrowed = narrowed.keep(narrowed["date"] >= np.datetime64(first)) if first else narrowed
    narrowed = narrowed.keep(narrowed["date"] <= np.datetime64(last)) if last else narrowed
    if len(fish) and not len(narrowed):
        return narrowed, ("No fish are in the chosen gears and dates. Widen them.",)
    return narrowed, _mixing_gears(narrowed) + _mixing_seasons(narrowed) + length_type_cautions(
        narrowed.texts("length_type")
    )


def _mixing_gears(fish: Rows) -> tuple[str, ...]:
    gears = fish.texts("gear")
    mixed = f"The sample mixes gears ({', '.join(gears[:5])}), which catch different sizes of fish."
    return (mixed,) if len(gears) > 1 else ()


def _mixing_seasons(fish: Rows) -> tuple[str, ...]:
    dates = fish["date"][fish.given("date")] if "date" in fish.filled else np.arange(0)
    mixed = dates.size and dates.max() - dates.min() > _ONE_SEASON
    return ("The sample mixes seasons, between which fish grow. Narrow it by date.",) if mixed else ()


def length_type_cautions(types: Iterable[str]) -> tuple[str, ...]:
    other = sorted(set(types) - {"total", ""})[:1]
    return tuple(
        f"These are {name} lengths, shorter than the total lengths that limits and standards use." for name in other
    )


def aged_apart(sample: Sample) -> tuple[Rows, tuple[str, ...]]:
    """The species' rows of `aged_fish`. Where they name no section, every section shares them."""
    if not sample.has("aged_fish"):
        return no_rows("aged_fish"), ()
    rows, (_, first, last, *_) = sample.lake_year.rows("aged_fish"), sample.filter
    lake_wide = bool(sample.section) and not rows.texts("section")
    rows = in_place(rows.having(age=_ages(rows)), sample.species, "" if lake_wide else sample.section)
    rows = rows.keep(
        ~(rows["date"] < np.datetime64(first or "NaT", "s")) & ~(rows["date"] > np.datetime64(last or "NaT", "s"))
    )
    cautions = ("The aged fish are from the whole lake, not this section alone.",) if lake_wide else ()
    return rows, cautions + _mixing_seasons(rows)


@remembered
def gears_and_dates(lake_year: LakeYear) -> tuple[list[str], datetime.date | None, datetime.date | None]:
    """What there is to filter on: the marking sample's gears, and its first and last date."""
    fish = fish_records(lake_year).keep(fish_records(lake_year)["marking"])
    days = np.unique(fish["date"][fish.given("date")]).astype("datetime64[D]").tolist() or [None]
    return fish.texts("gear"), days[0], days[-1]
