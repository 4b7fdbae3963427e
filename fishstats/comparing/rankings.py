"""Rankings and groups as blocks, for the page and the report."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from fishstats.comparing import charts, standing
from fishstats.comparing.answers import growth_ranking, own_ranking
from fishstats.comparing.comparison import Comparison, Entry, Progress, Ranking, Variant, values_of
from fishstats.comparing.peers import LAKE, peers_of, traits, traits_among
from fishstats.display import cells, formats
from fishstats.display.blocks import Block, joined, without_empty_columns
from fishstats.display.interval_charts import Norm
from fishstats.display.quantities import quantity_named
from fishstats.methods.cautions import as_caution, unreliable
from fishstats.methods.estimate import Estimate
from fishstats.methods.names import METHODS
from fishstats.methods.ranks import FEWEST_IN_GROUP, groups_differ, median
from fishstats.methods.words import counted
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects.harvest.results import BY_TAGS, exploitation
from fishstats.subjects.mortality.blocks import method_in_sentence
from fishstats.subjects.subject import Key
from fishstats.survey.units import Units

MOST_LISTED = 20  # with more lakes than this, a ranking leads with their distribution
_NEAREST, _MOST_GROUPS = 11, 25


def for_report(study: Study, stock: Stock, units: Units, progress: Progress | None = None) -> Iterator[Block]:
    keys = [Key("angler_hours_per_acre", "creel"), Key("harvest_per_acre", "creel")]
    if (scope := stock.sample.scope).species:
        keys = [Key("annual_mortality", study.method), Key("legal_density"), Key("exploitation", BY_TAGS)]
        keys += [] if exploitation(stock) else [Key("mean_length")]
    compared = Comparison(peers_of(study, scope), progress=progress)
    for ranking in (growth_ranking(compared), *(own_ranking(compared, Variant(key)) for key in keys)):
        if ranking and ranking.others:
            yield ranking_block(ranking, units)


def ranking_block(ranking: Ranking, units: Units) -> Block:
    """The lake's place among a few peers, each by name, or in the distribution of many."""
    method, is_many = ranking.variant.key.method, len(ranking.ranked) > MOST_LISTED
    place = joined(standing.standing(ranking, units), standing.spread(ranking, units))
    note = joined(
        quantity_named(ranking.quantity).meaning,
        f"Every lake uses {method_in_sentence(method)}, on its own ages." * (method in METHODS),
        standing.who_counts(ranking.peers, len(ranking.entries)),
        _norm_summary(norm, ranking.quantity, units) if (norm := ranking.norm) else "",
    )
    return Block(
        name_of(ranking),
        joined(place, standing.among_bounds(ranking.others), standing.limits(ranking.peers)),
        charts.distribution_chart(ranking, units) if is_many else charts.ranking_chart(ranking, ranking.ranked, units),
        cautions={"": standing.ranking_cautions(ranking)},
        note=note,
    )


def ranking_blocks(ranking: Ranking, units: Units) -> Iterator[Block]:
    """For the page, which has room for the lake's neighbours and for every lake's row."""
    block = ranking_block(ranking, units)
    if len(ranking.ranked) <= MOST_LISTED or not ranking.placed:
        yield replace(block, table=standing.ranking_table(ranking, units))
        return
    yield block
    chart = charts.ranking_chart(ranking, ranking.around(_NEAREST), units)
    answer = f"It is number {ranking.rank:,} of {len(ranking.ranked):,}, highest first. These are the nearest to it."
    yield Block(f"{block.name}, in order", answer, chart, standing.ranking_table(ranking, units))


def name_of(ranking: Ranking) -> str:
    return f"{quantity_named(ranking.quantity).label} ({ranking.variant.label.lower()})".removesuffix(" (all)")


def _norm_summary(norm: Norm, quantity: str, units: Units) -> str:
    mean, lowest, highest = (formats.number(quantity, each, units) for each in norm[:3])
    parts = [f"mean {mean}"] if not math.isnan(norm.mean) else []
    parts += [f"range {lowest} to {highest}"] if not math.isnan(norm.lowest + norm.highest) else []
    return f"Large Lakes Program: {', '.join(parts)} ({norm.source})." if parts else ""


def against_block(
    one: tuple[Comparison, Variant], other: tuple[Comparison, Variant], unreliable_too: bool, units: Units
) -> Block:
    pairs = one[0].pairs(one[1], *other)
    across, up = (Ranking(compared.peers, variant, []) for compared, variant in (one, other))
    drawn = [pair for pair in pairs if all(entry.counts(unreliable_too) for entry in pair)]
    # A pair is counted once, by the weaker of its two.
    weaker = [
        min(pair, key=lambda each: (each.counts(unreliable_too), each.estimate.reliable, not standing.reasons(each)))
        for pair in pairs
    ]
    note = f"{counted(len(drawn), 'survey is', 'surveys are')} drawn. A pattern does not show a cause"
    note += ", and among so few it may be chance." if len(drawn) < 15 else "."
    return Block(
        "One against another",
        joined("" if drawn else "No survey has a reliable value for both of these.", standing.limits(across.peers)),
        charts.against_chart(drawn, across, up, units) if drawn else None,
        cautions={"": standing.grouped_cautions(across.peers, weaker, unreliable_too, "chart")},
        note=joined(note, standing.who_counts(across.peers, len(pairs))) if drawn else "",
    )


