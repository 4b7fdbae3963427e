"""Findings as sentences for biologists. They are plain text: whoever shows them escapes them."""

import math

import numpy as np

from fishstats.analysis import abundance, growth, harvest, sizes
from fishstats.analysis.ages import age_key, aged_fish, fish_in_gaps
from fishstats.analysis.angling import Creel
from fishstats.analysis.comparison import Entry, Norm, known
from fishstats.analysis.condition import Condition
from fishstats.analysis.decisions import USERS_OWN
from fishstats.analysis.differences import Differences
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import p_phrase, with_interval
from fishstats.analysis.estimates import unit_of
from fishstats.analysis.mortality import Mortality, YearClasses
from fishstats.analysis.movement import Moves
from fishstats.analysis.published import DIFFERS, MATCH, check
from fishstats.analysis.quantities import method_label, quantity_named
from fishstats.analysis.rows import Key, Row, printed
from fishstats.analysis.sexes import Composition
from fishstats.analysis.subjects import Stock
from fishstats.methods.age_range import THIN_TAIL
from fishstats.methods.catch_curve import CatchCurve, oldest_age
from fishstats.methods.differences import Difference
from fishstats.methods.estimate import Estimate
from fishstats.methods.names import COUNT_METHODS
from fishstats.methods.words import counted
from fishstats.survey.units import UNITS, Units

METHOD_NOTES = {
    "regression": "A straight line through ln(catch), as in agency reports. "
    "It runs low through a thin tail of old ages.",
    "weighted_regression": "The same line, with less weight on the ages that have few fish.",
    "chapman_robson": "From the mean age of the catch. It needs every age up to the oldest.",
    "negative_binomial": "Fits the counts themselves, empty ages too. Its interval is the most dependable.",
}
KEY_ERROR = "The interval and P include the error of the age-length key; R² does not."
_METHODS_DISAGREE = 0.05  # in annual mortality


def size_summary(stock: Stock, sex: str, units: Units) -> str:
    found, legal = sizes.lengths(stock.sample, sex), sizes.legal_fraction(stock, sex)
    mean = with_interval("mean_length", sizes.mean_length(stock.sample, sex), units)
    text = f"The {formats.count(found.measured)} fish measured averaged {mean}."
    if legal.known and stock.limit:
        text += (
            f" {formats.percent(legal.value)} were of legal size, "
            f"{formats.size_limit(stock.limit.millimetres, units)} or more."
        )
    return text


def size_classes_used(stock: Stock) -> str:
    edges, unit = sizes.size_class_edges(stock.sample), sizes.lengths(stock.sample).unit
    if not edges:
        return "This species has no published size classes, so there is no PSD."
    listed = ", ".join(f"{name} {formats.length(edge, UNITS[unit])}" for name, edge in edges.items())
    return (
        "The fish were measured in "
        f"{'inches' if unit == 'in' else 'metric units'}, so those cut-offs are used: {listed}."
    )


def sex_composition(found: Composition, which: str, units: Units) -> str:
    males, females, unknown = (
        formats.percent(part / found.total) for part in (found.males, found.females, found.unknown)
    )
    ratio = f": {with_interval('sex_ratio', found.ratio, units)} males per female" if found.ratio.known else ""
    return f"Of {which} in the catch, {males} were male, {females} female and {unknown} of unknown sex{ratio}."


def weight_length(found: Condition, units: Units) -> str:
    fit = found.fit
    if not fit.slope.known:
        return " ".join(fit.slope.cautions)
    limits = formats.interval("weight_length_slope", fit.slope, units)
    return (
        f"log10 grams = {formats.fixed(fit.intercept, 3)} + {fit.slope.value:.3f} × "
        f"log10 mm, from {formats.count(fit.slope.n)} fish "
        f"(slope's 95% interval {limits}; R² {fit.r_squared:.2f})."
    )


def age_at_limit(stock: Stock, sex: str, units: Units) -> str:
    age = growth.age_at_limit(stock, sex)
    if not age.reliable:
        return ""
    assumed = "assumed " if stock.limit and stock.limit.assumed else ""
    return (
        f"The average {'fish' if sex == 'all' else sex} reaches the {assumed}size limit at age "
        f"{with_interval('age_at_size_limit', age, units)}."
    )


