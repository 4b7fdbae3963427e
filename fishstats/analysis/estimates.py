"""The estimates table: every headline number, one to a row."""

from collections.abc import Iterable

import pandas as pd

from fishstats.analysis.abundance import abundance_rows
from fishstats.analysis.acoustics import acoustic_rows
from fishstats.analysis.angling import angling_rows
from fishstats.analysis.community import community_rows
from fishstats.analysis.condition import condition_rows
from fishstats.analysis.decisions import Scope
from fishstats.analysis.growth import growth_rows
from fishstats.analysis.harvest import harvest_rows
from fishstats.analysis.mortality import mortality_rows
from fishstats.analysis.quantities import quantity_named
from fishstats.analysis.rows import Key, Row, printed
from fishstats.analysis.sexes import sex_rows
from fishstats.analysis.sizes import size_rows
from fishstats.analysis.study import Study, study_of
from fishstats.analysis.subjects import Stock, remembered
from fishstats.methods import arguments
from fishstats.methods.names import METHODS
from fishstats.survey.survey import Survey
from fishstats.survey.units import UNITS, Units

COLUMNS = [
    *("lake", "year", "section", "species", "sex", "quantity", "method", "detail"),
    *("value", "se", "lower", "upper", "n", "unit", "source", "cautions"),
]
# Each yields the rows that a stock's data allow. A new analysis is added here, and is then everywhere.
_FAMILIES = (
    size_rows,
    sex_rows,
    condition_rows,
    mortality_rows,
    growth_rows,
    abundance_rows,
    harvest_rows,
    angling_rows,
    community_rows,
    acoustic_rows,
)


def estimates(survey: Survey, *, units: str | None = None, method: str | None = None) -> pd.DataFrame:
    """Every estimate that a Survey's data allow, one to a row.

    `units` is "in" (inches, and per acre) or "mm" (millimetres, and per hectare). `method` is the catch-curve
    method. None means the survey's settings. Rates are fractions. `source` is "computed", or the citation of a
    published figure that stands in. Where data are too thin, `value` is NaN and `cautions` says why.
    """
    arguments.instance("survey", survey, (Survey,), "a Survey")
    if units is not None:
        arguments.one_of("units", units, UNITS)
    study = study_of(survey)
    if method is not None:
        arguments.one_of("method", method, METHODS)
        study = study.with_method(method)
    return estimates_table(study, study.scopes(), UNITS[units or study.units])


@remembered
def rows_of(stock: Stock) -> dict[Key, Row]:
    """A stock's computed rows, then the published figures for which nothing could be computed."""
    rows = {row.key: row for family in _FAMILIES for row in family(stock)}
    for key, found in printed(stock.sample).items():
        other_method = key.quantity in ("z", "annual_mortality") and key.method not in (stock.settings.method, "")
        if key not in rows and not other_method:
            rows[key] = found.row
    return rows


def unit_of(row: Row, units: Units) -> str:
    return row.unit or quantity_named(row.key.quantity).unit_name(units)


def estimates_table(study: Study, scopes: Iterable[Scope], units: Units) -> pd.DataFrame:
    records = []
    for scope in scopes:
        for row in rows_of(study.stock(scope)).values():
            (quantity, method, detail, sex), found = row.key, row.estimate
            factor = quantity_named(quantity).factor(units)
            numbers = (part * factor for part in (found.value, found.se, found.lower, found.upper))
            described = (unit_of(row, units), row.source, " ".join(found.cautions))
            records.append((*scope, sex, quantity, method, detail, *numbers, found.n, *described))
    types = dict.fromkeys(COLUMNS, "str") | dict.fromkeys(COLUMNS[8:13], "float") | {"year": "Int64"}
    return pd.DataFrame(records, columns=COLUMNS).astype(types)
