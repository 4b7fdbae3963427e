"""A lake's place among its peers, and what a reader of the ranks must know, in words and a table."""

import calendar
import math
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from fishstats.comparing.comparison import Entry, Ranking, values_of
from fishstats.comparing.peers import GEAR, Peers, contents, is_own, traits
from fishstats.display import cells, formats
from fishstats.display.blocks import joined, without_empty_columns
from fishstats.display.quantities import quantity_named
from fishstats.methods.cautions import CONFLICT, NOTE, PARTIAL, UNRELIABLE, Caution, as_caution, bound
from fishstats.methods.estimate import Estimate
from fishstats.methods.words import counted
from fishstats.study.creel import OPEN_WATER_ONLY
from fishstats.study.decisions import Scope
from fishstats.study.sample import Stock
from fishstats.subjects import ANALYSES
from fishstats.subjects.mortality.results import SUBLEGAL
from fishstats.survey.reference import UNNAMED_SPECIES
from fishstats.survey.units import Units

MANY = 10  # other lakes, from which a place is given as so many in ten
_GROWTH = ("faster growth", "slower growth")
_WORDS = {
    "growth_index": _GROWTH,
    "mean_length_at_age": _GROWTH,
    "mean_length": ("larger fish", "smaller fish"),
    "annual_mortality": ("higher mortality", "lower mortality"),
    "relative_weight": ("plumper fish", "thinner fish"),
}
_NOTES = {OPEN_WATER_ONLY: "open water only", SUBLEGAL: "the fitted ages include fish under the size limit"}
_BY_GEAR = {*ANALYSES["Length frequency"].quantities, *ANALYSES["Catch curve"].quantities, "guild_fraction"}
_BY_SEASON, _SEASON_MONTHS = ("mean_length_at_age", "growth_index"), 3
_MOST_REASONS, _MOST_NAMED = 4, 2
_MOST_WORDS, _MOST_NAMING_WORDS, _MOST_WORDS_IN_ALL = 14, 8, 180  # in a reason, its lakes' names, and all cautions


def standing(ranking: Ranking, units: Units) -> str:
    place = ranking.peers.study.stock(ranking.peers.current).sample.place
    if (entry := ranking.placed) is None:
        return _why_unranked(ranking.current, place)
    value = own_value(entry, units)
    if not ranking.others:
        return f"{value}. None of its peers has a value to set it against."
    return joined(f"{value}, {place_among(ranking)} {peers_named(ranking)}.", _roughness(ranking, entry))


def own_value(entry: Entry, units: Units) -> str:
    quantity = entry.row.key.quantity
    unit = "" if quantity_named(quantity).unit in ("", "fraction", "length") else entry.row.unit_name(units)
    return joined(f"{entry.label}:", formats.with_interval(quantity, entry.estimate, units), unit)


def _why_unranked(entry: Entry | None, place: str) -> str:
    if entry is None:
        return f"{place} has no data for this."
    if entry.doubts:
        return f"{place} is not ranked, as it waits on a question about the data: {formats.listed(entry.doubts)}."
    verdict = "is not ranked, as its estimate is unreliable" if entry.estimate.known else "has no value for this"
    return ": ".join([f"{place} {verdict}", *reasons(entry)[:1]]) + "."


def place_among(ranking: Ranking, words: tuple[str, str] | None = None) -> str:
    """Such as "slower growth than 8 in 10 of", for the peers' name to follow. Ties count for neither side."""
    assert ranking.placed is not None
    others, value = values_of(ranking.others), ranking.placed.estimate.value
    below, above = int((others < value).sum()), int((others > value).sum())
    more, less = words or _WORDS.get(ranking.quantity, ("higher", "lower"))
    if (same := others.size - below - above) > others.size / 2:
        return f"the same as {_part(same, others.size)}".rstrip()
    if others.size >= MANY and max(below, above) < 0.55 * others.size:
        return f"{more.partition(' ')[2]} near the middle of".lstrip()
    return f"{more if below >= above else less} than {_part(max(below, above), others.size)}".rstrip()


def _part(some: int, whole: int) -> str:
    if some == whole:
        return "" if whole == 1 else "both of" if whole == 2 else "all of"
    if whole < MANY:
        return f"{some} of"
    return "nearly all of" if some >= 0.95 * whole else f"{math.floor(10 * some / whole + 0.5)} in 10 of"


