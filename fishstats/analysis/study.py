"""A Survey made ready for analysis: split by lake and year, with its decisions at hand."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishstats.analysis.decisions import Decisions, Scope, decisions_of, whole_or_none
from fishstats.analysis.subjects import SEXES, Filter, LakeYear, Sample, Stock, remembered
from fishstats.survey.reference import ALL_SPECIES
from fishstats.survey.survey import Survey, stack
from fishstats.survey.tables import DECISIONS, HISTORIES
from fishstats.survey.units import metric

Place = tuple[str, int | None]
_WHOLE_LAKE_TABLES = ("lakes", *HISTORIES)  # every survey of a lake sees all of that lake's rows


@dataclass(frozen=True, eq=False)
class Study:
    lake_years: Mapping[Place, LakeYear]
    decisions: Decisions
    norms: pd.DataFrame

    def __or__(self, other: "Study") -> "Study":
        norms = stack("program_norms", (self.norms, other.norms))
        return Study({**self.lake_years, **other.lake_years}, self.decisions | other.decisions, norms)

    def stock(self, scope: Scope) -> Stock:
        lake_year, decided = self.lake_years[scope.lake, scope.year], self.decisions
        # Units never change a result, and method is for the whole study, so that lakes can be compared.
        settings = replace(decided.settings_for(scope), units=None, method=self.method)
        narrowing = Filter(settings.gears, settings.first_date, settings.last_date, settings.key_width_mm)
        community = () if scope.species else species_of(lake_year)
        return Stock(
            Sample(lake_year, scope.section, scope.species, narrowing),
            settings,
            decided.limit(scope),
            tuple(decided.choice(scope, sex) for sex in SEXES),
            decided.standard(scope),
            tuple((species, decided.guild(scope._replace(species=species))) for species in community),
        )

    def scopes(self, species: str | None = None) -> Iterator[Scope]:
        """Every place and species, or every place that has this one. Blank is the community as a whole."""
        for lake_year in self.lake_years.values():
            yield from (scope for scope in scopes_of(lake_year) if species in (None, scope.species))

    @property
    def method(self) -> str:
        return self.decisions.settings.get((Scope(), "method")) or "regression"

    @property
    def units(self) -> str:
        """The setting, or else the data's own."""
        own = Counter(filter(None, map(own_units, self.lake_years.values()))).most_common(1)
        return self.decisions.settings_for(Scope()).units or (own[0][0] if own else "in")

    def with_method(self, method: str) -> "Study":
        return replace(self, decisions=self.decisions | Decisions(settings={(Scope(), "method"): method}))


def study_of(survey: Survey) -> Study:
    places: dict[Place, dict[str, tuple[pd.DataFrame, np.ndarray]]] = {}
    for name, table in survey.tables.items():
        if name not in (*DECISIONS, *_WHOLE_LAKE_TABLES, "program_norms", "doubts", "descriptions"):
            for place, positions in _positions(table).items():
                places.setdefault(place, {})[name] = (table, positions)
    for name in _WHOLE_LAKE_TABLES:
        by_lake = survey[name].groupby("lake").indices if name in survey else {}
        for (lake, _), rows in places.items():
            if lake in by_lake:
                rows[name] = (survey[name], by_lake[lake])
    ordered = sorted(places, key=lambda place: (place[0].casefold(), place[1] or 0))
    lake_years = {place: LakeYear(*place, places[place]) for place in ordered}
    decisions = decisions_of(survey)
    method = Decisions(settings={(Scope(), "method"): decisions.settings_for(Scope()).method})
    return Study(
        lake_years,
        decisions | method if (Scope(), "method") in decisions.settings else decisions,
        survey["program_norms"],
    )


def _positions(table: pd.DataFrame) -> dict[Place, np.ndarray]:
    lakes, years = table["lake"].array, table["year"].to_numpy()
    codes, _ = pd.factorize(lakes.codes.astype(np.int64) * 10_000 + np.nan_to_num(years).astype(np.int64))
    order = np.argsort(codes.astype(np.min_scalar_type(codes.max())), kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(codes))[:-1])
    return {(lakes[rows[0]], whole_or_none(years[rows[0]])): rows for rows in groups}


@remembered
def species_of(lake_year: LakeYear) -> list[str]:
    listed = lake_year.distinct("species")
    return sorted({species for name in listed if name != "stocking" for species in listed[name]} - {"", ALL_SPECIES})


@remembered
def sections_of(lake_year: LakeYear) -> list[str]:
    listed = lake_year.distinct("section")
    return sorted({section for name in listed if name not in _WHOLE_LAKE_TABLES for section in listed[name]} - {""})


@remembered
def scopes_of(lake_year: LakeYear) -> list[Scope]:
    sections, species = ("", *sections_of(lake_year)), (*species_of(lake_year), "")
    return [Scope(lake_year.lake, lake_year.year, section, name) for section in sections for name in species]


@remembered
def own_units(lake_year: LakeYear) -> str:
    for column, customary in (("length_unit", "in"), ("area_unit", "acres")):
        if units := [unit for found in lake_year.distinct(column).values() for unit in found if unit]:
            return "in" if units[0] == customary else "mm"
    return ""


@remembered
def section_areas(lake_year: LakeYear) -> dict[str, float]:
    """Hectares by section, in lower case. This year's rows outrank those of other years."""
    table = lake_year.table("lakes")
    entries = zip(
        table["year"] == lake_year.year, table["section"], metric(table, "area", "area").tolist(), strict=True
    )
    return {name.casefold(): area for _, name, area in sorted(entries, key=lambda entry: entry[0]) if area > 0}


def hectares(lake_year: LakeYear, section: str) -> float:
    """A place's area; for the whole lake, the sum of its sections if no row gives it."""
    areas = section_areas(lake_year)
    if section or "" in areas:
        return areas.get(section.casefold(), np.nan)
    complete = areas and all(name.casefold() in areas for name in sections_of(lake_year))
    return sum(areas.values()) if complete else np.nan
