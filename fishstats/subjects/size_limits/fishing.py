"""How hard the lake is fished: a case for each of its estimates, or else for light to heavy fishing."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishstats.display import formats
from fishstats.display.quantities import method_label
from fishstats.methods import mortality_rules as rates
from fishstats.methods.cautions import bound, unreliable
from fishstats.methods.draws import rate_draws
from fishstats.methods.estimate import Estimate, Floats, is_partial, scaled, unreliability
from fishstats.methods.lengths import at_least
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.harvest.results import exploitation
from fishstats.subjects.mortality.results import mortality
from fishstats.subjects.size_limits.inputs import Input, has_plus_group, oldest_aged, todays_rule
from fishstats.survey.rules import RELEASE_ALL, Rule

HEAVY = 0.35  # the highest exploitation of walleye in the Michigan reports' 19 lakes
_LEVELS = {"Moderate fishing": 0.5, "Light fishing": 0.15, "Heavy fishing": 1.0}  # of heavy fishing's F
_MOST_OF_DEATHS, _MOST_IN_A_DRAW = 0.7, 0.95  # the shares of Z that heavy fishing, and any draw, may take
_MOST_EXPLOITATION = 0.95
_THROUGH_THE_YEAR = np.linspace(0.05, 0.85, 9)  # years; early rather than late, as more fish are alive then
_UNDER_A_SLOT = (
    "Today's rule is a slot, so the shares taken are of only the fish that may be kept, and the catch curve mixes "
    "those with protected fish. Both are allowed for only roughly: the answer is less sure than its range."
)


class Case(NamedTuple):
    """Draws of F and M, the estimates first."""

    name: str
    fishing: Floats
    natural: Floats
    at_least: bool = False

    @property
    def exploitation(self) -> float:
        return rates.exploitation_of(self.fishing[0], self.natural[0])

    @property
    def taken(self) -> str:
        return ("at least " if self.at_least else "") + formats.percent(self.exploitation)

    @property
    def label(self) -> str:
        return f"{self.name} ({self.taken})"


@dataclass(frozen=True, eq=False)
class Fishing:
    """The first case leads. They are `guessed` where nothing measures fishing, and `at_least` where that is a floor."""

    cases: list[Case]
    inputs: dict[str, Input]
    guessed: bool
    at_least: bool
    published: dict[str, float]  # natural mortality, by rule
    z: float  # NaN with no catch curve
    cautions: tuple[str, ...]


class _Deaths(NamedTuple):
    """Draws of M + `exposed` F: total mortality over the catch curve's ages, or M itself with none exposed."""

    drawn: Floats
    exposed: float
    source: Input
    cautions: tuple[str, ...] = ()

    def fishing(self, exploitation: Floats | float) -> Floats:
        return rates.fishing_mortality(np.minimum(exploitation, _MOST_EXPLOITATION), self.drawn, self.exposed)

    def allows(self, fishing: Floats) -> bool:
        return bool(self.exposed * fishing[0] < self.drawn[0])

    def less(self, natural: float) -> Floats | None:
        """The F that a known M leaves; None if it leaves none, or if these ages are hardly fished."""
        if self.exposed <= 0.5 or natural >= self.drawn[0]:
            return None
        rest = (self.drawn - natural) / self.exposed
        return np.asarray(np.maximum(rest, rest[0] / 20))

    def case(self, name: str, fishing: Floats) -> Case:
        if self.exposed:
            most = max(_MOST_IN_A_DRAW, self.exposed * fishing[0] / self.drawn[0])
            fishing = np.minimum(fishing, most * self.drawn / self.exposed)
        return Case(name, fishing, self.drawn - self.exposed * fishing)


def fishing_of(stock: Stock, inputs: Mapping[str, Input], errors: Floats) -> Fishing:
    """`inputs` holds any typed F and M. `errors` has a row for deaths and one for exploitation.

    A measure of fishing that is more than the catch curve's total is no part of it, and takes M from the rules.
    """
    ceiling, typed_m = inputs["l_infinity_mm"], inputs.get("natural_mortality")
    from_growth = math.nan if ceiling.assumed else inputs["k"].value
    oldest = math.nan if has_plus_group(stock.sample) and not ceiling.assumed else oldest_aged(stock.sample)
    published = rates.natural_mortality_rules(oldest, from_growth, ceiling.value)
    total = _total(stock, inputs, errors[0])
    estimates = {} if "fishing_mortality" in inputs else _estimates(stock, inputs)
    by_rule = _by_rule(published, errors[0], conflict=total is not None)
    deaths = _Deaths(np.full(errors[0].shape, typed_m.value), 0, typed_m) if typed_m else total or by_rule
    offered = dict(_measured(inputs, estimates, deaths, errors[1]))
    cases = [deaths.case(name, fishing) for name, fishing in offered.items() if deaths.allows(fishing)]
    too_high = [
        by_rule.case(name, fishing)
        for name, fishing in _measured(inputs, estimates, by_rule, errors[1])
        if not deaths.allows(offered[name])
    ]
    cautions = (*deaths.cautions, *(_beyond_the_total(case) for case in too_high if cases))
    if too_high and not cases:
        deaths, cautions = by_rule, (*cautions, *by_rule.cautions)
    elif not offered and typed_m and total and (rest := total.less(typed_m.value)) is not None:
        cases, cautions = [deaths.case("The catch curve, less your M", rest)], total.cautions
    guessed, cases = not cases + too_high, cases + too_high or _light_to_heavy(deaths)
    floors = {name for name, rate in estimates.items() if bound(rate.cautions) or is_partial(rate)}
    cases = [case._replace(at_least=case.name in floors) for case in cases]
    source = f"Not measured: this is {cases[0].label.lower()}" if guessed else cases[0].label
    own = {
        "fishing_mortality": inputs.get("fishing_mortality") or Input(float(cases[0].fishing[0]), source, guessed),
        "natural_mortality": deaths.source._replace(value=float(cases[0].natural[0])),
    }
    return Fishing(cases, own, guessed, cases[0].at_least, published, total.drawn[0] if total else math.nan, cautions)


