"""Walleye numbers predicted without a single census, and the size of a tagging study."""

import math
from dataclasses import dataclass

from fishstats.methods.estimate import Estimate, unreliability

MARKING_GOAL = 0.10

# ln N = a + b ln(acres). Michigan: Fisheries Report 11. Wisconsin: as quoted in Special Reports 34 and 42.
LAKE_AREA_MODELS = {
    "michigan_legal": (0.542338, 0.979441),
    "michigan_adult": (0.370993, 1.046117),
    "wisconsin_stocked": (1.1982, 0.8678),
    "wisconsin_natural": (1.6106, 0.9472),
}
# Single census = a + b (multiple census), for walleye. Special Report 42.
_INDIRECT = {"legal": (1475.956, 1.5425), "adult": (2525.4407, 1.2217)}
# Robson and Regier (1964): D for an estimate within this share of the truth, 95 times in 100.
ROBSON_REGIER = {0.25: 69.9, 0.5: 24.4}


def lake_area_prediction(acres: float, model: str) -> Estimate:
    intercept, slope = LAKE_AREA_MODELS[model]
    caution = "A prediction from lake area alone, not a count: real lakes run from about a fifth of it to five times."
    return Estimate(math.exp(intercept + slope * math.log(acres)), cautions=(caution,))


def indirect_single_census(multiple_census: Estimate, group: str) -> Estimate:
    """What a single census of walleye would probably have found. The conversion's own error is not published."""
    intercept, slope = _INDIRECT[group]
    caution = "Converted from the multiple census by a regression over Michigan lakes, whose error is not published."
    cautions = (*unreliability(multiple_census), caution)
    return Estimate(intercept + slope * multiple_census.value, cautions=cautions)


@dataclass(frozen=True)
class Plan:
    """What a single census can expect with this many fish marked."""

    marked: int
    to_examine: dict[float, int]  # by accuracy


def plan_census(population: float, share_marked: float = MARKING_GOAL) -> Plan:
    marked = max(round(population * share_marked), 1)
    sizes = {accuracy: math.ceil(recapture_sample(population, marked, accuracy)) for accuracy in ROBSON_REGIER}
    return Plan(marked, sizes)


def recapture_sample(population: float, marked: float, accuracy: float) -> float:
    """Robson and Regier's number of fish to examine. Checked against Special Report 53."""
    if marked >= population:
        return 1.0
    return population / (1 + marked * (population - 1) / (ROBSON_REGIER[accuracy] * (population - marked)))


def expected_variation(share_marked: float, examined: float) -> float:
    """The coefficient of variation of a single census that gets exactly the recaptures it expects."""
    recaptured = share_marked * examined
    return math.sqrt((examined - recaptured) / ((examined + 1) * (recaptured + 2)))
