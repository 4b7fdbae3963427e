"""A block is an answer with its chart, table and cautions. A page and the report show the same blocks."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from fishstats.display import cells, formats
from fishstats.display.style import Figure
from fishstats.methods.cautions import UNRELIABLE, as_caution
from fishstats.methods.estimate import Estimate, Floats, is_grave
from fishstats.survey.units import Units


@dataclass(frozen=True, eq=False)
class Block:
    """All its text is plain: whoever shows it escapes it.

    `name` is its heading or caption, and names its downloads. `note` says how to read its chart and table. `cautions`
    are by what they are on, with "" for the block as a whole; `answer_from` is the one of those that gives the answer.
    `shows` ends its chart's caption in the report, where the name alone would not do.
    """

    name: str
    answer: str = ""
    chart: Figure | None = None
    table: pd.DataFrame | None = None
    cautions: Mapping[str, Sequence[Estimate | str]] = field(default_factory=dict)
    note: str = ""
    answer_from: str = ""
    shows: str = ""


class Cautions(NamedTuple):
    """`warnings` are grave, or say why there is no number. `notes` qualify the answer, and `asides` its details."""

    warnings: list[str]
    notes: list[str]
    asides: list[str]


class Answer(NamedTuple):
    """A resident's question, answered with one picture and plain words. It describes and does not prescribe."""

    topic: str
    question: str
    sentence: str
    chart: Figure | None
    page: str


def by_weight(
    cautions: Mapping[str, Sequence[Estimate | str]], answer_from: str = "", said: Collection[str] = ()
) -> Cautions:
    """Each caution once, after the names of all that it is on. Those already `said` are left out."""
    names: dict[str, dict[str, None]] = {}
    grave = set()
    for about, items in cautions.items():
        for item in items:
            texts = item.cautions if isinstance(item, Estimate) else (item,)
            for text in (each for each in texts if each and each not in said):
                names.setdefault(text, {})[about] = None
                if is_grave(text) or (isinstance(item, Estimate) and not item.known):
                    grave.add(text)
    groups: dict[tuple[int, str], list[str]] = {}
    for text, on in names.items():
        weight = 0 if text in grave else 1 if on.keys() & {"", answer_from} else 2
        groups.setdefault((weight, "" if "" in on else "; ".join(on)), []).append(text)
    found = Cautions([], [], [])
    for (weight, about), alike in groups.items():
        first, *others = map(as_caution, alike)
        further = (f"Also, {each.sentence}" if each.kind == first.kind == UNRELIABLE else each for each in others)
        found[weight].append(joined(about and f"{about}.", first, *further))
    return found


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def estimate_table(
    first_header: str, rows: Iterable[tuple[str, str, Estimate]], units: Units, n: str = "Fish"
) -> pd.DataFrame:
    """From rows of a label, a quantity and its estimate. `n` heads the sample size."""
    lines = [
        (
            label,
            cells.value(quantity, found, units),
            cells.interval(quantity, found, units),
            cells.count(found.n),
            " ".join(found.cautions),
        )
        for label, quantity, found in rows
    ]
    return without_empty_columns(pd.DataFrame(lines, columns=[first_header, "Estimate", "95% interval", n, "Cautions"]))


def without_empty_columns(table: pd.DataFrame) -> pd.DataFrame:
    is_empty = table.isna() | table.eq("") | table.eq(formats.NO_VALUE)
    return table.loc[:, ~is_empty.all()] if len(table) else table


def rounded_lengths(millimetres: Floats, units: Units, extra_decimals: int = 0) -> Floats:
    return np.round(millimetres / units.millimetres, units.decimals + extra_decimals)
