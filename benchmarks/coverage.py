"""How often the negative binomial interval holds the true Z when ages come from a key."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fishstats.methods import age_length_key as keys
from fishstats.methods.catch_curve import AgeRange, fit_catch, oldest_age
from fishstats.simulation.population import Population, measured_catch

_MEASURED = 5000
_FIRST_AGE = 4  # the first that the simulated gear catches fully


class Coverage(NamedTuple):
    bias: float
    without_key: float
    with_key: float


def key_coverage(z: float, year_class_sd: float, aged_per_inch: int, lakes: int) -> Coverage:
    random, found = np.random.default_rng(1), []
    for _ in range(lakes):
        fish = measured_catch(Population(z, year_class_sd), random, _MEASURED, aged_per_inch)
        key = keys.age_length_key(fish["length_in"], fish["age"], bin_width=1)
        catch = keys.catch_at_age(key)
        ages = AgeRange(_FIRST_AGE, oldest_age(catch))
        alone, both = (
            fit_catch(catch, ages, "negative_binomial", resampled=draws).z
            for draws in (None, keys.resample_catches(key))
        )
        found.append((both.value / z - 1, alone.lower <= z <= alone.upper, both.lower <= z <= both.upper))
    errors, without_key, with_key = np.array(found).T
    return Coverage(float(np.nanmedian(errors)), float(without_key.mean()), float(with_key.mean()))


def report() -> Iterator[str]:
    yield (
        "| True Z | Year-class SD | Aged an inch | Bias | Without the key's error "
        "| With it |\n|---|---|---|---|---|---|"
    )
    for z in (0.3, 0.5, 0.8):
        for spread in (0.0, 0.4):
            for aged in (5, 15):
                found = key_coverage(z, spread, aged, lakes=400)
                yield (
                    f"| {z} | {spread:g} | {aged} | {found.bias:+.0%} | "
                    f"{found.without_key:.0%} | {found.with_key:.0%} |"
                )
