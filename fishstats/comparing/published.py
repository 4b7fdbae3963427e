"""Printed figures set against the same figures computed now."""

import pandas as pd

from fishstats.display import cells, formats
from fishstats.display.quantities import quantity_named
from fishstats.study.memory import remembered
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects.estimates import rows_of
from fishstats.subjects.printed import DIFFERS, MATCH, NEAR, NO_INPUTS, STATUSES, WITHHELD, Check, check, printed


def check_published(study: Study) -> list[Check]:
    """By regression, as reports use, whatever method the user has chosen."""
    study = study.with_method("regression")
    stocks = (study.stock(scope) for scope in study.scopes() if study.lake_years[scope[:2]].has("published"))
    return [each for stock in stocks for each in _checks(stock)]


@remembered
def _checks(stock: Stock) -> list[Check]:
    rows = rows_of(stock) if printed(stock.sample) else {}
    return [check(stock, figure, rows.get(key)) for key, figure in printed(stock.sample).items()]


def tally(checks: list[Check]) -> dict[str, int]:
    return {status: sum(each.status == status for each in checks) for status in STATUSES}


def gravest_first(checks: list[Check]) -> list[Check]:
    order = (DIFFERS, WITHHELD, NEAR, MATCH, NO_INPUTS)
    return sorted(checks, key=lambda each: order.index(each.status))


def figure_name(check: Check) -> str:
    parts = [quantity_named(check.key.quantity).label, check.key.label, formats.SEX_LABELS[check.key.sex]]
    return ", ".join(part for part in parts if part not in ("All", "All fish", "Regression", "Best estimate"))


def _as_printed(check: Check, value: float, decimals: int) -> cells.Cell | str:
    is_share = quantity_named(check.key.quantity).unit == "fraction"
    cell = cells.fixed(100 * value, max(decimals - 2, 0), "%") if is_share else cells.fixed(value, decimals)
    return cells.verbatim(cell)


def published_table(checks: list[Check]) -> pd.DataFrame:
    rows = [
        {
            "Survey": each.stock.sample.place,
            "Species": each.stock.sample.species or "All species",
            "Figure": figure_name(each),
            "Printed": _as_printed(each, each.printed, each.decimals),
            "Computed": _as_printed(each, each.computed, each.decimals + (each.decimals > 0)),
            "Result": each.status,
            "Reason": each.reason,
            "Source": each.source,
        }
        for each in checks
    ]
    return pd.DataFrame(rows)
