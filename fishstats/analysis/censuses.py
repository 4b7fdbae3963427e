"""The counts behind the two censuses. Field records reduce to the same counts that a summary table gives."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishstats.analysis import tag_records
from fishstats.analysis.ages import length_at_age
from fishstats.analysis.decisions import SizeLimit
from fishstats.analysis.records import DATES_IN_DOUBT
from fishstats.analysis.sizes import RECORDS_WIN, limit_caution
from fishstats.analysis.subjects import Sample, numbers, remembered
from fishstats.methods.abundance import marks_at_large, recruit_threshold
from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.lengths import at_least
from fishstats.survey.units import MILLIMETRES

_CLOSED_FOR = pd.Timedelta(days=30)  # after the last mark, while netting still counts toward the multiple census
_ALL_MARKED = "No tags or clips are recorded, so every first capture is taken to have been marked."


@dataclass(frozen=True, eq=False)
class Daily:
    """A multiple census. With a `problem`, there are no days."""

    day: list[str]
    caught: Floats
    recaptured: Floats
    at_large: Floats
    cautions: tuple[str, ...] = ()
    problem: str = ""


@dataclass(frozen=True)
class Single:
    """A single census, as a row of `mark_recapture`. NaN is not given."""

    marked: float
    examined: float
    recaptured: float
    recruited: float = math.nan
    legal_in_spring: float = math.nan
    sublegal_mature_in_spring: float = math.nan
    unsurveyed_share: float = math.nan
    lost_tags: float = math.nan
    cautions: tuple[str, ...] = ()
    problem: str = ""

    @property
    def eligible(self) -> float:
        """The fish examined that were already legal at marking."""
        return self.examined - (0 if math.isnan(self.recruited) else self.recruited)


def daily_from_counts(table: pd.DataFrame, cautions: tuple[str, ...] = ()) -> Daily:
    """From one row a day, in order, with `caught`, `recaptured`, `marked` and `removed`. Blanks are 0."""
    caught, recaptured, marked, removed = (
        table[["caught", "recaptured", "marked", "removed"]].astype(float).fillna(0).to_numpy().T
    )
    days = [f"{day:%d %b}" if isinstance(day, pd.Timestamp) else f"Day {day:g}" for day in table.index]
    return Daily(days, caught, recaptured, marks_at_large(marked, removed), cautions)


def _no_days(problem: str) -> Daily:
    return Daily([], np.array([]), np.array([]), np.array([]), problem=problem)


@remembered
def daily_counts(sample: Sample, limit: SizeLimit | None, group: str) -> Daily | None:
    """The multiple census of the "legal" or "adult" fish."""
    from_records = _daily_from_records(sample, limit, group) if tag_records.has_marks(sample) else None
    rows, cautions = sample.counted("daily_marking")
    if group != "legal" or not len(rows) or (from_records and not from_records.problem):
        return from_records
    table = pd.DataFrame(rows)
    when = "date" if table["date"].notna().all() else "day"
    if table[when].isna().any():
        return _no_days(DATES_IN_DOUBT if (table["unread_date"] != "").any() else "Every row needs a date or a day.")
    return daily_from_counts(table.groupby(when)[["caught", "recaptured", "marked", "removed"]].sum(), cautions)


def is_legal(fish: pd.DataFrame, limit: SizeLimit | None) -> Flags:
    """With no limit, every fish. An unmeasured fish is legal if it has a tag, or was in an angler's catch."""
    if limit is None:
        return np.ones(len(fish), bool)
    length = fish["millimetres"].to_numpy()
    return np.where(np.isnan(length), fish["has_tag"] | ~fish["marking"], at_least(length, limit.millimetres))


def _newly_marked(fish: pd.DataFrame) -> tuple[Flags, tuple[str, ...]]:
    first = (fish["marking"] & ~fish["again"]).to_numpy()
    marked = first & fish["has_mark"].to_numpy()
    return (marked, ()) if marked.any() else (first, (_ALL_MARKED,))


def _spring_deaths(sample: Sample, last_day: pd.Timestamp) -> pd.Series:
    """The dates on which anglers took tagged fish while marking went on."""
    taken = tag_records.first_year_outcomes(sample)
    return taken.loc[taken["kept"] & (taken["date"] <= last_day), "date"]


def _daily_from_records(sample: Sample, limit: SizeLimit | None, group: str) -> Daily | None:
    fish = tag_records.handled(sample)
    legal = is_legal(fish, limit)
    wanted = fish["marking"].to_numpy() & (legal | (fish["mature"].to_numpy() & (group == "adult")))
    if not wanted.any() or (group == "adult" and not fish["mature"].any()):
        return None
    marked, cautions = _newly_marked(fish)
    fish, marked = fish[wanted], marked[wanted]
    if fish["date"].isna().all():
        return _no_days(
            DATES_IN_DOUBT if (fish["unread_date"] != "").any() else "A multiple census needs the date of each catch."
        )
    counts = {"caught": fish["count"], "recaptured": fish["count"] * fish["again"], "marked": fish["count"] * marked}
    days = pd.DataFrame(counts).groupby(fish["date"]).sum()
    days = days[~(days.index > days.index[days["marked"] > 0].max() + _CLOSED_FOR)]
    # A death counts from the next netting day on.
    day_before = np.searchsorted(days.index, _spring_deaths(sample, days.index[-1]), side="right") - 1
    days["removed"] = np.bincount(day_before[day_before >= 0], minlength=len(days))
    if undated := fish.loc[fish["date"].isna(), "count"].sum():
        cautions += (f"{undated:,.0f} fish have no date, and are left out of the multiple census.",)
    if days.index[-1] - days.index[0] > 2 * _CLOSED_FOR:
        cautions += ("Marking ran for over two months, long enough for deaths and growth to bias a multiple census.",)
    return daily_from_counts(days, cautions + _record_cautions(sample, limit, "daily_marking"))