def peers_named(ranking: Ranking) -> str:
    """Such as "your 211 other bluegill lakes"."""
    others, (lake, year, _, species) = ranking.others, ranking.peers.current
    all_own = all(is_own(entry.stock.lake_year) for entry in others)
    other = "" if all_own and not is_own(ranking.peers.study.lake_years[lake, year]) else "other"
    name = "" if species == UNNAMED_SPECIES else formats.in_sentence(species)
    noun = _noun(ranking.peers, others)
    named = joined(other, name, noun)
    return joined("your" if all_own else "the", f"only {named}" if len(others) == 1 else counted(len(others), named))


def _noun(peers: Peers, entries: Iterable[Entry]) -> str:
    return "survey" if peers.by_survey else "place" if any(each.stock.sample.section for each in entries) else "lake"


def is_rough(ranking: Ranking) -> bool:
    """Whether the current place's interval takes in most of its peers."""
    assert ranking.placed is not None
    others, found = values_of(ranking.others), ranking.placed.estimate
    return bool(((others >= found.lower) & (others <= found.upper)).mean() > 0.5)


def _roughness(ranking: Ranking, entry: Entry) -> str:
    if side := bound(entry.estimate.cautions):
        return f"That is only a bound, so its true place may be {'higher' if side == 'at least' else 'lower'}."
    is_worth_saying = len(ranking.others) > 2 and entry.estimate.upper > entry.estimate.lower and is_rough(ranking)
    return "Its interval takes in most of them, so that place is rough." if is_worth_saying else ""


def spread(ranking: Ranking, units: Units) -> str:
    if len(others := ranking.others) < MANY:
        return ""
    quartiles = np.quantile(values_of(others), [0.25, 0.5, 0.75])
    low, middle, high = (formats.number(ranking.quantity, each, units) for each in quartiles)
    unit = f" {units.length}" if quantity_named(ranking.quantity).unit == "length" else ""
    whose = "Their median" if ranking.placed else f"The median of {peers_named(ranking)}"
    return f"{whose} is {middle}{unit}, and the middle half run from {low} to {high}{unit}."


def among_bounds(entries: list[Entry]) -> str:
    """Said with any rank, median or trend that takes these values as they stand."""
    if not (sides := [side for entry in entries if (side := bound(entry.estimate.cautions))]):
        return ""
    some = counted(len(sides), "value compared is", "values compared are")
    return f"{some} only “{sides[0]}”, so the true picture may differ."


def limits(peers: Peers) -> str:
    return f"The peers are limited to {peers.limits}." if peers.limits else ""


def who_counts(peers: Peers, with_data: int) -> str:
    rule, without = peers.study.decisions.comparing(Scope()).peer_surveys, len(peers.places) - with_data
    once = {"latest": "its latest survey", "nearest": "the survey nearest in year"}
    return joined(
        f"A lake counts once, by {once[rule]} with a value." if rule in once else "Every survey of a lake counts.",
        f"{counted(without, 'more peer has', 'more peers have')} no data for this." if without else "",
    )


# Cautions


def reasons(entry: Entry) -> list[str]:
    """Why it is unreliable, partial or missing, in a few words each. Open questions come first."""
    return list(dict.fromkeys([*entry.doubts, *reasons_in(entry.estimate)]))


def reasons_in(estimate: Estimate) -> list[str]:
    cautions = [as_caution(each) for each in estimate.cautions]
    if not estimate.known:
        return [each.reason for each in cautions[:1]]
    grave = [each.reason for each in sorted(cautions, key=lambda each: each.kind != UNRELIABLE) if each.kind]
    return [*grave, *(_NOTES[each] for each in cautions if each in _NOTES)]


def grouped_cautions(peers: Peers, entries: list[Entry], unreliable_too: bool, left_out: str = "ranks") -> list[str]:
    """A few sentences, however many the lakes. One that is left out is counted once, under its first reason."""
    noun, known = _noun(peers, entries), [each for each in entries if each.estimate.known]
    counting = [each for each in known if each.counts(unreliable_too)]
    out, weak = (
        [each for each in some if not each.counts(asked)]
        for some, asked in ((known, unreliable_too), (counting, False))
    )
    noted = [each for each in counting if each.estimate.reliable and reasons(each)]
    missing = [each for each in entries if not each.estimate.known]
    kinds = {as_caution(each).kind for entry in noted for each in entry.estimate.cautions}
    parts = [
        (out, UNRELIABLE, f"{counted(len(out), 'value is', 'values are')} left out of the {left_out}."),
        (weak, UNRELIABLE, f"{counted(len(weak), 'value is', 'values are')} included as you asked."),
        (noted, next((kind for kind in (CONFLICT, PARTIAL) if kind in kinds), NOTE), ""),
        (missing, NOTE, f"No value for {counted(len(missing), noun)}."),
    ]
    for most in range(_MOST_REASONS, 0, -1):
        found = [
            Caution(joined(opening, _by_reason(some, noun, most, every=some is noted)), kind)
            for some, kind, opening in parts
            if some
        ]
        if len(" ".join(found).split()) <= _MOST_WORDS_IN_ALL:
            break
    return [*found, *unlike_sampling(counting)]


