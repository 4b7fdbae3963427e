"""The same quantity across lakes. It is computed only when it is asked for, and only for the surveys that count."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from fishstats.comparing.peers import Peers, contents
from fishstats.display import formats
from fishstats.display.interval_charts import Norm
from fishstats.display.quantities import QUANTITIES, quantity_named
from fishstats.methods.cautions import as_caution, unreliable
from fishstats.methods.estimate import Estimate, Floats, cautioned
from fishstats.study.decisions import Scope
from fishstats.study.memory import in_passing
from fishstats.study.sample import Stock
from fishstats.subjects import ANALYSES
from fishstats.subjects.community.results import guild_shares
from fishstats.subjects.estimates import rows_for, rows_from
from fishstats.subjects.printed import printed
from fishstats.subjects.subject import Key, Row
from fishstats.survey.reference import ALL_SPECIES
from fishstats.survey.units import UNITS, Units

Progress: TypeAlias = Callable[[float], object]  # is told the share that is done

_PREFERRED_METHODS = ("", "tag_returns", "chapman_petersen", "spine", "through_origin")
_SIZE_ORDER = ("", "substock", "stock", "quality", "preferred", "memorable", "trophy")
_KINDS_TRIED = 12
# A mean of two fish is what it says, but among hundreds of lakes such means would fill both ends of the ranks.
_FEWEST_FISH = {"mean_length_at_age": 5} | dict.fromkeys(
    ("mean_length", "legal_fraction", "psd", "sex_ratio", "relative_weight", "weight_length_slope"), 10
)
_GEAR_UNKNOWN = unreliable("the gear is not recorded, and unlike gears catch at different rates.")


class Variant(NamedTuple):
    """What must be alike for two numbers to be ranked together: for a catch rate, both its gear and its unit."""

    key: Key
    unit: str = ""

    @classmethod
    def of(cls, row: Row) -> "Variant":
        return cls(row.key._replace(detail=row.key.detail.casefold()), row.unit)

    @property
    def label(self) -> str:
        return f"{self.key.detail.capitalize() or 'Gear not recorded'}, {self.unit}" if self.unit else self.key.label


class Entry(NamedTuple):
    stock: Stock
    row: Row

    @property
    def label(self) -> str:
        return self.stock.sample.place

    @property
    def estimate(self) -> Estimate:
        return self.row.estimate

    @property
    def doubts(self) -> list[str]:
        return open_questions(self.estimate, [self.stock])

    def counts(self, unreliable_too: bool) -> bool:
        """Whether it may be ranked. One that waits on a question never is."""
        found = self.estimate
        return math.isfinite(found.value) and (found.reliable or (unreliable_too and not self.doubts))


@dataclass(frozen=True, eq=False)
class Ranking:
    """`entries` has every place with this row, ranked or not."""

    peers: Peers
    variant: Variant
    entries: list[Entry]
    unreliable_too: bool = False

    @property
    def quantity(self) -> str:
        return self.variant.key.quantity

    def title(self, units: Units) -> str:
        """With the age, size or gear, since a chart may be seen without its controls."""
        label, detail = quantity_named(self.quantity).label, self.variant.key.detail.replace("_", " ")
        named = f"{label} {detail}" if label.endswith(" age") else f"{label}, {detail}"
        return formats.axis_title(self.quantity, units, self.variant.unit).replace(label, named if detail else label, 1)

    @cached_property
    def ranked(self) -> list[Entry]:
        """Highest first."""
        counting = (entry for entry in self.entries if entry.counts(self.unreliable_too))
        return sorted(counting, key=lambda entry: -entry.estimate.value)

    @cached_property
    def current(self) -> Entry | None:
        return next((entry for entry in self.entries if entry.stock.sample.scope == self.peers.current), None)

    @property
    def placed(self) -> Entry | None:
        """The current entry, if it has a rank."""
        return self.current if self.current and self.current.counts(self.unreliable_too) else None

    @cached_property
    def others(self) -> list[Entry]:
        return [entry for entry in self.ranked if entry is not self.current]

    @property
    def rank(self) -> int:
        """The current place's, from 1 for the highest."""
        assert self.placed is not None
        return 1 + int((values_of(self.others) > self.placed.estimate.value).sum())

    @property
    def share_below(self) -> float:
        """Of the others, with ties counting half."""
        assert self.placed is not None
        return float(np.mean(1 + np.sign(self.placed.estimate.value - values_of(self.others))) / 2)

    def around(self, most: int) -> list[Entry]:
        """At most so many of the ranked, with the current place among them."""
        position = next((position for position, entry in enumerate(self.ranked) if entry is self.current), 0)
        start = max(min(position - most // 2, len(self.ranked) - most), 0)
        return self.ranked[start : start + most]

    @property
    def norm(self) -> Norm | None:
        """Michigan's. Norms are for all fish, and say nothing about a gear, an age or a prediction."""
        key, species, table = self.variant.key, self.peers.current.species, self.peers.study.norms
        if not self.peers.with_michigan or key.sex != "all" or key.detail or key.method.startswith("lake_area"):
            return None
        table = table[table["species"].isin([species] if species else ["", ALL_SPECIES])]
        table = table[table["quantity"] == key.quantity]
        values = table["value"] / quantity_named(key.quantity).factor(UNITS["in"])
        given = dict(zip(table["statistic"], values, strict=True))
        mean, lowest, highest = (given.get(name, math.nan) for name in ("mean", "min", "max"))
        return Norm(mean, lowest, highest, "; ".join(sorted(set(table["source"]) - {""}))) if given else None


def open_questions(estimate: Estimate, stocks: Iterable[Stock]) -> list[str]:
    """Those on these stocks that touch this number, by their reasons."""
    samples = (sample for stock in stocks for sample in (stock.sample, stock.sample.filter.lender) if sample)
    asked = {doubt.reason for sample in samples for doubt in sample.doubts}
    return [each.reason for each in map(as_caution, estimate.cautions) if each.reason in asked]


def values_of(entries: list[Entry]) -> Floats:
    return np.array([entry.estimate.value for entry in entries], dtype=float)


class Comparison:
    """One species (or, blank, the whole fishery) in a place and its peers."""

    def __init__(self, peers: Peers, sex: str = "all", progress: Progress | None = None) -> None:
        self.peers, self._sex, self._progress = peers, sex, progress
        self._found: dict[tuple[Scope, str], dict[Variant, Entry]] = {}

    def quantities(self) -> list[str]:
        """Those that were printed, and those of the current survey and of the fullest survey of each kind."""
        study, scopes = self.peers.study, self.peers.scopes
        every = (scope for surveys in self._each_place() for scope in surveys)
        held = {scope: contents(study.lake_years[scope[:2]], scope.species) for scope in every}
        fullest = {
            held[scope].kind: scope
            for scope in sorted(scopes, key=lambda scope: (held[scope].aged, held[scope].measured))
        }
        tried = [scopes[0], *(fullest[kind] for kind in sorted(fullest, key=len, reverse=True)[:_KINDS_TRIED])]
        stocks = in_passing(map(study.stock, tried))
        keys = {row.key for stock in stocks for each in ANALYSES.values() for row in rows_from(stock, each)}
        reported = (study.stock(scope) for scope in scopes if "published" in held[scope].kind)
        keys.update(key for stock in reported for key in printed(stock.sample))
        names = {key.quantity for key in keys if key.sex == self._sex}
        return [*(name for name in QUANTITIES if name in names), *sorted(names - QUANTITIES.keys())]

    def own(self, quantity: str) -> dict[Variant, Entry]:
        return self._at(self.peers.current, quantity)

    def has_own(self, quantity: str) -> bool:
        return any(entry.estimate.reliable for entry in self.own(quantity).values())

    def variants(self, quantity: str) -> dict[Variant, int]:
        """The methods, gears or ages that a quantity comes in, in order, each with how many places have it."""
        counts: Counter[Variant] = Counter()
        for surveys in self._each_place():
            for scope in surveys:
                found = {name: int(entry.estimate.known) for name, entry in self._at(scope, quantity).items()}
                counts.update(found)
                if any(found.values()):
                    break
        return {variant: counts[variant] for variant in sorted(counts, key=_in_order)}

    def usual(self, quantity: str) -> Variant | None:
        """One that the current place can be ranked by; of its gears or ages, the one that most peers share."""
        variants, own = self.variants(quantity), self.own(quantity)

        def preference(variant: Variant) -> tuple[object, ...]:
            found = own[variant].estimate if variant in own else Estimate()
            return not found.known, _in_order(variant)[:3], not found.reliable, -variants[variant]

        return min(variants, key=preference, default=None)

    def ranking(self, variant: Variant, *, unreliable_too: bool = False) -> Ranking:
        entries = (self._first(surveys, variant) for surveys in self._each_place())
        return Ranking(self.peers, variant, list(filter(None, entries)), unreliable_too)

    def pairs(self, across: Variant, other: "Comparison", up: Variant) -> list[tuple[Entry, Entry]]:
        """For each place, the first of its surveys that has both values."""

        def both(scope: Scope) -> tuple[Entry, Entry] | None:
            if not (one := self._first([scope], across)) or not one.estimate.known:
                return None
            two = other._first([scope._replace(species=other.peers.current.species)], up)
            return (one, two) if two and two.estimate.known else None

        found = (next(filter(None, map(both, surveys)), None) for surveys in self._each_place())
        return list(filter(None, found))

    def _each_place(self) -> Iterator[list[Scope]]:
        for done, surveys in enumerate(self.peers.places, start=1):
            yield surveys
            if self._progress:
                self._progress(done / len(self.peers.places))

    def _first(self, surveys: list[Scope], variant: Variant) -> Entry | None:
        """The first with a value, whether or not that is reliable; or else the first with a reason."""
        reason = None
        for entry in filter(None, (self._at(scope, variant.key.quantity).get(variant) for scope in surveys)):
            if entry.estimate.known:
                return entry
            reason = reason or entry
        return reason

    def _at(self, scope: Scope, quantity: str) -> dict[Variant, Entry]:
        if (scope, quantity) not in self._found:
            self._found[scope, quantity] = {
                Variant.of(row): Entry(stock, _for_comparing(row))
                for stock in in_passing([self.peers.study.stock(scope)])
                for row in rows_for(stock, quantity)
                if row.key.sex == self._sex
            }
        return self._found[scope, quantity]


def guilds_beside(peers: Peers, most: int) -> dict[str, dict[str, Estimate]]:
    """The feeding guilds of the current place and of its first few peers. The others are never worked out."""

    def first(surveys: list[Scope]) -> tuple[str, dict[str, Estimate]] | None:
        several = (each for each in surveys if len(peers.study.lake_years[each[:2]].species) > 1)
        found = ((stock.sample.place, guild_shares(stock)) for stock in map(peers.study.stock, several))
        return next((pair for pair in found if pair[1]), None)

    return dict(itertools.islice(filter(None, map(first, peers.places)), most))


def _for_comparing(row: Row) -> Row:
    """With the cautions that arise only when it is set beside others."""
    found, fewest = row.estimate, _FEWEST_FISH.get(row.key.quantity, 0)
    if found.known and found.n < fewest:
        return row._replace(estimate=cautioned(found, unreliable(f"it rests on fewer than {fewest} fish.")))
    if found.known and row.unit and row.is_computed and not row.key.detail:
        return row._replace(estimate=cautioned(found, _GEAR_UNKNOWN))
    return row


def _in_order(variant: Variant) -> tuple[object, ...]:
    _, method, detail, _ = variant.key
    preferred = _PREFERRED_METHODS.index(method) if method in _PREFERRED_METHODS else len(_PREFERRED_METHODS)
    size = _SIZE_ORDER.index(detail) if detail in _SIZE_ORDER and not variant.unit else len(_SIZE_ORDER)
    return preferred, method, size, len(detail) if detail.isdecimal() else 0, detail, variant.unit
