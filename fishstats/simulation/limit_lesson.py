"""The classroom's size limits: one simulated year class of walleye, fished again under each minimum."""

import math
from dataclasses import dataclass

import numpy as np

from fishstats.display import formats, style
from fishstats.display.blocks import Block
from fishstats.methods.estimate import Floats
from fishstats.methods.per_recruit import YearClass, follow
from fishstats.simulation.population import GROWTH, LENGTH_CV, OLDEST, SIZE_LIMIT
from fishstats.simulation.year_class import live
from fishstats.survey.units import MILLIMETRES, Units

RECRUITS = 20_000
_INCH = MILLIMETRES["in"]
MINIMUMS = np.arange(12, 22, 1.5) * _INCH
_TODAY, _PROPOSED = SIZE_LIMIT * _INCH, 18 * _INCH
_CATCHABLE, _LARGE = 10 * _INCH, 22 * _INCH
_OUTCOMES = {
    "Fish kept": (style.BLUE, "circle"),
    "Weight kept": (style.VERMILION, "square"),
    "Large fish in the lake": (style.GREEN, "diamond"),
}


@dataclass(frozen=True)
class Angling:
    """Shares a year: of fish that would die with no fishing, and that would be caught with no other deaths."""

    natural_deaths: float = 0.35
    caught: float = 0.3
    release_deaths: float = 0.1

    @property
    def truth(self) -> YearClass:
        ceiling, k, t0 = GROWTH["female"]
        natural, fishing = -math.log1p(-self.natural_deaths), -math.log1p(-self.caught)
        return YearClass(
            ceiling * _INCH, k, t0, natural, fishing, 3.18, OLDEST, _CATCHABLE, self.release_deaths, LENGTH_CV, _LARGE
        )


def simulated(angling: Angling, minimum: float, random_state: int) -> Floats:
    """The outcomes, counted fish by fish."""
    lives = live(angling.truth, [(minimum, math.inf)], RECRUITS, random_state)
    kept = lives.length_at(lives.died)[lives.kept]
    return np.array([kept.size, (kept**lives.truth.weight_slope).sum(), (lives.census()[1] >= _LARGE).sum()])


def modelled(angling: Angling, minimum: float) -> Floats:
    """The outcomes, as the Size limits page works them out."""
    found = follow(angling.truth, [(minimum, math.inf)], _LARGE)
    return np.array([found.harvested, found.harvested_weight, found.large])


def limits_block(angling: Angling, random_state: int, units: Units) -> Block:
    counted = {minimum: simulated(angling, minimum, random_state) for minimum in MINIMUMS.round(1).tolist()}
    today = counted[round(_TODAY, 1)]
    points = np.array(list(counted.values())) / np.where(today > 0, today, np.nan) - 1
    smooth = np.linspace(MINIMUMS[0], MINIMUMS[-1], 25)
    lines = np.array([modelled(angling, minimum) for minimum in smooth]) / modelled(angling, _TODAY) - 1
    traces = []
    for column, (name, (colour, symbol)) in enumerate(_OUTCOMES.items()):
        traces.append(style.line(smooth / units.millimetres, lines[:, column], colour))
        traces.append(style.points(MINIMUMS / units.millimetres, points[:, column], colour, name, symbol=symbol))
    kept, weight, large = map(formats.signed_percent, points[list(counted).index(round(_PROPOSED, 1))])
    first, second = (formats.plain_length(each, units, exact=True) for each in (_TODAY, _PROPOSED))
    answer = f"At {second}: fish kept {kept}, weight kept {weight}, large fish {large}."
    x_axis = style.axis(f"Minimum size limit ({units.length})")
    y_axis = style.axis(f"Change from {first}", tickformat="+,.0%", showgrid=True, nticks=6)
    note = f"Each mark is {RECRUITS:,} simulated fish, followed one by one. Lines are the Size limits page's model."
    return Block(
        "Simulated size limits", answer, style.figure(traces, answer, 360, xaxis=x_axis, yaxis=y_axis), note=note
    )
