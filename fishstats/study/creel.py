"""Totals and rates of an angler survey, whether it comes as field records or as a report's table."""

import datetime
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishstats.methods import variance
from fishstats.methods.cautions import partial
from fishstats.methods.estimate import Estimate, Floats, cautioned, unknown
from fishstats.methods.variance import Measure
from fishstats.study.creel_strata import FATES, Stratum, estimate_strata
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.sample import Sample, Stock
from fishstats.study.summaries import COMPUTED, RECORDS_WIN, Cell, citation, overlap, without_overlap
from fishstats.survey.doubts import CREEL
from fishstats.survey.reference import ALL_SPECIES
from fishstats.survey.survey import texts

EFFORTS = ("angler_hours", "angler_trips")
OPEN_WATER_ONLY = "This angler survey covers only open water, so ice fishing is not in it."
_NO_ERROR = "Some parts have no standard error, so the total's is a generous guess."
_POISSON_LIMIT_OF_NONE = math.log(40)
_WINTER_WORDS = ("winter", "ice")


class Creel(ABC):
    """In every method, a blank species, section or period is the total over them."""

    species: list[str]
    periods: list[str]
    cautions: tuple[str, ...]
    sections: set[str]
    unsurveyed: tuple[str, ...] = ()  # the lake's other sections
    source: str = COMPUTED
    days: int = 0  # that its periods cover, where that is known

    @abstractmethod
    def total(self, quantity: str, species: str = "", section: str = "", period: str = "") -> Estimate: ...

    @abstractmethod
    def hours_behind(self, fate: str, section: str, period: str) -> Estimate:
        """The angler hours of the places and times whose catch is known."""

    def _by_day(self, quantity: str, species: str, section: str, period: str, behind: str = "") -> Floats | float:
        """Each day's part in a total's error, where the catch of the fate `behind` is known. A table has no days."""
        return 0.0

    def covers(self, section: str) -> bool:
        return not section or section in self.sections

    def _cautions_for(self, section: str) -> tuple[str, ...]:
        uncovered = (
            partial(
                f"the angler survey does not cover {', '.join(self.unsurveyed)}.", "part of the lake was not surveyed"
            ),
        )
        return self.cautions + (uncovered if self.unsurveyed and not section else ())

    def per_hour(self, fates: Sequence[str], species: str = "", section: str = "", period: str = "") -> Estimate:
        """Total catch over total effort, as the reports give it."""
        parts = [self.total(fate, species, section, period) for fate in fates]
        hours = self.hours_behind(fates[-1], section, period)
        by_day = sum(self._by_day(fate, species, section, period) for fate in fates)
        catch = Measure(sum(part.value for part in parts), sum(part.se**2 for part in parts), by_day)
        effort = Measure(hours.value, hours.se**2, self._by_day("angler_hours", "", section, period, fates[-1]))
        rate, cautions = variance.quotient(catch, effort), [caution for part in parts for caution in part.cautions]
        if not rate.known:
            return unknown(*(cautions if hours.known else hours.cautions) or ["No angler hours are known."])
        found = rate.estimate(cautions)
        return found if rate.value else replace(found, upper=parts[0].upper / hours.value)

    def share_released(self, species: str = "", section: str = "") -> Estimate:
        kept, released = (self.total(fate, species, section) for fate in FATES)
        catch = kept.value + released.value
        if not catch > 0:
            return unknown("No catch is known.")
        se = math.hypot(kept.value * released.se, released.value * kept.se) / catch**2
        by_kept, by_released = (self._by_day(fate, species, section, "") for fate in FATES)
        share = Measure(released.value / catch, se**2, (kept.value * by_released - released.value * by_kept) / catch**2)
        margin = max(2 * se, share.margin)
        if not kept.value * released.value:  # a fate that was never seen has no error, but does have an upper limit
            unseen = released.upper if kept.value else kept.upper
            margin = unseen / (unseen + catch)
        lower, upper = np.clip([share.value - margin, share.value + margin], 0, 1)
        return Estimate(share.value, se, lower, upper, cautions=kept.cautions)


