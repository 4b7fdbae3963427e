"""Tables of abundance, tags, angling and the community, headed for people and rounded for reading."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from fishstats.analysis import abundance, community, harvest, sizes, tag_records
from fishstats.analysis.acoustics import Acoustics
from fishstats.analysis.angling import EFFORTS, Creel, RecordedCreel
from fishstats.analysis.censuses import Daily, Single
from fishstats.analysis.comparison import variant_label
from fishstats.analysis.creel_strata import FATES
from fishstats.analysis.display import formats
from fishstats.analysis.display.population_tables import estimate_table, without_empty_columns
from fishstats.analysis.quantities import method_label, quantity_named
from fishstats.analysis.rows import Key, Row, printed_row
from fishstats.analysis.subjects import LakeYear, Stock
from fishstats.methods.estimate import Estimate, is_grave, is_partial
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


def _printed(stock: Stock, row: Row, units: Units) -> str:
    figure = printed_row(stock.sample, row.key) if row.is_computed else None
    return formats.value(row.key.quantity, figure.estimate, units) if figure else ""


def abundance_table(stock: Stock, group: str, units: Units) -> pd.DataFrame:
    rows = [
        {
            "Method": variant_label(row.key),
            "Fish": formats.value(row.key.quantity, row.estimate, units),
            "95% interval": formats.interval(row.key.quantity, row.estimate, units),
            f"Per {units.area}": formats.value("legal_density", abundance.density(stock, row.estimate), units),
            "CV": formats.fixed(abundance.variation(row.estimate), 2),
            "Recaptures": formats.count(row.estimate.n),
            "Source": row.source,
            "Printed": _printed(stock, row, units),
        }
        for row in abundance.side_by_side(stock, group)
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
    so_far = [formats.value("legal_abundance", each, units) for each in abundance.day_by_day(daily)]
    columns = {"Caught": daily.caught, "Recaptured": daily.recaptured, "Marks at large": daily.at_large}
    return pd.DataFrame({"Day": daily.day, **columns, "Estimate so far": so_far})


def exploitation_table(stock: Stock, units: Units) -> pd.DataFrame:
    rows = [
        {
            "Method": method_label(method),
            "Exploitation": formats.value("exploitation", rate, units),
            "95% interval": formats.interval("exploitation", rate, units),
            "Printed": _printed(stock, Row(Key("exploitation", method), rate), units),
            "Fishing mortality (F)": formats.value(
                "fishing_mortality", harvest.mortality_parts(stock, method)[0], units
            ),
            "Reliable": _standing(rate),
        }
        for method, rate in harvest.exploitation(stock).items()
    ]
    return without_empty_columns(pd.DataFrame(rows))


def _standing(rate: Estimate) -> str:
    if not rate.reliable:
        return "no" if rate.known else ""
    return "in doubt" if any(map(is_grave, rate.cautions)) else "yes"


def tag_table(counts: harvest.TagCounts) -> pd.DataFrame:
    rows = [
        (name, tags.tagged, tags.harvested, tags.released if counts.releases_known else np.nan, tags.unreported)
        for name, tags in (("Reward", counts.reward), ("Nonreward", counts.nonreward))
    ]
    return pd.DataFrame(
        rows, columns=["Tag type", "Placed", "Sent in, harvested", "Released", "Seen only by the clerk"]
    )


def tag_rate_table(counts: harvest.TagCounts, loss: Estimate, units: Units) -> pd.DataFrame:
    rates = {"tag_loss": loss, **harvest.tag_rates(counts)}
    return estimate_table(
        "Rate", ((quantity_named(name).label, name, each) for name, each in rates.items()), units, "Tags"
    )


def letters_table(lake_year: LakeYear, units: Units) -> pd.DataFrame:
    """Each report of a known tag, with what an angler would like to hear about the fish."""
    reports = tag_records.returns(lake_year)
    reports = reports[reports["known"]]
    columns = {
        "Tag": reports["tag"],
        "Caught on": reports["date"].dt.date,
        "Caught at": reports["location"],
        "Fate": reports["fate"],
        "Reported by": reports["reported_by"].astype("str").replace("", "angler"),
        "Species": reports["species"],
        "Tagged on": reports["date_tagged"].dt.date,
        "Tagged in": reports["section"].astype("str").replace("", lake_year.lake),
        "Latitude at tagging": reports["latitude_tagged"],
        "Longitude at tagging": reports["longitude_tagged"],
        f"Length at tagging ({units.length})": (reports["length"] / units.millimetres).round(units.decimals),
        "Sex": reports["sex"],
        "Reward": np.where(reports["reward"].eq(True), "yes", "no"),
    }
    return without_empty_columns(pd.DataFrame(columns))


def places_table(places: pd.DataFrame) -> pd.DataFrame:
    return places.add_prefix("Caught in ").rename_axis(index="Tagged in", columns=None).reset_index()


def _with_two_errors(estimate: Estimate, decimals: int = 0) -> str:
    if not estimate.known:
        return "unknown"
    error = "" if np.isnan(estimate.se) or not estimate.value else f" ({formats.fixed(2 * estimate.se, decimals)})"
    return formats.fixed(estimate.value, decimals) + error + (", partial" if is_partial(estimate) else "")


def creel_table(creel: Creel, fate: str, section: str) -> pd.DataFrame:
    """The reports' month-by-species table, with two standard errors in brackets."""
    columns = {**{period: period for period in creel.periods}, "Total": ""}

    def row(label: str, quantity: str, species: str) -> dict[str, str]:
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


