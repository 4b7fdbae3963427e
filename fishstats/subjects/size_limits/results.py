"""Each rule's outcomes as multiples of today's, with the errors of growth and mortality carried through."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fishstats.methods.draws import normal_errors
from fishstats.methods.estimate import Estimate, Floats, unreliability
from fishstats.methods.per_recruit import YearClass, follow
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.sample import Stock
from fishstats.subjects.size_limits import inputs as given
from fishstats.subjects.size_limits.fishing import Fishing, fishing_of
from fishstats.subjects.size_limits.inputs import Input
from fishstats.survey.rules import Rule
from fishstats.survey.settings import MODEL_INPUTS

# In the order of a year class's totals.
OUTCOMES = KEPT, WEIGHT, SIZE, LARGE, SPAWNERS = "fish_kept", "weight_kept", "length_kept", "large_fish", "spawners"
DRAWS = 240  # shared among the cases
NO_CHANGE = 0.025  # a smaller change points neither way
_LIMITS_SWEPT = 21


@dataclass(frozen=True, eq=False)
class Model:
    """`fish` holds each case of fishing at its estimates, and then the draws. `totals` are under today's rule."""

    stock: Stock
    today: Rule
    inputs: dict[str, Input]
    fishing: Fishing
    fish: YearClass
    totals: Floats
    cautions: tuple[str, ...]

    @property
    def lake_year(self) -> LakeYear:
        return self.stock.lake_year

    @property
    def weaknesses(self) -> tuple[str, ...]:
        """Why no answer may be a headline."""
        return tuple(each.reason for each in unreliability(Estimate(cautions=self.cautions)))

    @property
    def sampled(self) -> tuple[float, float]:
        return given.sampled_lengths(self.stock.sample, self.fish.length_cv)


class Change(NamedTuple):
    """An outcome as a multiple of today's: in each case of fishing, and the range of 95% of all their draws."""

    cases: tuple[float, ...]
    lower: float
    upper: float

    @property
    def value(self) -> float:
        return self.cases[0]

    @property
    def known(self) -> bool:
        """Not where today has none of it, or where no fish is kept to have a length."""
        return math.isfinite(self.value)

    @property
    def disputed(self) -> bool:
        return min(self.cases) < 1 < max(self.cases) and max(self.cases) - min(self.cases) > 2 * NO_CHANGE


@dataclass(frozen=True, eq=False)
class Outcome:
    """The length and the spawning potential ratio are in the leading case."""

    rule: Rule
    changes: dict[str, Change]
    mean_length: float
    spawning_potential: float


def proposals(stock: Stock) -> list[Rule]:
    return [rule for rule in (stock.settings.proposal_1, stock.settings.proposal_2) if rule]


def model_of(stock: Stock) -> Model | None:
    """None without a growth curve. Proposals are left out of what is remembered, so moving one fits nothing again."""
    return _model(stock._replace(settings=replace(stock.settings, proposal_1=None, proposal_2=None)))


@remembered
def _model(stock: Stock) -> Model | None:
    errors = normal_errors(5, DRAWS)
    if (growth := given.growth_of(stock, errors[:3])) is None:
        return None
    inputs = growth.inputs | given.other_inputs(stock, growth.inputs) | given.typed_inputs(stock)
    fishing = fishing_of(stock, inputs, errors[3:])
    inputs = {name: (inputs | fishing.inputs)[name] for name in MODEL_INPUTS}
    cases = len(fishing.cases)
    case, draw = np.arange(cases + DRAWS) % cases, np.pad(np.arange(1, DRAWS + 1), (cases, 0))
    fishing_rate, natural_rate = np.array([(each.fishing, each.natural) for each in fishing.cases])[case, :, draw].T
    ceiling, k, t0 = growth.drawn[:, draw]
    same = ("weight_slope", "max_age", "catchable_mm", "release_mortality", "length_cv", "mature_mm")
    fish = YearClass(ceiling, k, t0, natural_rate, fishing_rate, *(inputs[name].value for name in same))
    today = given.todays_rule(stock)
    totals = np.array(follow(fish, today.keep, inputs["large_mm"].value))
    return Model(stock, today, inputs, fishing, fish, totals, (*growth.cautions, *fishing.cautions))


@remembered
def outcome(model: Model, rule: Rule) -> Outcome:
    totals, cases = follow(model.fish, rule.keep, model.inputs["large_mm"].value), len(model.fishing.cases)
    ratios = np.array(totals) / np.where(model.totals > 0, model.totals, np.nan)
    changes = {name: _change(each[:cases], each[cases:]) for name, each in zip(OUTCOMES, ratios, strict=True)}
    return Outcome(rule, changes, float(totals.mean_length[0]), float(totals.spawning_weight[0]) / _unfished(model))


def _change(cases: Floats, drawn: Floats) -> Change:
    drawn = np.sort(drawn[np.isfinite(drawn)])
    tail = int(0.025 * drawn.size)
    inside = np.concatenate([cases, drawn[tail : drawn.size - tail]])
    return Change(tuple(cases.tolist()), float(np.fmin.reduce(inside)), float(np.fmax.reduce(inside)))


@remembered
def _unfished(model: Model) -> float:
    return float(follow(replace(model.fish, fishing_mortality=0.0), ()).spawning_weight[0]) or math.nan


@remembered
def sweep(model: Model) -> list[Outcome]:
    """Every minimum, from the length at first capture, which is no limit, to where few fish are left to keep."""
    largest = float(np.fmin(1.05 * model.inputs["l_infinity_mm"].value, model.sampled[1]))
    own = model.today.edges[:1] if min(model.today.edges, default=0) > model.fish.catchable else ()
    lengths = np.linspace(min(model.fish.catchable, largest / 2), max((largest, *own)), _LIMITS_SWEPT)
    return [outcome(model, Rule((length,))) for length in sorted({*lengths.tolist(), *own})]


def beyond_the_sample(model: Model, rule: Rule) -> float | None:
    """The end of the sampled lengths, if the rule differs from today's at lengths past it that anglers catch."""
    shortest, longest = model.sampled
    starts = {max(edge, model.fish.catchable) for edge in (*rule.edges, *model.today.edges)}
    differing = [length for length in starts if rule.keeps(length) != model.today.keeps(length)]
    if any(length < shortest for length in differing):
        return shortest
    return longest if any(edge > longest for edge in rule.edges) else None
