"""Abundance in words and tables."""

import math
from collections.abc import Iterator

import pandas as pd

from fishstats.display import cells, formats, style
from fishstats.display.blocks import Answer, Block, without_empty_columns
from fishstats.display.formats import with_interval
from fishstats.display.quantities import method_label
from fishstats.methods.estimate import Estimate
from fishstats.study.censuses import Daily, Single
from fishstats.study.sample import Stock
from fishstats.subjects.abundance import charts, results
from fishstats.subjects.printed import printed_value
from fishstats.survey.units import Units


def for_report(stock: Stock, units: Units) -> Iterator[Block]:
    return (abundance_block(stock, group, units) for group in results.GROUPS if results.has_census(stock, group))


def abundance_block(stock: Stock, group: str, units: Units) -> Block:
    cautions: dict[str, list[Estimate]] = {}
    for row in results.side_by_side(stock, group):  # the lake-area predictions go together
        cautions.setdefault(method_label(row.key.method).partition(",")[0], []).append(row.estimate)
    best = results.headline(stock, group)
    return Block(
        f"Abundance of {group} fish",
        _abundance_summary(stock, group, units),
        charts.abundance_chart(stock, group, units),
        _abundance_table(stock, group, units),
        cautions,
        note="The best estimate is a reliable single census; failing that, a published indirect figure; "
        "failing that, the multiple census. It is never a prediction from lake area.",
        answer_from=method_label(best.key.method) if best else "",
        shows="by each method, with 95% intervals",
    )


def choices_made(stock: Stock, units: Units) -> Iterator[str]:
    if results.has_census(stock):
        yield "The single census is Chapman's form of Petersen's, with exact Poisson limits."
        yield "The multiple census is Schumacher and Eschmeyer's."


def _abundance_summary(stock: Stock, group: str, units: Units) -> str:
    best = results.headline(stock, group)
    if best is None:
        return f"There is no reliable estimate of the number of {group} fish."
    crowding = results.density(stock, best.estimate)
    per_area = f", or {formats.value('legal_density', crowding, units)} per {units.area}" if crowding.known else ""
    origin = method_label(best.key.method).lower() + ("" if best.is_computed else f", as published in {best.source}")
    return (
        f"The best estimate is {with_interval('legal_abundance', best.estimate, units)} "
        f"{group} fish{per_area}, from the {origin}."
    )


def _abundance_table(stock: Stock, group: str, units: Units) -> pd.DataFrame:
    rows = [
        {
            "Method": row.key.label,
            "Fish": cells.value(row.key.quantity, row.estimate, units),
            "95% interval": cells.interval(row.key.quantity, row.estimate, units),
            f"Per {units.area}": cells.value("legal_density", results.density(stock, row.estimate), units),
            "CV": cells.fixed(results.variation(row.estimate), 2),
            "Recaptures": cells.count(row.estimate.n),
            "Source": row.source,
            "Printed": printed_value(stock, row, units),
        }
        for row in results.side_by_side(stock, group)
    ]
    return without_empty_columns(pd.DataFrame(rows))


def single_census_table(counts: Single) -> pd.DataFrame:
    named = {
        "Marked fish at large": counts.marked,
        "Fish examined": counts.examined,
        "Of those, grown to legal size since marking": counts.recruited,
        "Recaptures, by tag or clip": counts.recaptured,
        "Legal fish in the spring catch": counts.legal_in_spring,
        "Mature sublegal fish in the spring catch": counts.sublegal_mature_in_spring,
    }
    return pd.DataFrame({"Count": list(named), "Fish": list(named.values())}).dropna()


def daily_table(daily: Daily, units: Units) -> pd.DataFrame:
    so_far = [cells.value("legal_abundance", each, units) for each in results.day_by_day(daily)]
    columns = {"Caught": daily.caught, "Recaptured": daily.recaptured, "Marks at large": daily.at_large}
    return pd.DataFrame({"Day": daily.day, **columns, "Estimate so far": so_far})


def how_many(stock: Stock, units: Units) -> Answer | None:
    name = formats.in_sentence(stock.sample.species)
    question, best = "How many are there?", results.headline(stock)
    if best is None:
        shaky = f"The tagging study's counts of legal-size {name} are too shaky to quote."
        return Answer("How many", question, shaky, None, "abundance") if results.has_census(stock) else None
    found, kind = best.estimate, f"legal-size {name}" if stock.limit else name
    text = f"There were about {formats.significant(found.value, 2)} {kind}"
    if math.isfinite(found.upper):
        text += f", likely between {_bound(found.lower, found.value)} and {_bound(found.upper, found.value)}"
    if (crowding := results.density(stock, found).value * units.hectares) > 0:
        area = next((size for size in (1, 10, 100) if crowding * size >= 0.95), 1000)
        text += f": about {formats.significant(crowding * area, 1)} for " + (
            f"every {area:,} {units.area}s" if area > 1 else f"each {units.area}"
        )
    text += {
        results.MULTIPLE: ". This way of counting tends to run low.",
        results.INDIRECT: ". This is the report's indirect figure, so it is shakier than a direct count.",
    }.get(best.key.method, ".")
    chart = charts.likely_range_chart(found, style.colour_of(stock), f"Number of {kind}")
    return Answer("How many", question, text, chart, "abundance")


def _bound(limit: float, value: float) -> str:
    """A limit, rounded no finer than the value that it surrounds."""
    rounded = round(limit, 1 - math.floor(math.log10(value)))
    return formats.significant(rounded or limit, 2)
