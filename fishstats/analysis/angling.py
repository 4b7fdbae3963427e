"""Totals and rates of an angler survey, whether it comes as field records or as a report's table."""

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import pandas as pd

from fishstats.analysis.creel_strata import FATES, Stratum, estimate_strata
from fishstats.analysis.rows import COMPUTED, Key, Row, citation
from fishstats.analysis.sizes import RECORDS_WIN
from fishstats.analysis.study import hectares
from fishstats.analysis.subjects import LakeYear, Stock, remembered
from fishstats.methods import variance
from fishstats.methods.estimate import PARTIAL, Estimate, scaled, symmetric, unknown
from fishstats.methods.variance import Measure
from fishstats.survey.reference import ALL_SPECIES
from fishstats.survey.survey import texts

EFFORTS = ("angler_hours", "angler_trips")
OPEN_WATER_ONLY = "This angler survey covers only open water, so ice fishing is not in it."
_NO_ERROR = "Some parts have no standard error, so the total's is a generous guess."
_WINTER_WORDS = ("winter", "ice")


class Creel(ABC):
    """In every method, a blank species, section or period is the total over them."""

    species: list[str]
    periods: list[str]
    cautions: tuple[str, ...]
    source: str = COMPUTED

    @abstractmethod
    def total(self, quantity: str, species: str = "", section: str = "", period: str = "") -> Estimate: ...

    def hours_behind_catch(self, section: str, period: str) -> Estimate:
        return self.total("angler_hours", "", section, period)

    def per_hour(self, fates: Sequence[str], species: str = "", section: str = "", period: str = "") -> Estimate:
        """Total catch over total effort, as the reports give it."""
        parts = [self.total(fate, species, section, period) for fate in fates]
        hours = self.hours_behind_catch(section, period)
        catch = Measure(sum(part.value for part in parts), sum(part.se**2 for part in parts))
        rate = variance.quotient(catch, Measure(hours.value, hours.se**2))
        cautions = [caution for part in parts for caution in part.cautions]
        return rate.estimate(cautions) if rate.known else unknown(*(cautions or ["No angler hours are known."]))

    def share_released(self, species: str = "", section: str = "") -> Estimate:
        kept, released = (self.total(fate, species, section) for fate in FATES)
        catch = kept.value + released.value
        if not catch > 0:
            return unknown("No catch is known.")
        se = math.hypot(kept.value * released.se, released.value * kept.se) / catch**2
        return symmetric(released.value / catch, se, 2, within=(0, 1), cautions=kept.cautions)


class RecordedCreel(Creel):
    def __init__(self, strata: list[Stratum], cautions: tuple[str, ...]) -> None:
        self.strata = strata
        self.species = sorted({name for stratum in strata for _, name in stratum.catches} - {""})
        self.periods = list(dict.fromkeys(stratum.period for stratum in strata))
        on_ice = any(stratum.mode in ("open_ice", "shanty") for stratum in strata)
        self.cautions = cautions + (() if on_ice else (OPEN_WATER_ONLY,))

    def total(self, quantity: str, species: str = "", section: str = "", period: str = "") -> Estimate:
        return self.total_of(self._within(section, period), quantity, species)

    def total_of(self, strata: list[Stratum], quantity: str, species: str = "") -> Estimate:
        parts = [(stratum, part) for stratum in strata for part in self._parts(stratum, quantity, species)]
        missing = list(dict.fromkeys(stratum.name for stratum, part in parts if not part.known))
        summed = variance.total([part for _, part in parts])
        if not summed.known:
            return unknown("There are no counts or no usable interviews for this, so it is unknown, not zero.")
        cautions = list(self.cautions)
        if missing:
            listed = "; ".join(missing[:4]) + (f"; and {len(missing) - 4} more" if len(missing) > 4 else "")
            cautions.append(f"{PARTIAL}it lacks strata with no counts or no usable interviews ({listed}).")
        if any(part.value > 0 and math.isnan(part.variance) for _, part in parts):
            cautions.append(_NO_ERROR)
        borrowed = (each.party_size_from if quantity != "angler_trips" else each.trip_hours_from for each in strata)
        if {"both_day_types", "whole_mode"}.intersection(borrowed):
            cautions.append(
                f"Some strata borrow their {'trip length' if quantity == 'angler_trips' else 'party size'} from others."
            )
        return summed.estimate(cautions)

    def hours_behind_catch(self, section: str, period: str) -> Estimate:
        known = [stratum for stratum in self._within(section, period) if stratum.catches["harvested", ""].known]
        return self.total_of(known, "angler_hours")

    def _within(self, section: str, period: str) -> list[Stratum]:
        return [each for each in self.strata if section in ("", each.section) and period in ("", each.period)]

    def _parts(self, stratum: Stratum, quantity: str, species: str) -> list[Measure]:
        if quantity in EFFORTS:
            return [stratum.hours if quantity == "angler_hours" else stratum.trips]
        names = [species] if species in self.species else [""] if species else ["", *self.species]
        return [stratum.catches[quantity, name] for name in names]


