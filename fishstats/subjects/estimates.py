"""The estimates table: every headline number, one to a row."""

from collections.abc import Callable, Iterable, Iterator

import pandas as pd

from fishstats.display.quantities import quantity_named
from fishstats.methods import arguments
from fishstats.methods.names import METHODS
from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import in_passing, kept
from fishstats.study.sample import Stock
from fishstats.study.study import Study, study_of
from fishstats.subjects import ANALYSES
from fishstats.subjects.printed import printed
from fishstats.subjects.subject import Analysis, Key, Row
from fishstats.survey.survey import Survey
from fishstats.survey.units import UNITS, Units

COLUMNS = [
    *("lake", "year", "section", "species", "sex", "quantity", "method", "detail"),
    *("value", "se", "lower", "upper", "n", "unit", "source", "cautions"),
]
_TYPES = dict.fromkeys(COLUMNS, "str") | dict.fromkeys(COLUMNS[8:13], "float") | {"year": "Int64"}
_ROWS_AT_ONCE = 20_000  # as Python objects, rows take ten times the room that they do in a table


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


def rows_of(stock: Stock) -> dict[Key, Row]:
    return _with_printed(stock, [row for analysis in ANALYSES.values() for row in analysis.rows(stock)])


def rows_for(stock: Stock, quantity: str) -> list[Row]:
    """One quantity's rows, at the cost of only the analysis that gives it."""
    rows = [row for each in ANALYSES.values() if quantity in each.quantities for row in rows_from(stock, each)]
    return [row for key, row in _with_printed(stock, rows).items() if key.quantity == quantity]


@kept
def rows_from(stock: Stock, analysis: Analysis) -> list[Row]:
    return list(analysis.rows(stock))


def _with_printed(stock: Stock, computed: list[Row]) -> dict[Key, Row]:
    """Published figures stand in where nothing could be computed."""
    rows = {row.key: row for row in computed}
    for key, found in printed(stock.sample).items() if stock.lake_year.has("published") else ():
        if key.quantity not in ("z", "annual_mortality") or key.method in (stock.settings.method, ""):
            rows.setdefault(key, found.row)
    return rows


def estimates_table(
    study: Study, scopes: Iterable[Scope], units: Units, progress: Callable[[float], object] | None = None
) -> pd.DataFrame:
    """`progress` is told the share that is done."""
    scopes, parts = list(scopes), []
    records: list[tuple[object, ...]] = []
    for done, stock in enumerate(in_passing(map(study.stock, scopes))):
        for row in rows_of(stock).values():
            (quantity, method, detail, sex), found = row.key, row.estimate
            factor = quantity_named(quantity).factor(units)
            numbers = (part * factor for part in (found.value, found.se, found.lower, found.upper))
            described = (row.unit_name(units), row.source, " ".join(found.cautions))
            records.append((*scopes[done], sex, quantity, method, detail, *numbers, found.n, *described))
        if len(records) > _ROWS_AT_ONCE or done + 1 == len(scopes):
            parts.append(pd.DataFrame(records, columns=COLUMNS).astype(_TYPES))
            records.clear()
        if progress:
            progress((done + 1) / len(scopes))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=COLUMNS).astype(_TYPES)


def allowed_analyses(study: Study, lake_year: LakeYear) -> Iterator[tuple[str, bool, str]]:
    """Each analysis, whether the survey allows it, and for which species or else what it needs."""
    whole, *stocks = (study.stock(Scope(lake_year.lake, lake_year.year, "", name)) for name in ("", *lake_year.species))
    for name, analysis in ANALYSES.items():
        species = [
            each.sample.species for each in ([whole] if analysis.of_whole_lake else stocks) if analysis.allowed(each)
        ]
        listed = f"for {', '.join(species[:6])}{' and others' if len(species) > 6 else ''}" if any(species) else ""
        yield name, bool(species), listed if species else f"would need {analysis.needs}"
