"""How often each 95% interval holds the truth, on simulated surveys."""

import math
from collections.abc import Iterator

from benchmarks.trials import fishery, netting, pooled_years, two_lakes
from benchmarks.trials.catch_curves import Design, catch_curve_score
from benchmarks.trials.scoring import Score
from fishstats.methods.names import METHODS

LAKES = 1000

_DEPARTURES = {
    "Every fish aged": Design(aged_per_inch=10**6),
    "5 aged an inch": Design(aged_per_inch=5),
    "Ages misread, by a CV of 10%": Design(misread=0.1),
    "Year-class SD 0.2": Design(year_class_sd=0.2),
    "Year-class SD 0.9": Design(year_class_sd=0.9),
    "8 lifts that each favour small or large fish": Design(sorting=1),
    "No fish over 12 (Z 0.25 and 0.4)": Design(rates=(0.25, 0.4), oldest=12),
    "A plus group from age 10": Design(plus_group=10),
    "Any one inner age excluded": Design(excluded="any"),
    "The age furthest from the line excluded": Design(excluded="furthest"),
    "A dome: 26-inch fish caught half as well as 18-inch": Design(dome=0.5),
    "A dome: a tenth as well": Design(dome=0.1),
}


def _intervals() -> Iterator[tuple[str, Score]]:
    for method in METHODS:
        yield f"Z by `{method}`", catch_curve_score(Design(), method, LAKES)
    yield from netting.size_scores(LAKES)
    yield from netting.growth_scores(LAKES)
    for trial in (
        fishery.census_scores,
        fishery.tag_scores,
        fishery.creel_scores,
        fishery.acoustic_scores,
        two_lakes.difference_scores,
    ):
        yield from trial(LAKES)


def _percent(share: float, sign: str = "") -> str:
    return "" if math.isnan(share) else f"{share:{sign}.0%}".replace("-0%", "0%").replace("+0%", "0%").replace("-", "−")


def report() -> Iterator[str]:
    yield "| Interval | Held the truth | Median bias | Error | Not shown |\n|---|---|---|---|---|"
    for label, found in _intervals():
        cells = _percent(found.held), _percent(found.bias, "+"), _percent(found.error), _percent(1 - found.shown)
        yield f"| {label} | {' | '.join(cells)} |"
    yield "\n| Departure | Mixed model: held | Bias | Not shown | Regression: held | Bias | Not shown |"
    yield "|---" * 7 + "|"
    for label, design in _DEPARTURES.items():
        both = (catch_curve_score(design, method, LAKES) for method in ("mixed_model", "regression"))
        pairs = (f"{_percent(each.held)} | {_percent(each.bias, '+')} | {_percent(1 - each.shown)}" for each in both)
        yield f"| {label} | {' | '.join(pairs)} |"
    yield "\n| Pooled | Mixed model: held | Error | Regression: held | Error |\n|---|---|---|---|---|"
    for label, years in pooled_years.YEARS.items():
        both = (pooled_years.pooled_score(years, method, 300) for method in ("mixed_model", "regression"))
        yield f"| {label} | {' | '.join(f'{_percent(each.held)} | {_percent(each.error)}' for each in both)} |"
