"""The same quantity across lakes."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from fishstats.analysis.decisions import Scope
from fishstats.analysis.estimates import rows_of
from fishstats.analysis.quantities import QUANTITIES, method_label, quantity_named
from fishstats.analysis.rows import Key, Row
from fishstats.analysis.study import Study
from fishstats.analysis.subjects import Stock
from fishstats.survey.reference import ALL_SPECIES, is_simulated
from fishstats.survey.units import UNITS

_PREFERRED_METHODS = ("", "tag_returns", "chapman_petersen", "spine", "through_origin")
_WITH_A_HEADLINE = ("legal_abundance", "adult_abundance", "legal_density", "adult_density")
_SIZE_ORDER = ("", "substock", "stock", "quality", "preferred", "memorable", "trophy")


class Entry(NamedTuple):
    stock: Stock
    row: Row

    @property
    def label(self) -> str:
        return self.stock.sample.place


class Norm(NamedTuple):
    """A programme's figures for a quantity; NaN where not given."""

    mean: float
    lowest: float
    highest: float
    source: str


class Comparison:
    """One species (or, blank, the whole fishery) in many places."""

    def __init__(self, study: Study, scopes: Iterable[Scope], sex: str = "all") -> None:
        self.stocks = [study.stock(scope) for scope in scopes]
        self._rows = [rows_of(stock) for stock in self.stocks]
        self._keys = {key for key in set().union(*self._rows) if key.sex == sex}

    def quantities(self) -> list[str]:
        names = {key.quantity for key in self._keys}
        return [*(name for name in QUANTITIES if name in names), *sorted(names - QUANTITIES.keys())]

    def variants(self, quantity: str) -> list[Key]:
        """The methods and details that a quantity comes in, the usual one first."""
        return sorted((key for key in self._keys if key.quantity == quantity), key=_variant_order)

    def entries(self, key: Key) -> list[Entry]:
        """Every place that has the row, highest first; those with only a reason come last."""
        found = [Entry(stock, rows[key]) for stock, rows in zip(self.stocks, self._rows, strict=True) if key in rows]
        return sorted(found, key=lambda entry: -entry.row.estimate.value if entry.row.estimate.known else math.inf)


def _variant_order(key: Key) -> tuple[object, ...]:
    method = _PREFERRED_METHODS.index(key.method) if key.method in _PREFERRED_METHODS else len(_PREFERRED_METHODS)
    size = _SIZE_ORDER.index(key.detail) if key.detail in _SIZE_ORDER else len(_SIZE_ORDER)
    return method, key.method, size, len(key.detail) if key.detail.isdecimal() else 0, key.detail


def variant_label(key: Key) -> str:
    method = method_label(key.method) or ("Best estimate" if key.quantity in _WITH_A_HEADLINE else "")
    detail = f"age {key.detail}" if key.detail.isdecimal() else key.detail.replace("_", " ")
    label = ", ".join(filter(None, (method, detail))) or "All"
    return label[0].upper() + label[1:]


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