def community_table(whole: Stock, units: Units) -> pd.DataFrame:
    catch = community.catch_by_species(whole.sample)
    total, rows = sum(catch.values()), []
    for species, fish in catch.items():
        sample = replace(whole.sample, species=species)
        mean = next((row.estimate for row in sizes.length_rows(sample) if row.key.sex == "all"), Estimate())
        shortest, longest = (formats.number("mean_length", each, units) for each in sizes.length_range(sample))
        row = {"Species": species, "Catch": round(fish), "Percent": round(100 * fish / total, 1)}
        for rate in community.catch_rates(sample):
            unit = rate.unit.removeprefix("fish ")
            row[f"{rate.key.detail.capitalize() or 'Catch'}, {unit}"] = round(rate.estimate.value, 2)
        lengths = {
            f"Range ({units.length})": f"{shortest} to {longest}" if mean.known else "",
            f"Mean ({units.length})": round(mean.value / units.millimetres, units.decimals),
        }
        rows.append(row | lengths | {"Measured": mean.n})
    return without_empty_columns(pd.DataFrame(rows))


def catch_rate_table(rates: list[Row], units: Units) -> pd.DataFrame:
    rows = [
        {
            "Gear": row.key.detail or "Not named",
            "Catch per unit effort": formats.value("cpue", row.estimate, units),
            "Unit": row.unit,
            "Standard error": formats.number("cpue", row.estimate.se, units),
            "95% interval": formats.interval("cpue", row.estimate, units),
            "Lifts": formats.count(row.estimate.n),
            "Source": row.source,
        }
        for row in rates
    ]
    return without_empty_columns(pd.DataFrame(rows))


def stocking_table(history: pd.DataFrame) -> pd.DataFrame:
    return without_empty_columns(
        history.astype({"year": int}).rename(columns=str.capitalize).rename(columns={"Count": "Number"})
    )


def acoustic_table(found: Acoustics, units: Units) -> pd.DataFrame:
    places = [((name, "All depths"), each) for name, each in found.sections.items()]
    tops = sorted({top for _, top in found.layers})
    depths = {top: f"{top:g} m and deeper" for top in tops} | {
        top: f"{top:g} to {below:g} m" for top, below in pairwise(tops)
    }
    places += [((name, depths[top]), each) for (name, top), each in found.layers.items()]
    rows = [
        (
            name or "Whole lake",
            layer,
            *(formats.number("hydroacoustic_density", part, units) for part in (each.value, each.se)),
            formats.count(each.n),
        )
        for (name, layer), each in sorted(places, key=lambda place: place[0][0])
    ]
    return pd.DataFrame(rows, columns=["Section", "Layer", f"Fish per {units.area}", "Standard error", "Segments"])


def published_acoustic_table(figures: list[tuple[str, Row]], units: Units) -> pd.DataFrame:
    rows = [
        (
            section or "Whole lake",
            method_label(row.key.method) or "All fish",
            formats.value(row.key.quantity, row.estimate, units),
            row.source,
        )
        for section, row in figures
    ]
    return pd.DataFrame(rows, columns=["Section", "Targets", f"Fish per {units.area}", "Published in"])