def cautions_on(estimates: Mapping[str, Estimate]) -> list[str]:
    """For a few places drawn together: why any is unreliable or missing, by name."""
    places: dict[str, list[str]] = {}
    for name, found in estimates.items():
        for reason in standing.reasons_in(found)[: 0 if found.reliable else 1]:
            places.setdefault(unreliable(reason) if found.known else f"No estimate, as {reason}", []).append(name)
    return [as_caution(text).about("; ".join(names)) for text, names in places.items()]


# Groups


def groupings(ranking: Ranking) -> list[str]:
    """The columns that part these lakes into groups: not all in one, nor nearly each in its own."""
    found = traits_among(entry.stock.lake_year for entry in ranking.entries)
    return [name for name, values in found.items() if name != LAKE and 1 < len(values) < 0.9 * len(ranking.entries)]


def groups_of(ranking: Ranking, column: str) -> list[charts.Group]:
    """Highest median first. The current lake is in one only if it is among the chosen peers."""
    members: dict[str, list[Entry]] = {}
    for entry in ranking.ranked if ranking.peers.current_is_one else ranking.others:
        members.setdefault(_group_name(entry.stock, column), []).append(entry)
    groups = (charts.Group(name, entries, median(values_of(entries))) for name, entries in members.items() if name)
    return sorted(groups, key=lambda group: -group.median.value)


def _group_name(stock: Stock, column: str) -> str:
    return " and ".join(traits(stock.lake_year).get(column, ()))


def groups_block(ranking: Ranking, column: str, units: Units) -> Block:
    groups, own = groups_of(ranking, column), _group_name(ranking.peers.study.stock(ranking.peers.current), column)
    largest = sorted(groups, key=lambda group: (group.name != own, -len(group.entries)))[:_MOST_GROUPS]
    drawn = [group for group in groups if group.name in {each.name for each in largest}]
    bounds = standing.among_bounds([entry for group in groups for entry in group.entries])
    ungrouped = sum(not _group_name(entry.stock, column) for entry in ranking.ranked)
    note = joined(
        "Each dot is one value, and a diamond is their median, with its 95% interval if there are six or more.",
        f"The chart has the {len(drawn)} largest groups, and the table all." * (len(drawn) < len(groups)),
        f"{counted(ungrouped, 'value has', 'values have')} no {column}." if ungrouped else "",
        standing.who_counts(ranking.peers, len(ranking.entries)),
    )
    return Block(
        f"{name_of(ranking)} by {column}",
        joined(_groups_summary(ranking, groups, units), bounds, standing.limits(ranking.peers)),
        charts.groups_chart(ranking, drawn, own, units) if drawn else None,
        _groups_table(ranking, groups, units),
        {"": standing.grouped_cautions(ranking.peers, ranking.entries, ranking.unreliable_too, "groups")},
        note=note,
    )


def _groups_summary(ranking: Ranking, groups: list[charts.Group], units: Units) -> str:
    if len(large := [group for group in groups if len(group.entries) >= FEWEST_IN_GROUP]) < 2:
        return f"Fewer than two groups have {FEWEST_IN_GROUP} values, which is too few to say whether they differ."
    highest, lowest = (
        f"{formats.value(ranking.quantity, each.median, units)} in {each.name}" for each in (large[0], large[-1])
    )
    text = f"Among the {len(large)} groups of {FEWEST_IN_GROUP} or more, the median runs from {lowest} to {highest}."
    if ranking.peers.by_survey:
        return f"{text} They are not tested, since a lake's surveys are not independent."
    if math.isnan(p_value := groups_differ([values_of(group.entries) for group in large])):
        return text
    verdict = "The groups differ by more than chance" if p_value < 0.05 else "Chance alone could give such differences"
    return f"{text} {verdict} (Kruskal-Wallis, {formats.p_phrase(p_value)})."


def _groups_table(ranking: Ranking, groups: list[charts.Group], units: Units) -> pd.DataFrame:
    rows = [
        (name, len(entries), *(cells.number(ranking.quantity, each, units) for each in figures))
        for name, entries, middle in groups
        for values in (values_of(entries),)
        for figures in ((middle.value, middle.lower, middle.upper, np.min(values), np.max(values)),)
    ]
    title = f"Median: {ranking.title(units)}"
    columns = ["Group", "Values", title, "Lower 95%", "Upper 95%", "Lowest", "Highest"]
    return without_empty_columns(pd.DataFrame(rows, columns=columns))
