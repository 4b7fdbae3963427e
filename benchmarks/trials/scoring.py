"""Many estimates of one truth, and how they fared."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fishstats import Estimate, Survey, estimates
from fishstats.simulation.population import SOURCE


class Score(NamedTuple):
    """Of the estimates that have limits and are not marked unreliable, which are the share `shown` of all."""

    bias: float  # the median's, relative to the truth
    error: float  # root mean square, likewise
    held: float
    shown: float


def score(found: Sequence[Estimate], truth: ArrayLike) -> Score:
    value, lower, upper = np.array([(each.value, each.lower, each.upper) for each in found]).T
    shown = np.array([each.reliable for each in found]) & ~np.isnan(upper)
    true = np.broadcast_to(np.asarray(truth, float), value.shape)
    error = (value / np.where(true, true, np.nan) - 1)[shown]
    held = ((lower <= true) & (true <= upper))[shown].mean()
    return Score(float(np.median(error)), float(np.sqrt(np.mean(error**2))), float(held), float(shown.mean()))


def as_survey(lakes: Sequence[dict[str, pd.DataFrame]]) -> Survey:
    """Each lake's tables, as one survey of many lakes."""
    named = [
        {name: table.assign(lake=f"Simulated {number}", year=2024, source=SOURCE) for name, table in tables.items()}
        for number, tables in enumerate(lakes)
    ]
    return Survey({name: pd.concat([tables[name] for tables in named], ignore_index=True) for name in lakes[0]})


class Results:
    """What a user gets for each of these lakes, with nothing set by hand."""

    def __init__(self, lakes: Sequence[dict[str, pd.DataFrame]]) -> None:
        self._table = estimates(as_survey(lakes), units="in")

    def of(self, quantity: str, **wanted: str) -> list[Estimate]:
        rows = self._table
        for column, value in ({"quantity": quantity, "species": "Walleye", "sex": "all"} | wanted).items():
            rows = rows[rows[column] == value]
        return [
            Estimate(row.value, row.se, row.lower, row.upper, row.n, tuple(row.cautions.split(". ")))
            for row in rows.itertuples()
        ]
