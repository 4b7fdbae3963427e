"""Putting read sheets together as one Survey: which lake, year and species each belongs to, and what repeats."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishstats.survey.doubts import Doubt, Doubted, doubts_table, places_in
from fishstats.survey.reading import years
from fishstats.survey.reading.names import BLANK_IS_A_SPECIES, spelling_key
from fishstats.survey.reading.outcome import Reading
from fishstats.survey.reading.recognition import named_table
from fishstats.survey.reference import UNNAMED_SPECIES, fold, known_species
from fishstats.survey.survey import Survey, coded, conform, renamed, replaced, stack, texts
from fishstats.survey.tables import CATCHES, HISTORIES, TABLES

_AGED_NAME = re.compile(r"(?<![a-z])(aged?|ages|age?ing|subsample|otoliths?|spines|scales)(?![a-z])", re.IGNORECASE)
_GENERIC_NAME = re.compile(r"(all)?(fish)?(lengths?|data|catch|records|measured)?", re.IGNORECASE)
_SUMMARY_NAME = re.compile(r"summary|totals?\b|pivot", re.IGNORECASE)
_PLACE = ["lake", "year", "section", "species"]


@dataclass(eq=False)
class _Part:
    reading: Reading
    table: str
    frame: pd.DataFrame
    notes: list[str]

    def note(self, text: str) -> None:
        self.notes.append(f"{self.reading.sheet.where}: {text}")


def assemble(readings: Sequence[Reading], fixed: Sequence[Reading] = ()) -> Survey:
    """One Survey from these sheets. Those in `fixed` are the table that the user says they are, whatever they hold."""
    notes: list[str] = []
    parts = [_Part(each, each.table, each.frame, notes) for each in readings if each.frame is not None]
    _tell_lakes_apart(parts)
    _match_spellings(parts, "tag")
    _match_spellings(parts, "lift")
    _find_subsamples([part for part in parts if part.reading not in fixed])
    _name_lakes(parts)
    _find_subsamples([part for part in parts if part.reading not in fixed])
    for part in parts:
        _fill_species(part, parts)
        _fill_years(part, parts)
    parts = _without_repeats(parts)
    tables = {name: stack(name, (part.frame for part in parts if part.table == name)) for name in TABLES}
    from_dates = {part.table for part in parts if part.reading.years_from_dates}
    tables = years.to_survey_years(tables, from_dates)
    tables["doubts"] = stack("doubts", [tables["doubts"], doubts_table(_placed_doubts(parts, tables))])
    return Survey(tables, notes)


def _placed_doubts(parts: list[_Part], tables: Mapping[str, pd.DataFrame]) -> Iterator[tuple[Doubted, Doubt]]:
    """A sheet's doubts go wherever its rows went, under whatever lake, year and species they now have."""
    ends = dict.fromkeys(tables, 0)
    for part in parts:
        start, ends[part.table] = ends[part.table], ends[part.table] + len(part.frame)
        if part.reading.doubts:
            # Only another sheet can hold species that this one's doubts do not touch.
            by_species = part.table in (*CATCHES, "aged_fish") and len(parts) > 1
            places = places_in(tables[part.table].iloc[start : ends[part.table]], by_species=by_species)
            for doubt in part.reading.doubts:
                named = doubt._replace(origin=doubt.origin or part.reading.sheet.where)
                yield from ((place, named) for place in places)


def _tell_lakes_apart(parts: list[_Part]) -> None:
    """One spelling for each lake, and its id after a name that several lakes share."""
    spelling: dict[str, str] = {}
    id_spelling: dict[str, str] = {}
    ids: dict[str, set[str]] = {}
    pairs = {}
    for part in parts:
        lakes = {lake: spelling.setdefault(spelling_key(lake), lake) for lake in texts(part.frame["lake"])}
        part.frame = part.frame.assign(lake=renamed(part.frame["lake"], lakes))
        if part.reading.lake_ids is not None:
            grouped = (
                part.frame[["lake"]]
                .assign(lake_id=renamed(pd.Series(part.reading.lake_ids), _id_spellings(part, id_spelling)))
                .groupby(["lake", "lake_id"])
            )
            pairs[part] = (list(grouped.size().index), grouped.ngroup().to_numpy())
            for lake, lake_id in pairs[part][0]:
                ids.setdefault(lake, set()).update({lake_id} - {""})
    for part, (found, codes) in pairs.items():
        labels = [f"{lake} ({lake_id})" if lake_id and len(ids[lake]) > 1 else lake for lake, lake_id in found]
        part.frame = part.frame.assign(lake=coded(labels, codes))
        if shared := sorted({lake for lake, _ in found if len(ids[lake]) > 1}):
            part.note(f"Several lakes are called {', '.join(shared[:5])}. They are told apart by their ids.")


