"""Interview rows that are not one angler each: a whole party's, or one of an angler's several species."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from fishstats.methods.words import counted
from fishstats.survey.doubts import CREEL, Doubted, places_in
from fishstats.survey.sampling.kinds import Choice, Finding, Kind, Tables, by_origin, group_numbers, joined, rows_in

_DAY = ["lake", "year", "section", "date", "mode"]
_FEWEST = 5  # parties or pairs of rows that show a habit
_LARGEST_PARTY = 50


def _joined_anglers(rows: pd.DataFrame) -> np.ndarray:
    """Each row's angler, if unnamed rows that follow one another and differ only in species are one angler's."""
    trips = group_numbers(rows, [*_DAY, "party", "interview", "hours", "completed"])
    named, in_party = (rows["interview"] != "").to_numpy(), (rows["party"] != "").to_numpy()
    anglers, species = np.zeros(len(rows), int), rows["species"].tolist()
    seen: set[str] = set()
    for row in range(len(rows)):
        if not row or trips[row] != trips[row - 1] or species[row] in seen or "" in (species[row], *seen):
            anglers[row], seen = 1, set()
        seen.add(species[row])
    # A party's rows need not be together: its first row of each species is its first angler's.
    nth = pd.Series(trips).groupby([trips, rows["species"].to_numpy()]).cumcount().to_numpy()
    within = np.where(named, 0, np.where(in_party, nth, np.cumsum(anglers)))
    return group_numbers(pd.DataFrame({"trip": trips, "within": within}), ["trip", "within"])


def _described(rows: pd.DataFrame) -> pd.DataFrame:
    """For each row: its angler as read, and as joined; its party; and the size that the party states."""
    unnamed = np.where(rows["interview"] == "", np.arange(len(rows)), -1)
    as_read = group_numbers(rows.assign(unnamed=unnamed), [*_DAY, "party", "interview", "unnamed"])
    angler = _joined_anglers(rows)
    party = group_numbers(rows.assign(alone=np.where(rows["party"] == "", angler, -1)), [*_DAY, "party", "alone"])
    size = pd.Series(rows["party_size"].to_numpy()).groupby(party).transform("max")
    return pd.DataFrame({"as_read": as_read, "angler": angler, "party": party, "size": size})


def _find(tables: Tables) -> Iterator[Finding]:
    for origin, rows in by_origin(tables["creel_interviews"]):
        parties = _described(rows).groupby("party").agg({"as_read": "nunique", "angler": "nunique", "size": "max"})
        places, larger = places_in(rows, by_species=False), parties[parties["size"] > 1]
        if _a_row_for_each_angler(rows, parties):
            continue
        lone = int((larger["angler"] == 1).sum())
        overfull = int(((parties["as_read"] > parties["size"]) & (parties["angler"] <= parties["size"])).sum())
        joinable = int(parties["as_read"].sum() - parties["angler"].sum())
        if lone >= max(_FEWEST, 0.8 * len(larger)):
            yield Finding(origin, places, f"{lone:,} parties of several anglers have the rows of only one.")
        elif overfull >= _FEWEST and (rows["party"] != "").all():
            evidence = f"{overfull:,} parties have more rows than anglers, and their rows differ in species."
            yield Finding(origin, places, evidence, "species")
        elif joinable >= max(_FEWEST, 0.15 * len(rows)):
            evidence = f"{counted(joinable, 'row')} with no interview number repeat another's trip with a new species."
            yield Finding(origin, places, evidence)


def _a_row_for_each_angler(rows: pd.DataFrame, parties: pd.DataFrame) -> bool:
    """Whether parties have as many rows as anglers. With no names, a party is like rows that follow one another."""
    if (rows["party"] != "").any():
        return bool((parties["as_read"] == parties["size"]).mean() >= 0.9)
    trips = group_numbers(rows, [*_DAY, "party_size", "hours", "completed"])
    run = np.cumsum(np.diff(trips, prepend=-1) != 0)
    size = rows["party_size"].to_numpy()
    return bool((size > 1).any() and (np.bincount(run)[run][size > 1] % size[size > 1] == 0).mean() >= 0.9)


def _mend(tables: Tables, places: Sequence[Doubted], *, parties: bool, summed_hours: bool = False) -> Tables:
    table = tables["creel_interviews"]
    inside = rows_in(table, places)
    rows = table[inside]
    found = _described(rows)
    lone = found.groupby("party")["angler"].transform("nunique") == 1
    size = found["size"].where(lone & parties).fillna(1).clip(1, _LARGEST_PARTY).round().to_numpy(int)
    # A party's row becomes one for each of its anglers, with an equal share of the catch.
    source = np.repeat(np.arange(len(rows)), size)
    member = np.arange(len(source)) - np.repeat(np.cumsum(size) - size, size)
    rows, found, size = rows.iloc[source], found.iloc[source], size[source]
    rows = rows.assign(
        interview=[f"{angler + 1}.{nth + 1}" for angler, nth in zip(found["angler"], member, strict=True)],
        party=np.where((rows["party"] == "") & (size > 1), [f"#{each + 1}" for each in found["party"]], rows["party"]),
        **{name: rows[name] / size for name in ("harvested", "released", *(("hours",) if summed_hours else ()))},
    )
    return {"creel_interviews": joined("creel_interviews", table[~inside], rows)}


CREEL_ROWS = Kind(
    "creel_rows",
    "Is a row one angler, one of an angler's species, or a whole party (with the trip's hours, or all its anglers')?",
    "an interview row may not be one angler",
    (CREEL,),
    {
        "angler": Choice("One angler"),
        "species": Choice("One of an angler's species", partial(_mend, parties=False)),
        "party": Choice("A party, with the trip's hours", partial(_mend, parties=True)),
        "party-hours": Choice("A party, with its hours added up", partial(_mend, parties=True, summed_hours=True)),
    },
    _find,
)
