"""A Survey's decision tables as look-ups, so that changing one decision touches no data."""

import math
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from fishstats.study.standards import SizeClasses, StandardWeight
from fishstats.survey import reference
from fishstats.survey.examples import michigan
from fishstats.survey.reading.cells import LONGEST_CELL
from fishstats.survey.settings import SEPARATOR, Comparing, Settings, parse_settings
from fishstats.survey.survey import Survey
from fishstats.survey.units import MILLIMETRES

USERS_OWN = "Your choice"
_Value = TypeVar("_Value")


class Scope(NamedTuple):
    """What a decision applies to. A blank lake or year is every one."""

    lake: str = ""
    year: int | None = None
    section: str = ""
    species: str = ""


class Choice(NamedTuple):
    """The ages of one catch curve. No last age means the oldest."""

    first_age: int
    last_age: int | None
    excluded: tuple[int, ...] = ()
    zeros: str = "drop"
    source: str = USERS_OWN


class SizeLimit(NamedTuple):
    length: float
    unit: str
    source: str = USERS_OWN
    assumed: bool = False

    @property
    def millimetres(self) -> float:
        return self.length * MILLIMETRES[self.unit]

    @property
    def cautions(self) -> tuple[str, ...]:
        return (f"The size limit of {self.length:g} {self.unit} is assumed: it is Michigan's.",) if self.assumed else ()


class StandardLength(NamedTuple):
    structure: str
    months: str
    age: int
    millimetres: float
    source: str


