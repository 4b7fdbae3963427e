"""Weighing each header against its values: a header proposes a role, and the values decide."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from fishstats.survey import reference
from fishstats.survey.reading import dates
from fishstats.survey.reading.classes import split_range
from fishstats.survey.reading.headers import (
    BY_VALUES,
    BY_WORDS,
    LENGTH_ROLES,
    POSSIBLE,
    SPARSE,
    Meaning,
    possible_meanings,
    roles_of,
)
from fishstats.survey.reading.layout import Header
from fishstats.survey.reading.numbers import parse_number
from fishstats.survey.reading.profiles import Profile, is_gear, is_species, related
from fishstats.survey.reading.words import groups_of, says, says_only, words_of
from fishstats.survey.tables import TABLES

# Words that make a column about something other than which fish were caught, where and when.
ASIDE = ("people", "remark", "setting", "biology", "equipment", "derived", "annulus")
_FISH_ROLES = set(roles_of(TABLES["fish"]))
_MOST_NUMBERED_LAKES = 8
_SIZE_ROLES = (*LENGTH_ROLES, "mean_length")


def weigh(headers: Sequence[Header], profiles: Sequence[Profile]) -> list[Header]:
    """The headers, with only the meanings that their values bear out, and any that the values show by themselves."""
    weighed = [_weighed(header, profile) for header, profile in zip(headers, profiles, strict=True)]
    weighed = _without_meshes(_fullest_first(weighed, profiles), profiles)
    if any(says(header.text, "electric") for header in headers):
        weighed = [Header(each.text) if "freq" in each.text.casefold() else each for each in weighed]  # of the pulses
    return [
        _corroborated(header, profile, weighed, profiles) for header, profile in zip(weighed, profiles, strict=True)
    ]


def _weighed(header: Header, profile: Profile) -> Header:
    if not profile.filled:
        return replace(header, meanings=tuple(_demoted(each) for each in header.meanings if each.rank < BY_WORDS))
    labelled = header.labels.keys() - {"other", "derived"} and profile.numeric
    proposed = header.meanings if labelled else (*header.meanings, *possible_meanings(header.text))
    meanings = [_refined(each, profile) for each in proposed if _borne_out(each, header.text, profile)]
    settled = {each.role for each in meanings if each.rank < POSSIBLE} & _FISH_ROLES
    if "lift" in settled and profile.two_runs and not profile.numeric:
        return Header(header.text)  # the two runs of a census
    if settled <= {"lift"} and (role := _shown_by_values(header.text, profile)) and (role == "lake" or not settled):
        meanings.insert(0, Meaning(role, "", BY_VALUES))
    elif "lake" in settled and is_mere_place(header.text, profile):
        # Any other sign of the lake is better, and a great many numbered places are stations.
        stations = profile.numeric and profile.distinct > _MOST_NUMBERED_LAKES
        rank = POSSIBLE if stations else BY_VALUES + 50
        meanings = [replace(each, rank=rank) if each.role == "lake" else each for each in meanings]
    return Header(header.text, tuple(meanings), header.labels if profile.numeric or _is_tally(profile) else {})


def _is_tally(profile: Profile) -> bool:
    return profile.share(lambda text: not text.strip("-–—−.")) > 0.5


def _demoted(meaning: Meaning) -> Meaning:
    return replace(meaning, rank=meaning.rank + SPARSE)


def _refined(meaning: Meaning, profile: Profile) -> Meaning:
    """Range labels are classes, and inches with decimals are not, whatever the header says."""
    ranged = meaning.role in ("length", "inch_group") and profile.share(lambda text: split_range(text)[1]) > 0.5
    if meaning.role == "length" and ranged:
        return replace(meaning, role="length_class")
    if meaning.role == "inch_group" and not ranged and (profile.numbers * 2 % 1 > 0).mean() > 0.3:
        return replace(meaning, role="length")
    if meaning.role in ("year", "date", "sex") and meaning.rank >= POSSIBLE:
        return replace(meaning, rank=BY_VALUES + 1)  # values like these can be little else
    return meaning


def _borne_out(meaning: Meaning, text: str, profile: Profile) -> bool:
    """A whole known spelling holds unless the values contradict it. Mere words need the values' support."""
    if meaning.role in _SIZE_ROLES:
        could_be_months = reference.fold(text) == "mm" and profile.within(1, 12) == 1
        coded = meaning.rank >= BY_WORDS and profile.distinct < 4 < profile.filled / 10
        varied = profile.distinct >= min(8, profile.filled / 2) and profile.within(0, 0) < 0.3
        return profile.numeric and not (profile.dates or could_be_months) and (varied or (meaning.sure and not coded))
    test = _TESTS.get(meaning.role)
    return test(profile, meaning.rank < BY_WORDS, text) if test else True


