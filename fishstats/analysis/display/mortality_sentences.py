"""Catch curves and year classes, as sentences. They are plain text: whoever shows them escapes them."""

import math

from fishstats.analysis.decisions import USERS_OWN
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import with_interval
from fishstats.analysis.mortality import Mortality, YearClasses
from fishstats.analysis.published import DIFFERS, MATCH, check
from fishstats.analysis.quantities import method_label
from fishstats.analysis.rows import Key, Row, printed
from fishstats.analysis.subjects import Stock
from fishstats.methods.age_range import THIN_TAIL
from fishstats.methods.catch_curve import CatchCurve, oldest_age
from fishstats.methods.names import COUNT_METHODS
from fishstats.survey.units import Units

METHOD_NOTES = {
    "regression": "A straight line through ln(catch), as in agency reports. "
    "It runs low through a thin tail of old ages.",
    "weighted_regression": "The same line, with less weight on the ages that have few fish.",
    "chapman_robson": "From the mean age of the catch. It needs every age up to the oldest.",
    "negative_binomial": "Fits the counts themselves, empty ages too. Its interval is the most dependable.",
}
KEY_ERROR = "The interval and P include the error of the age-length key; R² does not."
_METHODS_DISAGREE = 0.05  # in annual mortality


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
        return "The range is the suggested one. " + " ".join(found.reasons)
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
