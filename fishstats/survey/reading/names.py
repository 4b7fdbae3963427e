"""Species, lakes and years: who a row belongs to."""

import itertools
import re
import unicodedata
from typing import Any

import numpy as np

from fishstats.survey import reference
from fishstats.survey.columns import Table
from fishstats.survey.reading import values
from fishstats.survey.reading.body import Body, Field
from fishstats.survey.reading.cells import Cells, tidy
from fishstats.survey.reading.grouping import numbers_of
from fishstats.survey.reading.headers import wide_label

_COHORT = re.compile(r"cohort|brood|(year|yr)[\W_]?cl|^yc$", re.IGNORECASE)
# In these tables a blank species has a meaning of its own: all species, or no catch.
BLANK_IS_A_SPECIES = ("creel_interviews", "creel_estimates", "published", "program_norms", "settings")


def read_species(body: Body, table: Table) -> Cells:
    """Standard names where the reference knows them. Other names are kept as typed."""
    cells = Cells.repeat("", len(body))
    _drop_tally_beside(body)
    for source in list(body.fields.get("species", [])):
        named = _standard_names(body, table, values.read_text(source))
        if not any(cells.values):
            cells = named
        elif _disagree(cells, named):
            body.recast("species", only=source)
        else:
            # A code beside a name helps only where the name is missing or not known.
            better = named.where(reference.known_species) & ~cells.where(reference.known_species)
            cells = cells.or_else(named, better | ~cells.where(bool)).take(slice(None))
    if table.name not in BLANK_IS_A_SPECIES:
        cells = fill_down(body, cells, "species")
        default = tidy(body.answers.species) or ("" if any(cells.values) else _titled_species(body))
        cells = cells.map(lambda name: name or reference.known_species(default) or default)
    names = dict.fromkeys(cells.take(body.kept).values)
    body.reading.unknown_species = [n for n in names if n and not reference.known_species(n) and not is_no_fish(n)]
    if unknown := body.reading.unknown_species:
        listed = ", ".join(unknown[:8]) + (" and others" if len(unknown) > 8 else "")
        body.note(f"Species not in the reference are kept as typed: {listed}.")
        if any(name.isdecimal() for name in unknown):
            body.note("Numeric species codes differ between agencies. Name the agency, as with --species-codes.")
    return cells


