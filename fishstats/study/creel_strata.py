"""An angler survey's field records, estimated stratum by stratum."""

import datetime
import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.methods import creel, variance
from fishstats.methods.cautions import unreliable
from fishstats.methods.variance import Days, Measure
from fishstats.study.lake_year import LakeYear
from fishstats.study.summaries import overlap
from fishstats.survey.reference import UNNAMED_SPECIES
from fishstats.survey.survey import replaced, texts

FATES = ("harvested", "released")
_COUNTED_BY_PARTY = ("boat", "shanty")
_FEWEST_PARTY_SIZES = 2
_FEWEST_FINISHED_PARTIES = 5  # dividing by the mean of fewer trips inflates the number of trips
_STRATUM = ["section", "period", "day_type", "mode"]


@dataclass(frozen=True, eq=False)
class Stratum:
    """One section, period, day type and mode. `rates` and `catches` are by fate and species."""

    section: str
    period: str
    day_type: str
    mode: str
    days: int
    count_days: int
    completed: int
    incomplete: int
    dropped_short: int
    estimator: str
    party_size_from: str
    trip_hours_from: str
    hours: Measure
    trips: Measure
    rates: dict[tuple[str, str], Measure]
    catches: dict[tuple[str, str], Measure]
    interviewed_hours: float

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.section, self.period, self.day_type, self.mode.replace("_", " "))))


def estimate_strata(lake_year: LakeYear, holidays: tuple[datetime.date, ...]) -> tuple[list[Stratum], tuple[str, ...]]:
    """The strata, and cautions about the records."""
    periods = lake_year.table("creel_periods").sort_values("start")
    periods = periods.assign(period=[_period_name(row.start, row.end) for row in periods.itertuples()])
    counts, interviews = (
        _placed(lake_year.table(name), periods, holidays) for name in ("creel_counts", "creel_interviews")
    )
    outside = int((counts["period"] == "").sum() + (interviews["period"] == "").sum())
    counts, interviews = counts[counts["period"] != ""], interviews[interviews["period"] != ""]
    nameless = (interviews["species"] == "") & (interviews["harvested"] + interviews["released"] > 0)
    interviews = interviews.assign(species=replaced(interviews["species"], nameless, UNNAMED_SPECIES))
    species = sorted(texts(interviews["species"]))
    anglers = _anglers(interviews, species)
    dates = pd.Index(pd.concat([counts["date"], anglers["date"]]).unique())
    counts, anglers = (table.assign(day=dates.get_indexer(table["date"])) for table in (counts, anglers))
    seen = pd.concat([counts[_STRATUM], anglers[_STRATUM]])
    strata = []
    for period in periods.drop_duplicates(["section", "period"]).itertuples():
        day_types = _day_types(pd.date_range(period.start, period.end), holidays)
        sections = (
            [period.section]
            if period.section
            else sorted(
                set(seen["section"]) - set(periods.loc[periods["period"] == period.period, "section"]).difference([""])
            )
        )
        modes = sorted(set(seen.loc[seen["period"] == period.period, "mode"])) or [""]
        for section, day_type, mode in itertools.product(sections, ("weekday", "weekend"), modes):
            if days := int((day_types == day_type).sum()):
                key = (section, period.period, day_type, mode)
                strata.append(_stratum(key, days, period.hours_per_day, counts, anglers, species, len(dates)))
    return strata, _record_cautions(periods, outside)


def _record_cautions(periods: pd.DataFrame, outside: int) -> tuple[str, ...]:
    cautions = [f"{outside:,} counts and interview rows fall in no period, and are left out."] if outside else []
    pairs = itertools.combinations(periods.itertuples(), 2)  # in order of their starts
    if any(b.start <= a.end and a.period != b.period and overlap((a.section,), (b.section,)) for a, b in pairs):
        cautions.append(unreliable("some periods overlap, so their shared days count twice. Correct their dates."))
    return tuple(cautions)


def _period_name(start: pd.Timestamp, end: pd.Timestamp) -> str:
    if start.day == 1 and end.is_month_end and (start.year, start.month) == (end.year, end.month):
        return f"{start:%b %Y}"
    return f"{start.day} {start:%b}–{end.day} {end:%b %Y}"


def _day_types(dates: pd.DatetimeIndex, holidays: tuple[datetime.date, ...]) -> np.ndarray:
    return np.where((dates.day_of_week >= 5) | dates.isin(pd.to_datetime(list(holidays))), "weekend", "weekday")


