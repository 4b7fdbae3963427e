"""A lake against its peers in plain words, for Lake at a glance."""

from fishstats.comparing import charts, standing
from fishstats.comparing.comparison import Comparison, Progress, Ranking, Variant
from fishstats.comparing.peers import is_own, peers_of
from fishstats.display import formats, style
from fishstats.display.blocks import Answer, joined
from fishstats.methods.estimate import is_partial
from fishstats.study.creel import OPEN_WATER_ONLY
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects.subject import Key
from fishstats.survey.units import Units

_FEWEST_PEERS, _MOST_BARS = 3, 8
_PLAIN_WORDS = {"annual_mortality": ("higher yearly losses", "lower yearly losses")}


def own_ranking(compared: Comparison, variant: Variant) -> Ranking | None:
    """None, at no cost, if the current place has no such value."""
    own = compared.own(variant.key.quantity).get(variant)
    return compared.ranking(variant) if own and own.estimate.known else None


def growth_ranking(compared: Comparison) -> Ranking | None:
    """By the growth index. Most species have no standard, and go by length at the age that most peers share."""
    found = []
    for quantity in ("growth_index", "mean_length_at_age"):
        if compared.has_own(quantity):
            own = (variant for variant, entry in compared.own(quantity).items() if entry.estimate.reliable)
            found.append(max(map(compared.ranking, own), key=lambda ranking: len(ranking.others)))
    # The index uses every age, so it is kept unless few of the peers have it.
    return max(found, key=lambda each: len(each.others) * (2 if each.quantity == "growth_index" else 1), default=None)


def how_it_compares(study: Study, progress: Progress | None, stock: Stock, units: Units) -> Answer | None:
    """Only where the user has lakes of their own: for the bundled ones, the state's standards say more."""
    peers = peers_of(study, stock.sample.scope)
    if len(peers.places) <= _FEWEST_PEERS or not any(is_own(study.lake_years[each[:2]]) for each in peers.scopes):
        return None
    compared = Comparison(peers, progress=progress)
    measures = {
        "Size": own_ranking(compared, Variant(Key("mean_length"))),
        "Growth": growth_ranking(compared),
        "Yearly losses": own_ranking(compared, Variant(Key("annual_mortality", study.method))),
    }
    placed = {
        name: each for name, each in measures.items() if each and each.placed and len(each.others) >= _FEWEST_PEERS
    }
    if not placed:
        return None
    sentences = [
        f"It has {standing.place_among(each, _PLAIN_WORDS.get(each.quantity))} {standing.peers_named(each)}"
        + (f", going by length at age {each.variant.key.detail}" if each.variant.key.detail else "")
        + (", though that is shaky." if standing.is_rough(each) else ".")
        for each in placed.values()
    ]
    is_unlike = any(standing.unlike_sampling(each.ranked) for each in placed.values())
    text = joined(
        *sentences,
        "They were not all sampled with the same gear or in the same season." * is_unlike,
        f"Those lakes are limited to {peers.limits}." if peers.limits else "",
    )
    chart = charts.places_chart(placed, style.colour_of(stock))
    return Answer("Other lakes", "How does it compare with other lakes?", text, chart, "compare_lakes")


def how_fishing_compares(study: Study, stock: Stock, units: Units) -> Answer | None:
    scope = stock.sample.scope
    if not stock.lake_year.has("creel_estimates", "creel_periods"):
        return None
    ranking = own_ranking(Comparison(peers_of(study, scope)), Variant(Key("harvest_per_acre", "creel")))
    if ranking is None or ranking.placed is None or not ranking.others:
        return None
    found, rank, lakes = ranking.placed.estimate, ranking.rank, len(ranking.ranked)
    place = "the most" if rank == 1 else "the fewest" if rank == lakes else f"ranking number {rank}"
    when = "in the part that was surveyed" if is_partial(found) else "in the year"
    text = (
        f"Anglers kept about {_per_area(found.value, formats.in_sentence(scope.species), units)} {when}, "
        f"{place} of the {lakes} {'surveys' if ranking.peers.by_survey else 'lakes'} compared here"
    )
    if (norm := ranking.norm) and norm.mean > 0:
        text += f"; Michigan's large lakes average {_per_area(norm.mean, '', units)}"
    text += ". Ice fishing was not surveyed." if OPEN_WATER_ONLY in found.cautions else "."
    if is_partial(found):
        text += " That comparison is shaky: part of the lake or the year was not surveyed."
    elif found.se > 0.4 * found.value:
        text += " That is shaky: its margin of error is wide."
    values = {entry.label: entry.estimate.value * units.hectares * 100 for entry in ranking.around(_MOST_BARS)}
    title = f"Fish kept for every 100 {units.area}s"
    chart = charts.simple_bar_chart(values, stock.sample.place, style.colour_of(stock), title)
    return Answer("Fishing", "How does the fishing compare?", text, chart, "compare_lakes")


def _per_area(per_hectare: float, name: str, units: Units) -> str:
    per_hundred = 100 * per_hectare * units.hectares
    number = formats.significant(per_hundred, 2 if per_hundred >= 10 else 1)
    return f"{number} {name} for every 100 {units.area}s" if name else number