@dataclass(frozen=True)
class Decisions:
    choices: Mapping[tuple[Scope, str], Choice] = field(default_factory=dict)  # by sex
    limits: Mapping[Scope, SizeLimit] = field(default_factory=dict)
    settings: Mapping[tuple[Scope, str], str] = field(default_factory=dict)  # by name
    guilds: Mapping[Scope, str] = field(default_factory=dict)
    standards: Mapping[Scope, tuple[StandardLength, ...]] = field(default_factory=dict)
    # The ages of a report or file, which a user's own choice covers but does not erase.
    starting: Mapping[tuple[Scope, str], Choice] = field(default_factory=dict)
    size_classes: Mapping[Scope, SizeClasses] = field(default_factory=dict)
    standard_weights: Mapping[Scope, StandardWeight] = field(default_factory=dict)
    report: Mapping[tuple[Scope, str], tuple[str, ...]] = field(default_factory=dict)  # by part

    def __or__(self, later: "Decisions") -> "Decisions":
        return Decisions(*({**getattr(self, each.name), **getattr(later, each.name)} for each in fields(self)))

    def only(self, wanted: Callable[[Scope, Any], bool]) -> "Decisions":
        """The decisions whose scope and value pass a test."""
        parts = (getattr(self, each.name).items() for each in fields(self))
        return Decisions(*({key: value for key, value in part if wanted(_scope_of(key), value)} for part in parts))

    def without(self, earlier: "Decisions") -> "Decisions":
        """The decisions that are new or different."""
        pairs = ((getattr(self, each.name), getattr(earlier, each.name)) for each in fields(self))
        return Decisions(
            *({key: value for key, value in now.items() if before.get(key) != value} for now, before in pairs)
        )

    def renamed(self, old: Mapping[str, Any], new: Mapping[str, Any], lakes: set[str]) -> "Decisions":
        """The decisions on these lakes, after a lake, year or species, or one survey, has been given another name."""

        def moved(key: Any) -> Any:
            scope = _scope_of(key)
            if scope.lake in lakes and old.items() <= scope._asdict().items():
                scope = scope._replace(**new)
            return scope if isinstance(key, Scope) else (scope, key[1])

        parts = (getattr(self, each.name).items() for each in fields(self))
        return Decisions(*({moved(key): value for key, value in entries} for entries in parts))

    def reworded(self, names: Collection[str], lake: str, old: object, new: object) -> "Decisions":
        """With one item changed in these settings of a lake or, blank, of the whole study."""
        settings = {
            (scope, name): SEPARATOR.join(str(new) if each == str(old) else each for each in text.split(SEPARATOR))
            for (scope, name), text in self.settings.items()
            if name in names and scope.lake == lake
        }
        return self | Decisions(settings=settings)

    def lakes(self) -> set[str]:
        return {_scope_of(key).lake for each in fields(self) for key in getattr(self, each.name)} - {""}

    def choice(self, scope: Scope, sex: str) -> Choice | None:
        keys = (each for each in _ever_wider(scope) if each.section == scope.section) if self.choices else ()
        return next((self.choices[key, sex] for key in keys if (key, sex) in self.choices), None)

    def limit(self, scope: Scope) -> SizeLimit | None:
        """A limit of zero says that there is none."""
        found = _narrowest(self.limits, scope)
        if found is None and (row := reference.standard("size_limits", scope.species)):
            return SizeLimit(float(row["length_in"]), "in", "Michigan's limit", assumed=True)
        return found if found and found.length > 0 else None

    def settings_for(self, scope: Scope, **overruled: str) -> Settings:
        return _parsed(tuple((name, text) for name, text in (self._texts_for(scope) | overruled).items() if text))

    def comparing(self, scope: Scope) -> Comparing:
        return parse_settings(Comparing, self._texts_for(scope))

    def _texts_for(self, scope: Scope) -> dict[str, str]:
        applying = (self._settings_by_scope.get(each, ()) for each in reversed(_ever_wider(scope)))
        return {name: text for settings in applying for name, text in settings if text}

    @cached_property
    def _settings_by_scope(self) -> dict[Scope, list[tuple[str, str]]]:
        grouped: dict[Scope, list[tuple[str, str]]] = {}
        for (scope, name), text in self.settings.items():
            grouped.setdefault(scope, []).append((name, text))
        return grouped

    def own_standards(self, scope: Scope) -> tuple[SizeClasses | None, StandardWeight | None]:
        if not (self.size_classes or self.standard_weights):
            return None, None
        return _narrowest(self.size_classes, scope), _narrowest(self.standard_weights, scope)

    def guild(self, scope: Scope) -> str:
        return _narrowest(self.guilds, scope) or _narrowest(_michigan().guilds, scope) or "unassigned"

    def standard(self, scope: Scope) -> tuple[StandardLength, ...]:
        return _narrowest(self.standards, scope) or _narrowest(_michigan().standards, scope) or ()


def decisions_of(survey: Survey) -> Decisions:
    """Where a table has two rows for one thing, the later is used."""

    def rows(name: str) -> Iterable[Any]:
        return survey[name].itertuples() if name in survey else ()

    standards: dict[Scope, tuple[StandardLength, ...]] = {}
    for row in rows("state_average_lengths"):
        length = row.mean_length * MILLIMETRES[row.length_unit]
        entry = StandardLength(row.structure, row.months, int(row.age), length, row.source)
        standards[_scope(row)] = (*standards.get(_scope(row), ()), entry)
    choices = [((_scope(row), row.sex or "all"), _choice(row)) for row in rows("catch_curve_choices")]
    return Decisions(
        dict(choices),
        {_scope(row): SizeLimit(row.length, row.length_unit, row.source) for row in rows("size_limits")},
        {(_scope(row), row.name): row.value for row in rows("settings")},
        {_scope(row): row.guild for row in rows("guilds")},
        standards,
        {key: choice for key, choice in choices if choice.source != USERS_OWN},
        {_scope(row): SizeClasses(*_cells(row, SizeClasses._fields)) for row in rows("size_classes")},
        {_scope(row): StandardWeight(*_cells(row, StandardWeight._fields)) for row in rows("standard_weights")},
        report=_report_parts(rows("report_parts")),
    )


