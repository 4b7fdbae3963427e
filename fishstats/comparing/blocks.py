"""Rankings and tests between lakes, in words and tables."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from fishstats.comparing import charts
from fishstats.comparing.comparison import Comparison, Entry, around, known, norm_for, peers
from fishstats.comparing.differences import Differences
from fishstats.display import cells, formats, style
from fishstats.display.blocks import Answer, Block, joined, without_empty_columns
from fishstats.display.formats import p_phrase, with_interval
from fishstats.display.interval_charts import Norm
from fishstats.display.quantities import quantity_named
from fishstats.methods.differences import Difference
from fishstats.methods.estimate import is_grave, is_partial
from fishstats.methods.names import METHODS
from fishstats.study.creel import OPEN_WATER_ONLY
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects.estimates import rows_for
from fishstats.subjects.harvest.results import BY_TAGS, exploitation
from fishstats.subjects.mortality.blocks import method_in_sentence
from fishstats.subjects.mortality.results import SUBLEGAL
from fishstats.subjects.subject import Key
from fishstats.survey.units import Units

_MOST_IN_REPORT, _MOST_LAKES = 20, 8


def for_report(study: Study, stock: Stock, units: Units) -> Iterator[Block]:
    keys = [Key("angler_hours_per_acre", "creel"), Key("harvest_per_acre", "creel")]
    if (scope := stock.sample.scope).species:
        keys = [Key("annual_mortality", study.method), Key("legal_density"), Key("exploitation", BY_TAGS)]
        keys += [] if exploitation(stock) else [Key("mean_length")]
    compared = Comparison(study, peers(study, scope, scope.species))
    for key in (key for key in keys if any(row.key == key for row in rows_for(stock, key.quantity))):
        entries = known(compared.entries(key))
        if len(entries) > 1 and any(entry.label == stock.sample.place for entry in entries):
            yield replace(ranking_block(study, stock, key, entries, units, _MOST_IN_REPORT), table=None)


def ranking_block(study: Study, stock: Stock, key: Key, entries: list[Entry], units: Units, most: int) -> Block:
    shown, described = around(known(entries), stock.sample.scope, most), quantity_named(key.quantity)
    norm = norm_for(study, entries[0].stock.sample.species, key)
    note = joined(
        described.meaning,
        f"Every lake uses the {method_in_sentence(key.method)} method, on its own ages." * (key.method in METHODS),
        norm_summary(norm, key.quantity, units) if norm else "",
        f"The chart has the {len(shown)} nearest in rank." * (len(shown) < len(known(entries))),
    )
    return Block(
        f"{described.label} ({key.label.lower()})".removesuffix(" (all)"),
        standing(entries, stock.sample.place, units),
        charts.ranking_of(study, shown, key, stock.sample.place, units),
        ranking_table(entries, key.quantity, units),
        {"": comparison_cautions(entries)},
        note=note,
    )


def standing(entries: list[Entry], place: str, units: Units) -> str:
    ranked = known(entries)
    rank = next((position for position, entry in enumerate(ranked) if entry.label == place), None)
    if rank is None:
        return f"{place} has no value for this."
    row = ranked[rank].row
    order = "the highest" if rank == 0 else "the lowest" if rank == len(ranked) - 1 else f"number {rank + 1}"
    among = f", {order} of {len(ranked)}" if len(ranked) > 1 else ""
    described = quantity_named(row.key.quantity)
    unit = "" if described.unit in ("", "fraction", "length") else f" {row.unit_name(units)}"
    direction = ", highest first" if order.startswith("number") else ""
    return f"{place}: {with_interval(row.key.quantity, row.estimate, units)}{unit}{among}{direction}."


def norm_summary(norm: Norm, quantity: str, units: Units) -> str:
    mean, lowest, highest = (formats.number(quantity, each, units) for each in norm[:3])
    parts = [f"mean {mean}"] if not math.isnan(norm.mean) else []
    parts += [f"range {lowest} to {highest}"] if not math.isnan(norm.lowest + norm.highest) else []
    return f"Large Lakes Program: {', '.join(parts)} ({norm.source})." if parts else ""


def difference_findings(found: Differences, first: str, second: str, units: Units) -> dict[str, str]:
    """A sentence for each test."""

    def longer(difference: Difference, what: str) -> str:
        gap = difference.estimate.value
        size = f"{units.format_length(abs(gap))} {'longer' if gap > 0 else 'shorter'}"
        return _verdict(
            difference,
            f"Fish in {first} are {size} {what} than in {second}",
            f"No clear difference in length {what}: {first} is {size}",
        )

    steeper = f"Z is {abs(found.z.estimate.value):.2f} {'higher' if found.z.estimate.value > 0 else 'lower'} in {first}"
    diverging = (
        " That is an average over ages, and the gap changes with age" if found.growth_slope.p_value < 0.05 else ""
    )
    return {
        "Mean length (t-test)": longer(found.mean_length, "on average"),
        "Length distribution (Kolmogorov-Smirnov)": _verdict(
            found.distribution, "The distributions differ", "No clear difference in the distributions"
        ),
        "Shape, after centring (Kolmogorov-Smirnov)": _verdict(
            found.shape, "They differ in shape, apart from their means", "No clear difference in shape"
        ),
        "Length at age (age by age)": longer(found.length_at_age, "for their age")
        + (f"{diverging} ({p_phrase(found.growth_slope.p_value)})." if diverging else ""),
        "Catch-curve slope (by the method in use)": _verdict(
            found.z, f"The slopes differ: {steeper}", f"No clear difference in slope: {steeper}"
        ),
    }


def _verdict(difference: Difference, if_clear: str, if_not: str) -> str:
    if not difference.estimate.known:
        return " ".join(difference.estimate.cautions)
    return f"{if_clear if difference.p_value < 0.05 else if_not} ({p_phrase(difference.p_value)})."


def ranking_table(entries: list[Entry], quantity: str, units: Units) -> pd.DataFrame:
    title = formats.axis_title(quantity, units, entries[0].row.unit if entries else "")
    rows = [
        (
            entry.label,
            *(cells.number(quantity, part, units) for part in (found.value, found.lower, found.upper)),
            cells.count(found.n),
            entry.row.source,
            " ".join(found.cautions),
        )
        for entry in entries
        for found in (entry.row.estimate,)
    ]
    columns = ["Survey", title, "Lower 95%", "Upper 95%", "Sample size", "Source", "Cautions"]
    return without_empty_columns(pd.DataFrame(rows, columns=columns))


def comparison_cautions(entries: list[Entry]) -> list[str]:
    """What a reader of a ranking must know: which figures are missing, unreliable, partial or open-water only."""
    notes: dict[str, list[str]] = {}
    for entry in entries:
        found = entry.row.estimate
        grave = [each for each in found.cautions if is_grave(each) or each in (OPEN_WATER_ONLY, SUBLEGAL)]
        for caution in grave if found.known else [f"No value. {' '.join(found.cautions[:1])}"]:
            notes.setdefault(caution, []).append(entry.label)
    return [
        f"{caution.removesuffix('.')} ({'; '.join(labels[:6])}{'; and others' if len(labels) > 6 else ''})."
        for caution, labels in notes.items()
    ]


def how_fishing_compares(study: Study, stock: Stock, units: Units) -> Answer | None:
    key, scope, place = Key("harvest_per_acre", "creel"), stock.sample.scope, stock.sample.place
    if not stock.lake_year.has("creel_estimates", "creel_periods"):
        return None
    fished = [
        each
        for each in peers(study, scope, scope.species)
        if study.lake_years[each[:2]].has("creel_estimates", "creel_periods")
    ]
    entries = known(Comparison(study, fished).entries(key))
    rank = next((position for position, entry in enumerate(entries) if entry.label == place), None)
    if rank is None or len(entries) < 2:
        return None
    found = entries[rank].row.estimate
    standing = "the most" if rank == 0 else "the fewest" if rank == len(entries) - 1 else f"ranking number {rank + 1}"
    when = "in the part that was surveyed" if is_partial(found) else "in the year"
    text = (
        f"Anglers kept about {_per_area(found.value, formats.in_sentence(scope.species), units)} {when}, "
        f"{standing} of the {len(entries)} lakes compared here"
    )
    if (norm := norm_for(study, scope.species, key)) and norm.mean > 0:
        text += f"; Michigan's large lakes average {_per_area(norm.mean, '', units)}"
    text += ". Ice fishing was not surveyed." if OPEN_WATER_ONLY in found.cautions else "."
    if is_partial(found):
        text += " That comparison is shaky: part of the lake or the year was not surveyed."
    elif found.se > 0.4 * found.value:
        text += " That is shaky: its margin of error is wide."
    values = {
        entry.label: entry.row.estimate.value * units.hectares * 100 for entry in around(entries, scope, _MOST_LAKES)
    }
    chart = charts.simple_bar_chart(values, place, style.colour_of(stock), f"Fish kept for every 100 {units.area}s")
    return Answer("Fishing", "How does the fishing compare?", text, chart, "compare_lakes")


def _per_area(per_hectare: float, name: str, units: Units) -> str:
    per_hundred = 100 * per_hectare * units.hectares
    number = formats.significant(per_hundred, 2 if per_hundred >= 10 else 1)
    return f"{number} {name} for every 100 {units.area}s" if name else number