def _fits_age(profile: Profile, spelled: bool, text: str) -> bool:
    named = profile.share(lambda cell: reference.code("age", cell))
    numbered = (profile.serial or not profile.whole) and not (spelled or says(text, "age"))
    return named + profile.within(0, 200 if spelled else 100) > 0.5 and not (profile.dates or numbered)


def _fits_count(profile: Profile, spelled: bool, text: str) -> bool:
    coded = profile.share(lambda cell: re.match(r"[\d.]+[-_]\d", cell)) > 0.5  # a radio tag's frequency and code
    return profile.numeric and not (profile.dates or coded) and (spelled or (profile.whole and not profile.serial))


def _fits_year(profile: Profile, spelled: bool, text: str) -> bool:
    two_digits = profile.share(lambda text: re.fullmatch(r"\d\d?", text)) > 0.9 and profile.within(10, 99) > 0.3
    named = profile.names_years or (profile.within(1800, 2200) > 0.5 and not profile.dates)
    return named or (two_digits and says_only(text, "year", "neutral", "id"))


def _fits_date(profile: Profile, spelled: bool, text: str) -> bool:
    return profile.share(lambda text: dates.parse_date(text, "").year or dates.lacks_year(text)) > 0.3


def _fits_name(profile: Profile, spelled: bool, text: str) -> bool:
    measured = profile.numeric and profile.share(lambda text: re.fullmatch(r"-?\d{1,3}\.\d+", text)) > 0.3
    answers = profile.share(lambda text: text.casefold() in ("yes", "no", "true", "false")) > 0.9
    return not (measured or answers or profile.dates)


def _fits_lake_id(profile: Profile, spelled: bool, text: str) -> bool:
    """DOW is Minnesota's long number for a lake, and everyone else's day of the week."""
    weekdays = reference.fold(text) == "dow" and profile.share(lambda cell: re.search(r"\d{3}", cell)) < 0.5
    return _fits_name(profile, spelled, text) and not weekdays


def _fits_species(profile: Profile, spelled: bool, text: str) -> bool:
    return _fits_name(profile, spelled, text) and not (profile.years and profile.within(1950, 2100) == 1)


def _fits_degrees(profile: Profile, spelled: bool, text: str) -> bool:
    return profile.share(lambda cell: abs(parse_number(cell, "point")) <= 360) > 0.5


def _fits_tag(profile: Profile, spelled: bool, text: str) -> bool:
    """A few values on many fish are kinds of tag. Taken as numbers, they would make every fish a recapture."""
    return not (profile.filled > 10 * profile.distinct or (profile.flags and profile.filled > 2))


def _fits_sex(profile: Profile, spelled: bool, text: str) -> bool:
    return spelled or says_only(text, "sex", "id", "name", "neutral") or _names_sexes(profile)


_TESTS: dict[str, Callable[[Profile, bool, str], bool]] = {
    "age": _fits_age,
    **dict.fromkeys(("age_1", "age_2", "age_3"), lambda profile, *_: profile.whole and profile.within(0, 120) > 0.5),
    "count": _fits_count,
    "year": _fits_year,
    "date": _fits_date,
    "lake": _fits_name,
    "lake_id": _fits_lake_id,
    "species": _fits_species,
    "tag": _fits_tag,
    "sex": _fits_sex,
    "weight": lambda profile, *_: profile.numeric,
    "effort": lambda profile, *_: profile.numeric,
    **dict.fromkeys(("latitude", "longitude"), _fits_degrees),
    "structure": lambda profile, *_: not profile.flags,
    "effort_unit": lambda profile, *_: not profile.numeric,
    "area": lambda profile, *_: profile.numeric,
    "recapture": lambda profile, spelled, _: spelled or profile.flags or profile.two_runs,
    "month": lambda profile, *_: profile.within(1, 12) + profile.share(dates.month_number) > 0.5,
    "sample": lambda profile, *_: profile.share(lambda text: reference.code("sample", text)) > 0.8,
    "length_unit": lambda profile, *_: profile.share(lambda text: reference.code("length", text)) > 0.5,
}


def names_waters(profile: Profile) -> bool:
    return profile.share(lambda text: reference.names_water(text.replace("_", " ")) and len(text.split()) < 6) > 0.5


def is_mere_place(header: str, profile: Profile) -> bool:
    """Whether a column such as "Location" could as well hold places in one lake as lakes."""
    is_place = says(header, "place") and says_only(header, "place", "name", "id", "neutral")
    return is_place and (not names_waters(profile) or "site" in words_of(header) or profile.sparse)


def _names_sexes(profile: Profile) -> bool:
    sexes = {reference.code("sex", text) for text in profile.values}
    return {"male", "female"} <= sexes and profile.share(lambda text: reference.code("sex", text) is not None) > 0.9


