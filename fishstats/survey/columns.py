"""What a table definition is made of."""

import math
from dataclasses import dataclass
from functools import cached_property

from fishstats.methods.arguments import OLDEST_AGE
from fishstats.survey.errors import MOST_FISH

MEASURES = ("length", "weight", "area")
TEXT_KINDS = ("text", "species", "code", "ages", "unit")

# The lowest and highest value of each numeric kind. A length's and a weight's are in whatever unit they came in.
BOUNDS = {
    "number": (-1e12, 1e12),
    "amount": (0, 1e12),
    "count": (0, MOST_FISH),
    "fraction": (0, 1),
    "age": (0, OLDEST_AGE),
    "year": (1800, 2200),
    "month": (1, 12),
    "hours": (0, 24),
    "flag": (0, 1),
    "latitude": (-90, 90),
    "longitude": (-180, 360),
    "decibels": (-150, 0),
    "length": (0, 10_000),
    "weight": (0, 1e6),
    "area": (0, 1e8),
}
WHOLE_KINDS = ("age", "year", "month")


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    note: str
    required: bool = False
    default: float = math.nan  # for a blank cell

    @property
    def is_text(self) -> bool:
        return self.kind in TEXT_KINDS


@dataclass(frozen=True)
class Table:
    name: str
    group: str  # "records", "summary" or "decision"
    purpose: str
    own_columns: tuple[Column, ...]

    @cached_property
    def declared(self) -> tuple[Column, ...]:
        """The columns that a user can supply."""
        shared = {column.name: column for column in _SHARED} | {column.name: column for column in self.own_columns}
        source = shared.pop("source")
        return (*shared.values(), source)

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Every column of the table in memory: the declared ones, a unit for each measure, and unread dates."""
        kinds = {column.kind for column in self.declared}
        extra = [Column(f"{kind}_unit", "unit", "") for kind in MEASURES if kind in kinds]
        # Dates whose day-month order is in doubt are kept as typed, so that nothing is lost or guessed.
        extra += [Column("unread_date", "text", "")] if "date" in kinds else []
        # So are the cells of a column whose role is in doubt.
        extra += [Column("in_doubt", "text", "")] if self.group != "decision" else []
        return {column.name: column for column in (*self.declared, *extra)}

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").capitalize()


_SHARED = (
    Column("lake", "text", "The lake's name. If missing, the file's name."),
    Column("year", "year", "The year the survey began. If missing, taken from the date."),
    Column("section", "text", "A basin. Blank is the whole lake."),
    Column("source", "text", "Where the row comes from."),
)
