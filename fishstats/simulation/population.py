"""A walleye population with known mortality, growth and year classes."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from fishstats.methods.estimate import Floats

SOURCE = "Simulated"
OLDEST = 25
SIZE_LIMIT = 15.0  # inches, as are all lengths in this package
# Von Bertalanffy's L-infinity, K and t0.
GROWTH = {"male": (24.0, 0.26, -0.5), "female": (29.0, 0.21, -0.5)}
LENGTH_CV = 0.07


@dataclass(frozen=True)
class Population:
    """`year_class_sd` is the SD of ln(recruits). The gear takes half as well at `half_caught_age` as at older ages."""

    z: float = 0.45
    year_class_sd: float = 0.25
    half_caught_age: float = 2.5

    def age_shares(self, random: np.random.Generator, lakes: int = 1) -> Floats:
        """The share of fish at each age from 0, a row for each lake. No fish of age 0 are present in spring."""
        age = np.arange(OLDEST + 1)
        numbers = np.exp(-self.z * age + self.year_class_sd * random.standard_normal((lakes, age.size))) * (age > 0)
        return np.asarray(numbers / numbers.sum(axis=1, keepdims=True))

    def selectivity(self, age: Floats) -> Floats:
        return np.asarray(special.expit(3 * (age - self.half_caught_age)))


def mean_length(age: Floats, sex: str) -> Floats:
    ceiling, k, t0 = GROWTH[sex]
    return np.asarray(ceiling * -np.expm1(-k * (age - t0)))


def length_of(age: Floats, is_male: np.ndarray, size: Floats) -> Floats:
    """`size` is each fish's length relative to the mean for its age and sex. It keeps it for life."""
    return np.where(is_male, mean_length(age, "male"), mean_length(age, "female")) * size


def misread(age: Floats, chance: float, random: np.random.Generator) -> Floats:
    """Ages with each one, at this chance, read a year too young or too old."""
    slip = random.choice([-1, 0, 1], np.shape(age), p=[chance / 2, 1 - chance, chance / 2])
    return np.asarray(np.maximum(age + slip, 1))


def first_of_each(groups: Floats, quota: int) -> np.ndarray:
    """Which entries are among the first `quota` of their group: how a crew fills its ageing envelopes."""
    order = np.argsort(groups, kind="stable")
    rank = np.arange(groups.size) - np.searchsorted(groups[order], groups[order])
    chosen = np.zeros(groups.size, bool)
    chosen[order] = rank < quota
    return chosen


def measured_catch(
    population: Population, random: np.random.Generator, fish: int, aged_per_inch: int
) -> dict[str, np.ndarray]:
    """The columns of a fish table: a catch that is all measured, with a so-many-per-inch subsample aged."""
    ages = np.arange(OLDEST + 1.0)
    caught = population.age_shares(random)[0] * population.selectivity(ages)
    age, is_male = random.choice(ages, fish, p=caught / caught.sum()), random.random(fish) < 0.5
    length = np.round(length_of(age, is_male, random.normal(1, LENGTH_CV, fish)), 1)
    return {
        "length_in": length,
        "sex": np.where(is_male, "male", "female"),
        "age": np.where(first_of_each(np.floor(length), aged_per_inch), age, np.nan),
    }
