"""An angler survey in words and tables."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from fishstats.display import cells, formats, style
from fishstats.display.blocks import Block, without_empty_columns
from fishstats.display.cells import Cell
from fishstats.display.formats import with_interval
from fishstats.display.quantities import quantity_named
from fishstats.methods.estimate import Estimate, is_partial
from fishstats.study.creel import EFFORTS, Creel, RecordedCreel, creel_of
from fishstats.study.creel_strata import FATES
from fishstats.study.sample import Stock
from fishstats.subjects.angling import charts
from fishstats.survey.units import Units

_POOLS = {
    "stratum": "its own",
    "both_day_types": "both day types",
    "whole_mode": "the whole year",
    "none": "none to be had",
    "not_used": "",
}
_ESTIMATORS = {
    "ratio_of_means": ("Ratio of means", "80% or more of the trips were complete"),
    "mean_of_ratios": ("Mean of ratios", "80% or more of the trips were incomplete"),
    "weighted": ("Weighted mix", "Neither kind of trip reached 80%"),
    "none": ("None", "No usable interviews"),
}
_TWO_ERRORS = (
    "Intervals are two standard errors to each side. For rarely caught species they hold the truth less often than 95%."
)


def for_report(whole: Stock, units: Units) -> Iterator[Block]:
    if creel := creel_of(whole):
        yield replace(effort_block(creel, whole), answer=_angling_summary(creel, "", units))
        yield catch_block(creel, whole)
        yield from (months_block(creel, fate, "") for fate in FATES)


def effort_block(creel: Creel, stock: Stock) -> Block:
    section, colour = stock.sample.section, style.colour_of(stock)
    chart = charts.period_chart(creel, EFFORTS[:1], "", section, colour) if creel.periods else None
    return Block("Effort", chart=chart, shows="angler hours by period, with two standard errors")


def catch_block(creel: Creel, stock: Stock) -> Block:
    chart = charts.catch_by_species_chart(creel, stock.sample.section, style.colour_of(stock))
    totals = [creel.total(name, "", stock.sample.section) for name in (*EFFORTS, *FATES)]
    shows = "fish harvested and released, with two standard errors"
    return Block("Catch by species", chart=chart, cautions={"": [*totals, _TWO_ERRORS]}, shows=shows)


def months_block(creel: Creel, fate: str, section: str) -> Block:
    return Block(
        f"Fish {fate}, by month", table=creel_table(creel, fate, section), note="Two standard errors are in brackets."
    )


def choices_made(stock: Stock, units: Units) -> Iterator[str]:
    creel = None if stock.sample.species else creel_of(stock)
    if isinstance(creel, RecordedCreel):
        holidays = formats.listed([f"{day:%d %b %Y}" for day in stock.settings.holidays])
        yield "Anglers' effort and catch are estimated by section, period, day type and mode, and added."
        yield "Catch rates are a ratio of means, a mean of ratios or their mix, under the 80% rule."
        yield f"These holidays count as weekend days: {holidays}." if holidays else "No holidays were listed."
    elif creel:
        yield "The angler survey's totals are taken from its table of estimates, and added over seasons."


def _angling_summary(creel: Creel, section: str, units: Units) -> str:
    phrases = {"angler_hours": "fished for {} hours", "harvested": "kept {} fish", "released": "released {}"}
    totals = {name: creel.total(name, "", section) for name in phrases}
    found = [phrases[name].format(with_interval(name, total, units)) for name, total in totals.items() if total.known]
    return f"Anglers {formats.listed(found)}." if found else ""


def _with_two_errors(estimate: Estimate, decimals: int = 0) -> Cell | str:
    if not estimate.known:
        return "unknown"
    value, errors = cells.fixed(estimate.value, decimals), cells.fixed(2 * estimate.se, decimals)
    with_errors = cells.together("{} ({})", {"": value, "2 SE": errors}) if estimate.value else None
    return cells.remarked(with_errors or value, "partial" if is_partial(estimate) else "")


def creel_table(creel: Creel, fate: str, section: str) -> pd.DataFrame:
    """The reports' month-by-species table, with two standard errors in brackets."""
    columns = {**{period: period for period in creel.periods}, "Total": ""}

    def row(label: str, quantity: str, species: str) -> dict[str, Cell | str]:
        rate = "" if quantity in EFFORTS else _with_two_errors(creel.per_hour([quantity], species, section), 4)
        totals = {
            name: _with_two_errors(creel.total(quantity, species, section, period)) for name, period in columns.items()
        }
        return {"Species": label, "Per hour": rate, **totals}

    caught = [species for species in creel.species if creel.total(fate, species, section).value != 0]
    rows = [*(row(species, fate, species) for species in caught), row(f"All {fate}", fate, "")]
    return pd.DataFrame([*rows, *(row(quantity_named(effort).label, effort, "") for effort in EFFORTS)])


def strata_table(creel: RecordedCreel, species: str, section: str) -> pd.DataFrame:
    rows = [
        {
            "Section": each.section,
            "Period": each.period,
            "Day type": each.day_type,
            "Mode": each.mode.replace("_", " "),
            "Days": each.days,
            "Days counted": each.count_days,
            "Complete trips": each.completed,
            "Incomplete trips": each.incomplete,
            "Dropped, under an hour": each.dropped_short,
            "Estimator": _ESTIMATORS[each.estimator][0],
            "Why": _ESTIMATORS[each.estimator][1],
            "Angler hours (2 SE)": _with_two_errors(each.hours.estimate()),
            "Trips (2 SE)": _with_two_errors(each.trips.estimate()),
            **{
                f"{fate.capitalize()} (2 SE)": _with_two_errors(creel.total_of([each], fate, species)) for fate in FATES
            },
            "Party size from": _POOLS[each.party_size_from],
            "Trip length from": _POOLS[each.trip_hours_from],
        }
        for each in creel.strata
        if section in ("", each.section)
    ]
    return without_empty_columns(pd.DataFrame(rows))
