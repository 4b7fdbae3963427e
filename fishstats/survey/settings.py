"""The settings that a Survey can hold, and how each is written in the `settings` table."""

import datetime
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from fishstats.methods.arguments import OLDEST_AGE
from fishstats.methods.names import METHODS
from fishstats.survey.units import UNITS

SEPARATOR = "|"
PEER_SURVEYS = ("latest", "nearest", "every")


@dataclass(frozen=True)
class Settings:
    units: str | None = None
    method: str = "regression"
    gears: tuple[str, ...] = ()
    first_date: datetime.date | None = None
    last_date: datetime.date | None = None
    key_width_mm: float | None = None
    tag_loss: float | None = None
    reporting_rate: float = 1.0
    holidays: tuple[datetime.date, ...] = ()
    key_year: int | None = None


@dataclass(frozen=True)
class Comparing:
    """The settings that change no survey's own estimates. They are apart, so that changing one recomputes none."""

    peers: tuple[str, ...] = ()
    peers_left_out: tuple[str, ...] = ()
    peer_years: tuple[int, ...] = ()
    peer_surveys: str = "latest"
    michigan_peers: bool | None = None
    pooled_years: tuple[int, ...] = ()
    pooled_ages: tuple[int, ...] = ()


_Kind = TypeVar("_Kind", Settings, Comparing)


def _one_of(allowed: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        value = text.casefold().replace(" ", "_").replace("-", "_")
        if value not in allowed:
            raise ValueError(text)
        return value

    return parse


def _between(lowest: float, highest: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not lowest <= float(text) <= highest:
            raise ValueError(text)
        return float(text)

    return parse


def _texts(text: str) -> tuple[str, ...]:
    return tuple(text.split(SEPARATOR))


def _whole_numbers(highest: int) -> Callable[[str], tuple[int, ...]]:
    return lambda text: tuple(sorted({int(_between(0, highest)(part)) for part in _texts(text)}))


def _dates(text: str) -> tuple[datetime.date, ...]:
    parts = text.replace(",", " ").replace(";", " ").replace(SEPARATOR, " ").split()
    return tuple(sorted(datetime.date.fromisoformat(part) for part in parts))


DEFINITIONS: dict[str, tuple[Callable[[str], Any], str]] = {
    "units": (_one_of(UNITS), "in or mm"),
    "method": (_one_of(METHODS), ", ".join(METHODS[:-1]) + " or " + METHODS[-1]),
    "gears": (_texts, "the gears that give sizes and ages, with a bar between"),
    "first_date": (datetime.date.fromisoformat, "the first date that gives sizes and ages, such as 2024-04-15"),
    "last_date": (datetime.date.fromisoformat, "the last date that gives sizes and ages, such as 2024-05-15"),
    "key_width_mm": (_between(1, 500), "the class width of the age-length key, from 1 to 500 mm"),
    "tag_loss": (_between(0, 0.95), "an assumed share of tags lost, from 0 to 0.95"),
    "reporting_rate": (_between(0.05, 1), "an assumed share of recovered tags that are reported, from 0.05 to 1"),
    "holidays": (_dates, "dates that an angler survey counts as weekend days, such as 2024-07-04 2024-09-02"),
    "key_year": (int, "the year whose age-length key is borrowed, for a survey with lengths and no ages"),
    "peers": (_texts, "what the peers are, such as County=Iron, Gear=fyke net or Lake=Heron, with a bar between"),
    "peers_left_out": (_texts, "lakes that are never peers, with a bar between"),
    "peer_years": (_whole_numbers(9999), "the first and last year of the peers' surveys, with a bar between"),
    "peer_surveys": (_one_of(PEER_SURVEYS), "latest, nearest or every: which of a peer's surveys count"),
    "michigan_peers": (lambda text: _one_of(("yes", "no"))(text) == "yes", "yes or no: are the bundled lakes peers?"),
    "pooled_years": (_whole_numbers(9999), "the years of a lake's pooled catch curve, with a bar between"),
    "pooled_ages": (_whole_numbers(OLDEST_AGE), "the ages that it is fitted on, with a bar between"),
}


def setting_problem(name: str, text: str) -> str:
    """Why a row of the settings table cannot be used; empty if it can."""
    if name not in DEFINITIONS:
        return f"not a setting; the settings are {', '.join(DEFINITIONS)}"
    parse, rule = DEFINITIONS[name]
    try:
        parse(text)
    except ValueError:
        return f"{name} must be {rule}"
    return ""


def parse_settings(kind: type[_Kind], texts: Mapping[str, str]) -> _Kind:
    return kind(**{name: DEFINITIONS[name][0](text) for name, text in texts.items() if hasattr(kind, name)})


def setting_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return SEPARATOR.join(map(str, value)) if isinstance(value, tuple | list) else str(value)