class RecordedCreel(Creel):
    def __init__(self, strata: list[Stratum], cautions: tuple[str, ...]) -> None:
        self.strata = strata
        self.species = sorted({name for stratum in strata for _, name in stratum.catches} - {""})
        self.periods = list(dict.fromkeys(stratum.period for stratum in strata))
        self.sections = {stratum.section for stratum in strata}
        on_ice = any(stratum.mode in ("open_ice", "shanty") for stratum in strata)
        self.cautions = cautions + (() if on_ice else (OPEN_WATER_ONLY,))

    def total(self, quantity: str, species: str = "", section: str = "", period: str = "") -> Estimate:
        found = self.total_of(self._within(section, period), quantity, species)
        return cautioned(found, *self._cautions_for(section)) if found.known else found

    def total_of(self, strata: list[Stratum], quantity: str, species: str = "") -> Estimate:
        parts = [(stratum, part) for stratum in strata for part in self._parts(stratum, quantity, species)]
        missing = list(dict.fromkeys(stratum.name for stratum, part in parts if not part.known))
        summed = variance.total([part for _, part in parts])
        if not summed.known:
            return unknown("There are no counts or no usable interviews for this, so it is unknown, not zero.")
        cautions: list[str] = []
        if missing:
            listed = "; ".join(missing[:4]) + (f"; and {len(missing) - 4} more" if len(missing) > 4 else "")
            cautions.append(partial(f"it lacks strata with no counts or no usable interviews ({listed})."))
        if any(part.value > 0 and math.isnan(part.variance) for _, part in parts):
            cautions.append(_NO_ERROR)
        borrowed = (each.party_size_from if quantity != "angler_trips" else each.trip_hours_from for each in strata)
        if {"both_day_types", "whole_mode"}.intersection(borrowed):
            cautions.append(
                f"Some strata borrow their {'trip length' if quantity == 'angler_trips' else 'party size'} from others."
            )
        found = summed.estimate(cautions)
        return found if found.value or quantity in EFFORTS else replace(found, upper=_most_unseen(strata, quantity))

    def hours_behind(self, fate: str, section: str, period: str) -> Estimate:
        return self.total_of(self._within(section, period, fate), "angler_hours")

    def _by_day(self, quantity: str, species: str, section: str, period: str, behind: str = "") -> Floats | float:
        strata = self._within(section, period, behind)
        return variance.total([part for each in strata for part in self._parts(each, quantity, species)]).by_day

    def _within(self, section: str, period: str, behind: str = "") -> list[Stratum]:
        here = (each for each in self.strata if section in ("", each.section) and period in ("", each.period))
        return [each for each in here if not behind or each.catches[behind, ""].known]

    def _parts(self, stratum: Stratum, quantity: str, species: str) -> list[Measure]:
        if quantity in EFFORTS:
            return [stratum.hours if quantity == "angler_hours" else stratum.trips]
        names = [species] if species in self.species else [""] if species else ["", *self.species]
        return [stratum.catches[quantity, name] for name in names]


def _most_unseen(strata: list[Stratum], fate: str) -> float:
    """The upper limit of a catch of which the clerk saw nothing."""
    known = [each for each in strata if each.catches[fate, ""].known]
    interviewed = sum(each.interviewed_hours for each in known)
    return _POISSON_LIMIT_OF_NONE * sum(each.hours.value for each in known) / interviewed if interviewed else 0.0


