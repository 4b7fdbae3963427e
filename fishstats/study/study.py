"""A Survey split by lake and year, with its decisions at hand."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishstats.study.decisions import Decisions, Scope, decisions_of, whole_or_none
from fishstats.study.lake_year import WHOLE_LAKE_TABLES, LakeYear, Share
from fishstats.study.sample import SEXES, Filter, Sample, Stock
from fishstats.study.table_rows import Rows
from fishstats.survey.doubts import Doubt, doubts_in
from fishstats.survey.settings import Settings
from fishstats.survey.survey import Survey, stack
from fishstats.survey.tables import DECISIONS

Place = tuple[str, int | None]
_NOT_SURVEYS = (*DECISIONS, *WHOLE_LAKE_TABLES, "program_norms", "doubts")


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
        settings = decided.settings_for(scope, units="", method=self.method)
        narrowing = _filter(settings, self._lender(scope, settings.key_year))
        community = () if scope.species else lake_year.species
        return Stock(
            Sample(lake_year, scope.section, scope.species, narrowing, *decided.own_standards(scope)),
            settings,
            decided.limit(scope),
            tuple(decided.choice(scope, sex) for sex in SEXES),
            decided.standard(scope),
            tuple((species, decided.guild(scope._replace(species=species))) for species in community),
        )

    def _lender(self, scope: Scope, year: int | None) -> Sample | None:
        """The same fish in another year, with that year's own gears and dates. A borrowed key is never lent on."""
        if year in (None, scope.year) or (lake_year := self.lake_years.get((scope.lake, year))) is None:
            return None
        settings = self.decisions.settings_for(scope._replace(year=year))
        return Sample(lake_year, scope.section, scope.species, _filter(settings))

    def scopes(self, species: str | None = None) -> Iterator[Scope]:
        """Every place and species, or every place that has this one. Blank is the community as a whole."""
        for lake_year in self.lake_years.values():
            yield from (scope for scope in lake_year.scopes if species in (None, scope.species))

    @property
    def method(self) -> str:
        return self.decisions.settings.get((Scope(), "method")) or "regression"

    @property
    def units(self) -> str:
        """The setting, or else the data's own."""
        own = Counter(each.units for each in self.lake_years.values() if each.units).most_common(1)
        return self.decisions.settings_for(Scope()).units or (own[0][0] if own else "in")

    def with_method(self, method: str) -> "Study":
        return replace(self, decisions=self.decisions | Decisions(settings={(Scope(), "method"): method}))


def _filter(settings: Settings, lender: Sample | None = None) -> Filter:
    return Filter(settings.gears, settings.first_date, settings.last_date, settings.key_width_mm, lender)


def study_of(survey: Survey) -> Study:
    places: dict[Place, dict[str, Share]] = {}
    for name, table in survey.tables.items():
        if name not in _NOT_SURVEYS:
            rows = Rows.of(table)
            for place, positions in _positions(rows).items():
                places.setdefault(place, {})[name] = Share(table, rows, positions)
    for name in (name for name in WHOLE_LAKE_TABLES if name in survey):
        rows, by_lake = Rows.of(survey[name]), survey[name].groupby("lake").indices
        for lake, year in (place for place in places if place[0] in by_lake):
            places[lake, year][name] = Share(survey[name], rows, by_lake[lake])
    doubted: dict[Place, list[tuple[str, Doubt]]] = {}
    for whose, doubt in doubts_in(survey):
        doubted.setdefault((whose.lake, whose.year), []).append((whose.species, doubt))
    lake_years = {}
    for lake, year in sorted(places, key=lambda place: (place[0].casefold(), place[1] or 0)):
        own = [each for place in dict.fromkeys(((lake, year), (lake, None))) for each in doubted.get(place, ())]
        lake_years[lake, year] = LakeYear(lake, year, places[lake, year], own)
    study = Study(lake_years, decisions_of(survey), survey["program_norms"])
    chosen = (Scope(), "method") in study.decisions.settings
    return study.with_method(study.decisions.settings_for(Scope()).method) if chosen else study


def _positions(table: Rows) -> dict[Place, np.ndarray]:
    lakes, years = table.coded("lake"), table["year"]
    codes, _ = pd.factorize(lakes.astype(np.int64) * 10_000 + np.nan_to_num(years).astype(np.int64))
    order = np.argsort(codes.astype(np.min_scalar_type(codes.max())), kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(codes))[:-1])
    return {(table.names["lake"][lakes[rows[0]]], whole_or_none(years[rows[0]])): rows for rows in groups}
