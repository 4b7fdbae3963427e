"""A size limit of any kind, and how it is written in the `settings` table."""

import itertools
import math
import re
from dataclasses import dataclass, field

from fishstats.survey.units import MILLIMETRES

MINIMUM, HARVEST_SLOT, PROTECTED_SLOT = "minimum", "harvest slot", "protected slot"
NO_LIMIT, RELEASE_ALL = "no limit", "release all"
KINDS = (MINIMUM, HARVEST_SLOT, PROTECTED_SLOT, NO_LIMIT, RELEASE_ALL)
LONGEST_MM = 10_000

_LENGTH = r"(\d+(?:\.\d+)?)"
_WRITTEN = re.compile(rf"keep {_LENGTH}-(?:{_LENGTH}(?: and {_LENGTH}-)?)? ({'|'.join(MILLIMETRES)})")


@dataclass(frozen=True)
class Rule:
    """`edges` are rising millimetres: a fish is kept from the first, released from the second and kept from the third.

    `unit` is the one that it is written in.
    """

    edges: tuple[float, ...]
    unit: str = field(default="mm", compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "edges", tuple(round(float(edge), 4) for edge in self.edges))

    @property
    def kind(self) -> str:
        return NO_LIMIT if self.edges == (0,) else (RELEASE_ALL, MINIMUM, HARVEST_SLOT, PROTECTED_SLOT)[len(self.edges)]

    @property
    def keep(self) -> list[tuple[float, float]]:
        return list(zip(self.edges[::2], (*self.edges[1::2], math.inf), strict=False))

    def keeps(self, length: float) -> bool:
        return any(first <= round(length, 4) < last for first, last in self.keep)

    def starting_at(self, minimum: float) -> "Rule":
        """The same slot with another shortest legal length; or that minimum alone, if it is past the slot's start."""
        slot = self.edges[1:]
        return Rule((minimum, *slot) if slot and minimum < slot[0] else (minimum,), self.unit)

    def __str__(self) -> str:
        if self.kind in (NO_LIMIT, RELEASE_ALL):
            return self.kind
        spans = ("-".join(f"{edge / MILLIMETRES[self.unit]:g}" for edge in span) for span in self.keep)
        return f"keep {' and '.join(spans).replace('inf', '')} {self.unit}"


def parse_rule(text: str) -> Rule:
    text = " ".join(text.casefold().split())
    if text in (NO_LIMIT, RELEASE_ALL):
        return Rule((0,) if text == NO_LIMIT else ())
    if not (written := _WRITTEN.fullmatch(text)):
        raise ValueError(text)
    *lengths, unit = filter(None, written.groups())
    edges = tuple(float(length) * MILLIMETRES[unit] for length in lengths)
    if any(first >= last for first, last in itertools.pairwise((*edges, LONGEST_MM))):
        raise ValueError(text)
    return Rule(edges, unit)