class SummarisedCreel(Creel):
    def __init__(self, table: pd.DataFrame) -> None:
        table = table.astype({"species": "str"}).replace({"species": {ALL_SPECIES: ""}})
        self._rows = list(table.itertuples())
        self.species, self.periods = sorted(texts(table["species"])), texts(table["period"])
        self._seasons = texts(table["season"])
        has_winter = any(word in season.casefold() for season in self._seasons for word in _WINTER_WORDS)
        self.cautions = (OPEN_WATER_ONLY,) if self._seasons and not has_winter else ()
        # A table with nothing to add up holds published totals, and they are not passed off as computed.
        self.source = COMPUTED if self.periods or len(self._seasons) > 1 else citation(table["source"])

    def total(self, quantity: str, species: str = "", section: str = "", period: str = "") -> Estimate:
        rows = [
            row
            for row in self._rows
            if row.quantity == quantity and section in ("", row.section) and period in ("", row.period)
        ]
        if not rows:
            return unknown(f"The table gives no {quantity.replace('_', ' ')} for this.")
        cautions = list(self.cautions)
        lacking = [season for season in self._seasons if all(row.season not in (season, "") for row in rows)]
        if lacking and not period:
            cautions.append(f"{PARTIAL}the table gives no {quantity.replace('_', ' ')} for {', '.join(lacking)}.")
        if species:  # a species that a season does not list was not caught in it
            rows = [row for row in rows if row.species == species]
        levels: list[Callable[[Any], object]] = [
            lambda row: row.section,
            lambda row: row.season or (row.period and "periods with no season"),
            lambda row: row.species,
            lambda row: row.period,
        ]
        parts = _without_overlap(rows, levels)
        return Measure(sum(row.value for row in parts), sum(row.se**2 for row in parts)).estimate(cautions)


def _without_overlap(rows: list[Any], levels: list[Callable[[Any], object]]) -> list[Any]:
    """The rows to add: at each level the total (blank) if it is given, and otherwise its parts."""
    if not levels:
        return rows[-1:]
    groups: dict[object, list[Any]] = {}
    for row in rows:
        groups.setdefault(levels[0](row), []).append(row)
    chosen = [groups[""]] if "" in groups else groups.values()
    return [row for group in chosen for row in _without_overlap(group, levels[1:])]


def creel_of(stock: Stock) -> Creel | None:
    return _creel(stock.lake_year, stock.settings.holidays)


@remembered
def _creel(lake_year: LakeYear, holidays: tuple[datetime.date, ...]) -> Creel | None:
    if lake_year.has("creel_periods") and lake_year.has("creel_counts", "creel_interviews"):
        strata, cautions = estimate_strata(lake_year, holidays)
        return RecordedCreel(strata, cautions + ((RECORDS_WIN,) if lake_year.has("creel_estimates") else ()))
    return SummarisedCreel(lake_year.table("creel_estimates")) if lake_year.has("creel_estimates") else None


def covers(creel: Creel, stock: Stock) -> bool:
    """Whether the survey has figures for the stock's place."""
    listed = stock.lake_year.distinct("section")
    tables = ("creel_counts", "creel_interviews") if isinstance(creel, RecordedCreel) else ("creel_estimates",)
    return not stock.sample.section or any(stock.sample.section in listed.get(name, ()) for name in tables)


def angling_rows(stock: Stock) -> Iterator[Row]:
    creel, species, section = creel_of(stock), stock.sample.species, stock.sample.section
    if creel is None or not covers(creel, stock) or (species and species not in creel.species):
        return
    found = {name: creel.total(name, species, section) for name in (*(() if species else EFFORTS), *FATES)}
    rates = {
        "harvest_per_hour": creel.per_hour(FATES[:1], species, section),
        "catch_per_hour": creel.per_hour(FATES, species, section),
    }
    rates["released_fraction"] = creel.share_released(species, section)
    if (area := hectares(stock.lake_year, section)) > 0:
        names = {"angler_hours": "angler_hours_per_acre", "harvested": "harvest_per_acre"}
        rates |= {per_area: scaled(found[name], 1 / area) for name, per_area in names.items() if name in found}
    for name, estimate in (found | rates).items():
        if estimate.known or isinstance(creel, RecordedCreel):
            yield Row(Key(name, "creel"), estimate, creel.source)