def _shown_by_values(header: str, profile: Profile) -> str:
    """A column of species, waters, dates, years, sexes, gears or structures is that, unless it says whose they are."""
    if profile.numeric and not profile.dates:
        whose = says(header, *ASIDE, "class", "age", "id", "net", "place", "duration", "length", "weight", "count")
        return "year" if not whose and profile.years and profile.within(1950, 2100) == 1 else ""
    if profile.share(lambda text: reference.code("structure", text)) > 0.6:
        return "structure"
    if profile.share(is_gear) > 0.6 and not says(header, "people", "biology"):
        return "gear"
    if says(header, *ASIDE, "tag", "mark", "recapture") or (says(header, "describing") and not says(header, "place")):
        return ""
    if profile.share(is_species) > 0.5 and not says(header, "place", "lake", "class"):
        return "species"
    if names_waters(profile) and not says(header, "class", "kind"):  # "seepage lake" is a kind of lake
        return "lake"
    return "date" if profile.dates else "sex" if _names_sexes(profile) else ""


def _fullest_first(headers: list[Header], profiles: Sequence[Profile]) -> list[Header]:
    """A column that is mostly blank gives way to a full one of the same kind."""
    for family in (set(LENGTH_ROLES), {"weight"}, {"lake"}, {"year"}, {"date"}):
        filled = {
            position: profile.filled - round(profile.filled * profile.within(0, 0))
            for position, (header, profile) in enumerate(zip(headers, profiles, strict=True))
            if header.sure_roles & family
        }
        for position in (each for each in filled if filled[each] < 0.5 * max(filled.values())):
            meanings = (_demoted(each) if each.role in family else each for each in headers[position].meanings)
            headers[position] = replace(headers[position], meanings=tuple(meanings))
    return headers


def _without_meshes(headers: list[Header], profiles: Sequence[Profile]) -> list[Header]:
    """A few values under a bare unit, beside much finer lengths of the same fish, are a mesh or a class."""
    lengths = [each for header, each in zip(headers, profiles, strict=True) if header.sure_roles & set(LENGTH_ROLES)]
    return [
        Header(header.text)
        if profile in lengths
        and says_only(header.text, "length unit")
        and any(other.distinct > 3 * profile.distinct and other.filled >= 0.9 * profile.filled for other in lengths)
        else header
        for header, profile in zip(headers, profiles, strict=True)
    ]


def _corroborated(header: Header, profile: Profile, headers: list[Header], profiles: Sequence[Profile]) -> Header:
    """A role that is merely possible becomes sure if the values go with the other columns as that role's would."""

    def beside(*roles: str) -> np.ndarray:
        others = (each for other, each in zip(headers, profiles, strict=True) if other.sure_roles.intersection(roles))
        return next((each.top for each in others if each.filled and each is not profile), np.nan * profile.top)

    def holds(role: str) -> bool:
        if role == "weight":
            return _grows_as_a_cube(beside(*LENGTH_ROLES), profile.top)
        if role in LENGTH_ROLES:
            return _grows_as_a_cube(profile.top, beside("weight")) or related(profile.top, beside("age")) > 0.5
        if role == "age":
            return (profile.whole or says(header.text, "age")) and related(profile.top, beside(*LENGTH_ROLES)) > 0.4
        if role == "count":
            roles = [role for other in headers for role in other.roles]
            lone = roles.count("count") == 1 and "id" not in groups_of(words_of(header.text)[-1])
            of_catch = "effort" in roles or ("species" in roles and says(header.text, "count", "catch"))
            return lone and of_catch and not {"age", *LENGTH_ROLES}.intersection(roles)
        return role == "species" and not (profile.numeric or profile.flags) and profile.distinct < profile.filled

    if any(each.role == "year" and BY_VALUES <= each.rank < POSSIBLE for each in header.meanings):
        several = sum(Meaning("year", "", BY_VALUES) in other.meanings for other in headers) > 2
        if several or (profile.years and profile.distinct > 3 and related(profile.top, beside("age"), 10) < -0.8):
            return Header(header.text)  # when the fish hatched
    meanings = (
        replace(each, rank=BY_VALUES + 2) if each.rank == POSSIBLE and holds(each.role) else each
        for each in header.meanings
    )
    return replace(header, meanings=tuple(meanings))


def _grows_as_a_cube(lengths: np.ndarray, weights: np.ndarray) -> bool:
    both = (lengths > 0) & (weights > 0)
    log_length, log_weight = np.log(lengths[both]), np.log(weights[both])
    fit = related(log_length, log_weight)
    return fit > 0.85 and bool(2.3 < fit * log_weight.std() / log_length.std() < 3.8)
