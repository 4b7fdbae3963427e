"""The settings that a Survey can hold, and how each is written in the `settings` table."""

import datetime
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from fishstats.methods.arguments import OLDEST_AGE
from fishstats.methods.names import METHODS
from fishstats.survey.rules import LONGEST_MM, Rule, parse_rule
from fishstats.survey.units import UNITS

SEPARATOR = "|"
PEER_SURVEYS = ("latest", "nearest", "every")
MODEL = "model_"
# What may be typed over on the Size limits page, each with its meaning and bounds. Its setting is MODEL and its name.
MODEL_INPUTS = {
    "l_infinity_mm": ("the ceiling on growth", 10, LONGEST_MM),
    "k": ("the growth coefficient", 0.01, 5),
    "t0": ("the age at no length", -30, 5),
    "length_cv": ("the spread of length at age, over its mean", 0, 0.3),
    "weight_slope": ("the power of length in weight", 2, 4),
    "fishing_mortality": ("F", 0.001, 5),
    "natural_mortality": ("M", 0.01, 5),
    "max_age": ("the oldest age", 1, 200),
    "release_mortality": ("the share of released fish that die", 0, 1),
    "catchable_mm": ("the length at first capture", 0, LONGEST_MM),
    "mature_mm": ("the length at maturity", 0, LONGEST_MM),
    "large_mm": ("the length of a large fish", 10, LONGEST_MM),
}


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
    rule_today: Rule | None = None
    proposal_1: Rule | None = None
    proposal_2: Rule | None = None
    model: tuple[tuple[str, float], ...] = ()  # of MODEL_INPUTS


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


_RULES = "no limit, release all, or such as keep 18- in, keep 15-20 in, or keep 380-500 and 600- mm"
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
    "rule_today": (parse_rule, f"today's size limit, if it is more than a minimum: {_RULES}"),
    "proposal_1": (parse_rule, f"a proposed size limit: {_RULES}"),
    "proposal_2": (parse_rule, f"a second proposed size limit: {_RULES}"),
    **{
        MODEL + name: (_between(lowest, highest), f"{meaning}, for size limits, from {lowest:g} to {highest:g}")
        for name, (meaning, lowest, highest) in MODEL_INPUTS.items()
    },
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
    values = {name: DEFINITIONS[name][0](text) for name, text in texts.items()}
    values["model"] = tuple((name, values[MODEL + name]) for name in MODEL_INPUTS if MODEL + name in values)
    return kind(**{name: value for name, value in values.items() if hasattr(kind, name)})


def setting_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return SEPARATOR.join(map(str, value)) if isinstance(value, tuple | list) else str(value)
