"""Analyses of numbers typed into a page. They take the same path as a file's, and give a reason where they cannot."""

import math

import numpy as np
import pandas as pd

from fishstats.analysis.censuses import Daily, daily_from_counts
from fishstats.analysis.study import hectares
from fishstats.analysis.subjects import Sample
from fishstats.methods import exploitation, planning
from fishstats.methods.estimate import Estimate, symmetric
from fishstats.methods.movement import haversine
from fishstats.survey.units import HECTARES, Units

DAILY_COLUMNS = {"caught": "Caught", "recaptured": "Recaptured", "marked": "Newly marked", "removed": "Known deaths"}


def typed_days(table: pd.DataFrame) -> Daily:
    days = table.dropna(how="all").rename(columns={label: name for name, label in DAILY_COLUMNS.items()})
    return daily_from_counts(days.set_axis(range(1, len(days) + 1)))


def typed_harvest(harvest: float, se: float, unsurveyed: float, recruited: float) -> Estimate:
    """The adjusted harvest. The two shares are percentages. A standard error of 0 is one that was not given."""
    return exploitation.adjusted_harvest(symmetric(harvest, se or math.nan), unsurveyed / 100, recruited / 100)


def typed_harvest_rate(harvest: Estimate, fish: float, se: float) -> Estimate:
    return exploitation.harvest_exploitation(harvest, Estimate(fish, se or math.nan))


def typed_move(degrees: list[float], units: Units) -> tuple[float, float]:
    """Distance and bearing, from the latitude and longitude of two places."""
    kilometres, bearing = haversine(*np.array(degrees)[:, None])
    return float(kilometres[0]) / units.kilometres, float(bearing[0])


def typed_split(rate: Estimate, annual_mortality_percent: float) -> tuple[Estimate, Estimate]:
    return exploitation.split_mortality(rate, Estimate(-math.log1p(-annual_mortality_percent / 100)))


def area_to_plan_for(sample: Sample, units: Units) -> int:
    """The selected place's area in acres or hectares, or a round example."""
    area = hectares(sample.lake_year, sample.section) / units.hectares
    return round(area) if 1 <= area <= 1e9 else 5000


def guess_from_area(area: float, units: Units) -> float:
    """Legal walleye in a lake of this many acres or hectares by the Michigan equation, to two digits."""
    predicted = planning.lake_area_prediction(area * units.hectares / HECTARES["acres"], "michigan_legal").value
    return float(f"{predicted:.2g}")


def fraction(percent: float) -> float:
    return percent / 100


def percentage(share: float) -> float:
    return round(100 * share, 1)
