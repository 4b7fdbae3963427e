"""Abundance from marks and recaptures, in a closed population."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fishstats.methods import arguments
from fishstats.methods.cautions import unreliable
from fishstats.methods.clusters import log_limits
from fishstats.methods.estimate import NORMAL_95, Estimate, Floats, cautioned, t_95, unknown
from fishstats.methods.words import counted

FEWEST_SINGLE_RECAPTURES = 3
FEWEST_MULTIPLE_RECAPTURES = 4
HIGHEST_RELIABLE_CV = 0.40  # Hansen et al. (2000), as the Michigan reports apply it
GROWING_MONTHS = 6
_NO_RECAPTURES = "No marked fish were recaptured, so there is no estimate. Mark or examine more fish."


def chapman_petersen(marked: float, examined: float, recaptured: float) -> Estimate:
    """Single-census abundance, (M + 1)(C + 1) / (R + 1), after Ricker (1975). `n` is the recaptures.

    The limits put exact Poisson limits for R into that formula, and never fall below the fish handled.
    Checked against R's FSA package and Michigan DNR reports.
    """
    marked, examined = arguments.number("marked", marked), arguments.number("examined", examined)
    recaptured = arguments.number("recaptured", recaptured)
    for name, most in (("examined", examined), ("marked", marked)):
        if recaptured > most:
            raise ValueError(f"recaptured must not exceed {name}, but they are {recaptured:g} and {most:g}.")
    if recaptured == 0:
        return unknown(_NO_RECAPTURES, n=0)
    fewest, most = special.gammaincinv([recaptured, recaptured + 1], [0.025, 0.975])
    value, lower, upper = ((marked + 1) * (examined + 1) / (count + 1) for count in (recaptured, most, fewest))
    se = value * math.sqrt((examined - recaptured) / ((examined + 1) * (recaptured + 2)))
    handled = marked + examined - recaptured
    return _judged(Estimate(value, se, max(lower, handled), upper, recaptured), FEWEST_SINGLE_RECAPTURES)


def schumacher_eschmeyer(caught: ArrayLike, recaptured: ArrayLike, marked_at_large: ArrayLike) -> Estimate:
    """Multiple-census abundance, sum(C M²) / sum(R M), from one entry a day. `n` is the recaptures.

    The limits invert a t interval for 1/N (Ricker 1975), and `upper` is infinite when that reaches 0. They are widened
    to hold a log-scale interval that allows at least for counting error. Days with no catch or no marks at large carry
    no information and no degree of freedom. Checked against FSA and simulated lakes.
    """
    catch, again, marks = _daily_counts(caught, recaptured, marked_at_large)
    telling = (catch > 0) & (marks > 0)
    catch, again, marks = catch[telling], again[telling], marks[telling]
    if not again.any():
        return unknown(_NO_RECAPTURES, n=0)
    weight, returns = float(catch @ marks**2), float(again @ marks)
    value, freedom = weight / returns, catch.size - 1
    if freedom < 1:
        reason = unreliable("one day of recapturing gives no interval. Use the single census.")
        return Estimate(value, n=again.sum(), cautions=(reason,))
    inverse_se = math.sqrt(max((again**2 / catch).sum() - returns**2 / weight, 0) / freedom / weight)
    high, low = (1 / value + sign * t_95(freedom) * inverse_se for sign in (1, -1))
    # The method takes its error from the scatter of a few days, which luck can make smaller than counting allows.
    counting = math.sqrt(value * catch @ (marks**3 * np.maximum(1 - marks / value, 0))) / weight
    lower, upper = log_limits(value, max(t_95(freedom) * inverse_se * value, NORMAL_95 * counting))
    lower, upper = min(1 / high, max(lower, marks.max())), max(upper, 1 / low) if low > 0 else math.inf
    estimate = Estimate(value, inverse_se * value**2, lower, upper, again.sum())
    if low <= 0:
        estimate = cautioned(estimate, "The upper limit is unbounded: the data do not rule out a far larger stock.")
    if value < marks.max():
        estimate = cautioned(
            estimate,
            unreliable(
                f"the estimate is below the {marks.max():,.0f} fish marked.", "the estimate is below the number marked"
            ),
        )
    return _judged(estimate, FEWEST_MULTIPLE_RECAPTURES)


def marks_at_large(marked: Floats, removed: Floats) -> Floats:
    """Marks in the water at the start of each day: those released on earlier days, less known deaths."""
    change = np.nan_to_num(marked) - np.nan_to_num(removed)
    return np.cumsum(change) - change


def recruit_threshold(size_limit: float, yearly_growth: float, months: Floats, step: float) -> Floats:
    """The length below which an unmarked fish is taken to have been sublegal `months` of growth ago.

    As in the Michigan reports, a month's growth is a sixth of the year's, rounded to the measuring `step`.
    """
    monthly = round(yearly_growth / GROWING_MONTHS / step) * step
    return size_limit + monthly * np.clip(months, 0, GROWING_MONTHS)


def _daily_counts(caught: ArrayLike, recaptured: ArrayLike, at_large: ArrayLike) -> tuple[Floats, Floats, Floats]:
    catch, marks = arguments.numbers("caught", caught), arguments.numbers("marked_at_large", at_large, missing=True)
    again = arguments.numbers("recaptured", recaptured, missing=True)
    arguments.same_length(caught=catch, recaptured=again, marked_at_large=marks)
    if np.isnan(marks[1:]).any():
        raise ValueError("marked_at_large must be given for every day after the first, but has the value nan.")
    again, marks = np.nan_to_num(again), np.nan_to_num(marks)
    for name, most in (("caught", catch), ("marked_at_large", marks)):
        if (again > most).any():
            day = int((again > most).argmax())
            raise ValueError(
                f"recaptured must not exceed {name}, but on day {day + 1} they are {again[day]:g} and {most[day]:g}."
            )
    return catch, again, marks


def _judged(estimate: Estimate, fewest: int) -> Estimate:
    if estimate.n < fewest:
        recaptures = counted(estimate.n, "recapture")
        estimate = cautioned(
            estimate,
            unreliable(f"only {recaptures}, where at least {fewest} are needed.", "there are too few recaptures"),
        )
    return judged_by_precision(estimate, estimate.se / estimate.value)


def judged_by_precision(estimate: Estimate, variation: float) -> Estimate:
    if variation > HIGHEST_RELIABLE_CV:
        reason = (
            f"the abundance estimate's coefficient of variation is {variation:.2f}, over {HIGHEST_RELIABLE_CV:.2f}."
        )
        return cautioned(estimate, unreliable(reason, "the estimate is too imprecise"))
    return estimate
