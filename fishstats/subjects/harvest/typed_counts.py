"""Exploitation and movement from numbers typed into a page. They take the same path as a file's."""

import math

import numpy as np

from fishstats.methods import exploitation
from fishstats.methods.estimate import Estimate, symmetric
from fishstats.methods.movement import haversine
from fishstats.survey.units import Units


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