def key_summary(stock: Stock, sex: str, units: Units) -> str:
    key = age_key(stock.sample, sex)
    if key is None:
        return ""
    aged, gaps = formats.count(float(aged_fish(stock.sample, sex).count.sum())), fish_in_gaps(key)
    text = (
        f"{aged} aged fish give ages to {formats.count(key.measured.sum() - gaps)} measured fish, "
        f"in classes of {formats.length(key.bin_width, units)}."
    )
    if gaps:
        text += f" {counted(gaps, 'more gets', 'more get')} no age, being in classes with no aged fish."
    if key.unassigned - gaps >= 0.5:
        text += f" {counted(key.unassigned - gaps, 'gets', 'get')} no age, having no length."
    return text


def growth_index(stock: Stock, standard: str, units: Units) -> str:
    index = growth.growth_index(stock, standard)
    if not index.known:
        return " ".join(index.cautions)
    return (
        f"Growth is {growth.growth_verdict(index)}: the index for all fish "
        f"is {with_interval('growth_index', index, units)} "
        f"against the {method_label(standard).lower()}, over {counted(index.n, 'age')}."
    )


def reader_summary(found: growth.Readers) -> str:
    agreed = formats.percent(found.agreement.agreement)
    return f"The first two readers agreed on {agreed} of {found.agreement.n:,} fish. {reader_disputes(found)}"


def reader_disputes(found: growth.Readers) -> str:
    first, second, neither = (counted(each, "time") for each in found.sided_with)
    third = f"The third reader sided with the first {first}, the second {second}, and neither {neither}. "
    discarded = f"{counted(found.discarded, 'structure has', 'structures have')} no agreed age."
    return (third if any(found.sided_with) else "") + discarded


def mortality_summary(found: Mortality, units: Units) -> str:
    curve, ages = found.curve, formats.age_range(found.ages.first, found.ages.last, found.ages.excluded)
    if not curve.z.known:
        return f"There is no estimate of mortality on {ages}."
    return (
        f"Annual mortality is {with_interval('annual_mortality', curve.annual_mortality, units)}, "
        f"by the {method_in_sentence(curve.method)} method on {ages}."
    )


def method_in_sentence(method: str) -> str:
    return method_label(method) if method == "chapman_robson" else method_label(method).lower()


def why_these_ages(found: Mortality) -> str:
    if not found.source:
        return "Suggested ages. " + " ".join(found.reasons)
    return (
        "These ages are your choice."
        if found.source == USERS_OWN
        else f"These are the report's own ages ({found.source})."
    )


def printed_mortality(stock: Stock, found: Mortality, units: Units) -> tuple[str, bool]:
    """What the report printed, and whether that fails to follow from its own table."""
    slope, annual = (
        printed(stock.sample).get(Key(name, "regression", sex=found.sex)) for name in ("z", "annual_mortality")
    )
    main = slope or annual
    if main is None:
        return "", False
    figures = [f"Z = {slope.row.estimate.value:.3f}"] if slope else []
    figures += [f"annual mortality {formats.value('annual_mortality', annual.row.estimate, units)}"] if annual else []
    text = f"The report printed {formats.listed(figures)} ({main.row.source})"
    if found.source in ("", USERS_OWN) or found.curve.method != "regression" or not found.curve.z.known:
        return f"{text}, by regression on its own ages. {main.note}".strip(), False
    result = check(stock, main, Row(main.row.key, found.curve.z if slope else found.curve.annual_mortality))
    if result.status == MATCH:
        return f"{text}, which this reproduces.", False
    return f"{text}; its own table gives Z = {found.curve.z.value:.3f}. {result.reason}", result.status == DIFFERS