def _total(stock: Stock, inputs: Mapping[str, Input], errors: Floats) -> _Deaths | None:
    """The catch curve as it is set. Its ages are exposed to fishing as far as their average fish may be kept."""
    found = mortality(stock)
    if found is None or not found.curve.z.value > 0:
        return None
    ceiling, k, t0 = (inputs[name].value for name in ("l_infinity_mm", "k", "t0"))
    means, rule, ages = fish_of(stock.sample).length_at_age, todays_rule(stock), found.curve.used_ages
    seen = dict(zip(means.age.tolist(), means.mean.tolist(), strict=True)) if means else {}
    lengths = (seen.get(age, ceiling * -math.expm1(min(-k * (age - t0), 0))) for age in ages)
    released = inputs["release_mortality"].value
    shares = [1.0 if rule.keeps(each) else released * (each >= inputs["catchable_mm"].value) for each in lengths]
    z, exposed = found.curve.z, float(np.mean(shares))
    source = f"The catch curve's Z of {z.value:.2f}, for {formats.age_range(ages[0], ages[-1])}, less fishing"
    source += "" if exposed == 1 else " at the ages that it reaches"
    cautions = (*unreliability(z), *[_UNDER_A_SLOT] * (len(rule.edges) > 1))
    return _Deaths(rate_draws(z, errors), exposed, Input(z.value, source), cautions)


def _by_rule(published: Mapping[str, float], errors: Floats, *, conflict: bool) -> _Deaths:
    rate = float(np.median(list(published.values())))
    why = "fishing alone is more than all deaths on the catch curve" if conflict else "there is no catch curve"
    caution = unreliable(
        f"natural mortality is only a published rule of thumb, as {why}. If you know it, type it under the inputs.",
        "natural mortality is only a rule of thumb",
    )
    source = Input(rate, "The middle of the published rules", assumed=True)
    return _Deaths(rate * np.exp(rates.RULES_LOG_SD * errors), 0, source, (caution,))


def _estimates(stock: Stock, inputs: Mapping[str, Input]) -> dict[str, Estimate]:
    """The reliable estimates of exploitation, as shares of the fish that may be kept."""
    rule = todays_rule(stock)
    if rule.kind == RELEASE_ALL:
        return {}
    return {
        method_label(method): scaled(rate, 1 / _unprotected(stock, rule, inputs))
        for method, rate in exploitation(stock).items()
        if rate.reliable and rate.value > 0
    }


def _unprotected(stock: Stock, rule: Rule, inputs: Mapping[str, Input]) -> float:
    """Exploitation is measured on all fish over the minimum. Under a slot it falls on only this share of them.

    They grow into and out of the slot during the year, so the share is taken at several times.
    """
    found = fish_of(stock.sample).lengths
    legal = at_least(found.midpoint, rule.edges[0])
    if len(rule.edges) == 1 or not legal.any():
        return 1.0
    to_grow = np.maximum(inputs["l_infinity_mm"].value - found.midpoint[legal], 0)
    length = found.midpoint[legal] - to_grow * np.expm1(-inputs["k"].value * _THROUGH_THE_YEAR[:, None])
    kept = np.any([(first <= length) & (length < last) for first, last in rule.keep], axis=0)
    return float(np.average(kept.mean(axis=0), weights=found.count[legal])) or 1.0


def _measured(
    inputs: Mapping[str, Input], estimates: Mapping[str, Estimate], deaths: _Deaths, errors: Floats
) -> Iterator[tuple[str, Floats]]:
    """Draws of F from whatever measures it."""
    if typed := inputs.get("fishing_mortality"):
        yield typed.source, np.full(errors.shape, typed.value)
    for name, rate in estimates.items():
        yield name, deaths.fishing(rate_draws(rate, errors))
        if bound(rate.cautions) or is_partial(rate):
            missed = "the tags go unreported" if bound(rate.cautions) else f"was missed, by {name.lower()}"
            yield f"If half {missed}", deaths.fishing(2 * rate_draws(rate, errors))


def _light_to_heavy(deaths: _Deaths) -> list[Case]:
    heavy = deaths.fishing(HEAVY)
    if deaths.exposed:
        heavy = np.minimum(heavy, _MOST_OF_DEATHS * deaths.drawn / deaths.exposed)
    return [deaths.case(name, share * heavy) for name, share in _LEVELS.items()]


def _beyond_the_total(case: Case) -> str:
    return (
        f"{case.label} is more than all deaths on the catch curve, so one of the two is wrong. "
        "The range allows for either: that case takes its natural mortality from the published rules."
    )
