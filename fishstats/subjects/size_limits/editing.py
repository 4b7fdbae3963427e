"""A rule as a slider shows it, in the units on display."""

import math
from dataclasses import dataclass

import numpy as np

from fishstats.study.sample import Stock
from fishstats.subjects.size.results import length_range
from fishstats.subjects.size_limits import results
from fishstats.subjects.size_limits.inputs import todays_rule
from fishstats.survey import rules
from fishstats.survey.rules import Rule
from fishstats.survey.units import Units


@dataclass(frozen=True)
class Ruler:
    """The lengths that a limit can be dragged over. All are in `units`."""

    lowest: float
    highest: float
    step: float
    units: Units

    def shown(self, rule: Rule) -> tuple[float, ...]:
        return tuple(round(edge / self.units.millimetres, 2 * self.units.decimals) for edge in rule.edges)

    def handles(self, rule: Rule) -> float | tuple[float, ...]:
        """A slider's value: a minimum, or the ends of a slot."""
        ends = tuple(max(edge, self.lowest) for edge in self.shown(rule)[-2:])
        return ends if len(ends) > 1 else ends[0]

    def rule(self, *edges: float) -> Rule:
        """Each edge is kept a step past the one before, so that no slot is empty."""
        rising = list(edges[:1])
        for edge in edges[1:]:
            rising.append(max(edge, rising[-1] + self.step))
        return Rule(tuple(edge * self.units.millimetres for edge in rising), self.units.length)

    def dragged(self, rule: Rule, handles: float | tuple[float, ...]) -> Rule:
        return self.rule(*self.shown(rule)[:-2], *np.atleast_1d(handles).tolist())

    def with_minimum(self, rule: Rule, minimum: float) -> Rule:
        return self.rule(minimum, *self.shown(rule)[1:])

    def first_try(self, kind: str, today: Rule, *, raised: bool = True) -> Rule:
        """A rule of this kind to start from: a fifth over today's minimum, or a slot a third over it."""
        minimum = min(self.shown(today), default=0.0)
        start = minimum or (2 * self.lowest + self.highest) / 3
        higher, first, last = (self._round(start * times) for times in (1.2, 1.33, 1.6))
        same = minimum or self._round(start)
        edges = {
            rules.MINIMUM: (higher if raised else same,),
            rules.HARVEST_SLOT: (same, first),
            rules.PROTECTED_SLOT: (minimum, first, last),
            rules.NO_LIMIT: (0.0,),
            rules.RELEASE_ALL: (),
        }
        return self.rule(*edges[kind])

    def _round(self, length: float) -> float:
        return min(round(length / (2 * self.step)) * 2 * self.step, self.highest - self.step)


def ruler_for(stock: Stock, units: Units) -> Ruler:
    """It spans the catch, the sizes that anglers catch, and every rule."""
    lengths = [*length_range(stock.sample)]
    lengths += [edge for rule in (todays_rule(stock), *results.proposals(stock)) for edge in rule.edges]
    if model := results.model_of(stock):
        lengths += [0.7 * model.fish.catchable, model.inputs["large_mm"].value, *model.sampled]
        lengths += [] if model.sampled[1] > 0 else [model.inputs["l_infinity_mm"].value]
    shown = [round(length / units.millimetres, 3) for length in lengths if length > 0] or [250 / units.millimetres]
    step = 0.5 if units.length == "in" else 5.0
    lowest, highest = math.floor(min(shown) / step / 2) * 2 * step, math.ceil(max(shown) / step / 2) * 2 * step
    return Ruler(max(lowest, step), max(highest, lowest + 8 * step), step, units)
