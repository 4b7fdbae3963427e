"""Printed figures set against the same figures computed now."""

import math
from typing import NamedTuple

from fishstats.analysis.estimates import rows_of
from fishstats.analysis.quantities import quantity_named
from fishstats.analysis.rows import Key, Printed, Row, printed
from fishstats.analysis.study import Study
from fishstats.analysis.subjects import Stock
from fishstats.survey.units import UNITS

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


def check_published(study: Study) -> list[Check]:
    """By regression, as reports use, whatever method the user has chosen."""
    study = study.with_method("regression")
    stocks = (study.stock(scope) for scope in study.scopes() if study.lake_years[scope[:2]].has("published"))
    return [
        check(stock, figure, rows_of(stock).get(key))
        for stock in stocks
        for key, figure in printed(stock.sample).items()
    ]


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


def tally(checks: list[Check]) -> dict[str, int]:
    return {status: sum(each.status == status for each in checks) for status in STATUSES}


def gravest_first(checks: list[Check]) -> list[Check]:
    order = (DIFFERS, WITHHELD, NEAR, MATCH, NO_INPUTS)
    return sorted(checks, key=lambda each: order.index(each.status))