def _disagree(one: Cells, other: Cells) -> bool:
    """Whether a second column of species is about other fish, such as those that an angler hoped for."""
    both = np.flatnonzero(one.where(reference.known_species) & other.where(reference.known_species))
    rows = both[:: len(both) // 1000 + 1]
    differing = sum(first != second for first, second in zip(one.at(rows), other.at(rows), strict=True))
    return bool(differing > max(1, 0.1 * len(rows)))


def _drop_tally_beside(body: Body) -> None:
    """A short list of other species beside the rows, with its own counts, is another table."""
    sources, count = body.fields.get("species", []), body.get("count")
    if len(sources) != 2:
        return
    short, full = sorted(sources, key=lambda each: each.present.sum())
    if short.present.sum() > 0.9 * full.present.sum():
        return
    rows = np.flatnonzero(short.present & full.present)[:200]
    # Codes beside names differ too, so only a name that the rows themselves use counts.
    ours, theirs = ([reference.known_species(text) or text for text in each.cells.at(rows)] for each in (full, short))
    used = {reference.known_species(text) or text for text in full.cells.values}
    differ = [one != other for one, other in zip(ours, theirs, strict=True) if other in used]
    if len(differ) > 3 and np.mean(differ) > 0.2 and short.position not in body.chosen:
        body.note(f"Column '{short.header}' names other species than the rows' own, so it is taken for another table.")
        body.recast("species", only=short)
        if count and (count.present == short.present).mean() > 0.95:
            body.recast("count")


def is_no_fish(name: str) -> bool:
    return bool(reference.code("no_fish", name))


def _standard_names(body: Body, table: Table, cells: Cells) -> Cells:
    def standard(text: str) -> str:
        if table.name in BLANK_IS_A_SPECIES and (reference.code("total", text) or is_no_fish(text)):
            return ""
        text = tidy(body.answers.species_names.get(text, "")) or text
        return reference.known_species(text, body.answers.species_codes) or text

    return one_spelling(cells.map(standard))


def spelling_key(name: str) -> str:
    """What two spellings of one name share: all but case, a closing stop, and how its letters are encoded."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".,; ") or name


def one_spelling(cells: Cells) -> Cells:
    """Names that differ only as `spelling_key` allows, all spelled one way."""
    first: dict[str, str] = {}
    plain = {
        text: unicodedata.is_normalized("NFKC", text) and not text.endswith((".", ",", ";")) for text in cells.values
    }
    for text in sorted(cells.values, key=lambda each: (not plain[each], each.isupper() or each.islower(), each)):
        first.setdefault(spelling_key(text), text)
    return cells.map(lambda text: first[spelling_key(text)])


def _titled_species(body: Body) -> str:
    sheet = body.reading.sheet
    for place, text in (("sheet's name", sheet.name), ("title", body.context), ("file's name", sheet.stem)):
        if species := (text is sheet.name and reference.known_species(text)) or reference.species_in(text):
            body.note(f"The species is taken to be {species}, from the {place}.")
            return species
    return ""


def fill_down(body: Body, cells: Cells, what: str) -> Cells:
    """Carry a name down where it is written only at the top of its block, as printed tables do."""
    written = cells.where(bool)
    if written.all() or not written[:1].any() or written.mean() > 0.5:
        return cells
    # Where a name follows itself, blocks show only if they are long.
    long_blocks = written.mean() < 0.25 and (written[:-1] & written[1:]).sum() < 0.2 * written.sum()
    if not long_blocks and any(one == other for one, other in itertools.pairwise(cells.at(written))):
        return cells
    body.note(f"The {what} is written only on the first row of each block, and is carried down.")
    return Cells(cells.values, cells.codes[np.maximum.accumulate(np.where(written, np.arange(len(cells)), 0))])


def read_lake(body: Body, table: Table) -> Cells:
    """The lake of each row. What is still blank is settled when the sheets are put together."""
    source, sheet_name = body.get("lake", "lake_id"), body.reading.sheet.name
    cells = one_spelling(values.read_text(source)) if source else Cells.repeat("", len(body))
    if table.group != "decision":
        cells = fill_down(body, cells, "lake")
    named = set(filter(None, cells.take(body.kept).values))
    if (typed := tidy(body.answers.lake)) and len(named) <= 1:
        return Cells.repeat(typed, len(body))
    if not named and reference.names_water(sheet_name) and len(sheet_name.split()) <= 4:
        lake = re.sub(r"\s*\b(19|20)\d\d\b\s*", " ", sheet_name).strip()
        body.note(f"The lake is taken to be {lake}, from the sheet's name.")
        return Cells.repeat(lake, len(body))
    default = typed or (named.pop() if len(named) == 1 and table.group != "decision" else "")
    return cells.map(lambda name: name or default)


def year_field(body: Body, table: Table) -> Field | None:
    source = body.get("year")
    if source and table.group != "decision":
        return Field(source.header, fill_down(body, values.read_text(source), "year"))
    return source


def default_year(body: Body) -> float:
    if body.answers.year:
        return body.answers.year
    found = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", body.reading.sheet.name)
    if len(found) == 1:
        body.note(f"The year is taken to be {found[0]}, from the sheet's name.")
    return float(found[0]) if len(found) == 1 else np.nan


def add_years_from_cohorts(body: Body, out: dict[str, Any]) -> None:
    """Where each age comes again for several year classes, the catches are of several years, and must not be added."""
    cohorts = next((each for each in body.spare if each.profile.years and _COHORT.search(each.header)), None)
    if cohorts and np.isnan(out["year"]).all():
        out["year"] = numbers_of(body.field_of(cohorts).cells) + out["age"]
        body.note(f"The year of each catch is taken to be its age plus column '{cohorts.header}'.")


def add_from_sheet_name(body: Body, table: Table, out: dict[str, Any]) -> None:
    """A sheet called "Males" or "Fyke net" holds just those."""
    name = body.reading.sheet.name
    role, value = (len(name) > 1 and wide_label(name)) or ("", "")
    if role in ("sex", "gear") and role in table.columns and role not in out and value != "unknown":
        out[role] = Cells.repeat(value, len(body))
        body.note(f"The {role} is taken to be {value}, from the sheet's name.")