def _placed(table: pd.DataFrame, periods: pd.DataFrame, holidays: tuple[datetime.date, ...]) -> pd.DataFrame:
    names = np.full(len(table), "", dtype=object)
    for period in periods.itertuples():
        here = (table["section"] == period.section) | (not period.section)
        names[here & table["date"].between(period.start, period.end)] = period.period
    placed = table.assign(period=names, day_type=_day_types(pd.DatetimeIndex(table["date"]), holidays))
    return placed.astype(dict.fromkeys(_STRATUM, object))


def _anglers(interviews: pd.DataFrame, species: list[str]) -> pd.DataFrame:
    """One row an angler, with a column of catch for each fate and species."""
    # Interview numbers may restart in each party, whose name may be on an angler's first row only.
    named = interviews["party"].astype("str").replace("", None)
    carried = named.groupby([interviews[key] for key in ("section", "date", "mode", "interview")]).ffill()
    interviews = interviews.assign(party_named=carried.fillna(""))
    unnamed = np.where(interviews["interview"] == "", np.arange(len(interviews)), -1)
    angler = (
        interviews.groupby(["section", "date", "mode", "party_named", "interview", unnamed], sort=False)
        .ngroup()
        .to_numpy()
    )
    anglers = interviews.groupby(angler)[[*_STRATUM, "date", "party", "party_size", "hours", "completed"]].first()
    alone = np.where(anglers["party"] == "", np.arange(len(anglers)), -1)
    catches = {
        f"{fate} {name}": np.bincount(angler, interviews[fate] * (interviews["species"] == name), len(anglers))
        for fate in FATES
        for name in species
    }
    party = anglers.groupby(["section", "date", "mode", "party", alone]).ngroup()
    return anglers.assign(party=party, completed=anglers["completed"] == 1, **catches)


def _matching(table: pd.DataFrame, key: tuple[str, ...], columns: list[str]) -> pd.DataFrame:
    wanted = dict(zip(_STRATUM, key, strict=True))
    return table[np.all([table[column].to_numpy() == wanted[column] for column in columns], axis=0)]


def _pooled(
    rows: pd.DataFrame, key: tuple[str, ...], column: str, fewest_parties: int, dates: int
) -> tuple[Measure, str]:
    """A mean from the stratum if it has enough parties; or from both day types; or from the mode's whole year."""
    pools = (("stratum", _STRATUM), ("both_day_types", ["section", "period", "mode"]), ("whole_mode", ["mode"]))
    for name, columns in pools:
        pool = _matching(rows, key, columns)
        if pool["party"].nunique() >= (1 if name == "whole_mode" else fewest_parties):
            return variance.mean(pool[column].to_numpy(), Days(pool["day"].to_numpy(), dates)), name
    return Measure(), "none"


def _stratum(
    key: tuple[str, str, str, str],
    days: int,
    day_hours: float,
    counts: pd.DataFrame,
    anglers: pd.DataFrame,
    species: list[str],
    dates: int,
) -> Stratum:
    """`days` are in the stratum, and `dates` were worked in the whole survey."""
    daily = _matching(counts, key, _STRATUM).groupby("day")["count"].mean()
    counted = Days(daily.index.to_numpy(), dates)
    hours, size_from = creel.unit_hours(daily.to_numpy(), counted, days, day_hours), "not_used"
    if key[3] in _COUNTED_BY_PARTY:
        parties = anglers.loc[anglers["party_size"] > 0, [*_STRATUM, "day", "party", "party_size"]].drop_duplicates(
            "party"
        )
        size, size_from = _pooled(parties, key, "party_size", _FEWEST_PARTY_SIZES, dates)
        hours = creel.expand(hours, size)
    finished = anglers.loc[anglers["completed"], [*_STRATUM, "day", "party", "hours"]]
    trip_length, trip_from = _pooled(finished, key, "hours", _FEWEST_FINISHED_PARTIES, dates)
    met = _matching(anglers, key, _STRATUM)
    used = met[creel.usable(met["hours"].to_numpy(), met["completed"].to_numpy())]
    fished, completed = used["hours"].to_numpy(), used["completed"].to_numpy()
    when = Days(used["day"].to_numpy(), dates)
    rates = {
        (fate, name): creel.catch_rate(used[f"{fate} {name}"].to_numpy(), fished, completed, when)
        for fate in FATES
        for name in species
    }
    # Blank stands for every species that nobody caught, so that a stratum's state is known even with no catch at all.
    rates |= {(fate, ""): creel.catch_rate(np.zeros(len(used)), fished, completed, when) for fate in FATES}
    tallies = (days, len(daily), int(completed.sum()), int((~completed).sum()), len(met) - len(used))
    catches = {which: creel.expand(hours, rate) for which, rate in rates.items()}
    rules, trips = (creel.rate_estimator(completed), size_from, trip_from), creel.trips(hours, trip_length)
    return Stratum(*key, *tallies, *rules, hours, trips, rates, catches, float(fished.sum()))