def as_survey(decisions: Decisions) -> Survey:
    """The decisions as tables again, for saving."""
    covered = [(key, choice) for key, choice in decisions.starting.items() if decisions.choices.get(key) != choice]
    rows: dict[str, list[dict[str, Any]]] = {
        "catch_curve_choices": [
            {**scope._asdict(), **choice._asdict(), "sex": sex, "excluded_ages": " ".join(map(str, choice.excluded))}
            for (scope, sex), choice in (*covered, *decisions.choices.items())
        ],
        "size_limits": [
            {**scope._asdict(), "length": limit.length, "length_unit": limit.unit, "source": limit.source}
            for scope, limit in decisions.limits.items()
        ],
        "settings": [
            {**scope._asdict(), "name": name, "value": text}
            for (scope, name), text in decisions.settings.items()
            if text
        ],
        "guilds": [{**scope._asdict(), "guild": guild} for scope, guild in decisions.guilds.items()],
        "report_parts": [
            {"lake": scope.lake, "year": scope.year, "part": part, "item": item, "words": words}
            for (scope, part), texts in decisions.report.items()
            for item, text in enumerate(texts or ("",), start=1)  # a blank row says that the part was emptied
            for words in textwrap.wrap(text, LONGEST_CELL, break_on_hyphens=False) or ("",)
        ],
        "state_average_lengths": [
            {**scope._asdict(), **entry._asdict(), "mean_length_mm": entry.millimetres}
            for scope, entries in decisions.standards.items()
            for entry in entries
        ],
    }
    for name in ("size_classes", "standard_weights"):
        rows[name] = [scope._asdict() | each._asdict() for scope, each in getattr(decisions, name).items()]
    return Survey({name: pd.DataFrame(table) for name, table in rows.items()})


@lru_cache(maxsize=64)  # most stocks have the same
def _parsed(settings: tuple[tuple[str, str], ...]) -> Settings:
    return parse_settings(Settings, dict(settings))


def whole_or_none(number: float) -> int | None:
    return None if math.isnan(number) else int(number)


@cache
def _michigan() -> Decisions:
    return decisions_of(michigan())


def _scope(row: Any) -> Scope:
    species = "" if row.species == reference.UNNAMED_SPECIES and not row.lake else row.species
    return Scope(row.lake, whole_or_none(row.year), row.section, species)


def _cells(row: Any, columns: Iterable[str]) -> list[Any]:
    """With None for a blank number, since NaN is not equal to itself and decisions are compared."""
    return [None if pd.isna(cell := getattr(row, column, "")) else cell for column in columns]


def _scope_of(key: Scope | tuple[Scope, str]) -> Scope:
    return key if isinstance(key, Scope) else key[0]


def _report_parts(rows: Iterable[Any]) -> dict[tuple[Scope, str], tuple[str, ...]]:
    parts: dict[tuple[Scope, str], dict[float, str]] = {}
    for row in rows:
        items = parts.setdefault((Scope(row.lake, whole_or_none(row.year)), row.part), {})
        items[row.item] = f"{items.get(row.item, '')} {row.words}".strip()
    return {key: tuple(filter(None, items.values())) for key, items in parts.items()}


def _choice(row: Any) -> Choice:
    excluded = tuple(sorted({int(age) for age in row.excluded_ages.split() if age.isdecimal()}))
    return Choice(int(row.first_age), whole_or_none(row.last_age), excluded, row.zeros or "drop", row.source)


@lru_cache(maxsize=64)  # each decision on a stock asks for the same
def _ever_wider(scope: Scope) -> list[Scope]:
    return [
        Scope(lake, year, section, species)
        for species in dict.fromkeys((scope.species, ""))
        for lake in (scope.lake, "")
        for year in dict.fromkeys((scope.year, None))
        for section in dict.fromkeys((scope.section, ""))
    ]


def _narrowest(decided: Mapping[Scope, _Value], scope: Scope) -> _Value | None:
    return next((decided[key] for key in _ever_wider(scope) if key in decided), None)