def method_agreement(curves: dict[str, CatchCurve], found: Mortality) -> str:
    rates = {method: curve.annual_mortality.value for method, curve in curves.items() if curve.z.known}
    if len(rates) < 2:
        return ""
    low, high = min(rates, key=rates.__getitem__), max(rates, key=rates.__getitem__)
    if rates[high] - rates[low] < _METHODS_DISAGREE:
        return "The methods agree to within 5 points of annual mortality."
    spread = (
        f"The methods disagree, from {formats.percent(rates[low])} ({method_in_sentence(low)}) "
        f"to {formats.percent(rates[high])} ({method_in_sentence(high)}). "
    )
    return spread + _why_methods_differ(found, low, high)


def method_cautions(curves: dict[str, CatchCurve], chosen: CatchCurve) -> list[str]:
    """What holds for another method and not for the chosen one."""
    own = {
        method: [each for each in curve.z.cautions if each not in chosen.z.cautions] for method, curve in curves.items()
    }
    return [f"{method_label(method)}: {' '.join(cautions)}" for method, cautions in own.items() if cautions]


def _why_methods_differ(found: Mortality, low: str, high: str) -> str:
    catch = found.catch.catch
    if high == "chapman_robson" and (found.ages.last < oldest_age(catch) or found.catch.plus_group is not None):
        return "Older fish are cut off, and Chapman-Robson takes them to be dead."
    if low.endswith("regression") and high in COUNT_METHODS and catch[min(found.ages.last, catch.size - 1)] < THIN_TAIL:
        return "Regression runs through the thin tail of old ages, which flattens it; the count methods allow for that."
    if low.endswith("regression") and high in COUNT_METHODS and found.ages.last >= oldest_age(catch):
        return (
            "The catch stops short at the oldest age. The count methods take the missing "
            "older fish as deaths; regression does not."
        )
    return (
        "The points do not lie on one line, and the methods weight them differently: "
        "plain regression counts every age alike, and Chapman-Robson every fish."
    )


def year_class_summary(found: YearClasses) -> str:
    strongest, weakest = found.extremes
    name = "the year class of {}" if found.by_year else "age {}"
    return (
        f"R², the index of steady recruitment, is {found.r_squared:.2f} over {len(found.strength)} year classes. "
        f"The strongest is {name.format(strongest)}, at "
        f"{math.exp(found.strength[strongest]):.1f} times the fitted line, "
        f"and the weakest {name.format(weakest)}, at {formats.significant(math.exp(found.strength[weakest]), 2)} times."
    )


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


def standing(entries: list[Entry], place: str, units: Units) -> str:
    ranked = known(entries)
    rank = next((position for position, entry in enumerate(ranked) if entry.label == place), None)
    if rank is None:
        return f"{place} has no value for this."
    row = ranked[rank].row
    order = "the highest" if rank == 0 else "the lowest" if rank == len(ranked) - 1 else f"number {rank + 1}"
    among = f", {order} of {len(ranked)}" if len(ranked) > 1 else ""
    described = quantity_named(row.key.quantity)
    unit = "" if described.unit in ("", "fraction", "length") else f" {unit_of(row, units)}"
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
    diverging = " The gap itself changes with age" if found.growth_slope.p_value < 0.05 else ""
    return {
        "Mean length (t-test)": longer(found.mean_length, "on average"),
        "Length distribution (Kolmogorov-Smirnov)": _verdict(
            found.distribution, "The distributions differ", "No clear difference in the distributions"
        ),
        "Shape, after centring (Kolmogorov-Smirnov)": _verdict(
            found.shape, "They differ in shape, apart from their means", "No clear difference in shape"
        ),
        "Length at age (analysis of covariance)": longer(found.length_at_age, "for their age")
        + (f"{diverging} ({p_phrase(found.growth_slope.p_value)})." if diverging else ""),
        "Catch-curve slope (regression, age-by-lake term)": _verdict(
            found.z, f"The slopes differ: {steeper}", f"No clear difference in slope: {steeper}"
        ),
    }


def _verdict(difference: Difference, if_clear: str, if_not: str) -> str:
    if not difference.estimate.known:
        return " ".join(difference.estimate.cautions)
    return f"{if_clear if difference.p_value < 0.05 else if_not} ({p_phrase(difference.p_value)})."
