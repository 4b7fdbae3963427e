"""What analyses are about, and the memory that keeps each from being done twice.

A `LakeYear` holds one survey's rows. A `Sample` is one species in one place within it. A `Stock` is a Sample with
the user's decisions. A function of a Sample cannot see those decisions, so changing one recomputes only the
functions of a Stock.
"""

import datetime
import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from fishstats.analysis.decisions import Choice, Scope, SizeLimit, StandardLength
from fishstats.analysis.wholes import Cell, without_overlap
from fishstats.methods.estimate import Floats
from fishstats.survey.settings import Settings
from fishstats.survey.survey import empty
from fishstats.survey.units import MILLIMETRES

SEXES = ("all", "male", "female")
SUMMED = "There is no row for the whole, so its parts are added up."

_REMEMBERED_PER_FUNCTION = 400
_LOCK = threading.Lock()  # the bundled lakes are shared between visitors' threads


class LakeYear:
    """One survey of one lake. `rows` gives, for each table, the whole table and the positions that belong here."""

    def __init__(self, lake: str, year: int | None, rows: Mapping[str, tuple[pd.DataFrame, np.ndarray]]) -> None:
        self.lake, self.year, self._rows = lake, year, rows
        self.memory: dict[object, OrderedDict[Hashable, Any]] = {}

    @property
    def lake_year(self) -> "LakeYear":
        return self

    @property
    def key(self) -> Hashable:
        return ()

    @property
    def label(self) -> str:
        return f"{self.lake} {self.year}" if self.year else self.lake

    def has(self, *names: str) -> bool:
        return any(name in self._rows for name in names)

    def table(self, name: str) -> pd.DataFrame:
        return _table(self, name) if name in self._rows else empty(name)

    def distinct(self, column: str) -> dict[str, list[str]]:
        """The values of a text column in each table that has it."""
        return _distinct(self, column)


class Filter(NamedTuple):
    """Which fish give sizes and ages, and the class width of their key."""

    gears: tuple[str, ...] = ()
    first_date: datetime.date | None = None
    last_date: datetime.date | None = None
    key_width_mm: float | None = None


@dataclass(frozen=True)
class Sample:
    lake_year: LakeYear
    section: str
    species: str  # blank for the fishery or community as a whole
    filter: Filter = field(default_factory=Filter)

    @property
    def key(self) -> Hashable:
        return self.section, self.species, self.filter

    @property
    def scope(self) -> Scope:
        return Scope(self.lake_year.lake, self.lake_year.year, self.section, self.species)

    @property
    def place(self) -> str:
        return self.lake_year.label + (f", {self.section}" if self.section else "")

    def has(self, *names: str) -> bool:
        """Whether any of these tables has a row for this species, anywhere in the lake."""
        listed = self.lake_year.distinct("species")
        return any(self.species in listed.get(name, ()) for name in names)

    def rows(self, name: str) -> list[Any]:
        """The species' rows of a summary in this section. For the whole lake, that is the rows of every section."""
        rows = _by_species(self.lake_year, name).get(self.species, []) if self.has(name) else []
        return [row for row in rows if self.section in ("", row.section)]

    def given(self, name: str) -> list[Any]:
        """The species' rows for exactly this place. Rates come from these, as they are never averaged over parts."""
        return [row for row in self.rows(name) if row.section == self.section]

    def counted(self, name: str, sex: str = "all") -> tuple[list[Any], tuple[str, ...]]:
        """The rows of a summary to add up for this place and sex: a whole if there is one, and otherwise its parts."""
        cells: dict[Cell, list[Any]] = {}
        for row in self.rows(name):
            its_sex = getattr(row, "sex", "all")
            if sex in ("all", its_sex):
                cell = (
                    "" if row.section == self.section else row.section,
                    "" if its_sex == sex else its_sex or "unknown",
                )
                cells.setdefault(cell, []).append(row)
        chosen = without_overlap(
            {cell: sum(row.count for row in rows if hasattr(row, "sex")) for cell, rows in cells.items()}
        )
        summed = any(cell not in (("", ""), ("", "unknown")) for cell in chosen)
        return [row for cell in chosen for row in cells[cell]], (SUMMED,) if summed else ()


@dataclass(frozen=True)
class Stock:
    sample: Sample
    settings: Settings
    limit: SizeLimit | None
    choices: tuple[Choice | None, ...]  # in the order of SEXES
    standard: tuple[StandardLength, ...]
    guilds: tuple[tuple[str, str], ...] = ()  # of every species, where the stock is the whole community

    @property
    def lake_year(self) -> LakeYear:
        return self.sample.lake_year

    @functools.cached_property
    def key(self) -> Hashable:
        return self.sample.key, self.settings, self.limit, self.choices, self.standard, self.guilds


_Subject = TypeVar("_Subject", LakeYear, Sample, Stock)
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def remembered(
    function: Callable[Concatenate[_Subject, _Arguments], _Result],
) -> Callable[Concatenate[_Subject, _Arguments], _Result]:
    """Keep recent results with the lake's data, so that they go when it goes. Results must not be changed."""

    @functools.wraps(function)
    def recall(subject: _Subject, /, *arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        key = (subject.key, arguments, tuple(keywords.items()))
        with _LOCK:
            results = subject.lake_year.memory.setdefault(function, OrderedDict())
            if key in results:
                results.move_to_end(key)
                known: _Result = results[key]
                return known
        result = function(subject, *arguments, **keywords)
        with _LOCK:
            results[key] = result
            if len(results) > _REMEMBERED_PER_FUNCTION:
                results.popitem(last=False)
        return result

    return recall


@remembered
def _table(lake_year: LakeYear, name: str) -> pd.DataFrame:
    table, positions = lake_year._rows[name]
    unbroken = positions[-1] - positions[0] == len(positions) - 1  # as in most files, and then nothing is copied
    return table.iloc[positions[0] : positions[-1] + 1] if unbroken else table.take(positions)


@remembered
def _distinct(lake_year: LakeYear, column: str) -> dict[str, list[str]]:
    found = {}
    for name, (table, positions) in lake_year._rows.items():
        if column in table:
            values = table[column].array
            rows = positions if len(values.categories) > 1 else positions[:1]
            found[name] = values.categories[pd.unique(values.codes.take(rows))].tolist()
    return found


@remembered
def _by_species(lake_year: LakeYear, name: str) -> dict[str, list[Any]]:
    """Summaries are small and sliced many ways, which is far quicker on named tuples than on DataFrames."""
    grouped: dict[str, list[Any]] = {}
    for row in lake_year.table(name).itertuples(index=False):
        grouped.setdefault(row.species, []).append(row)
    return grouped


def numbers(rows: list[Any], column: str) -> Floats:
    return np.array([getattr(row, column) for row in rows], dtype=float)


def millimetres(rows: list[Any], column: str) -> Floats:
    return np.array([getattr(row, column) * MILLIMETRES.get(row.length_unit, np.nan) for row in rows], dtype=float)


def in_place(table: pd.DataFrame, species: str | None, section: str) -> np.ndarray:
    """Which rows are of this species (None for any), in this section (blank for anywhere)."""
    wanted = np.ones(len(table), bool) if species is None else np.asarray(table["species"].array == species)
    return wanted & np.asarray(table["section"].array == section) if section else wanted
