"""A survey runs across New Year. These rules put each row in the year that its survey began."""

from typing import Any

import numpy as np
import pandas as pd

from fishstats.survey.survey import conform

_LONGEST_CREEL = pd.Timedelta(days=330)  # from the first period's start to the last one's


def to_survey_years(tables: dict[str, pd.DataFrame], from_dates: set[str]) -> dict[str, pd.DataFrame]:
    """`from_dates` names the tables whose years were only read off their dates."""
    tables = dict(tables)
    if "fish" in from_dates:
        tables["fish"] = _recaptures_with_their_marking(tables["fish"])
    if "creel_periods" in from_dates:
        tables["creel_periods"] = _periods_chained(tables["creel_periods"])
    if len(tables["tag_returns"]):
        tables["tag_returns"] = _returns_with_their_tags(tables["tag_returns"], tables["fish"])
    for name in ("creel_counts", "creel_interviews"):
        if len(tables[name]):
            tables[name] = _rows_with_their_periods(tables[name], tables["creel_periods"])
    return tables


def _recaptures_with_their_marking(fish: pd.DataFrame) -> pd.DataFrame:
    later = (fish["sample"] == "recapture").to_numpy()
    if not later.any():
        return fish
    years = fish["year"].to_numpy().copy()
    for (lake, year), start in fish[~later].groupby(["lake", "year"])["date"].min().items():
        within = (fish["date"] >= start) & (fish["date"] < start + pd.DateOffset(years=1))
        years[later & (fish["lake"] == lake) & within] = year
    return fish.assign(year=years)


def _periods_chained(periods: pd.DataFrame) -> pd.DataFrame:
    years = periods["year"].copy()
    began: dict[str, pd.Timestamp] = {}
    for period in periods.sort_values("start").itertuples():
        if period.lake not in began or period.start - began[period.lake] > _LONGEST_CREEL:
            began[period.lake] = period.start
        years[period.Index] = began[period.lake].year
    return periods.assign(year=years)


def _returns_with_their_tags(returns: pd.DataFrame, fish: pd.DataFrame) -> pd.DataFrame:
    """A return goes to the latest survey to have released its tag: in the return's own lake, or else its only lake."""
    released = fish.loc[(fish["tag"] != "") & (fish["sample"] != "recapture"), ["lake", "tag", "year", "date"]]
    released = released.sort_values(["year", "date"]).drop_duplicates(["lake", "tag", "year"])
    by_tag: dict[str, list[Any]] = {}
    for release in released.itertuples(index=False):
        by_tag.setdefault(release.tag, []).append(release)
    surveys = released.groupby("lake")["year"].unique().to_dict()
    homes = []
    for report in returns.itertuples(index=False):
        everywhere = by_tag.get(report.tag, [])
        releases = [each for each in everywhere if each.lake == report.lake]
        if releases := releases or (everywhere if len({each.lake for each in everywhere}) == 1 else []):
            earlier = [each for each in releases if not (each.date > report.date or each.year > report.year)]
            home = earlier[-1] if earlier else releases[0]
            homes.append((home.lake, home.year))
        else:  # an unknown tag goes to the lake's latest tagging, where the record checks will show it
            years = (year for year in surveys.get(report.lake, ()) if not year > report.year)
            homes.append((report.lake, max(years, default=report.year)))
    lakes, survey_years = zip(*homes, strict=True)
    return conform("tag_returns", returns.assign(lake=lakes, year=survey_years))


def _rows_with_their_periods(table: pd.DataFrame, periods: pd.DataFrame) -> pd.DataFrame:
    years = table["year"].to_numpy()
    for period in periods.itertuples():
        inside = (table["lake"] == period.lake) & table["date"].between(period.start, period.end)
        years = np.where(inside, period.year, years)
    return table.assign(year=years)
