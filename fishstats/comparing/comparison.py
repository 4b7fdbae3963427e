"""The same quantity across lakes."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple

from fishstats.display.interval_charts import Norm
from fishstats.display.quantities import QUANTITIES, quantity_named
from fishstats.study.decisions import Scope
from fishstats.study.memory import in_passing
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects import ANALYSES
from fishstats.subjects.estimates import rows_for, rows_from
from fishstats.subjects.printed import printed
from fishstats.subjects.subject import Key, Row
from fishstats.survey.reference import ALL_SPECIES, is_simulated
from fishstats.survey.units import UNITS

_PREFERRED_METHODS = ("", "tag_returns", "chapman_petersen", "spine", "through_origin")
_SIZE_ORDER = ("", "substock", "stock", "quality", "preferred", "memorable", "trophy")
_PLACES_TRIED = 12  # for an analysis's quantities: a thin survey may lack some


class Entry(NamedTuple):
    stock: Stock
    row: Row

    @property
    def label(self) -> str:
        return self.stock.sample.place


class Comparison:
    """One species (or, blank, the whole fishery) in many places. A quantity is computed only when it is asked for."""

    def __init__(self, study: Study, scopes: Iterable[Scope], sex: str = "all") -> None:
        self.stocks, self._sex = [study.stock(scope) for scope in scopes], sex
        self._entries: dict[str, list[Entry]] = {}

    def quantities(self) -> list[str]:
        """Those that were printed, and those of each analysis that gives a row in some place."""
        names = {
            key.quantity
            for stock in self.stocks
            if stock.lake_year.has("published")
            for key in printed(stock.sample)
            if key.sex == self._sex
        }
        for analysis in (each for each in ANALYSES.values() if each.quantities):
            giving = (stock for stock in in_passing(self.stocks) if rows_from(stock, analysis))
            names |= {
                row.key.quantity
                for stock in itertools.islice(giving, _PLACES_TRIED)
                for row in rows_from(stock, analysis)
                if row.key.sex == self._sex
            }
        return [*(name for name in QUANTITIES if name in names), *sorted(names - QUANTITIES.keys())]

    def variants(self, quantity: str) -> list[Key]:
        """The methods and details that a quantity comes in, the usual one first."""
        return sorted({entry.row.key for entry in self._of(quantity)}, key=_variant_order)

    def entries(self, key: Key) -> list[Entry]:
        """Every place that has the row, highest first; those with only a reason come last."""
        found = [entry for entry in self._of(key.quantity) if entry.row.key == key]
        return sorted(found, key=lambda entry: -entry.row.estimate.value if entry.row.estimate.known else math.inf)

    def _of(self, quantity: str) -> list[Entry]:
        if quantity not in self._entries:
            rows = ((stock, row) for stock in in_passing(self.stocks) for row in rows_for(stock, quantity))
            self._entries[quantity] = [Entry(stock, row) for stock, row in rows if row.key.sex == self._sex]
        return self._entries[quantity]


def _variant_order(key: Key) -> tuple[object, ...]:
    method = _PREFERRED_METHODS.index(key.method) if key.method in _PREFERRED_METHODS else len(_PREFERRED_METHODS)
    size = _SIZE_ORDER.index(key.detail) if key.detail in _SIZE_ORDER else len(_SIZE_ORDER)
    return method, key.method, size, len(key.detail) if key.detail.isdecimal() else 0, key.detail


def known(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.row.estimate.known]


def around(entries: list[Entry], current: Scope, most: int) -> list[Entry]:
    """At most so many entries of a ranking, with the current place among them."""
    position = next((i for i, entry in enumerate(entries) if entry.stock.sample.scope[:3] == current[:3]), 0)
    start = max(min(position - most // 2, len(entries) - most), 0)
    return entries[start : start + most]


def paired(across: list[Entry], up: list[Entry]) -> list[tuple[Entry, Entry]]:
    others = {entry.label: entry for entry in known(up)}
    return [(entry, others[entry.label]) for entry in known(across) if entry.label in others]


def years_of(entries: list[Entry], current: Scope) -> list[Entry]:
    """The current place's entries, in order of year."""
    same = (
        each
        for each in known(entries)
        if (each.stock.lake_year.lake, each.stock.sample.section) == (current.lake, current.section)
    )
    return sorted((each for each in same if each.stock.lake_year.year), key=lambda each: each.stock.lake_year.year or 0)


def norm_for(study: Study, species: str, key: Key) -> Norm | None:
    """Norms are for all fish, and say nothing about a gear, an age or a prediction."""
    if key.sex != "all" or key.detail or key.method.startswith("lake_area"):
        return None
    table = study.norms
    table = table[
        table["species"].isin([species] if species else ["", ALL_SPECIES]) & (table["quantity"] == key.quantity)
    ]
    given = dict(
        zip(table["statistic"], table["value"] / quantity_named(key.quantity).factor(UNITS["in"]), strict=True)
    )
    mean, lowest, highest = (given.get(name, math.nan) for name in ("mean", "min", "max"))
    return Norm(mean, lowest, highest, "; ".join(sorted(set(table["source"]) - {""}))) if given else None


def peers(study: Study, current: Scope, species: str, *, sections: bool = False) -> list[Scope]:
    """The places to compare with: whole lakes, and no simulated lake unless the current one is."""
    wanted = (scope for scope in study.scopes(species) if sections or not scope.section or scope[:3] == current[:3])
    return [scope for scope in wanted if not is_simulated(scope.lake) or is_simulated(current.lake)]
