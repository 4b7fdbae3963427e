"""The figures that a report printed, and whether a computed one agrees."""

import math
from typing import NamedTuple

from fishstats.display import cells
from fishstats.display.quantities import quantity_named
from fishstats.methods.estimate import Estimate, scaled
from fishstats.study.memory import remembered
from fishstats.study.sample import Sample, Stock
from fishstats.study.summaries import citation, rows_given
from fishstats.subjects.subject import Key, Row
from fishstats.survey.units import UNITS, Units

MATCH, NEAR, DIFFERS, WITHHELD, NO_INPUTS = "Matches", "Close", "Differs", "Withheld", "No inputs"
STATUSES = (MATCH, NEAR, DIFFERS, WITHHELD, NO_INPUTS)
MEANINGS = {
    MATCH: "The same, to the digits printed.",
    NEAR: "Within 2%, or one unit of the last digit printed.",
    DIFFERS: "Further apart than that.",
    WITHHELD: "The report gave a figure where fishstats gives a reason instead.",
    NO_INPUTS: "The report does not print the data behind it.",
}
_ROUNDED_INPUTS = "The printed inputs are rounded, which can move the result this much."
_UNEXPLAINED = "No reason is known. Check the inputs, the ages and the method against the report."


class Printed(NamedTuple):
    """A row of `published`, with the precision that it was printed to and any known reason for a difference."""

    row: Row
    units: str
    decimals: float
    note: str


@remembered
def printed(sample: Sample) -> dict[Key, Printed]:
    found = {}
    for row in rows_given(sample, "published"):
        units = row.units if row.units in UNITS else "in"
        factor = 1 / quantity_named(row.quantity).factor(UNITS[units])
        key = Key(row.quantity, row.method, row.detail, row.sex or "all")
        estimate = scaled(Estimate(row.value, lower=row.lower, upper=row.upper), factor)
        found[key] = Printed(Row(key, estimate, citation([row.source])), units, row.decimals, row.note)
    return found


def printed_row(sample: Sample, key: Key) -> Row | None:
    return found.row if (found := printed(sample).get(key)) else None


def printed_value(stock: Stock, row: Row, units: Units) -> cells.Cell | str:
    """What the report gave for a computed row."""
    figure = printed_row(stock.sample, row.key) if row.is_computed else None
    return cells.verbatim(cells.value(row.key.quantity, figure.estimate, units)) if figure else ""


class Check(NamedTuple):
    """`printed` and `computed` are in the units that the figure was printed in."""

    stock: Stock
    key: Key
    source: str
    printed: float
    computed: float
    decimals: int
    status: str
    reason: str


def check(stock: Stock, figure: Printed, row: Row | None) -> Check:
    key = figure.row.key
    factor = quantity_named(key.quantity).factor(UNITS[figure.units])
    value = figure.row.estimate.value * factor
    decimals = int(min(figure.decimals, 10)) if figure.decimals >= 0 else len(f"{value:.10g}".partition(".")[2])
    computed = row.estimate.value * factor if row and row.is_computed else math.nan
    if row is None or not row.is_computed:
        status, reason = NO_INPUTS, "The data that it was worked out from are not given."
    elif math.isnan(computed):
        status, reason = WITHHELD, " ".join(filter(None, (*row.estimate.cautions, figure.note)))
    elif abs(computed - value) <= 0.5 * 10**-decimals * (1 + 1e-9):
        status, reason = MATCH, ""
    elif abs(computed - value) <= max(0.02 * abs(value), 10**-decimals):
        status, reason = NEAR, figure.note or _ROUNDED_INPUTS
    else:
        status, reason = DIFFERS, figure.note or _UNEXPLAINED
    return Check(stock, key, figure.row.source, value, computed, decimals, status, reason)
