"""One survey of one lake."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishstats.study.decisions import Scope
from fishstats.study.memory import remembered
from fishstats.study.table_rows import Rows, no_rows
from fishstats.survey.doubts import Doubt
from fishstats.survey.reference import ALL_SPECIES
from fishstats.survey.survey import empty
from fishstats.survey.tables import HISTORIES

WHOLE_LAKE_TABLES = ("lakes", "descriptions", *HISTORIES)  # every survey of a lake sees all of that lake's rows


class Share(NamedTuple):
    """A whole table, in both its forms, and the positions in it that belong to one survey."""

    table: pd.DataFrame
    rows: Rows
    positions: np.ndarray


class LakeYear:
    """`doubts` holds each with the species that it touches, blank for all."""

    def __init__(
        self, lake: str, year: int | None, shares: Mapping[str, Share], doubts: Sequence[tuple[str, Doubt]] = ()
    ) -> None:
        self.lake, self.year, self._shares, self.doubts = lake, year, shares, doubts
        self.memory: dict[Hashable, Any] = {}
        self.keepsakes: dict[Hashable, Any] = {}

    @property
    def lake_year(self) -> "LakeYear":
        return self

    @property
    def label(self) -> str:
        return f"{self.lake} {self.year}" if self.year else self.lake

    def has(self, *names: str) -> bool:
        return not self._shares.keys().isdisjoint(names)

    def rows(self, name: str) -> Rows:
        return self._shares[name].rows.at(self._shares[name].positions) if name in self._shares else no_rows(name)

    @remembered
    def table(self, name: str) -> pd.DataFrame:
        return self._shares[name].table.take(self._shares[name].positions) if name in self._shares else empty(name)

    def distinct(self, column: str) -> dict[str, list[str]]:
        """The values of a text column in each table that has it."""
        return {
            name: self.rows(name).distinct(column) for name, each in self._shares.items() if column in each.rows.names
        }

    @cached_property
    def tables_of(self) -> dict[str, set[str]]:
        """By species, the tables that have a row for it."""
        listed = self.distinct("species")
        return {each: {name for name in listed if each in listed[name]} for each in set().union(*listed.values())}

    @cached_property
    def species(self) -> list[str]:
        return sorted({name for name, tables in self.tables_of.items() if tables != {"stocking"}} - {"", ALL_SPECIES})

    @cached_property
    def sections(self) -> list[str]:
        listed = self.distinct("section")
        return sorted({section for name in listed if name not in WHOLE_LAKE_TABLES for section in listed[name]} - {""})

    @cached_property
    def scopes(self) -> list[Scope]:
        return [
            Scope(self.lake, self.year, part, name) for part in ("", *self.sections) for name in (*self.species, "")
        ]

    @cached_property
    def units(self) -> str:
        """The data's own; blank if they have none."""
        for column, customary in (("length_unit", "in"), ("area_unit", "acres")):
            if units := [unit for found in self.distinct(column).values() for unit in found if unit]:
                return "in" if units[0] == customary else "mm"
        return ""

    @cached_property
    def areas(self) -> dict[str, float]:
        """Hectares by section, in lower case. This year's rows outrank those of other years."""
        rows = self.rows("lakes")
        entries = zip(rows["year"] == self.year, rows["section"], rows.metric("area", "area").tolist(), strict=True)
        return {name.casefold(): area for _, name, area in sorted(entries, key=lambda entry: entry[0]) if area > 0}

    def hectares(self, section: str = "") -> float:
        """A place's area; for the whole lake, the sum of its sections if no row gives it."""
        if section or "" in self.areas:
            return self.areas.get(section.casefold(), np.nan)
        complete = self.areas and all(name.casefold() in self.areas for name in self.sections)
        return sum(self.areas.values()) if complete else np.nan
