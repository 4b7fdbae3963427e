"""Field records sorted for a census: which fish are legal, and which marks belong to the marking period."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.lengths import at_least
from fishstats.methods.words import counted
from fishstats.study import tag_records
from fishstats.study.decisions import SizeLimit
from fishstats.study.memory import remembered
from fishstats.study.sample import Sample

LONGEST_PAUSE = pd.Timedelta(days=30)  # within one marking period
_ALL_MARKED = "No tags or clips are recorded, so every first capture is taken to have been marked."


@dataclass(frozen=True, eq=False)
class Marking:
    """`legal` and `adult` are how many of each row's fish are so. `marked` rows got their mark in the period."""

    fish: pd.DataFrame
    legal: Floats
    adult: Floats
    marked: Flags
    in_period: Flags
    last_day: pd.Timestamp
    cautions: tuple[str, ...]

    @property
    def legal_tags(self) -> pd.Series:
        return self.fish.loc[self.marked & (self.legal > 0) & self.fish["has_tag"], "tag"].astype("str")


@remembered
def marking(sample: Sample, limit: SizeLimit | None) -> Marking:
    fish = tag_records.handled(sample)
    count, first = fish["count"].to_numpy(), (fish["marking"] & ~fish["again"]).to_numpy()
    marked, cautions = first & fish["has_mark"].to_numpy(), list(_limit_and_place(sample, limit))
    if not marked.any():
        marked = first
        cautions.append(_ALL_MARKED)
    first_day, last_day = _main_period(fish.loc[marked].groupby("date")["count"].sum())
    if late := count[marked & ((fish["date"] < first_day) | (fish["date"] > last_day))].sum():
        cautions.append(
            f"{counted(late, 'fish counts', 'fish count')} as unmarked, being marked outside the main period."
        )
    in_period = ~((fish["date"] < first_day) | (fish["date"] > last_day + LONGEST_PAUSE)).to_numpy()
    share = _legal_share(fish, limit)
    if guessed := count[fish["millimetres"].isna() & (share > 0)].sum() if limit else 0:
        cautions.append(
            f"{counted(guessed, 'fish', 'fish')} with no length: each counts as legal as often as like fish do."
        )
    adult = count * np.where(fish["mature"], 1, share)
    return Marking(fish, count * share, adult, marked & in_period, in_period, last_day, tuple(cautions))


def _limit_and_place(sample: Sample, limit: SizeLimit | None) -> tuple[str, ...]:
    cautions = limit.cautions if limit else ("No size limit is set, so fish of every size count as legal.",)
    if sample.section:
        cautions += ("A section is not closed: fish that move in or out bias its estimate.",)
    return cautions + tag_records.problem_caution(sample.lake_year)


def _main_period(marks_by_date: pd.Series) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The unbroken run of days with the most marks. A few tags given in the fall must not stretch the spring."""
    if marks_by_date.empty:
        return pd.NaT, pd.NaT
    run = (marks_by_date.index.to_series().diff() > LONGEST_PAUSE).cumsum()
    days = marks_by_date.index[run == marks_by_date.groupby(run).sum().idxmax()]
    return days[0], days[-1]


def _legal_share(fish: pd.DataFrame, limit: SizeLimit | None) -> Floats:
    """1 or 0 for a measured fish. For the rest, the legal share of the measured fish that were handled alike."""
    if limit is None:
        return np.ones(len(fish))
    length, count = fish["millimetres"].to_numpy(), fish["count"].to_numpy()
    measured = ~np.isnan(length)
    share = at_least(length, limit.millimetres).astype(float)
    carries_mark = (fish["has_mark"] | fish["again"]).to_numpy()
    kind = 2 * fish["marking"].to_numpy() + carries_mark
    for each in np.unique(kind[~measured]):
        alike = measured & (kind == each)
        # With none measured, a marked fish or an angler's is legal, and an unmarked one in the nets is not.
        default = float(each != 2)
        share[~measured & (kind == each)] = (
            np.average(share[alike], weights=count[alike]) if count[alike].any() else default
        )
    return share


def spring_deaths(sample: Sample, marks: Marking, last_day: pd.Timestamp) -> pd.Series:
    """The dates on which anglers took legal fish that had been tagged, up to this day."""
    taken = tag_records.first_year_outcomes(sample)
    return taken.loc[taken["kept"] & (taken["date"] <= last_day) & taken["tag"].isin(marks.legal_tags), "date"]
