"""Accounting for every column that has no role: it is harmless, or describes the survey, or is a doubt."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishstats.survey.doubts import AGES, CATCH, GROWTH, LENGTHS, MARKS, WEIGHTS
from fishstats.survey.reading.body import Body, Spare
from fishstats.survey.reading.cells import Cells
from fishstats.survey.reading.evidence import ASIDE
from fishstats.survey.reading.grouping import (
    SAMPLE,
    SURVEY,
    Rows,
    codes_of,
    explained,
    first_rows,
    how_many,
    numbers_of,
    sameness,
)
from fishstats.survey.reading.profiles import Profile, related
from fishstats.survey.reading.readers import READERS
from fishstats.survey.reading.words import says, says_only, words_of
from fishstats.survey.survey import combinations

_RECORDS = ("fish", "aged_fish")
_ADDED_UP = ("length_frequency", "catch_at_age")
_SUMMARIES = (*_ADDED_UP, "length_at_age", "mark_recapture", "daily_marking", "catch_summary")
_HARMLESS = (
    *ASIDE,
    "time",
    "date",
    "structure",
    "reader",
    "estimate",
    "sex",
    "gear",
    "mark",
    "tag",
    "recapture",
    "duration",
)
_MEASURES = ("length", "length class", "length unit", "size", "fork", "standard", "weight", "weight unit", "age")
_FEWEST_A_GROUP = 3  # on average; a column with fewer is an id or a measurement
_MANY_LAKES = 5
_MOST_SPECIES, _MOST_GROUPS = 40, 10_000
_DIFFERS = ", and mean length differs between them"
_TELLS_APART = ", and tells apart rows that would be added together"
_CLEAR_DIFFERENCE, _SOME_DIFFERENCE = 0.1, 0.03  # of the variance in log length
_BEYOND_CHANCE = 6.0  # as an F ratio
_STAGE = re.compile(r"(im)?mature|ripe|green|spent|gravid|adult|juv|yoy|smolt|parr|fry|wild|hatch|stocked|dead|a?live")
_SEASON = re.compile(r"spring|summer|fall|autumn|winter|day$|night$")


@dataclass(frozen=True)
class _Split:
    spare: Spare
    codes: np.ndarray
    strength: float
    evidence: str
    choices: tuple[str, ...]


def account_for(body: Body, out: dict[str, Any]) -> None:
    if body.reading.table not in (*_RECORDS, *_SUMMARIES) or not body.kept.any():
        return
    rows = Rows(body, out)
    _tell_namesakes_apart(body, rows)
    read = body.get("structure")
    if read and "age_1" in body.fields and "length" not in out and read.position not in body.chosen:
        body.spare.append(Spare(read.position, read.header, set(), Profile(read.cells, 0)))
    _ask_about_splits(body, rows, out)
    if body.reading.table in _RECORDS:
        _ask_about_measures(body, rows)
    _keep_descriptions(body, rows, out)


def _tell_namesakes_apart(body: Body, rows: Rows) -> None:
    """Among many lakes that each lie in one county, a name that is in two counties is that of two lakes."""
    county = next((each for each in body.spare if "county" in words_of(each.header)), None)
    if county and "lake" in body.fields and "lake_id" not in body.fields:
        lakes, cells = rows.groups("lake"), rows.column(county.position)
        both = how_many(combinations(lakes, codes_of(cells))[cells.where(bool)])
        if _MANY_LAKES <= how_many(lakes) < both <= 1.3 * how_many(lakes):
            body.fields["lake_id"] = [body.field_of(county)]


def _ask_about_splits(body: Body, rows: Rows, out: dict[str, Any]) -> None:
    """One question at a time, since its answer mostly explains the other columns too."""
    if any(not doubt.answer and {CATCH, GROWTH} <= set(doubt.touches) for doubt in body.reading.doubts):
        return
    samples = rows.groups(*SAMPLE)
    # Several columns often say one thing, as a site's name and its code do. One answer then does for them all.
    settled = [
        combinations(samples, codes_of(rows.column(position))) for position, role in body.chosen.items() if not role
    ]
    splits = [split for spare in body.spare if (split := _split_by(spare, body, rows, samples, out))]
    splits = [split for split in splits if all(sameness(split.codes, each) < 1 for each in settled)]
    if split := max(splits, key=lambda each: each.strength, default=None):
        named = [f"the {role}" if role != "section" else "a section" for role in split.choices]
        question = f"{split.spare.described}{split.evidence}. Is it {', '.join(named)}, or not needed?"
        body.doubt(split.spare.header, question, "may split the sample", split.choices)


def _split_by(spare: Spare, body: Body, rows: Rows, samples: np.ndarray, out: dict[str, Any]) -> _Split | None:
    """How a column might divide what is now one sample into several waters, years or species."""
    profile = spare.profile
    if not 1 < profile.distinct <= _MOST_GROUPS or (profile.numeric and not profile.whole and not profile.dates):
        return None
    cells = rows.column(spare.position)
    codes, given = codes_of(cells), cells.where(bool)
    if given.mean() < 0.5 or sameness(codes[given], samples[given]) > 0.98:
        return None
    lacking = _lacking(body, out)
    hinted, choices = _hinted(spare, lacking), _choices(spare, lacking)
    by_header = 2 + hinted - 0.5 * (says(spare.header, "describing") + how_many(codes) / len(rows))
    if body.reading.table not in _RECORDS or "length" not in out:
        if hinted:
            return _Split(spare, codes, by_header, "", choices)
        if "age_1" in out and profile.share(lambda text: says(text, "structure", "reader")) > 0.5:
            return _Split(spare, codes, 1, ", which may be separate comparisons of readers", ("section",))
        repeats = _tells_repeats_apart(spare, body, rows, codes, lacking)
        return _Split(spare, codes, 1, _TELLS_APART, choices) if repeats else None
    if hinted == 1 and _are_spots(spare):
        share = _difference(rows, codes, given, samples, _SOME_DIFFERENCE)
        return _Split(spare, codes, 2 + share, _DIFFERS, choices) if share else None
    if hinted:
        return _Split(spare, codes, by_header, "", choices) if how_many(codes) < len(rows) else None
    share = _could_group(spare, cells, rows, samples, choices) and _difference(rows, codes, given, samples)
    return _Split(spare, codes, share, _DIFFERS, choices) if share else None


def _choices(spare: Spare, lacking: set[str]) -> tuple[str, ...]:
    fitting = [role for role in ("lake", "year", "species") if role in lacking or role in spare.roles]
    unlikely = {"year": not _could_be_years(spare), "species": says(spare.header, "place", "lake", "year", "period")}
    return (*(role for role in fitting if not unlikely.get(role)), "section")


def _could_group(spare: Spare, cells: Cells, rows: Rows, samples: np.ndarray, choices: tuple[str, ...]) -> bool:
    """Whether a column whose header hints at nothing has the look of groups, and the sheet lacks such a grouping."""
    profile = spare.profile
    if len(choices) == 1 or _is_harmless(spare) or ("lake" not in choices and profile.distinct > _MOST_SPECIES):
        return False
    if profile.numeric and profile.distinct > 5 and abs(related(numbers_of(cells), rows.values("length"))) > 0.5:
        return False  # a measurement or a score, which grows with the fish
    return bool(cells.where(bool).sum() >= _FEWEST_A_GROUP * how_many(combinations(samples, codes_of(cells))))


def _are_spots(spare: Spare) -> bool:
    """Short codes, or a great many numbers, are mostly sites in one water. The fish must then differ between them."""
    profile = spare.profile
    coded = says(spare.header, "spot") and profile.share(lambda text: len(text) < 4) > 0.9
    return coded or (says(spare.header, "place") and profile.numeric and profile.distinct > _MOST_SPECIES)


def _lacking(body: Body, out: dict[str, Any]) -> set[str]:
    named = {
        "lake": body.get("lake", "lake_id") or any(out["lake"].values),
        "year": not np.isnan(out["year"][body.kept]).all(),
        "species": any(out["species"].values),
    }
    return {role for role, known in named.items() if not known}


def _could_be_years(spare: Spare) -> bool:
    short = spare.profile.whole and spare.profile.within(10, 99) > 0.9 and not says(spare.header, "place", "lake")
    return short or spare.profile.names_years


def _hinted(spare: Spare, lacking: set[str]) -> int:
    """How strongly the header speaks of a water, a year or a species: 2 by naming one, 1 by hinting at one."""
    header = spare.header
    if says(header, *ASIDE, *_MEASURES, "class", "total", "mean") or spare.profile.flags:
        return 0
    if spare.roles & {"lake", "lake_id"}:
        return 2 if "lake" in lacking or (not spare.profile.numeric and not says(header, "place")) else 0
    hints = {"lake": ("place",), "year": ("year", "period"), "species": ("species", "name")}
    if "year" in lacking and spare.profile.names_years and not spare.profile.numeric:
        return 2
    if says(header, "net", "time", "gear"):
        return 0
    return int(any(role in lacking and says(header, *groups) for role, groups in hints.items()))


def _is_harmless(spare: Spare) -> bool:
    """Whether the header or the values show something that a fish or a net has, and that no survey is named by."""
    header, profile = spare.header, spare.profile
    if says(header, *_HARMLESS, *_MEASURES, "net", "describing") or (header and says_only(header, "visit", "id")):
        return True
    if says(header, "year") and says(header, "class"):
        return True
    worded = profile.share(lambda text: _STAGE.match(text.casefold()) or _SEASON.match(text.casefold()))
    is_flag = profile.flags and not profile.numeric
    return (
        bool(spare.roles & {"date", "month", "day", *READERS}) or is_flag or worded > 0.5 or profile.within(0, 1) == 1
    )


def _difference(
    rows: Rows, codes: np.ndarray, given: np.ndarray, samples: np.ndarray, least: float = _CLEAR_DIFFERENCE
) -> float:
    """How much of the variance in length the column accounts for; 0 if little, or if it only restates length or age."""
    lengths = np.where(given & (rows.values("length") > 0), rows.values("length"), np.nan)
    share, ratio = explained(np.log(lengths), codes, samples)
    if share < least or ratio < _BEYOND_CHANCE:
        return 0.0
    aged = given & ~np.isnan(rows.values("age"))
    ages = rows.groups(*SAMPLE, "age")[aged]
    follows_age = aged.sum() > 2 * how_many(ages) + 20 and sameness(codes[aged], ages) == 1
    return 0.0 if follows_age or _is_size_class(lengths, codes, samples) else share


def _is_size_class(lengths: np.ndarray, codes: np.ndarray, samples: np.ndarray) -> bool:
    """Classes never overlap, and each begins about where the last one ended. Species that differ leave a gap."""
    table = pd.DataFrame({"length": lengths, "sample": samples, "code": codes}).dropna()
    ends = table.groupby(["sample", "code"])["length"].agg(["min", "max"]).sort_values(["sample", "min"])
    gaps = (ends["min"] / ends.groupby("sample")["max"].shift()).dropna()
    return bool((gaps >= 1).mean() > 0.95 and (gaps.median() < 1.1 or how_many(codes) > 4))


def _tells_repeats_apart(spare: Spare, body: Body, rows: Rows, codes: np.ndarray, lacking: set[str]) -> bool:
    """In a summary each age, class or census comes once, so whatever tells its repeats apart names separate tables."""
    table, profile = body.reading.table, spare.profile
    if table in (*_RECORDS, *_ADDED_UP) and (not lacking or _is_harmless(spare)):
        return False
    if table in _RECORDS and "count" not in body.fields:
        share, ratio = explained(rows.values("age"), codes, rows.groups(*SAMPLE))
        return share > _CLEAR_DIFFERENCE and ratio > _BEYOND_CHANCE and not profile.numeric
    if says(spare.header, "sex", "remark", "derived", "count") or (profile.numeric and how_many(codes) > len(rows) / 2):
        return False
    keys = rows.groups(*SAMPLE, "sex", "gear", "age", "length", "month", "date", "day", "lift", "structure")
    repeats = len(rows) - how_many(keys)
    return repeats > 0 and len(rows) - how_many(combinations(keys, codes)) <= 0.2 * repeats


def _ask_about_measures(body: Body, rows: Rows) -> None:
    """Numbers that rise with age may be the lengths that the sheet seems to lack, and the other way round."""
    lengths, ages = rows.values("length"), rows.values("age")
    if np.isnan(lengths).all() == np.isnan(ages).all() or "age_1" in body.fields:
        return
    role, known = ("length", ages) if np.isnan(lengths).all() else ("age", lengths)
    for spare in body.spare:
        profile = spare.profile
        fits = profile.within(0, 40) > 0.95 and profile.whole if role == "age" else profile.distinct > 10
        if profile.numeric and fits and not _is_harmless(spare) and not says(spare.header, "id", "class", "place"):
            cells = rows.column(spare.position)
            ordered = profile.serial or (role == "age" and _is_size_class(known, codes_of(cells), rows.groups()))
            if not ordered and related(numbers_of(cells), known, 10) > 0.6:
                other = "age" if role == "length" else "length"
                question = f"Column '{spare.header}' rises with {other}. Is it the {role}, or not needed?"
                touched = (AGES, GROWTH) if role == "age" else (LENGTHS, WEIGHTS, GROWTH, MARKS)
                body.doubt(spare.header, question, f"may be the {role}", (role,), touched)
                return


def _keep_descriptions(body: Body, rows: Rows, out: dict[str, Any]) -> None:
    surveys = rows.groups(*SURVEY)
    candidates = [spare for spare in body.spare if _describes(spare, rows, surveys)]
    if not candidates:
        return
    every = Rows(body, out, every=True)
    surveys = every.groups(*SURVEY)
    first = first_rows(surveys)
    found = [entry for spare in candidates for entry in _described(spare, every, first)]
    body.reading.descriptions = pd.DataFrame(found, columns=["row", "name", "value"]) if found else None


def _describes(spare: Spare, rows: Rows, surveys: np.ndarray) -> bool:
    header, profile = spare.header, spare.profile
    plainly = says(header, "describing") or (says(header, "lake") and says(header, "kind", "class"))
    if (
        not header
        or not 0 < profile.distinct < _MOST_GROUPS
        or says(header, "people", "remark")
        or spare.roles & {"date", "year", "lake"}
    ):
        return False
    if not plainly and (len(rows) < 2 * how_many(surveys) or says(header, "annulus", "biology", "equipment", "id")):
        return False
    cells = rows.column(spare.position)
    varies = len(set(cells.values) - {""}) > 1
    return (plainly or varies) and sameness(codes_of(cells), surveys) > (0.5 if plainly else 0.999)


def description_name(header: str) -> str:
    """One spelling, so that two files agree."""
    return " ".join(header.casefold().replace("_", " ").split())


def _described(spare: Spare, rows: Rows, first: np.ndarray) -> Iterator[tuple[int, str, str]]:
    """The column's value in each survey that has just one, with the position of that survey's first kept row."""
    cells = rows.column(spare.position)
    codes = codes_of(cells)
    mixed = np.unique(first[(codes != codes[first]) & cells.where(bool)])
    starts = np.setdiff1d(np.flatnonzero(first == np.arange(len(first))), mixed)
    name = description_name(spare.header)
    for start, value in zip(starts.tolist(), cells.at(starts), strict=True):
        if value:
            yield start, name, value
