"""Which lakes and surveys a lake is set against. Choosing them computes no estimate."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import kept
from fishstats.study.sample import Sample, Stock
from fishstats.study.study import Study
from fishstats.study.table_rows import Rows
from fishstats.survey.examples import SIMULATED_LAKE, michigan
from fishstats.survey.reference import is_simulated
from fishstats.survey.settings import SEPARATOR, Comparing
from fishstats.survey.tables import TABLES

LAKE, GEAR, COUNTY = "Lake", "Gear", "County"
ENOUGH_OF_OWN = 10  # lakes with the species, from which the Michigan lakes are left out until they are asked for
_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class Peers:
    """Each of `places` counts once, by the first of its surveys that has a value. The first is `current` alone."""

    study: Study
    current: Scope
    places: list[list[Scope]]
    with_michigan: bool = False
    by_survey: bool = False  # whether a lake may count more than once
    current_is_one: bool = True
    limits: str = ""  # what the user narrowed them to, in words

    @property
    def scopes(self) -> list[Scope]:
        return [scope for surveys in self.places for scope in surveys]


def peers_of(study: Study, current: Scope, *, sections: bool = False) -> Peers:
    """As the user chose them, among the surveys with the current species. Basins are left out unless asked for."""
    chosen, here = study.decisions.comparing(Scope()), study.lake_years[current[:2]]
    offered = [each for each in surveys_offered(study, current) if current.species in ("", *each.species)]
    own_lakes = {each.lake for each in offered if is_own(each)}
    with_michigan = chosen.michigan_peers
    if with_michigan is None or not any(map(is_own, study.lake_years.values())):
        with_michigan = len(own_lakes) < ENOUGH_OF_OWN or not is_own(here)
    wanted = wanted_traits(study, current)
    kept_in = [each for each in offered if (with_michigan or is_own(each)) and _is_chosen(each, chosen, wanted)]
    places: dict[object, list[Scope]] = {}
    by_survey = chosen.peer_surveys == "every"
    for each in sorted(kept_in, key=lambda each: _preference(each, chosen, current)):
        if by_survey or each.lake != current.lake or each is here:
            for section in ("", *each.sections) if sections or (each is here and current.section) else ("",):
                scope = Scope(each.lake, each.year, section, current.species)
                if scope != current and (sections or not section):
                    places.setdefault(scope if by_survey else (each.lake, section), []).append(scope)
    limits = _in_words(chosen, wanted)
    return Peers(study, current, [[current], *places.values()], with_michigan, by_survey, here in kept_in, limits)


def best_sampled(peers: Peers, having: str, most: int) -> list[str]:
    """The names of the peers with the most fish "aged" or "measured", each by its first survey that has any."""
    lake_years = ([peers.study.lake_years[scope[:2]] for scope in surveys] for surveys in peers.places[1:])
    counts = (
        ((getattr(contents(each, peers.current.species), having), each.label) for each in surveys)
        for surveys in lake_years
    )
    firsts = filter(None, (next((pair for pair in surveys if pair[0]), None) for surveys in counts))
    return [label for _, label in sorted(firsts, key=lambda pair: -pair[0])[:most]]


class Stocks(Mapping[str, Stock]):
    """Places by name, for a menu of thousands: only one that is chosen is made into a Stock."""

    def __init__(self, study: Study, scopes: Iterable[Scope]) -> None:
        self._study = study
        self._scopes = {Sample(study.lake_years[each[:2]], *each[2:]).place: each for each in scopes}

    def __getitem__(self, name: str) -> Stock:
        return self._study.stock(self._scopes[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._scopes)

    def __len__(self) -> int:
        return len(self._scopes)


def years_of(study: Study, current: Scope) -> Peers:
    """The current place in each of its years, in place of other lakes."""
    others = [[stock.sample.scope] for stock in stocks_by_year(study, current).values()]
    return Peers(study, current, [[current], *(each for each in others if each != [current])], by_survey=True)


def stocks_by_year(study: Study, current: Scope) -> dict[int, Stock]:
    scopes = (current._replace(year=year) for lake, year in study.lake_years if lake == current.lake)
    return {
        scope.year: study.stock(scope) for scope in scopes if scope.year and scope in study.lake_years[scope[:2]].scopes
    }


def surveys_offered(study: Study, current: Scope) -> list[LakeYear]:
    """Simulated lakes are set only against each other, and the bundled one is nobody's peer."""
    return [
        each
        for each in study.lake_years.values()
        if each.lake == current.lake
        or not is_simulated(each.lake)
        or (is_simulated(current.lake) and each.lake != SIMULATED_LAKE)
    ]


def _preference(lake_year: LakeYear, chosen: Comparing, current: Scope) -> tuple[int, int]:
    year = lake_year.year or 0
    return abs(year - current.year) if chosen.peer_surveys == "nearest" and current.year else 0, -year


def _is_chosen(lake_year: LakeYear, chosen: Comparing, wanted: Mapping[str, list[str]]) -> bool:
    years = chosen.peer_years
    return (
        (not years or years[0] <= (lake_year.year or 0) <= years[-1])
        and in_a_list(lake_year.lake) not in chosen.peers_left_out
        and all(any(each in values for each in traits(lake_year).get(name, ())) for name, values in wanted.items())
    )


