"""What lake residents ask, each answered with one picture and plain words. It describes and does not prescribe."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from fishstats.analysis import abundance, growth, harvest, sizes
from fishstats.analysis.ages import RANDOM_SAMPLE, length_at_age
from fishstats.analysis.angling import OPEN_WATER_ONLY
from fishstats.analysis.comparison import Comparison, around, known, norm_for, peers
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import significant
from fishstats.analysis.mortality import SUBLEGAL, mortality, printed_rate, year_classes
from fishstats.analysis.rows import Key
from fishstats.analysis.study import Study
from fishstats.analysis.subjects import Stock
from fishstats.charts import teaching, views
from fishstats.charts.growth import Group, growth_chart
from fishstats.charts.mortality import year_class_chart
from fishstats.charts.style import Figure
from fishstats.methods.age_range import THIN_TAIL
from fishstats.methods.estimate import is_partial
from fishstats.methods.lengths import at_least
from fishstats.survey.units import Units

_FEW_FISH = 30
_WIDE_INTERVAL = 0.35  # of annual mortality
_STEADY, _UNEVEN = 2.0, 5.0  # the strongest year class over the weakest
_MOST_LAKES = 8
_CHART_PIXELS = 270


class Answer(NamedTuple):
    topic: str
    question: str
    sentence: str
    chart: Figure | None
    page: str


def answers(study: Study, stock: Stock, units: Units) -> Iterator[Answer]:
    """One at a time, so that the first can be on screen early. A question that the data cannot answer is left out."""
    for question in (_how_many, _how_big, _how_fast, _hundred_fish, _year_classes, partial(_fishing, study)):
        if answer := question(stock, units):
            if answer.chart is not None:
                answer.chart.layout.height = _CHART_PIXELS
            yield answer


def _name(stock: Stock) -> str:
    return formats.in_sentence(stock.sample.species)


def _length(millimetres: float, units: Units, *, exact: bool = False) -> str:
    if units.length == "in":
        inches = f"{millimetres / units.millimetres:.3g}" if exact else f"{millimetres / units.millimetres:.0f}"
        return f"{inches} inch{'' if inches == '1' else 'es'}"
    return f"{millimetres:.0f} mm" if exact else f"{millimetres / 10:.0f} cm"


def _how_many(stock: Stock, units: Units) -> Answer | None:
    question, best = "How many are there?", abundance.headline(stock)
    if best is None:
        shaky = f"The tagging study's counts of legal-size {_name(stock)} are too shaky to quote."
        return Answer("How many", question, shaky, None, "abundance") if abundance.has_census(stock) else None
    found, kind = best.estimate, f"legal-size {_name(stock)}" if stock.limit else _name(stock)
    text = f"There were about {significant(found.value, 2)} {kind}"
    if math.isfinite(found.upper):
        text += f", likely between {_bound(found.lower, found.value)} and {_bound(found.upper, found.value)}"
    if (density := abundance.density(stock, found).value * units.hectares) > 0:
        area = next((size for size in (1, 10, 100) if density * size >= 0.95), 1000)
        text += f": about {significant(density * area, 1)} for " + (
            f"every {area:,} {units.area}s" if area > 1 else f"each {units.area}"
        )
    text += {
        abundance.MULTIPLE: ". This way of counting tends to run low.",
        abundance.INDIRECT: ". This is the report's indirect figure, so it is shakier than a direct count.",
    }.get(best.key.method, ".")
    return Answer(
        "How many",
        question,
        text,
        teaching.likely_range_chart(found, views.colour_of(stock), f"Number of {kind}"),
        "abundance",
    )


def _bound(limit: float, value: float) -> str:
    """A limit, rounded no finer than the value that it surrounds."""
    rounded = round(limit, 1 - math.floor(math.log10(value)))
    return significant(rounded or limit, 2)


def _in_ten(share: float) -> str:
    if share in (0, 1):
        return "all" if share else "none"
    if not 0.05 <= share < 0.95:
        return "nearly all" if share > 0.5 else "very few"
    return f"about {round(10 * share)} in 10"


def _how_big(stock: Stock, units: Units) -> Answer | None:
    found = sizes.lengths(stock.sample)
    if not found.measured:
        return None
    text = f"The {_name(stock)} in the survey averaged about {_length(sizes.mean_length(stock.sample).value, units)}"
    if (legal := sizes.legal_fraction(stock)).known and stock.limit:
        assumed = ", if the limit is Michigan's" if stock.limit.assumed else ""
        text += (
            f", and {_in_ten(legal.value)} were of legal size "
            f"({_length(stock.limit.millimetres, units, exact=True)} or more{assumed})"
        )
    text += (
        f". That is shaky: only {formats.count(found.measured)} {'was' if found.measured == 1 else 'were'} measured."
        if found.measured < _FEW_FISH
        else "."
    )
    return Answer("How big", "How big are they?", text, views.lengths_of([stock], "all", units), "length_frequency")


def _how_fast(stock: Stock, units: Units) -> Answer | None:
    means = length_at_age(stock.sample)
    if means is None or means.age.size < 2:
        return None
    standard = growth.matching_standard(stock)
    index, clauses = growth.growth_index(stock, standard), []
    if index.known:
        gap = _length(abs(index.value), units)
        clauses.append(
            {
                "average": "they grow at about the state average",
                "slow": f"they grow slowly, running about {gap} shorter than the state average for their age",
                "fast": f"they grow quickly, running about {gap} longer than the state average for their age",
            }[growth.growth_verdict(index)]
        )
    legal = at_least(means.mean, stock.limit.millimetres if stock.limit else math.inf)
    if (settled := np.flatnonzero(legal & np.append(legal[1:], True))).size:  # one lucky age is not enough
        clauses.append(f"those caught averaged legal size by age {means.age[settled[0]]:.0f}")
    clauses = clauses or [f"those caught averaged about {_length(means.mean[-1], units)} at age {means.age[-1]:.0f}"]
    text = ", and ".join(clauses).capitalize() + "."
    if np.nansum(means.aged) < _FEW_FISH or index.n < 3:
        text += " That is shaky: few fish were aged."
    elif index.known and set(index.cautions) - set(means.cautions):
        text += " That comparison is shaky: these fish may not have been sampled as the state average was."
    group = Group("This lake", views.colour_of(stock), "circle", means)
    chart = growth_chart([group], units, stock.limit, growth.standard_lengths(stock, standard), "State average")
    return Answer("Growth", "How fast do they grow?", text, chart, "age_and_growth")


def _hundred_fish(stock: Stock, units: Units) -> Answer | None:
    found = mortality(stock)
    if found is None or not found.curve.z.known:
        return None
    dying, first = found.curve.annual_mortality, found.curve.used_ages[0]
    legal = stock.limit is not None and SUBLEGAL not in dying.cautions and length_at_age(stock.sample) is not None
    question = f"What happens to 100 {'legal-size ' if legal else ''}fish in a year?"
    if not dying.reliable:
        return Answer(
            "100 fish",
            question,
            "The ages in the catch are too uneven to say: any figure would be very shaky.",
            None,
            "catch_curve",
        )
    deaths = round(100 * dying.value)
    fates = {"survive": 100 - deaths, "die": deaths}
    if (
        legal
        and harvest.mortality_parts(stock)[0].known
        and (rate := harvest.exploitation(stock)[harvest.BY_TAGS]).reliable
    ):
        taken = round(100 * rate.value)
        fates = {"survive": 100 - deaths, "are taken by anglers": taken, "die otherwise": deaths - taken}
    group = f"legal-size {_name(stock)}" if legal else f"{_name(stock)} of age {first} and older"
    text = f"Of 100 {group}, about " + formats.listed([f"{fish} {fate}" for fate, fish in fates.items()])
    text += (
        f"; the survivors likely number between {100 - round(100 * dying.upper)} and {100 - round(100 * dying.lower)}."
    )
    if dying.upper - dying.lower > _WIDE_INTERVAL or dying.n < _FEW_FISH:
        text += " That is shaky."
    if RANDOM_SAMPLE in dying.cautions:
        text += " It takes the aged fish to be a fair sample of the catch."
    printed = printed_rate(stock, "all")
    if printed and abs(printed.value - dying.value) > 0.025:
        text += f" The published report has {100 - round(100 * printed.value)} surviving."
    return Answer("100 fish", question, text, teaching.hundred_fish_chart(fates), "catch_curve")


def _year_classes(stock: Stock, units: Units) -> Answer | None:
    found = mortality(stock)
    classes = year_classes(stock, found) if found else None
    if found is None or classes is None or len(classes.strength) < 4:
        return None
    strongest, weakest = classes.extremes
    ratio = math.exp(classes.strength[strongest] - classes.strength[weakest])
    best, worst = (
        f"the hatch of {each}" if classes.by_year else f"the hatch now aged {each}" for each in (strongest, weakest)
    )
    if ratio < _STEADY:
        text = f"Fairly steady: over {len(classes.strength)} years, no year's hatch was twice the size of another's."
    else:
        text = (
            f"{'No, very uneven' if ratio >= _UNEVEN else 'Somewhat uneven'}: "
            f"{best} was about {significant(ratio, 1)} times the size of {worst}."
        )
    catch = found.catch.catch[found.ages.first : found.ages.last + 1]
    if (catch < THIN_TAIL).any():
        text += " That is shaky: some years rest on a handful of fish."
    elif not found.curve.z.reliable:
        text += " That is shaky: it is not clear how many of each year have died since."
    return Answer(
        "Year classes",
        "Have year classes been steady?",
        text,
        year_class_chart(classes, views.colour_of(stock)),
        "catch_curve",
    )


def _fishing(study: Study, stock: Stock, units: Units) -> Answer | None:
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
        f"Anglers kept about {_per_area(found.value, _name(stock), units)} {when}, "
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
    chart = teaching.simple_bar_chart(values, place, views.colour_of(stock), f"Fish kept for every 100 {units.area}s")
    return Answer("Fishing", "How does the fishing compare?", text, chart, "compare_lakes")


def _per_area(per_hectare: float, name: str, units: Units) -> str:
    per_hundred = 100 * per_hectare * units.hectares
    number = significant(per_hundred, 2 if per_hundred >= 10 else 1)
    return f"{number} {name} for every 100 {units.area}s" if name else number
