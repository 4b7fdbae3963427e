"""Effort and catch within one stratum of an angler survey. Checked against an independent calculation in R."""

import math

from fishstats.methods import variance
from fishstats.methods.estimate import Flags, Floats
from fishstats.methods.variance import Days, Measure

SHORTEST_INCOMPLETE_TRIP = 1.0  # hours


def usable(hours: Floats, completed: Flags) -> Flags:
    """Rates from anglers who have only just started are too erratic to use."""
    return (hours > 0) & (completed | (hours >= SHORTEST_INCOMPLETE_TRIP))


def rate_estimator(completed: Flags) -> str:
    """The 80% rule: one estimator if four fifths of the trips are of its kind, and otherwise a mix."""
    if not completed.size:
        return "none"
    if 5 * completed.sum() >= 4 * completed.size:
        return "ratio_of_means"
    return "mean_of_ratios" if 5 * (~completed).sum() >= 4 * completed.size else "weighted"


def catch_rate(catch: Floats, hours: Floats, completed: Flags, days: Days) -> Measure:
    """Fish per angler hour, from usable interviews."""
    estimator = rate_estimator(completed)
    if estimator == "ratio_of_means":
        return variance.ratio_of_means(catch, hours, days)
    if estimator != "weighted":
        return variance.mean(catch / hours, days)
    share = float(completed.mean())
    finished = variance.ratio_of_means(catch[completed], hours[completed], days.of(completed)).times(share)
    unfinished = variance.mean((catch / hours)[~completed], days.of(~completed)).times(1 - share)
    return variance.added([finished, unfinished])


def unit_hours(daily_counts: Floats, counted: Days, days: int, hours_per_day: float) -> Measure:
    """Boat, shanty or angler hours. A count samples an instant, so there is no finite population correction."""
    return variance.mean(daily_counts, counted).times(days * hours_per_day)


def expand(effort: Measure, factor: Measure) -> Measure:
    """Effort times a rate or party size. Where nobody was counted the answer is 0, and needs no interviews."""
    if effort.value == 0:
        return Measure(0.0, math.nan if math.isnan(effort.variance) else 0.0)
    return variance.product(effort, factor)


def trips(hours: Measure, trip_length: Measure) -> Measure:
    return hours if hours.value == 0 else variance.quotient(hours, trip_length)
