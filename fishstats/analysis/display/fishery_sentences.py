"""Abundance, tags and angling, as sentences. They are plain text: whoever shows them escapes them."""

import math

import numpy as np

from fishstats.analysis import abundance, community, harvest
from fishstats.analysis.angling import Creel
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import p_phrase, with_interval
from fishstats.analysis.movement import Moves
from fishstats.analysis.quantities import method_label
from fishstats.analysis.rows import Row
from fishstats.analysis.subjects import Stock
from fishstats.methods.estimate import Estimate
from fishstats.methods.words import counted
from fishstats.survey.units import Units


def abundance_summary(stock: Stock, group: str, units: Units) -> str:
    best = abundance.headline(stock, group)
    if best is None:
        return f"There is no reliable estimate of the number of {group} fish."
    density = abundance.density(stock, best.estimate)
    per_area = f", or {formats.value('legal_density', density, units)} per {units.area}" if density.known else ""
    origin = method_label(best.key.method).lower() + ("" if best.is_computed else f", as published in {best.source}")
    return (
        f"The best estimate is {with_interval('legal_abundance', best.estimate, units)} "
        f"{group} fish{per_area}, from the {origin}."
    )


def by_method_label(rows: list[Row]) -> dict[str, list[Estimate]]:
    """Estimates under the name of their method, with the lake-area predictions together."""
    grouped: dict[str, list[Estimate]] = {}
    for row in rows:
        grouped.setdefault(method_label(row.key.method).partition(",")[0], []).append(row.estimate)
    return grouped


def exploitation_summary(rates: dict[str, Estimate], units: Units) -> str:
    method = next((method for method, rate in rates.items() if rate.reliable), None)
    if method is None:
        return "There is no reliable estimate of the share of fish that anglers take."
    return (
        f"Anglers take {with_interval('exploitation', rates[method], units)} of the legal "
        f"fish in a year, by {method_label(method).lower()}."
    )


def mortality_split(stock: Stock, units: Units) -> str:
    fishing, natural = harvest.mortality_parts(stock)
    if not fishing.known:
        return " ".join(fishing.cautions)
    return (
        f"Of the total instantaneous mortality of {fishing.value + natural.value:.3f} a year, fishing accounts for "
        f"{with_interval('fishing_mortality', fishing, units)} and other causes for "
        f"{with_interval('natural_mortality', natural, units)}."
    )


def returns_expected(stock: Stock) -> str:
    expected, counts = harvest.expected_returns(stock), harvest.tag_counts(stock.sample, stock.limit)
    if expected is None or counts is None:
        return ""
    return (
        "From the marked share of the recapture sample, "
        f"anglers should have taken about {formats.significant(expected.value, 2)} "
        f"tagged fish; {counted(counts.taken, 'tag')} came back from harvested fish."
    ) + ("" if expected.reliable else " The expected number rests on an unreliable census.")


def movement_summary(name: str, moves: Moves, units: Units) -> str:
    distances = moves.kilometres / units.kilometres
    northward = formats.percent(float(np.mean(moves.north > 1e-6)))
    text = (
        f"{name}: {distances.size} fish moved at least "
        f"{formats.significant(distances.mean(), 2)} {units.distance} on average "
        f"(furthest {formats.significant(distances.max(), 2)}), and {northward} of them ended further north."
    )
    for p, what in ((moves.sex_p, "sex"), (moves.length_p, "length")):
        if not math.isnan(p):
            text += f" Distance {'differs' if p < 0.05 else 'does not clearly differ'} by {what} ({p_phrase(p)})."
    return text


def angling_summary(creel: Creel, section: str, units: Units) -> str:
    phrases = {"angler_hours": "fished for {} hours", "harvested": "kept {} fish", "released": "released {}"}
    totals = {name: creel.total(name, "", section) for name in phrases}
    found = [phrases[name].format(with_interval(name, total, units)) for name, total in totals.items() if total.known]
    return f"Anglers {formats.listed(found)}." if found else ""


def catch_summary(whole: Stock) -> str:
    catch, fish = community.catch_by_species(whole.sample), whole.lake_year.table("fish")
    later = " The later recapture sample is not counted." if (fish["sample"] == "recapture").any() else ""
    caught = f"{formats.count(sum(catch.values()))} fish of {len(catch)} species"
    return f"The survey caught {caught}, recaptures included.{later}"
