"""Catch curves and year classes in words and tables."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fishstats.display import cells, formats, style
from fishstats.display.blocks import Answer, Block, joined, without_empty_columns
from fishstats.display.formats import significant, with_interval
from fishstats.display.quantities import method_label
from fishstats.methods.age_range import THIN_TAIL, RangeGrid
from fishstats.methods.catch_curve import CatchCurve, oldest_age
from fishstats.methods.estimate import Estimate, unreliability
from fishstats.methods.names import COUNT_METHODS
from fishstats.study.decisions import USERS_OWN
from fishstats.study.preparing import fish_of
from fishstats.study.sample import SEXES, Stock
from fishstats.subjects.mortality import charts, results
from fishstats.subjects.printed import DIFFERS, MATCH, check, printed
from fishstats.subjects.subject import Key, Row
from fishstats.survey.doubts import AGES
from fishstats.survey.units import Units

METHOD_NOTES = {
    "regression": "A straight line through ln(catch), as in agency reports. "
    "It runs low through a thin tail of old ages.",
    "weighted_regression": "The same line, with less weight on the ages that have few fish.",
    "chapman_robson": "From the mean age of the catch. It needs every age up to the oldest.",
    "negative_binomial": "Fits the counts, empty ages too. It runs high where the catch stops short.",
    "mixed_model": "Recommended. Fits the counts, and allows for uneven year classes and for a catch that stops short.",
}
WHICH_METHOD = (
    "The mixed model is recommended: it is the most accurate. Agency reports use regression. "
    "The choice holds for every lake and page, and is saved. Three more are under All five methods, below."
)
KEY_ERROR = "The interval and P include the error of the age-length key; R² does not."
_METHODS_DISAGREE = 0.05  # in annual mortality
_AGREEING = (
    "",
    "One other method agrees",
    "Two other methods agree",
    "Three other methods agree",
    "The other four methods agree",
)
_STEADY, _UNEVEN = 2.0, 5.0  # the strongest year class over the weakest


def for_report(stock: Stock, units: Units) -> Iterator[Block | None]:
    if not (found := results.mortality(stock)):
        return
    curves = {
        each.name: each.found.curve for each in charts.sex_series(stock, results.sexes_with_ages(stock.sample)).values()
    }
    printed, agreement = printed_mortality(stock, found, units)[0], method_agreement(stock, found)
    yield replace(
        curve_block(stock, found, [found.sex]),
        answer=joined(mortality_summary(found, units), printed, agreement),
        table=curves_table("Group", curves.items(), units),
        cautions={label: [curve.z] for label, curve in curves.items()},
        note=KEY_ERROR if found.catch.origin == "key" else "",
    )
    yield year_class_block(stock, found)


def curve_block(stock: Stock, found: results.Mortality, sexes: Sequence[str]) -> Block:
    series = charts.sex_series(stock, sexes)
    chart = charts.catch_curve_chart(found, series.pop(found.sex).colour, list(series.values()))
    return Block("Catch curve", chart=chart, cautions={"": [found.curve.z]})


def year_class_block(stock: Stock, found: results.Mortality) -> Block | None:
    if not (classes := results.year_classes(stock, found)):
        return None
    note = "A year that a table does not list is unknown, not zero." if classes.correlations else ""
    chart, cautions = (
        charts.year_class_chart(classes, style.colour_of(stock)),
        classes.cautions + stock.sample.doubted(AGES),
    )
    return Block(
        "Year-class strength",
        _year_class_summary(classes),
        chart,
        _correlation_table(classes),
        {"": cautions},
        note=note,
        shows="residuals from the catch curve",
    )


def choices_made(stock: Stock, units: Units) -> Iterator[str]:
    for found in filter(None, (results.mortality(stock, sex) for sex in SEXES)):
        ages, method = formats.age_range(found.ages.first, found.ages.last, found.ages.excluded), found.curve.method
        zeros = ", as ln(n + 1)" if found.ages.zeros == "plus_one" and method.endswith("regression") else ""
        yield f"{formats.SEX_LABELS[found.sex]}: {method_in_sentence(method)} on {ages}{zeros}."
        yield why_these_ages(found)
        if found.sex == "all" and found.catch.origin == "key":
            yield "Mortality intervals include the error of the age-length key."


def mortality_summary(found: results.Mortality, units: Units) -> str:
    curve, ages = found.curve, formats.age_range(found.ages.first, found.ages.last, found.ages.excluded)
    if not curve.z.known:
        return f"There is no estimate of mortality on {ages}."
    rate = with_interval("annual_mortality", curve.annual_mortality, units)
    return f"Annual mortality is {rate}, by {method_in_sentence(curve.method)} on {ages}."


def method_in_sentence(method: str) -> str:
    if method == "chapman_robson":
        return method_label(method)
    return ("the " if method in COUNT_METHODS else "") + method_label(method).lower()


def regression_note(curve: CatchCurve) -> str:
    ages = formats.age_range(curve.first_age, curve.last_age)
    return joined(
        f"Annual mortality as agency reports compute it, on {ages}.",
        *(unreliability(curve.z) if curve.z.known else curve.z.cautions[:1]),
    )


def why_these_ages(found: results.Mortality) -> str:
    if not found.source:
        return "The range is the suggested one. " + " ".join(found.reasons)
    return (
        "These ages are your choice."
        if found.source == USERS_OWN
        else f"These are the report's own ages ({found.source})."
    )


def printed_mortality(stock: Stock, found: results.Mortality, units: Units) -> tuple[str, bool]:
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


def method_agreement(stock: Stock, found: results.Mortality) -> str:
    """Whether the other methods bear out the one in use."""
    curves, own = results.by_method(stock, found), found.curve.annual_mortality.value
    rates = {
        method: curve.annual_mortality
        for method, curve in curves.items()
        if curve.z.known and method != found.curve.method
    }
    apart = [method for method, rate in rates.items() if not abs(rate.value - own) < _METHODS_DISAGREE]
    if not apart:
        return f"{_AGREEING[len(rates)]} to within 5 points." if rates else ""
    figures = formats.listed([f"{method_in_sentence(method)} gives {_marked(rates[method])}" for method in apart])
    if not found.curve.z.known:
        return f"This method gives no figure, but {figures}."
    agreeing = len(rates) - len(apart)
    opening = f"{_AGREEING[agreeing]} to within 5 points, but" if agreeing else "The other methods disagree:"
    furthest = max(apart, key=lambda method: abs(rates[method].value - own))
    pair = (furthest, found.curve.method) if rates[furthest].value < own else (found.curve.method, furthest)
    return f"{opening} {figures}. {_why_methods_differ(found, *(curves[method] for method in pair))}"


def _marked(rate: Estimate) -> str:
    return formats.percent(rate.value) + ("" if rate.reliable else " (unreliable)")


def method_cautions(curves: dict[str, CatchCurve], chosen: CatchCurve) -> list[str]:
    """What holds for another method and not for the chosen one."""
    own = {
        method: [each for each in curve.z.cautions if each not in chosen.z.cautions] for method, curve in curves.items()
    }
    return [f"{method_label(method)}: {' '.join(cautions)}" for method, cautions in own.items() if cautions]


def _why_methods_differ(found: results.Mortality, low: CatchCurve, high: CatchCurve) -> str:
    catch, oldest = found.catch.catch, oldest_age(found.catch.catch)
    is_cut_off = high.last_age < oldest or oldest in found.ages.excluded or found.catch.plus_group is not None
    if high.method == "chapman_robson" and is_cut_off:
        return "Older fish are cut off, and Chapman-Robson takes them to be dead."
    if not is_cut_off and results.takes_absence_as_death(high):
        return f"The catch stops short, and {method_in_sentence(high.method)} takes the missing older fish as deaths."
    if low.method.endswith("regression") and catch[min(low.last_age, catch.size - 1)] < THIN_TAIL:
        return "Regression runs through the thin tail of old ages, which flattens it."
    if low.last_age != high.last_age:
        return "The points do not lie on one line, and plain regression leaves off the oldest ages."
    return "The points do not lie on one line, and the methods weight them differently."


def _year_class_summary(found: results.YearClasses) -> str:
    strongest, weakest = found.extremes
    name = "the year class of {}" if found.by_year else "age {}"
    return (
        f"R², the index of steady recruitment, is {found.r_squared:.2f} over {len(found.strength)} year classes. "
        f"The strongest is {name.format(strongest)}, at "
        f"{math.exp(found.strength[strongest]):.1f} times the fitted line, "
        f"and the weakest {name.format(weakest)}, at {formats.significant(math.exp(found.strength[weakest]), 2)} times."
    )


def catch_table(found: results.Mortality) -> pd.DataFrame:
    ages = np.arange(found.span[0], found.catch.catch.size)
    used = np.where(np.isin(ages, found.curve.used_ages), "yes", "no")
    return pd.DataFrame({"Age": ages, "Fish": found.catch.catch[ages].round(2), "Used in the fit": used})


def curves_table(first_header: str, curves: Iterable[tuple[str, CatchCurve]], units: Units) -> pd.DataFrame:
    rows = [
        {
            first_header: label,
            "Ages": f"{curve.first_age} to {curve.last_age}",
            "Annual mortality": cells.value("annual_mortality", curve.annual_mortality, units),
            "95% interval": cells.interval("annual_mortality", curve.annual_mortality, units),
            "Z": cells.value("z", curve.z, units),
            "R²": cells.fixed(curve.r_squared, 2),
            "P": cells.p_value(curve.p_value),
            "Fish": cells.count(curve.z.n),
        }
        for label, curve in curves
    ]
    return pd.DataFrame(rows)


def methods_table(curves: dict[str, CatchCurve], units: Units) -> pd.DataFrame:
    table = curves_table("Method", ((method_label(method), curve) for method, curve in curves.items()), units)
    return table.drop(columns="R²").assign(**{"What it does": [METHOD_NOTES[method] for method in curves]})


def grid_table(grid: RangeGrid) -> pd.DataFrame:
    rates = (100 * grid.annual_mortality).round(1)
    return pd.DataFrame(
        {"First age": grid.first.astype(int), "Last age": grid.last.astype(int), "Annual mortality (%)": rates}
    )


def _correlation_table(found: results.YearClasses) -> pd.DataFrame:
    rows = [
        (
            each.variable,
            each.years,
            cells.fixed(each.r, 2),
            cells.p_value(each.p_value),
            cells.p_value(each.adjusted_p),
            each.reason,
        )
        for each in found.correlations
    ]
    return without_empty_columns(
        pd.DataFrame(rows, columns=["Set against", "Years", "r", "P", "P, Bonferroni-adjusted", "Why not tested"])
    )


def how_steady(stock: Stock, units: Units) -> Answer | None:
    found = results.mortality(stock)
    classes = results.year_classes(stock, found) if found else None
    if found is None or classes is None or len(classes.strength) < 4:
        return None
    if fish_of(stock.sample).lender:  # a borrowed key shows the lender's year classes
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
    ages = results.with_method(stock, found, "regression").ages
    catch = found.catch.catch[ages.first : ages.last + 1]
    if (catch < THIN_TAIL).any():
        text += " That is shaky: some years rest on a handful of fish."
    elif not found.curve.z.reliable:
        text += " That is shaky: it is not clear how many of each year have died since."
    chart = charts.year_class_chart(classes, style.colour_of(stock))
    return Answer("Year classes", "Have year classes been steady?", text, chart, "catch_curve")
