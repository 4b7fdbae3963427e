"""Exploitation, tags and movement in words and tables."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from fishstats.display import cells, formats, style
from fishstats.display.blocks import Answer, Block, estimate_table, joined, without_empty_columns
from fishstats.display.formats import p_phrase, with_interval
from fishstats.display.quantities import method_label, quantity_named
from fishstats.methods.cautions import AT_LEAST, NOTE, as_caution
from fishstats.methods.estimate import Estimate, unreliability
from fishstats.methods.words import counted
from fishstats.study import tag_records
from fishstats.study.fish import RANDOM_SAMPLE
from fishstats.study.lake_year import LakeYear
from fishstats.study.movements import Moves, moves, places, returns_by_month
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Sample, Stock
from fishstats.study.tag_counts import TagCounts, tag_counts
from fishstats.subjects.harvest import charts, results
from fishstats.subjects.mortality.results import SUBLEGAL, mortality, printed_rate
from fishstats.subjects.printed import printed_value
from fishstats.subjects.subject import Key, Row
from fishstats.survey.units import Units

_WIDE_INTERVAL = 0.35  # of annual mortality


def for_report(stock: Stock, units: Units) -> Iterator[Block | None]:
    if results.exploitation(stock):
        yield from (exploitation_block(stock, units), split_block(stock, units), returns_block(stock, units))
    yield movement_block(stock.sample, units)


def exploitation_block(stock: Stock, units: Units) -> Block:
    found = results.exploitation(stock)
    chart, cautions = (
        charts.exploitation_chart(found, style.colour_of(stock), units),
        {method_label(name): [found[name]] for name in found},
    )
    return Block(
        "Exploitation",
        _exploitation_summary(found, units),
        chart,
        _exploitation_table(stock, units),
        cautions,
        answer_from=next((method_label(name) for name in found if found[name].reliable), ""),
        shows="by each method, with 95% intervals",
    )


def split_block(stock: Stock, units: Units) -> Block:
    fishing, natural = results.mortality_parts(stock)
    if not fishing.known:
        return Block("Fishing and natural mortality", " ".join(fishing.cautions))
    answer = (
        f"Of the total instantaneous mortality of {fishing.value + natural.value:.3f} a year, fishing accounts for "
        f"{with_interval('fishing_mortality', fishing, units)} and other causes for "
        f"{with_interval('natural_mortality', natural, units)}."
    )
    return Block("Fishing and natural mortality", answer, cautions={"": [fishing]})


def returns_block(stock: Stock, units: Units) -> Block:
    by_month, counts = returns_by_month(stock.sample), tag_counts(stock.sample, stock.limit)
    chart = charts.returns_chart(by_month, style.colour_of(stock)) if by_month else None
    table = tag_rate_table(counts, results.tag_loss(stock), units) if counts else None
    note = (
        "Returns are those of the 12 months after tagging. One that both the clerk and the angler reported counts once."
    )
    return Block("Tag returns", _returns_expected(stock), chart, table, note=note if counts else "", shows="by month")


def movement_block(sample: Sample, units: Units) -> Block | None:
    found, caught = moves(sample), places(sample)
    if not (found or len(caught)):
        return None
    straight = "Distances are straight lines, and so the least that a fish swam." if found else ""
    return Block(
        "Movement",
        joined(*(_movement_summary(name, each, units) for name, each in found.items())),
        charts.movement_chart(found, units) if found else None,
        caught.add_prefix("Caught in ").rename_axis(index="Tagged in", columns=None).reset_index(),
        note=joined("Returns show where anglers fish as much as where fish go.", straight),
    )


def problems_block(lake_year: LakeYear) -> Block | None:
    problems = tag_records.record_problems(lake_year)
    answer = f"{counted(len(problems), 'tag record needs', 'tag records need')} a look."
    return Block("Tag records that failed a check", answer, table=problems) if len(problems) else None


def choices_made(stock: Stock, units: Units) -> Iterator[str]:
    if tag_counts(stock.sample, stock.limit):
        loss = results.tag_loss(stock)
        yield (
            f"Exploitation from tags allows for {'a measured' if loss.n > 0 else 'an assumed'} tag loss "
            f"of {formats.percent(loss.value)}, and takes "
            f"{formats.percent(stock.settings.reporting_rate)} of recovered tags to be reported."
        )


def _exploitation_summary(rates: dict[str, Estimate], units: Units) -> str:
    method = next((method for method, rate in rates.items() if rate.reliable), None)
    if method is None:
        return "There is no reliable estimate of the share of fish that anglers take."
    return (
        f"Anglers take {with_interval('exploitation', rates[method], units)} of the legal "
        f"fish in a year, by {method_label(method).lower()}."
    )


def _returns_expected(stock: Stock) -> str:
    expected, counts = results.expected_returns(stock), tag_counts(stock.sample, stock.limit)
    if expected is None or counts is None:
        return ""
    return (
        "From the marked share of the recapture sample, "
        f"anglers should have taken about {formats.significant(expected.value, 2)} "
        f"tagged fish; {counted(counts.taken, 'tag')} came back from harvested fish."
    ) + ("" if expected.reliable else " The expected number rests on an unreliable census.")


def _movement_summary(name: str, moves: Moves, units: Units) -> str:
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


def _exploitation_table(stock: Stock, units: Units) -> pd.DataFrame:
    rows = [
        {
            "Method": method_label(method),
            "Exploitation": cells.value("exploitation", rate, units),
            "95% interval": cells.interval("exploitation", rate, units),
            "Printed": printed_value(stock, Row(Key("exploitation", method), rate), units),
            "Fishing mortality (F)": cells.value("fishing_mortality", results.mortality_parts(stock, method)[0], units),
            "Reliable": _standing(rate),
        }
        for method, rate in results.exploitation(stock).items()
    ]
    return without_empty_columns(pd.DataFrame(rows))


def _standing(rate: Estimate) -> str:
    if not rate.reliable:
        return "no" if rate.known else ""
    kinds = {as_caution(each).kind for each in rate.cautions} - {NOTE}
    return "in doubt" if kinds - {AT_LEAST} else "as a minimum" if kinds else "yes"


def tag_table(counts: TagCounts) -> pd.DataFrame:
    rows = [
        (name, tags.tagged, tags.harvested, tags.released if counts.releases_known else np.nan, tags.unreported)
        for name, tags in (("Reward", counts.reward), ("Nonreward", counts.nonreward))
    ]
    return pd.DataFrame(
        rows, columns=["Tag type", "Placed", "Sent in, harvested", "Released", "Seen only by the clerk"]
    )


def tag_rate_table(counts: TagCounts, loss: Estimate, units: Units) -> pd.DataFrame:
    rates = {"tag_loss": loss, **results.tag_rates(counts)}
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


def _why_no_figure(dying: Estimate) -> str:
    reasons = unreliability(dying) if dying.known else map(as_caution, dying.cautions[:1])
    return f"This survey cannot say, because {formats.listed([each.reason for each in reasons])}."


def hundred_fish(stock: Stock, units: Units) -> Answer | None:
    found = mortality(stock)
    if found is None:
        return None
    dying = found.curve.annual_mortality
    legal = (
        dying.known
        and stock.limit is not None
        and SUBLEGAL not in dying.cautions
        and fish_of(stock.sample).length_at_age is not None
    )
    question = f"What happens to 100 {'legal-size ' if legal else ''}fish in a year?"
    if not dying.reliable:
        return Answer("100 fish", question, _why_no_figure(dying), None, "catch_curve")
    deaths, first = round(100 * dying.value), found.curve.used_ages[0]
    fates = {f"{100 - deaths} survive": 100 - deaths, f"{deaths} die": deaths}
    if (
        legal
        and results.mortality_parts(stock)[0].known
        and (rate := results.exploitation(stock)[results.BY_TAGS]).reliable
    ):
        taken = round(100 * rate.value)
        least, most = (formats.qualifier(part) for part in results.mortality_parts(stock))
        fates = {
            f"{100 - deaths} survive": 100 - deaths,
            f"{least}{taken} are taken by anglers": taken,
            f"{most}{deaths - taken} die otherwise": deaths - taken,
        }
    name = formats.in_sentence(stock.sample.species)
    group = f"legal-size {name}" if legal else f"{name} of age {first} and older"
    text = f"Of 100 {group}, about " + formats.listed(list(fates))
    text += (
        f"; the survivors likely number between {100 - round(100 * dying.upper)} and {100 - round(100 * dying.lower)}."
    )
    if dying.upper - dying.lower > _WIDE_INTERVAL or dying.n < formats.FEW_FISH:
        text += " That is shaky."
    if RANDOM_SAMPLE in dying.cautions:
        text += " It takes the aged fish to be a fair sample of the catch."
    printed = printed_rate(stock, "all")
    if printed and abs(printed.value - dying.value) > 0.025:
        text += f" The published report has {100 - round(100 * printed.value)} surviving."
    return Answer("100 fish", question, text, charts.hundred_fish_chart(fates), "catch_curve")
