"""Sizes, sexes and weights in words and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from fishstats.display import formats, style
from fishstats.display.blocks import Answer, Block, estimate_table, joined, rounded_lengths
from fishstats.display.formats import with_interval
from fishstats.methods.estimate import Estimate
from fishstats.methods.words import counted
from fishstats.study import tag_records
from fishstats.study.preparing import fish_of, prepare
from fishstats.study.sample import Stock
from fishstats.subjects.size import charts, results
from fishstats.subjects.size.weights import Condition, condition
from fishstats.survey.units import UNITS, Units


def for_report(stock: Stock, units: Units) -> Iterator[Block | None]:
    if fish_of(stock.sample).lengths.measured:
        yield replace(lengths_block([stock], "all", units, by_sex=True), answer=size_summary(stock, "all", units))
        yield from further_blocks(stock, "all", units)


def lengths_block(stocks: Sequence[Stock], sex: str, units: Units, **drawing: Any) -> Block:
    """The first stock's, with the others beside it."""
    stock, sample = stocks[0], stocks[0].sample
    cautions: list[Estimate | str] = [results.mean_length(sample, sex), prepare(sample).total_catch]
    cautions += [results.legal_fraction(stock, sex)] if stock.limit else []
    cautions += ["Lengths are in classes, and the mean uses their midpoints."] * fish_of(sample, sex).lengths.grouped
    cautions += results.independence(sample, sex)
    return Block("Length frequency", chart=charts.lengths_of(stocks, sex, units, **drawing), cautions={"": cautions})


def further_blocks(stock: Stock, sex: str, units: Units) -> Iterator[Block]:
    shares = ((name.capitalize(), "psd", each) for name, each in results.size_distribution(stock.sample, sex).items())
    meaning = "Proportional size distribution (PSD) is the share of stock-length fish that reach each larger size."
    table = estimate_table("Size reached", shares, units, "Stock-length fish")
    yield Block("Size structure", table=table, note=joined(meaning, _size_classes_used(stock)))
    if sexes := results.composition(stock.sample):
        groups = {"all fish": sexes, "legal fish": results.legal_composition(stock)}
        answer = joined(*(_sex_composition(each, name, units) for name, each in groups.items() if each))
        yield Block("Sexes in the catch", answer, note=results.OF_THE_CATCH)
    if weights := condition(stock.sample, sex):
        rows = ((name.capitalize() or "All sizes", "relative_weight", each) for name, each in weights.relative.items())
        chart = charts.weight_chart(weights, style.colour_of(stock), units) if weights.fit.slope.known else None
        note = (
            "Relative weight is a fish's weight as a percentage of the standard for its length. Good condition is 100."
        )
        yield Block(
            "Weight and condition",
            _weight_length(weights, units),
            chart,
            estimate_table("Size class", rows, units),
            note=note,
        )


def size_summary(stock: Stock, sex: str, units: Units) -> str:
    found, legal = fish_of(stock.sample, sex).lengths, results.legal_fraction(stock, sex)
    mean = with_interval("mean_length", results.mean_length(stock.sample, sex), units)
    text = f"The {formats.count(found.measured)} fish measured averaged {mean}."
    if legal.known and stock.limit:
        text += (
            f" {formats.percent(legal.value)} were of legal size, "
            f"{formats.size_limit(stock.limit.millimetres, units)} or more."
        )
    return text


def _size_classes_used(stock: Stock) -> str:
    if (classes := results.size_classes(stock.sample)) is None:
        return "fishstats has no size classes for this species, so there is no PSD. Add yours as a size_classes table."
    if "stock" not in (edges := classes.edges):
        return ""
    unit = "in" if classes.length_unit == "in" else "mm"
    listed = ", ".join(f"{name} {formats.length(edge, UNITS[unit])}" for name, edge in edges.items())
    if stock.sample.own_classes:
        return f"Your own cut-offs are used: {listed}."
    return (
        "The fish were measured in "
        f"{'inches' if unit == 'in' else 'metric units'}, so those cut-offs are used: {listed}."
    )


def _sex_composition(found: results.Composition, which: str, units: Units) -> str:
    males, females, unknown = (
        formats.percent(part / found.total) for part in (found.males, found.females, found.unknown)
    )
    ratio = f": {with_interval('sex_ratio', found.ratio, units)} males per female" if found.ratio.known else ""
    return f"Of {which} in the catch, {males} were male, {females} female and {unknown} of unknown sex{ratio}."


def _weight_length(found: Condition, units: Units) -> str:
    fit = found.fit
    if not fit.slope.known:
        return " ".join(fit.slope.cautions)
    limits = formats.interval("weight_length_slope", fit.slope, units)
    return (
        f"log10 grams = {formats.fixed(fit.intercept, 3)} + {fit.slope.value:.3f} × "
        f"log10 mm, from {formats.count(fit.slope.n)} fish "
        f"(slope's 95% interval {limits}; R² {fit.r_squared:.2f})."
    )


def length_table(found: results.Histogram, units: Units) -> pd.DataFrame:
    edges = {f"From ({units.length})": found.lower, f"To under ({units.length})": found.lower + found.width}
    counts = {formats.SEX_LABELS[sex]: count.round(1) for sex, count in found.counts.items()}
    shares = {"Percent": found.as_percent().total.round(1)}
    return pd.DataFrame({name: rounded_lengths(edge, units, 1) for name, edge in edges.items()} | counts | shares)


def choices_made(stock: Stock, units: Units) -> Iterator[str]:
    (gears, first, last, *_), limit = stock.sample.filter, stock.limit
    if limit:
        yield f"The size limit is {formats.size_limit(limit.millimetres, units)}{', assumed' if limit.assumed else ''}."
    elif stock.sample.species:
        yield "There is no size limit."
    if stock.sample.species and stock.sample.has("fish"):
        narrowed = (
            gears and f"from {formats.listed(list(gears))}",
            first and f"from {first}",
            last and f"up to {last}",
        )
        which = "first captures in the marking sample" if tag_records.has_marks(stock.sample) else "the fish caught"
        yield f"Sizes and ages are of {', '.join([which, *(each for each in narrowed if each)])}."


def _in_ten(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    if not 0.05 <= share < 0.95:
        return "nearly all" if share > 0.5 else "very few"
    return f"about {round(10 * share)} in 10"


def how_big(stock: Stock, units: Units) -> Answer | None:
    found = fish_of(stock.sample).lengths
    if not found.measured:
        return None
    mean = formats.plain_length(results.mean_length(stock.sample).value, units)
    text = f"The {formats.in_sentence(stock.sample.species)} in the survey averaged about {mean}"
    if (legal := results.legal_fraction(stock)).known and stock.limit:
        assumed = ", if the limit is Michigan's" if stock.limit.assumed else ""
        text += (
            f", and {_in_ten(legal.value)} were of legal size "
            f"({formats.plain_length(stock.limit.millimetres, units, exact=True)} or more{assumed})"
        )
    text += (
        f". That is shaky: only {counted(found.measured, 'was', 'were')} measured."
        if found.measured < formats.FEW_FISH
        else "."
    )
    return Answer("How big", "How big are they?", text, charts.lengths_of([stock], "all", units), "length_frequency")
