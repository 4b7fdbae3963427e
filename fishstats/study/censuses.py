"""The counts behind the two censuses. Field records reduce to the same counts that a summary table gives."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from fishstats.methods.abundance import marks_at_large, recruit_threshold
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.lengths import EDGE_TOLERANCE
from fishstats.methods.words import counted
from fishstats.study import tag_records
from fishstats.study.decisions import SizeLimit
from fishstats.study.marking import LONGEST_PAUSE, Marking, marking, spring_deaths
from fishstats.study.memory import remembered
from fishstats.study.preparing import fish_of
from fishstats.study.records import DATES_IN_DOUBT
from fishstats.study.sample import Sample
from fishstats.study.summaries import numbers, records_win, rows_to_add, shared_value
from fishstats.survey.doubts import MARKS
from fishstats.survey.units import MILLIMETRES

_SUMS = ("marked", "examined", "recaptured", "recruited", "lost_tags", "legal_in_spring", "sublegal_mature_in_spring")
_SAME_MARKS = "Every row has the same number marked, so they are taken as one set of marks, sampled several times."
_SEVERAL_ROWS = unreliable(
    "several rows of counts for one place are added up, which is right only if each has marks of its own. "
    "For marking over several days, use a table of daily marking.",
    "several censuses are added up",
)
_UNEVEN = unreliable(
    "the sections were marked unevenly, so their counts cannot be pooled. Add up the sections' own estimates instead."
)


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
    rows, cautions = rows_to_add(sample, "daily_marking")
    if group != "legal" or not len(rows) or (from_records and not from_records.problem):
        return from_records
    table = pd.DataFrame(rows)
    when = "date" if table["date"].notna().all() else "day"
    if table[when].isna().any():
        return _no_days(DATES_IN_DOUBT if (table["unread_date"] != "").any() else "Every row needs a date or a day.")
    return daily_from_counts(
        table.groupby(when)[["caught", "recaptured", "marked", "removed"]].sum(), cautions + sample.doubted(MARKS)
    )


def _daily_from_records(sample: Sample, limit: SizeLimit | None, group: str) -> Daily | None:
    marks = marking(sample, limit)
    fish, count = marks.fish, marks.legal if group == "legal" else marks.adult
    netted = fish["marking"].to_numpy() & marks.in_period & (count > 0)
    if not netted.any() or (group == "adult" and not fish["mature"].any()):
        return None
    if fish.loc[netted, "date"].isna().all():
        in_doubt = (fish["unread_date"] != "").any()
        return _no_days(DATES_IN_DOUBT if in_doubt else "A multiple census needs the date of each catch.")
    counts = {"caught": count, "recaptured": count * fish["again"], "marked": count * marks.marked}
    days = pd.DataFrame(counts)[netted].groupby(fish.loc[netted, "date"]).sum()
    # A death counts from the next netting day on.
    day_before = np.searchsorted(days.index, spring_deaths(sample, marks, days.index[-1]), side="right") - 1
    days["removed"] = np.bincount(day_before[day_before >= 0], minlength=len(days))
    cautions = marks.cautions + records_win(sample, "daily_marking") + sample.doubted(MARKS)
    if undated := count[netted & fish["date"].isna()].sum():
        cautions += (f"{counted(undated, 'fish is', 'fish are')} left out of the multiple census, having no date.",)
    if days.index[-1] - days.index[0] > 2 * LONGEST_PAUSE:
        cautions += ("Marking ran for over two months, long enough for deaths and growth to bias a multiple census.",)
    return daily_from_counts(days, cautions)


@remembered
def single_counts(sample: Sample, limit: SizeLimit | None) -> Single | None:
    if tag_records.has_marks(sample) and not tag_records.handled(sample)["marking"].all():
        return _single_from_records(sample, limit)
    rows, cautions = rows_to_add(sample, "mark_recapture")
    if not len(rows):
        return None
    counts: dict[str, Any] = {name: float(numbers(rows, name).sum()) for name in _SUMS}
    if len({row.section for row in rows}) < len(rows):
        once = {row.section: row.marked for row in rows}
        is_one_set = all(row.marked == once[row.section] for row in rows)
        counts["marked"] = sum(once.values()) if is_one_set else counts["marked"]
        cautions += (_SAME_MARKS if is_one_set else _SEVERAL_ROWS,)
    elif _marked_unevenly(rows):
        cautions += (_UNEVEN,)
    if np.isnan(recruited := numbers(rows, "recruited")).any():
        counts["recruited"] = math.nan if np.isnan(recruited).all() else float(np.nansum(recruited))
        cautions += ("The number of fish that grew to legal size since marking is not given, and is taken as 0.",)
    return Single(
        **counts,
        unsurveyed_share=shared_value(numbers(rows, "unsurveyed_share")),
        cautions=cautions + sample.doubted(MARKS),
    )


def _marked_unevenly(rows: list[Any]) -> bool:
    """Whether the marked share of the catch differs between sections by more than chance, one time in a hundred."""
    examined, recaptured = (
        numbers([row for row in rows if row.examined > 0], name) for name in ("examined", "recaptured")
    )
    if examined.size < 2 or not 0 < (share := recaptured.sum() / examined.sum()) < 1:
        return False
    pearson = ((recaptured - share * examined) ** 2 / (share * (1 - share) * examined)).sum()
    return bool(special.chdtrc(examined.size - 1, pearson) < 0.01)


def _single_from_records(sample: Sample, limit: SizeLimit | None) -> Single:
    marks = marking(sample, limit)
    fish, legal = marks.fish, marks.legal
    grown, cautions = _grew_to_legal(sample, fish, limit, marks.last_day)
    grown = grown | (fish["spring_mm"].to_numpy() < (limit.millimetres * (1 - EDGE_TOLERANCE) if limit else 0))
    examined, recaptured, sorting_cautions = _recapture_sample(marks, grown)
    spring, has_tag = (fish["marking"] & ~fish["again"]).to_numpy() & marks.in_period, fish["has_tag"].to_numpy()
    # A fish that never had a tag cannot be told from one that lost it.
    double_marked = (fish["clipped"] == 1).any() and has_tag[marks.marked & (legal > 0)].all()
    return Single(
        marked=float(legal[marks.marked].sum()) - len(spring_deaths(sample, marks, marks.last_day)),
        examined=float(legal[examined].sum()),
        recaptured=float(legal[recaptured].sum()),
        recruited=float(legal[examined & ~recaptured & grown].sum()),
        legal_in_spring=float(legal[spring].sum()),
        sublegal_mature_in_spring=float((marks.adult - legal)[spring].sum()) if fish["mature"].any() else math.nan,
        lost_tags=float(legal[recaptured & ~has_tag].sum()) if double_marked else math.nan,
        cautions=marks.cautions
        + cautions
        + sorting_cautions
        + records_win(sample, "mark_recapture")
        + sample.doubted(MARKS),
        problem=DATES_IN_DOUBT if limit and (fish["unread_date"] != "").any() else "",
    )


def _recapture_sample(marks: Marking, grown: Flags) -> tuple[Flags, Flags, tuple[str, ...]]:
    """The rows examined, and those of them that carry a mark from the legal fish of the marking period."""
    fish, cautions = marks.fish, []
    has_tag, flagged = fish["has_tag"].to_numpy(), ((fish["clipped"] == 1) | (fish["recapture"] == 1)).to_numpy()
    examined, tags = ~fish["marking"].to_numpy() & (marks.legal > 0), fish["tag"].astype("str")
    ours, given = tags.isin(marks.legal_tags).to_numpy(), tags.isin(tags[fish["marking"] & has_tag]).to_numpy()
    strangers = examined & has_tag & ~given & ~flagged & bool(len(marks.legal_tags))
    if strangers.any():
        cautions.append(
            f"{marks.legal[strangers].sum():,.0f} fish carry tags that this survey did not give, and are left out."
        )
    recaptured = examined & ~strangers & (ours | (~given & (flagged | has_tag)))
    sublegal_clipped = (marks.marked & (marks.legal == 0) & (fish["clipped"] == 1)).any()
    if (too_small := recaptured & ~has_tag & grown & sublegal_clipped).any():
        cautions.append(
            f"{marks.legal[too_small].sum():,.0f} clipped fish are small enough to have been "
            "sublegal when clipped, and do not count as recaptures."
        )
    return examined & ~strangers, recaptured & ~too_small, tuple(cautions)


def _grew_to_legal(
    sample: Sample, fish: pd.DataFrame, limit: SizeLimit | None, last_mark: pd.Timestamp
) -> tuple[Flags, tuple[str, ...]]:
    """Fish small enough, for the month they were caught in, to have been sublegal at marking."""
    none = np.zeros(len(fish), bool)
    if limit is None:
        return none, ()
    growth = _growth_below(sample._replace(section=""), limit)
    if pd.isna(last_mark) or math.isnan(growth) or fish.loc[~fish["marking"], "date"].isna().all():
        return none, (
            "Without dates and lengths at age, fish that grew to legal size cannot be removed, so this runs high.",
        )
    months = (fish["date"].dt.year - last_mark.year) * 12 + fish["date"].dt.month - last_mark.month
    step = 0.1 * MILLIMETRES["in"] if (fish["length_unit"] == "in").any() else 1.0
    threshold = recruit_threshold(limit.millimetres, growth, months.to_numpy(dtype=float), step)
    return fish["millimetres"].to_numpy() < threshold * (1 - EDGE_TOLERANCE), ()


def _growth_below(sample: Sample, limit: SizeLimit) -> float:
    """A year's growth for fish half an inch under the limit, from the steps between mean lengths at age."""
    means = fish_of(sample).length_at_age
    if means is None or means.age.size < 2:
        return math.nan
    start, step = np.maximum.accumulate(means.mean)[:-1], np.diff(means.mean) / np.diff(means.age)
    return max(float(np.interp(limit.millimetres - MILLIMETRES["in"] / 2, start, step)), 0.0)
