"""Surveys drawn again and again from a known truth, to show each method's bias and how often it is right."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from fishstats.methods.abundance import chapman_petersen
from fishstats.methods.age_length_key import RESAMPLES
from fishstats.methods.catch_curve import AgeRange, CatchCurve, fit_catch, oldest_age, spread
from fishstats.methods.catch_lines import fit_lines
from fishstats.methods.estimate import Estimate, Floats
from fishstats.methods.key_weights import weights_at_age
from fishstats.methods.names import METHODS
from fishstats.simulation import population as walleye
from fishstats.simulation.population import Population
from fishstats.survey.survey import Survey

REPEATS = 500
_RESAMPLES_A_REPEAT = 12  # of the key. One survey gets 500, but that many for each repeat would take half a minute.
_INCH_GROUPS = 36
_STRONG = 5.0  # how many times the usual a strong year class is


@dataclass(frozen=True)
class Scenario:
    """The truth, the survey, and how it is analysed. `aged_per_inch` of 0 ages every fish."""

    annual_mortality: float = 0.40
    year_class_sd: float = 0.2
    strong_age: int = 0  # 0 for none
    half_caught_age: float = 2.0
    ageing_error: float = 0.0
    fish: int = 600
    aged_per_inch: int = 0
    use_key: bool = True
    first_age: int = 4
    last_age: int = walleye.OLDEST  # which leaves the range open-ended

    @property
    def keyed(self) -> bool:
        return self.use_key and self.aged_per_inch > 0

    @property
    def population(self) -> Population:
        return Population(-math.log1p(-self.annual_mortality), self.year_class_sd, self.half_caught_age)


@dataclass(frozen=True, eq=False)
class Performance:
    """One method over many surveys. `bias` is the median's relative error; `coverage` is of those with an answer."""

    values: Floats
    median: float
    bias: float
    coverage: float
    answered: int


@dataclass(frozen=True, eq=False)
class Draws:
    """Surveys, one to a row: fish measured by inch group, and fish aged by inch group and age."""

    measured: Floats
    aged: Floats

    def catches(self, use_key: bool) -> Floats:
        expansion = self.measured / np.maximum(self.aged.sum(axis=2), 1) if use_key else np.ones_like(self.measured)
        return np.asarray(np.einsum("si,sia->sa", expansion, self.aged))

    def weights(self) -> Floats:
        return weights_at_age(np.arange(float(_INCH_GROUPS)), 1, self.measured, self.aged)

    def resampled_catches(self, resamples: int, random_state: int) -> Floats:
        """Each survey's catch again and again (the first axis), by the rule of `age_length_key.resample_catches`."""
        random, sampled = np.random.default_rng(random_state), self.aged.sum(axis=2)
        fish, survey = self.measured.sum(axis=1), np.nonzero(sampled)[0]
        measured = random.multinomial(fish.astype(int), self.measured / fish[:, None], (resamples, fish.size))
        again = np.maximum(sampled[sampled > 0] - 1, 1).astype(int)
        drawn = random.multinomial(again, self.aged[sampled > 0] / sampled[sampled > 0, None], (resamples, again.size))
        shared = drawn * (measured[:, sampled > 0] / again)[..., None]
        return np.add.reduceat(shared, np.searchsorted(survey, np.arange(fish.size)), axis=1)


def draw(scenario: Scenario, surveys: int, random_state: int) -> Draws:
    random, age = np.random.default_rng(random_state), np.arange(walleye.OLDEST + 1.0)
    caught = scenario.population.age_shares(random, surveys) * scenario.population.selectivity(age)
    caught[:, scenario.strong_age] *= _STRONG  # age 0 has no fish, so it can stand for none
    joint = (caught[:, None, :] * _inch_group_shares(age)) @ _misreading(age.size, scenario.ageing_error)
    by_group = joint.sum(axis=2)
    measured = random.multinomial(scenario.fish, by_group / by_group.sum(axis=1, keepdims=True))
    to_age = np.minimum(measured, scenario.aged_per_inch or scenario.fish)
    aged = random.multinomial(to_age, joint / np.maximum(by_group, 1e-300)[:, :, None] * (1 - 1e-12))
    return Draws(measured.astype(float), aged.astype(float))


def _inch_group_shares(age: Floats) -> Floats:
    """The chance of each inch group (rows) at each age (columns), over both sexes."""
    edges = np.append(np.arange(_INCH_GROUPS), np.inf)[:, None]
    means = (walleye.mean_length(age, sex) for sex in walleye.GROWTH)
    return np.asarray(sum(np.diff(special.ndtr((edges / mean - 1) / walleye.LENGTH_CV), axis=0) for mean in means) / 2)


