"""A straight line through yearly estimates."""

from dataclasses import dataclass

import numpy as np

from fishstats.methods.estimate import Estimate, Floats, symmetric, t_95

FEWEST_YEARS = 3


@dataclass(frozen=True)
class Trend:
    """`slope` is the change in a year, and `level` the line's height at `centre`, the mean year."""

    slope: Estimate
    level: Estimate
    centre: float

    def band(self, year: Floats) -> tuple[Floats, Floats, Floats]:
        """The line in these years, with its lower and upper 95% limits."""
        line = self.level.value + self.slope.value * (year - self.centre)
        half_width = t_95(self.slope.n - 2) * np.hypot(self.level.se, self.slope.se * (year - self.centre))
        return line, line - half_width, line + half_width


def trend(year: Floats, value: Floats, se: Floats) -> Trend | None:
    """Least squares, with each year counting once. None with fewer than three years.

    A few years can lie close to a line by chance, so their scatter is never taken as less than their own errors.
    """
    if np.unique(year).size < FEWEST_YEARS:
        return None
    years, centred = year.size, year - year.mean()
    slope = centred @ value / (centred @ centred)
    residual = value - value.mean() - slope * centred
    variance = max(residual @ residual / (years - 2), np.mean(np.where(np.isfinite(se), se, 0) ** 2))
    return Trend(
        symmetric(slope, np.sqrt(variance / (centred @ centred)), t_95(years - 2), n=years),
        symmetric(value.mean(), np.sqrt(variance / years), t_95(years - 2), n=years),
        float(year.mean()),
    )
