"""A year of angling on the simulated lake: the harvest, its tag returns, and the survey of its anglers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.simulation.netting import YEAR, Walleyes, has_reward, tag_numbers
from fishstats.simulation.population import SIZE_LIMIT

TAG_LOSS = 0.08
NONREWARD_REPORTING = 0.7
PERCH_PER_HOUR = 0.35
_SEEN_BY_CLERK = 0.25
_RELEASED = 0.02  # the chance that a legal fish is caught and let go
_PARTY_SIZES = ((1, 2, 3), (0.3, 0.5, 0.2))
_MEAN_PARTY = 1.9
# By month: its start, the hours in its day, the months of growth behind it, and the mean count on a weekday.
_MONTHS = (
    (f"{YEAR}-05-01", 15, 1, {"boat": 6.0, "shore": 2.0}),
    (f"{YEAR}-06-01", 16, 2, {"boat": 9.0, "shore": 3.0}),
    (f"{YEAR}-07-01", 16, 3, {"boat": 10.0, "shore": 3.0}),
    (f"{YEAR}-08-01", 15, 4, {"boat": 7.0, "shore": 2.0}),
    (f"{YEAR}-09-01", 13, 5, {"boat": 4.0, "shore": 1.5}),
    (f"{YEAR + 1}-01-01", 10, 6, {"shanty": 4.0, "open_ice": 5.0}),
    (f"{YEAR + 1}-02-01", 11, 6, {"shanty": 5.0, "open_ice": 4.0}),
)


def fishing_days() -> pd.DataFrame:
    """Each day and mode of the season, with its true mean count and angler hours."""
    rows = []
    for start, day_hours, growth_months, counts in _MONTHS:
        for date in pd.date_range(start, pd.Timestamp(start) + pd.offsets.MonthEnd()):
            for mode, weekday_count in counts.items():
                count = weekday_count * (1.8 if date.day_of_week >= 5 else 1)
                anglers = count * (_MEAN_PARTY if mode in ("boat", "shanty") else 1)
                rows.append((date, mode, count, anglers * day_hours, growth_months))
    return pd.DataFrame(rows, columns=["date", "mode", "mean_count", "hours", "growth_months"])


@dataclass(frozen=True, eq=False)
class Harvest:
    total: int
    of_spring_legal: int
    examined: pd.DataFrame  # rows for the fish table
    returns: pd.DataFrame


def harvest(
    fish: Walleyes, tagged: np.ndarray, rate: float, days: pd.DataFrame, random: np.random.Generator
) -> Harvest:
    """Each fish meets an angler with chance `rate`, on a day drawn by effort, and is kept if it is legal by then."""
    number = fish.age.size
    day = random.choice(len(days), number, p=days["hours"] / days["hours"].sum())
    date, length = days["date"].to_numpy()[day], fish.length(days["growth_months"].to_numpy()[day] / 6)
    fate = random.random(number)
    kept, released = (fate < rate) & (length >= SIZE_LIMIT), fate > 1 - _RELEASED
    has_tag, who = tagged & (random.random(number) > TAG_LOSS), np.arange(number)
    seen = kept & (random.random(number) < _SEEN_BY_CLERK)
    sent_in = (kept | released) & has_tag & (has_reward(who) | (random.random(number) < NONREWARD_REPORTING))
    examined = pd.DataFrame(
        {
            "species": "Walleye",
            "sample": "recapture",
            "date": date[seen],
            "length_in": length[seen],
            "tag": np.where(has_tag[seen], tag_numbers(who[seen]), ""),
            "clipped": tagged[seen].astype(float),
        }
    )
    reports = np.concatenate([who[sent_in], who[seen & has_tag]])
    north, east = random.uniform(-1, 1, (2, number))[:, reports]
    returns = {
        "tag": tag_numbers(reports),
        "date": date[reports],
        "fate": np.where(kept[reports], "harvested", "released"),
        "reported_by": np.where(np.arange(reports.size) < sent_in.sum(), "angler", "clerk"),
        "location": np.where(north > 0, "North end", "South end"),
        "latitude": np.round(45 + 0.016 * north, 5),
        "longitude": np.round(-85 + 0.02 * east, 5),
    }
    return Harvest(int(kept.sum()), int((kept & fish.legal).sum()), examined, pd.DataFrame(returns))


def survey_anglers(days: pd.DataFrame, walleye_per_hour: float, random: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Counts and interviews on every weekend day and three weekdays in five."""
    starts = pd.to_datetime([month[0] for month in _MONTHS])
    periods = {"start": starts, "end": starts + pd.offsets.MonthEnd(), "hours_per_day": [month[1] for month in _MONTHS]}
    dates = pd.DatetimeIndex(days["date"].unique())
    worked = days[days["date"].isin(dates[(dates.day_of_week >= 5) | (random.random(dates.size) < 0.6)])]
    counts = worked[["date", "mode"]].assign(
        count=random.poisson(worked["mean_count"] * random.gamma(8, 1 / 8, len(worked)))
    )
    interviews = _interviews(counts, walleye_per_hour, random)
    return {"creel_periods": pd.DataFrame(periods), "creel_counts": counts, "creel_interviews": interviews}


def _interviews(counts: pd.DataFrame, walleye_per_hour: float, random: np.random.Generator) -> pd.DataFrame:
    parties = counts.loc[counts.index.repeat(np.minimum(counts["count"], 4)), ["date", "mode"]].reset_index(drop=True)
    completed, trip = random.random(len(parties)) < 0.45, np.maximum(random.gamma(6, 0.65, len(parties)), 0.5)
    parties = parties.assign(
        party=parties.index.astype(str),
        party_size=np.where(
            parties["mode"].isin(["boat", "shanty"]), random.choice(_PARTY_SIZES[0], len(parties), p=_PARTY_SIZES[1]), 1
        ),
        completed=completed.astype(float),
        hours=np.ceil(4 * trip * np.where(completed, 1, random.uniform(0.2, 1, len(parties)))) / 4,
    )
    anglers = parties.loc[parties.index.repeat(parties["party_size"])]
    anglers = anglers.assign(party_size=anglers["party_size"].mask(anglers.index.duplicated())).reset_index(drop=True)
    anglers["interview"] = anglers.index.astype(str)
    catches = [
        anglers.assign(
            species=species,
            harvested=random.poisson(rate * anglers["hours"]),
            released=random.poisson(0.5 * rate * anglers["hours"]),
        )
        for species, rate in (("Walleye", walleye_per_hour), ("Yellow perch", PERCH_PER_HOUR))
    ]
    caught = pd.concat(catches).query("harvested + released > 0")
    rows = pd.concat([caught, anglers.drop(index=caught.index).assign(species="", harvested=0, released=0)]).sort_index(
        kind="stable"
    )
    return rows.assign(party_size=rows["party_size"].mask(rows.index.duplicated()))