def _id_spellings(part: _Part, seen: dict[str, str]) -> dict[str, str]:
    """A spreadsheet drops an id's leading zeros, which must not make a second lake."""
    assert part.reading.lake_ids is not None
    return {text: seen.setdefault(text.lstrip("0") or text, text) for text in part.reading.lake_ids.categories}


def _match_spellings(parts: list[_Part], column: str) -> None:
    """One spelling for each tag or lift, whatever its case or the leading zeros that a spreadsheet dropped."""
    having = [part for part in parts if column in part.frame]
    names = sorted(
        {name for part in having for name in part.frame[column].cat.categories.tolist()},
        key=lambda name: (-len(name), name),
    )
    longest: dict[str, str] = {}
    spellings = {name: longest.setdefault(name.casefold().lstrip("0") or name[:1], name) for name in names}
    for part in having:
        if changed := [name for name in part.frame[column].cat.categories.tolist() if spellings[name] != name]:
            part.frame = part.frame.assign(**{column: renamed(part.frame[column], spellings)})
            part.note(f"The {column} {changed[0]} is taken to be {spellings[changed[0]]}, and likewise any others.")


def _find_subsamples(parts: list[_Part]) -> None:
    """Fish that are all aged, beside a catch of the same lake that has no ages, are that catch's aged subsample."""
    unaged = [p for p in parts if p.table == "length_frequency" or (p.table == "fish" and p.frame["age"].isna().all())]
    for part in parts:
        sheet = part.reading.sheet
        by_name = bool(_AGED_NAME.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", sheet.name or sheet.stem)))
        if part.table != "fish" or not unaged or part.frame["age"].notna().mean() < (0.5 if by_name else 0.9):
            continue
        if any(_same_survey(part.frame, other.frame, by_name) for other in unaged):
            part.table, part.frame = "aged_fish", conform("aged_fish", part.frame.dropna(subset="age"))
            part.note(
                "Taken as an aged subsample of the measured fish: it builds the age-length key and adds nothing to "
                "the catch. If these are further fish, put them in one table with the others."
            )


def _same_survey(one: pd.DataFrame, other: pd.DataFrame, lake_may_be_blank: bool) -> bool:
    for column in ("lake", "year", "species"):
        first, second = (set(frame[column].dropna().unique().tolist()) - {""} for frame in (one, other))
        if not first & second and ((first and second) or (column == "lake" and not lake_may_be_blank)):
            return False
    return True


def _names_its_own_lake(part: _Part) -> bool:
    """A catch in a file with a name of its own; "fish.csv" or "catch_at_age.csv" names a table, not a lake."""
    stem = fold(part.reading.sheet.stem)
    if part.reading.sheet.folder and known_species(stem):
        return False
    return (
        part.table in CATCHES
        and not _GENERIC_NAME.fullmatch(stem)
        and stem != fold(named_table(part.reading.sheet) or "")
    )


def _name_lakes(parts: list[_Part]) -> None:
    data = [part for part in parts if TABLES[part.table].group != "decision" and part.table != "program_norms"]
    for part in sorted(data, key=lambda each: (not _names_its_own_lake(each), each.table not in CATCHES)):
        if (part.frame["lake"] == "").any():
            lake, reason = _default_lake(part, data)
            part.frame = part.frame.assign(lake=renamed(part.frame["lake"], {"": lake}))
            part.note(f"Rows that name no lake are put under {lake}, {reason}.")


def _default_lake(part: _Part, parts: list[_Part]) -> tuple[str, str]:
    sheet = part.reading.sheet
    others = [other for other in parts if other is not part]
    circles = [[other for other in others if other.reading.sheet.file == sheet.file]]
    if not _names_its_own_lake(part):
        near = [other for other in others if other.reading.sheet.folder == sheet.folder]
        circles += [near, others] if part.table not in CATCHES else [[o for o in near if o.table != part.table]]
    for circle in circles if not texts(part.frame["lake"]) else ():
        catches = [other for other in circle if other.table in CATCHES]
        for group in (catches, circle):
            if len(lakes := {lake for other in group for lake in texts(other.frame["lake"])}) == 1:
                return lakes.pop(), "the one lake in the tables that came with it"
    if sheet.folder and not _names_its_own_lake(part):
        return sheet.folder, "the folder's name"
    return sheet.stem or "Unnamed lake", "the file's name"


def _beside(part: _Part, parts: list[_Part], lake: str, column: str) -> set[Any]:
    """The values of a column for this lake: the part's own, or else those of the lake's catch, or else any."""
    others = [other for other in parts if other is not part and other.table not in HISTORIES and column in other.frame]
    circles = [[other for other in others if other.table in CATCHES], others]
    if part.table in CATCHES:
        circles = [[other for other in others if other.table == "aged_fish"]]
    for circle in ([part], *circles) if column == "year" else circles:
        found = {
            value
            for other in circle
            for value in other.frame.loc[other.frame["lake"] == lake, column].dropna().unique().tolist()
        }
        if found := found - {"", UNNAMED_SPECIES}:
            return found
    return set()


def _fill_species(part: _Part, parts: list[_Part]) -> None:
    if "species" not in part.frame or part.table in BLANK_IS_A_SPECIES:
        return
    blank = (part.frame["species"] == "").to_numpy()
    if part.table == "fish":
        blank = blank & (part.frame["count"] > 0).to_numpy()  # an empty net has no species
    if not blank.any():
        return
    lakes = texts(part.frame["lake"])
    found = _beside(part, parts, lakes[0], "species") if len(lakes) == 1 and blank.all() else set()
    species = str(found.pop()) if len(found) == 1 else UNNAMED_SPECIES
    part.frame = part.frame.assign(species=replaced(part.frame["species"], blank, species))
    part.note(f"Rows that name no species are put under {species}.")


def _fill_years(part: _Part, parts: list[_Part]) -> None:
    if TABLES[part.table].group == "decision" or part.table in ("lakes", *HISTORIES):
        return
    blank = part.frame["year"].isna()
    for lake in texts(part.frame.loc[blank, "lake"]) if blank.any() else ():
        if len(found := _beside(part, parts, lake, "year")) == 1:
            year = found.pop()
            part.frame = part.frame.assign(
                year=np.where(blank & (part.frame["lake"] == lake), year, part.frame["year"])
            )
            part.note(f"Rows for {lake} that have no year are put under {year:.0f}, its only year.")


def _without_repeats(parts: list[_Part]) -> list[_Part]:
    kept: list[_Part] = []
    for part in parts:
        earlier = [other for other in kept if other.table == part.table]
        if twin := next((other for other in earlier if same_rows(other.frame, part.frame)), None):
            part.note(f"Skipped, as it holds the same rows as {twin.reading.sheet.where}.")
            continue
        for other in earlier:
            _settle_overlap(other, part)
        kept.append(part)
    return kept


def same_rows(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    """Whether two tables hold the same rows, in any order."""
    if len(one) != len(other):
        return False
    ours, theirs = (np.sort(pd.util.hash_pandas_object(table, index=False).to_numpy()) for table in (one, other))
    return bool(np.array_equal(ours, theirs))


def _settle_overlap(earlier: _Part, later: _Part) -> None:
    """Records of one survey pool. Of two files that summarise the same thing, the later one is used."""
    is_summary = TABLES[later.table].group == "summary"
    telling = ("sex", "quantity", "method", "detail", "season", "tag_type", "gear", "variable") if is_summary else ()
    keys = [name for name in (*_PLACE, *telling) if name in later.frame]
    theirs, ours = (pd.util.hash_pandas_object(part.frame[keys], index=False) for part in (earlier, later))
    shared = theirs.isin(ours.unique())
    if not shared.any() or TABLES[later.table].group == "decision":
        return
    where, lake = earlier.reading.sheet.where, earlier.frame.loc[shared, "lake"].iloc[0]
    sheets = [part.reading.sheet for part in (earlier, later)]
    summaries = [part for part in (earlier, later) if _SUMMARY_NAME.search(part.reading.sheet.name)]
    if len(summaries) == 1:
        summaries[0].frame = summaries[0].frame[~(shared if summaries[0] is earlier else ours.isin(theirs.unique()))]
        summaries[0].note("Left out where another sheet has the same fish, as its name says that it sums them up.")
    elif is_summary and sheets[0].file != sheets[1].file:
        earlier.frame = earlier.frame[~shared]
        later.note(f"It covers the same lake, year and species as {where} ({lake}), and is used in its place.")
    else:
        later.note(f"Pooled with {where}, which also has rows for {lake}. Check that no fish is in both.")