def _misreading(ages: int, chance: float) -> Floats:
    """The chance that each true age (rows) is read as each age (columns)."""
    matrix = (1 - chance) * np.eye(ages) + chance / 2 * (np.eye(ages, k=1) + np.eye(ages, k=-1))
    matrix[:, 0] = 0
    return np.asarray(matrix + np.diag(1 - matrix.sum(axis=1)))


def one_survey(scenario: Scenario, random_state: int, method: str) -> tuple[Floats, CatchCurve]:
    """The catch at age of one survey, and its catch curve."""
    drawn = draw(scenario, 1, random_state)
    catch = drawn.catches(scenario.use_key)[0]
    ages = AgeRange(scenario.first_age, max(min(scenario.last_age, oldest_age(catch)), scenario.first_age))
    if not scenario.keyed:
        return catch, fit_catch(catch, ages, method)
    resampled = drawn.resampled_catches(RESAMPLES, random_state)[:, 0]
    return catch, fit_catch(catch, ages, method, resampled=resampled, weight=drawn.weights()[0])


def repeat_surveys(scenario: Scenario, random_state: int = 0, repeats: int = REPEATS) -> dict[str, Performance]:
    """Annual mortality by each method. Every survey is of a new lake, with year classes and a key of its own."""
    drawn = draw(scenario, repeats, random_state)
    catches = drawn.catches(scenario.use_key)
    age = np.arange(catches.shape[1])
    oldest = np.where(catches > 0, age, 0).max(axis=1)
    used = (age >= scenario.first_age) & (age <= np.minimum(scenario.last_age, oldest)[:, None])
    open_ended, weights = oldest <= scenario.last_age, drawn.weights() if scenario.keyed else None
    resampled = drawn.resampled_catches(_RESAMPLES_A_REPEAT, random_state) if scenario.keyed else None
    results = {}
    for method in METHODS:
        lines = fit_lines(catches, used, open_ended, method, weight=weights)
        if resampled is not None and method != "mixed_model":
            again = np.array([fit_lines(each, used, open_ended, method).z for each in resampled])
            lines = replace(lines, se=np.hypot(lines.se, spread(again, lines.z)))
        value, lower, upper = (-np.expm1(-np.maximum(z, 0)) for z in (lines.z, *lines.limits))
        results[method] = _performance(value, lower, upper, scenario.annual_mortality)
    return results


def _performance(value: Floats, lower: Floats, upper: Floats, truth: float) -> Performance:
    known = ~np.isnan(value)
    if not known.any():
        return Performance(value[known], math.nan, math.nan, math.nan, 0)
    median, right = float(np.median(value[known])), (lower <= truth) & (truth <= upper)
    return Performance(value[known], median, median / truth - 1, float(right[known].mean()), int(known.sum()))


def field_survey(scenario: Scenario, random_state: int) -> Survey:
    """The survey that `one_survey` draws, as fish records."""
    drawn, random = draw(scenario, 1, random_state), np.random.default_rng(random_state)
    ages = np.append(np.arange(drawn.aged.shape[2]), np.nan)
    counts = np.column_stack([drawn.aged[0], drawn.measured[0] - drawn.aged[0].sum(axis=1)]).astype(int)
    group, age = np.divmod(random.permutation(np.repeat(np.arange(counts.size), counts.ravel())), ages.size)
    fish = pd.DataFrame({"length_in": (10 * group + random.integers(10, size=group.size)) / 10, "age": ages[age]})
    return Survey(
        {"fish": fish.assign(lake=f"Simulated classroom lake {random_state}", species="Walleye", source=walleye.SOURCE)}
    )


@dataclass(frozen=True)
class Tagging:
    """A single census in which a fish that has lost its tag passes for unmarked."""

    population: int = 10_000
    marked: int = 1_000
    examined: int = 300
    tag_loss: float = 0.0


def _recaptures(tagging: Tagging, surveys: int, random_state: int) -> np.ndarray:
    random, marked = np.random.default_rng(random_state), min(tagging.marked, tagging.population)
    met = random.hypergeometric(marked, tagging.population - marked, min(tagging.examined, tagging.population), surveys)
    return np.asarray(random.binomial(met, 1 - tagging.tag_loss))


def one_census(tagging: Tagging, random_state: int) -> Estimate:
    return chapman_petersen(tagging.marked, tagging.examined, int(_recaptures(tagging, 1, random_state)[0]))


def repeat_censuses(tagging: Tagging, random_state: int = 0, repeats: int = REPEATS) -> Performance:
    counts, position = np.unique(_recaptures(tagging, repeats, random_state), return_inverse=True)
    found = (chapman_petersen(tagging.marked, tagging.examined, int(count)) for count in counts)
    value, lower, upper = np.array([(each.value, each.lower, each.upper) for each in found])[position].T
    return _performance(value, lower, upper, tagging.population)