class SummarisedCreel(Creel):
    def __init__(self, table: pd.DataFrame) -> None:
        # By quantity, then by section, season, period and species.
        self._cells: dict[str, dict[Cell, Measure]] = {}
        for row in table.itertuples():
            cell = (row.section, row.season, row.period, "" if row.species == ALL_SPECIES else row.species)
            self._cells.setdefault(row.quantity, {})[cell] = Measure(row.value, row.se**2)
        self._places = list(dict.fromkeys(cell[:3] for cells in self._cells.values() for cell in cells))
        self.species, self.periods = sorted(set(texts(table["species"])) - {ALL_SPECIES}), texts(table["period"])
        self.sections, seasons = {place[0] for place in self._places}, texts(table["season"])
        has_winter = any(word in season.casefold() for season in seasons for word in _WINTER_WORDS)
        self.cautions = (OPEN_WATER_ONLY,) if seasons and not has_winter else ()
        # A table with nothing to add up holds published totals, and they are not passed off as computed.
        self.source = COMPUTED if len(self._places) > 1 else citation(table["source"])

    def total(self, quantity: str, species: str = "", section: str = "", period: str = "") -> Estimate:
        cells, name = self._within(quantity, section, period), quantity.replace("_", " ")
        if not cells:
            return unknown(f"The table gives no {name} for this.")
        cautions = self._cautions_for(section)
        if lacking := self._lacking(cells, section, period):
            cautions += (
                partial(f"the table gives no {name} for {', '.join(lacking[:6])}.", "the table lacks some parts"),
            )
        # A species that is not listed where others are was not caught there.
        return _added({cell: each for cell, each in cells.items() if species in ("", cell[3])}).estimate(cautions)

    def hours_behind(self, fate: str, section: str, period: str) -> Estimate:
        hours, caught = (
            self._within("angler_hours", section, period),
            {cell[:3] for cell in self._within(fate, section, period)},
        )
        if not all(any(overlap(place, cell[:3]) for cell in hours) for place in caught):
            return unknown("The table gives no angler hours for part of this catch.")
        behind = {cell: each for cell, each in hours.items() if any(overlap(place, cell[:3]) for place in caught)}
        return _added(behind).estimate()

    def _within(self, quantity: str, section: str, period: str) -> dict[Cell, Measure]:
        cells = self._cells.get(quantity, {}).items()
        return {cell: each for cell, each in cells if section in ("", cell[0]) and period in ("", cell[2])}

    def _lacking(self, cells: dict[Cell, Measure], section: str, period: str) -> list[str]:
        """The places and times that the table has other figures for, and not these."""
        given = {cell[:3] for cell in cells}
        places = (place for place in self._places if section in ("", place[0]) and period in ("", place[2]))
        missing = {place: 1.0 for place in places if not any(overlap(place, other) for other in given)}
        return [" ".join(filter(None, place)) for place in without_overlap(missing)]


def _added(cells: dict[Cell, Measure]) -> Measure:
    parts = [cells[cell] for cell in without_overlap({cell: each.value for cell, each in cells.items()})]
    return Measure(sum(part.value for part in parts), sum(part.variance for part in parts))


def creel_of(stock: Stock) -> Creel | None:
    return _creel(stock.lake_year, stock.settings.holidays)


@remembered
def _creel(lake_year: LakeYear, holidays: tuple[datetime.date, ...]) -> Creel | None:
    creel: Creel
    if lake_year.has("creel_periods") and lake_year.has("creel_counts", "creel_interviews"):
        strata, cautions = estimate_strata(lake_year, holidays)
        creel = RecordedCreel(strata, cautions + ((RECORDS_WIN,) if lake_year.has("creel_estimates") else ()))
        periods = lake_year.table("creel_periods").dropna(subset=["start", "end"]).itertuples()
        creel.days = len({day for row in periods for day in range(row.start.toordinal(), row.end.toordinal() + 1)})
    elif lake_year.has("creel_estimates"):
        creel = SummarisedCreel(lake_year.table("creel_estimates"))
    else:
        return None
    creel.cautions += Sample(lake_year, "", "").doubted(CREEL)
    surveyed, listed = {name.casefold() for name in creel.sections}, lake_year.areas.keys() - {""}
    creel.unsurveyed = tuple(sorted(listed - surveyed)) if surveyed <= listed else ()
    return creel
