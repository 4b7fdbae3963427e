"""Distance and direction between captures."""

import math

import numpy as np
import scipy

from fishstats.methods.estimate import Floats

_EARTH_RADIUS_KM = 6371.0088


def haversine(
    from_latitude: Floats, from_longitude: Floats, latitude: Floats, longitude: Floats
) -> tuple[Floats, Floats]:
    """Great-circle kilometres (Sinnott 1984) and the initial bearing in degrees clockwise from north."""
    start, end, across = np.radians(from_latitude), np.radians(latitude), np.radians(longitude - from_longitude)
    half_chord = np.sin((end - start) / 2) ** 2 + np.cos(start) * np.cos(end) * np.sin(across / 2) ** 2
    east = np.sin(across) * np.cos(end)
    north = np.cos(start) * np.sin(end) - np.sin(start) * np.cos(end) * np.cos(across)
    distance = 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(half_chord, 1)))
    return distance, np.degrees(np.arctan2(east, north)) % 360


def differs_between(first: Floats, second: Floats) -> float:
    """The P of a one-way analysis of variance; NaN with under 3 fish in a group or no spread."""
    if min(first.size, second.size) < 3 or np.ptp(first) + np.ptp(second) == 0:
        return math.nan
    return float(scipy.stats.f_oneway(first, second).pvalue)


def changes_with(covariate: Floats, response: Floats) -> float:
    """The P of a regression's slope; NaN with under 5 fish or no spread."""
    if covariate.size < 5 or np.ptp(covariate) == 0 or np.ptp(response) == 0:
        return math.nan
    return float(scipy.stats.linregress(covariate, response).pvalue)