def _in_words(chosen: Comparing, wanted: Mapping[str, list[str]]) -> str:
    def named(values: Iterable[str]) -> str:
        first, more = (listed := list(values))[:_MOST_NAMED], len(listed) - _MOST_NAMED
        return " or ".join(first) + (f" or {more:,} more" if more > 0 else "")

    parts = [f"{name}: {named(values)}" for name, values in wanted.items()]
    parts += [f"{years[0]} to {years[-1]}"] if (years := chosen.peer_years) else []
    return "; ".join(parts + ([f"not {named(chosen.peers_left_out)}"] if chosen.peers_left_out else []))


# What describes a survey


@kept
def traits(lake_year: LakeYear) -> dict[str, tuple[str, ...]]:
    """Its kept columns, its gears and its lake. This year's descriptions outrank those for every year."""
    found = {COUNTY: lake_year.rows("lakes").texts("county")}
    rows = lake_year.rows("descriptions")
    for part in (rows.keep(~rows.given("year")), rows.keep(rows["year"] == lake_year.year)) if len(rows) else ():
        for name, value in zip(_texts(part, "name"), _texts(part, "value"), strict=True):
            found[COUNTY if name.casefold() == COUNTY.casefold() else in_a_list(name).replace("=", " ")] = [value]
    found[GEAR] = sorted({gear.casefold() for gears in lake_year.distinct("gear").values() for gear in gears} - {""})
    found[LAKE] = [lake_year.lake]
    return {name: tuple(map(in_a_list, values)) for name, values in found.items() if values}


def _texts(rows: Rows, column: str) -> Iterator[str]:
    return (rows.names[column][code] for code in rows.coded(column))


def in_a_list(text: str) -> str:
    """As it can be written in a setting's list."""
    return text.replace(SEPARATOR, "/")


def traits_among(surveys: Iterable[LakeYear]) -> dict[str, list[str]]:
    """Each column's values. County is first, and then the columns with the fewest, which make the better groups."""
    found: dict[str, dict[str, None]] = {}
    for lake_year in surveys:
        for name, values in traits(lake_year).items():
            found.setdefault(name, {}).update(dict.fromkeys(values))
    order = sorted(found, key=lambda name: (name != COUNTY, name == GEAR, len(found[name])))
    return {name: sorted(found[name], key=str.casefold) for name in order}


def wanted_traits(study: Study, current: Scope) -> dict[str, list[str]]:
    """The saved choice, less any value that no survey has, as after its file was removed."""
    wanted: dict[str, list[str]] = {}
    for name, _, value in (each.partition("=") for each in study.decisions.comparing(Scope()).peers):
        if any(value in traits(each).get(name, ()) for each in surveys_offered(study, current)):
            wanted.setdefault(name, []).append(value)
    return wanted


def as_setting(wanted: Mapping[str, Iterable[str]]) -> list[str]:
    return [f"{name}={value}" for name, values in wanted.items() for value in values]


@kept
def is_own(lake_year: LakeYear) -> bool:
    """A user's lake may have a bundled one's name, but does not cite its report."""
    if lake_year.lake not in _michigan_sources():
        return lake_year.lake != SIMULATED_LAKE
    cited = {source for sources in lake_year.distinct("source").values() for source in sources}
    return cited.isdisjoint(_michigan_sources()[lake_year.lake])


@cache
def _michigan_sources() -> dict[str, set[str]]:
    sources: dict[str, set[str]] = {}
    for table in michigan().tables.values():
        for lake, source in table[["lake", "source"]].drop_duplicates().itertuples(index=False):
            sources.setdefault(lake, set()).update({source} - {""})
    return sources


# What a survey holds


class Contents(NamedTuple):
    """Surveys of one `kind` have the same tables and columns, and so allow the same analyses."""

    kind: frozenset[str]
    aged: int  # rows
    measured: int
    month: float = math.nan  # of the middle fish


@kept
def contents(lake_year: LakeYear, species: str) -> Contents:
    """A look at the rows, for choosing among thousands of surveys without preparing any."""
    own = lake_year.tables_of.get(species, set())
    kind = {*filter(lake_year.has, TABLES), *(f"own {name}" for name in own)}
    if not species:
        return Contents(frozenset(kind), 0, len(lake_year.species))
    fish = lake_year.rows("fish").matching("species", species)
    given = {column: int(fish.given(column).sum()) for column in fish.filled if column in _TELLING}
    aged, measured = max(given.get("age", 0), given.get("age_1", 0)), given.get("length", 0)
    aged += sum(len(lake_year.rows(name)) for name in own & {"aged_fish", "catch_at_age"})
    measured += len(lake_year.rows("length_frequency")) if "length_frequency" in own else 0
    kind.update(column for column, rows in given.items() if rows)
    dates = np.sort(fish["date"][fish.given("date")]) if "date" in fish.filled else ()
    return Contents(frozenset(kind), aged, measured, dates[len(dates) // 2].item().month if len(dates) else math.nan)


_TELLING = {"length", "weight", "age", "age_1", "age_2", "sex", "tag", "clipped", "lift", "effort"}
