"""One lake over the years, in words, charts and tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishstats.comparing import charts, standing, year_charts, years
from fishstats.comparing.comparison import Entry, Ranking, open_questions, values_of
from fishstats.comparing.rankings import name_of
from fishstats.display import cells, formats, style
from fishstats.display.blocks import Block, joined, without_empty_columns
from fishstats.display.quantities import quantity_named
from fishstats.methods.catch_curve import CatchCurve
from fishstats.methods.estimate import Estimate, is_grave
from fishstats.methods.trend import FEWEST_YEARS, Trend, trend
from fishstats.methods.words import counted
from fishstats.study.fish import CatchAtAge
from fishstats.study.lengths import usual_width
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.mortality import blocks as mortality_blocks
from fishstats.subjects.mortality.charts import catch_curve_chart
from fishstats.subjects.mortality.results import Mortality, mortality
from fishstats.subjects.size.charts import Panel, length_chart
from fishstats.subjects.size.results import histogram, mean_length
from fishstats.survey.units import Units

_PANEL_PIXELS = 95


def lengths_block(stocks: Mapping[int, Stock], sex: str, units: Units) -> Block:
    """The earliest year is on top, so that a strong year class moves down and to the right."""
    lengths = {year: fish_of(stock.sample, sex).lengths for year, stock in stocks.items()}
    width, latest = usual_width(list(lengths.values()), units), stocks[max(stocks)]
    panels = [
        Panel(
            f"{year}, {formats.count(lengths[year].measured)} fish",
            style.colour_of(stock),
            histogram(stock.sample, sex, width),
        )
        for year, stock in stocks.items()
    ]
    is_one_limit = len({stock.limit.millimetres if stock.limit else 0 for stock in stocks.values()}) == 1
    chart = length_chart(panels, units, latest.limit if is_one_limit else None, percent=True)
    chart["layout"]["height"] = max(_PANEL_PIXELS * len(panels) + 90, 400)
    means = {year: mean_length(stock.sample, sex) for year, stock in stocks.items()}
    rows = [
        (
            year,
            cells.count(found.n),
            cells.value("mean_length", found, units),
            cells.interval("mean_length", found, units),
        )
        for year, found in means.items()
    ]
    return Block(
        "Lengths by year",
        chart=chart,
        table=pd.DataFrame(rows, columns=["Year", "Measured", "Mean length", "95% interval"]),
        cautions={"": [*standing.unlike_gears(stocks.values()), *standing.unlike_seasons(stocks.values())]}
        | {str(year): [each] for year, each in means.items()},
        note="Each year is a percentage of its own catch. A strong year class is a peak that moves to the right.",
    )


def year_classes_block(stock: Stock, catches: Mapping[int, CatchAtAge]) -> Block:
    shaky = [year for year, found in catches.items() if any(map(is_grave, found.cautions))]
    grouped = [str(year) for year, found in catches.items() if found.plus_group]
    note = joined(
        "A circle's area is that age's share of its year's catch. Each diagonal is one year class, named by the year "
        "that it hatched: a strong one stays large as it climbs.",
        f"The plus group is left out of {formats.listed(grouped)}." if grouped else "",
    )
    chart = year_charts.year_class_chart(
        {year: each.catch for year, each in catches.items()}, shaky, style.colour_of(stock)
    )
    fish = years.by_year(catches).round(1)
    by_age = {f"Age {age}": fish[:, age] for age in np.flatnonzero(fish.any(axis=0))}
    table = pd.DataFrame({"Year": list(catches)} | by_age)
    return Block(
        "Catch at age by year", chart=chart, table=table, cautions={"": years.cautions_by_year(catches)}, note=note
    )


def pooled_block(stocks: Mapping[int, Stock], found: Mortality, units: Units) -> Block:
    each_year = ((str(year), own.curve) for year, stock in stocks.items() if (own := mortality(stock, found.sex)))
    span = f"{counted(len(stocks), 'year')} pooled, from {min(stocks)} to {max(stocks)}."
    note = joined(
        "Each year is aged by its own key, and the catches are added, so a large catch weighs more. "
        "Pooling evens out year classes, and takes mortality to be the same throughout.",
        "The interval includes every key's error." * (found.catch.origin == "key"),
        mortality_blocks.why_these_ages(found),
        "Single years are on their own ages.",
    )
    doubts = open_questions(found.curve.z, stocks.values())
    waiting = f"Their mortality waits on a question about the data: {formats.listed(doubts)}."
    return Block(
        "Pooled catch curve",
        joined(span, waiting if doubts else mortality_blocks.mortality_summary(found, units)),
        catch_curve_chart(found, style.colour_of(stocks[max(stocks)])),
        _curves_table([("Pooled", found.curve), *each_year], units),
        {"": [found.curve.z, *standing.unlike_gears(stocks.values())]},
        note=note,
    )


def _curves_table(curves: Sequence[tuple[str, CatchCurve]], units: Units) -> pd.DataFrame:
    notes = ["; ".join(standing.reasons_in(curve.z)) for _, curve in curves]
    return without_empty_columns(mortality_blocks.curves_table("Years", curves, units).assign(Note=notes))


def trend_of(ranking: Ranking) -> Trend | None:
    """Through the years that count."""
    entries = _by_year(ranking.ranked)
    errors = np.array([entry.estimate.se for entry in entries.values()])
    return trend(np.array(list(entries), dtype=float), values_of(list(entries.values())), errors)


def _by_year(entries: list[Entry]) -> dict[int, Entry]:
    dated = ((year, entry) for entry in entries if (year := entry.stock.lake_year.year))
    return dict(sorted(dated, key=lambda pair: pair[0]))


def trend_block(ranking: Ranking, units: Units) -> Block:
    """Unreliable years are drawn, though not fitted. Those that wait on a question are in the table alone."""
    entries, found, fitted = _by_year(ranking.entries), trend_of(ranking), list(_by_year(ranking.ranked))
    marks = {year: charts.mark_of(entry, ranking) for year, entry in entries.items() if entry.counts(True)}
    title, lake = ranking.title(units), ranking.peers.current.lake
    too_few = f"A trend needs a reliable value in {FEWEST_YEARS} years or more, and {lake} has one in {len(fitted)}."
    return Block(
        f"{name_of(ranking)} by year",
        _trend_summary(ranking, found.slope, fitted, units) if found else too_few,
        year_charts.trend_chart(marks, found, fitted, ranking.quantity, title, units) if len(marks) > 1 else None,
        standing.entries_table(list(entries.values()), ranking, units),
        {"": standing.grouped_cautions(ranking.peers, list(entries.values()), ranking.unreliable_too, "trend")},
        note="The line takes each year as independent. Surveys a year or two apart catch the same year classes, which "
        "can look like a trend." * bool(found),
    )


def _trend_summary(ranking: Ranking, slope: Estimate, fitted: list[int], units: Units) -> str:
    described = quantity_named(ranking.quantity)
    factor = 100 if described.unit == "fraction" else described.factor(units)
    unit = "percentage points" if described.unit == "fraction" else ranking.ranked[0].row.unit_name(units)
    value, lower, upper = (
        "+" * (each > 0) + formats.significant(each * factor, 2).replace("-", "−")
        for each in (slope.value, slope.lower, slope.upper)
    )
    verdict = "It has risen" if slope.lower > 0 else "It has fallen" if slope.upper < 0 else "There is no clear trend"
    change = joined(value, "inches" if unit == "in" else unit, "each year" if "year" in unit else "a year")
    return (
        f"{verdict}: the line through {counted(len(fitted), 'survey')} from {fitted[0]} to {fitted[-1]} changes by "
        f"{change} (95% interval {lower} to {upper}). {standing.among_bounds(ranking.ranked)}"
    ).rstrip()
