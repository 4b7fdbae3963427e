"""A block is an answer with its chart, table and cautions. A page and the report show the same blocks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from fishstats.display import formats
from fishstats.display.style import Figure
from fishstats.methods.estimate import Estimate, Floats
from fishstats.survey.units import Units


@dataclass(frozen=True, eq=False)
class Block:
    """All its text is plain: whoever shows it escapes it.

    `name` is its heading or caption, and names its downloads. `note` says how to read its chart and table. `cautions`
    are by what they are on, with "" for the block as a whole.
    """

    name: str
    answer: str = ""
    chart: Figure | None = None
    table: pd.DataFrame | None = None
    cautions: Mapping[str, Sequence[Estimate | str]] = field(default_factory=dict)
    note: str = ""


class Answer(NamedTuple):
    """A resident's question, answered with one picture and plain words. It describes and does not prescribe."""

    topic: str
    question: str
    sentence: str
    chart: Figure | None
    page: str


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def estimate_table(
    first_header: str, rows: Iterable[tuple[str, str, Estimate]], units: Units, n: str = "Fish"
) -> pd.DataFrame:
    """From rows of a label, a quantity and its estimate. `n` heads the sample size."""
    cells = [
        (
            label,
            formats.value(quantity, found, units),
            formats.interval(quantity, found, units),
            formats.count(found.n),
            " ".join(found.cautions),
        )
        for label, quantity, found in rows
    ]
    return without_empty_columns(pd.DataFrame(cells, columns=[first_header, "Estimate", "95% interval", n, "Cautions"]))


def without_empty_columns(table: pd.DataFrame) -> pd.DataFrame:
    return table.loc[:, ~(table.isna() | table.isin(["", formats.NO_VALUE])).all()] if len(table) else table


def rounded_lengths(millimetres: Floats, units: Units, extra_decimals: int = 0) -> Floats:
    return np.round(millimetres / units.millimetres, units.decimals + extra_decimals)