def _record_cautions(sample: Sample, limit: SizeLimit | None, summary: str) -> tuple[str, ...]:
    cautions = limit_caution(limit) if limit else ("No size limit is set, so fish of every size count as legal.",)
    if sample.section:
        cautions += ("A section is not closed: fish that move in or out bias its estimate.",)
    return cautions + tag_records.problem_caution(sample.lake_year) + ((RECORDS_WIN,) if sample.has(summary) else ())


@remembered
def single_counts(sample: Sample, limit: SizeLimit | None) -> Single | None:
    if tag_records.has_marks(sample) and not tag_records.handled(sample)["marking"].all():
        return _single_from_records(sample, limit)
    rows, cautions = sample.counted("mark_recapture")
    if not len(rows):
        return None
    names = ["marked", "examined", "recaptured", "recruited", "legal_in_spring", "sublegal_mature_in_spring"]
    counts: dict[str, Any] = {name: float(numbers(rows, name).sum()) for name in names}
    if math.isnan(counts["recruited"]):
        cautions += ("The number of fish that grew to legal size since marking is not given, and is taken as 0.",)
    return Single(**counts, unsurveyed_share=shared_value(numbers(rows, "unsurveyed_share")), cautions=cautions)


def shared_value(rates: Floats) -> float:
    """A rate that all the rows agree on. Rates are never averaged."""
    given = np.unique(rates[~np.isnan(rates)])
    return float(given[0]) if given.size == 1 else math.nan


def _single_from_records(sample: Sample, limit: SizeLimit | None) -> Single:
    fish = tag_records.handled(sample)
    count, legal = fish["count"].to_numpy(), is_legal(fish, limit)
    marked, cautions = _newly_marked(fish)
    spring, examined = (fish["marking"] & ~fish["again"]).to_numpy(), ~fish["marking"].to_numpy() & legal
    tagged_small = fish["spring_mm"].to_numpy() < (limit.millimetres * (1 - 1e-6) if limit else 0)
    recaptured = examined & (fish["has_mark"] | fish["again"]).to_numpy() & ~tagged_small
    last_mark = fish.loc[marked & legal, "date"].max()
    grown, growth_cautions = _grew_to_legal(sample, fish, limit, last_mark)
    double_marked = (fish["clipped"] == 1).any() and fish["has_tag"][marked].any()
    return Single(
        marked=float(count[marked & legal].sum()) - len(_spring_deaths(sample, last_mark)),
        examined=float(count[examined].sum()),
        recaptured=float(count[recaptured].sum()),
        recruited=float(count[examined & ~recaptured & (grown | tagged_small)].sum()),
        legal_in_spring=float(count[spring & legal].sum()),
        sublegal_mature_in_spring=float(count[spring & ~legal & fish["mature"]].sum())
        if fish["mature"].any()
        else math.nan,
        lost_tags=float(count[recaptured & ~fish["has_tag"]].sum()) if double_marked else math.nan,
        cautions=cautions + growth_cautions + _record_cautions(sample, limit, "mark_recapture"),
        problem=DATES_IN_DOUBT if limit and (fish["unread_date"] != "").any() else "",
    )


def _grew_to_legal(
    sample: Sample, fish: pd.DataFrame, limit: SizeLimit | None, last_mark: pd.Timestamp
) -> tuple[Flags, tuple[str, ...]]:
    """Fish small enough, for the month they were caught in, to have been sublegal at marking."""
    none = np.zeros(len(fish), bool)
    if limit is None:
        return none, ()
    growth = _growth_below(Sample(sample.lake_year, "", sample.species, sample.filter), limit)
    if pd.isna(last_mark) or math.isnan(growth) or fish.loc[~fish["marking"], "date"].isna().all():
        return none, (
            "Without dates and lengths at age, fish that grew to legal size cannot be removed, so this runs high.",
        )
    months = (fish["date"].dt.year - last_mark.year) * 12 + fish["date"].dt.month - last_mark.month
    step = 0.1 * MILLIMETRES["in"] if (fish["length_unit"] == "in").any() else 1.0
    threshold = recruit_threshold(limit.millimetres, growth, months.to_numpy(dtype=float), step)
    return fish["millimetres"].to_numpy() < threshold * (1 - 1e-6), ()


def _growth_below(sample: Sample, limit: SizeLimit) -> float:
    """A year's growth for fish half an inch under the limit, from the steps between mean lengths at age."""
    means = length_at_age(sample)
    if means is None or means.age.size < 2:
        return math.nan
    start, step = np.maximum.accumulate(means.mean)[:-1], np.diff(means.mean) / np.diff(means.age)
    return max(float(np.interp(limit.millimetres - MILLIMETRES["in"] / 2, start, step)), 0.0)