def ranking_cautions(ranking: Ranking) -> list[str]:
    return grouped_cautions(ranking.peers, ranking.entries, ranking.unreliable_too)


def _by_reason(entries: list[Entry], noun: str, most: int, *, every: bool) -> str:
    places: dict[str, list[str]] = {}
    for entry in entries:
        for reason in reasons(entry)[: None if every else 1]:
            places.setdefault(reason, []).append(entry.label)
    ordered = sorted(places.items(), key=lambda pair: -len(pair[1]))
    sentences = [f"{_named(labels, noun)}: {_clipped(reason)}." for reason, labels in ordered[:most]]
    rest = {label for _, labels in ordered[most:] for label in labels}
    return joined(*sentences, f"{counted(len(rest), noun)}: other reasons." if rest else "")


def _named(labels: list[str], noun: str) -> str:
    names = formats.listed(labels[: _MOST_NAMED + 1])
    is_brief = len(labels) <= _MOST_NAMED and len(names.split()) <= _MOST_NAMING_WORDS
    return names if is_brief else counted(len(labels), noun)


def _clipped(text: str) -> str:
    words = text.split()
    return " ".join(words[:_MOST_WORDS]) + ("…" if len(words) > _MOST_WORDS else "")


def unlike_sampling(entries: list[Entry]) -> list[str]:
    """How these surveys differ in a way that moves their quantity."""
    gears = unlike_gears(each.stock for each in entries if each.row.key.quantity in _BY_GEAR)
    return [*gears, *unlike_seasons(each.stock for each in entries if each.row.key.quantity in _BY_SEASON)]


def unlike_gears(stocks: Iterable[Stock]) -> Iterator[str]:
    used = (stock.sample.filter.gears or traits(stock.lake_year).get(GEAR) for stock in stocks)
    if len({frozenset(map(str.casefold, gears)) for gears in used if gears}) > 1:
        yield "These surveys did not all use the same gears, which catch different sizes of fish."


def unlike_seasons(stocks: Iterable[Stock]) -> Iterator[str]:
    months = [month for stock in stocks if (month := contents(stock.lake_year, stock.sample.species).month) > 0]
    if months and max(months) - min(months) >= _SEASON_MONTHS:
        first, last = (calendar.month_name[int(month)] for month in (min(months), max(months)))
        yield f"These surveys were made from {first} to {last}. Fish caught later have had more of the year's growth."


# The table


def ranking_table(ranking: Ranking, units: Units) -> pd.DataFrame:
    """The ranked, and after them the rest. Numbers stay numbers, so that the columns sort."""
    rest = (entry for entry in ranking.entries if not entry.counts(ranking.unreliable_too))
    entries = [*ranking.ranked, *sorted(rest, key=lambda entry: (not entry.estimate.known, entry.label))]
    table = entries_table(entries, ranking, units)
    ranks = pd.Series(values_of(ranking.ranked)).rank(method="min", ascending=False)
    return table.assign(Rank=ranks)[["Rank", *table]] if len(ranks) else table


def entries_table(entries: list[Entry], ranking: Ranking, units: Units) -> pd.DataFrame:
    rows = [
        (
            entry.label,
            cells.qualified(cells.number(ranking.quantity, found.value, units), found),
            *(
                cells.number(ranking.quantity, formats.limits_shown(found)[1].get(side, math.nan), units)
                for side in ("lower", "upper")
            ),
            cells.count(found.n),
            "" if entry.row.is_computed else entry.row.source,
            "; ".join(reasons(entry)),
        )
        for entry in entries
        for found in (entry.estimate,)
    ]
    columns = ["Survey", ranking.title(units), "Lower 95%", "Upper 95%", "Sample size", "Published in", "Note"]
    return without_empty_columns(pd.DataFrame(rows, columns=columns))
