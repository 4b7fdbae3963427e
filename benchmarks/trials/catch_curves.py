"""Catch curves on walleye lakes, with the suggested ages, as the lake and the survey depart from the ideal."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from benchmarks.trials.scoring import Score, score
from fishstats.methods import age_length_key as keys
from fishstats.methods.age_range import suggest_ages
from fishstats.methods.catch_curve import AgeRange, CatchCurve, expected_catch, fit_catch
from fishstats.methods.estimate import Floats
from fishstats.methods.key_weights import weight_at_age
from fishstats.simulation import population as walleye

_SUBLEGAL_AGES = (0, 1, 2)
_LIFTS = 8


@dataclass(frozen=True)
class Design:
    """Lakes take each of the `rates` in turn, and have 300 or 1,500 fish measured."""

    rates: tuple[float, ...] = (0.25, 0.4, 0.6, 0.9)
    year_class_sd: float = 0.5
    aged_per_inch: int = 10
    oldest: int = 50
    misread: float = 0.0  # the CV of an age as read
    dome: float = 1.0  # how well the gear takes a 26-inch fish, against an 18-inch one
    sorting: float = 0.0  # at 1, a lift can be all small fish or all large ones
    plus_group: int | None = None
    excluded: str = ""  # "any" inner age, or the "furthest" from the line


def netted(design: Design, z: float, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Lengths in inches, and ages where they were read."""
    ages, fish = np.arange(1.0, design.oldest + 1), random.choice([300, 1500])
    numbers = np.exp(-z * ages + design.year_class_sd * random.standard_normal(ages.size))
    age = random.choice(ages, 20 * fish, p=numbers / numbers.sum())
    length = walleye.length_of(age, random.random(age.size) < 0.5, random.normal(1, walleye.LENGTH_CV, age.size))
    chance = special.expit(length - 12) * design.dome ** ((np.maximum(length - 18, 0) / 8) ** 2)
    taste = random.uniform(-design.sorting, design.sorting, _LIFTS)[random.integers(_LIFTS, size=age.size)]
    caught = np.flatnonzero(2 * random.random(age.size) < chance * (1 + taste * np.tanh((length - 18) / 3)))[:fish]
    length, read = length[caught], np.maximum(np.round(age[caught] * random.normal(1, design.misread, caught.size)), 1)
    return length, np.where(walleye.first_of_each(np.floor(length), design.aged_per_inch), read, np.nan)


def fitted(design: Design, method: str, z: float, random: np.random.Generator) -> CatchCurve:
    length, age = netted(design, z, random)
    key = keys.age_length_key(length, age, bin_width=1)
    catch = keys.catch_at_age(key)[: design.plus_group]
    needs_key = method != "mixed_model" and np.isnan(age).any()
    resampled = keys.resample_catches(key)[:, : design.plus_group] if needs_key else None

    def fit(ages: AgeRange) -> CatchCurve:
        plus_group = design.plus_group is not None
        return fit_catch(catch, ages, method, plus_group=plus_group, resampled=resampled, weight=weight_at_age(key))

    ages = suggest_ages(catch, method, _SUBLEGAL_AGES).ages
    curve, inner = fit(ages), np.arange(ages.first + 1, ages.last)
    if not (design.excluded and curve.z.known and inner.size):
        return curve
    line = expected_catch(curve, inner.astype(float))[0]
    distance = np.abs(np.log((catch[inner] + 5) / (line + 5)))  # 5, or the thin tail would always be furthest
    left_out = random.choice(inner) if design.excluded == "any" else inner[distance.argmax()]
    return fit(replace(ages, excluded=(int(left_out),)))


def catch_curve_score(design: Design, method: str, lakes: int) -> Score:
    random, truth = np.random.default_rng(1), np.resize(design.rates, lakes)
    return score([fitted(design, method, z, random).z for z in truth], truth)
