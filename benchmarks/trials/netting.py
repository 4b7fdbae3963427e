"""Sizes, catch per effort and growth, from fish records."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import special

from benchmarks.trials.scoring import Results, Score, score
from fishstats.methods import age_length_key as keys
from fishstats.methods.growth import growth_index
from fishstats.simulation import population as walleye

_MEAN, _SD, _PER_LIFT = 15.0, 3.0, 25.0
_ALIKE = 0.3  # the part of a fish's SD that its lift accounts for, in length, sex and plumpness alike


def lifted(random: np.random.Generator, lifts: int) -> dict[str, pd.DataFrame]:
    """Patchy catches, whose fish resemble their net-mates."""
    lift = np.repeat(np.arange(lifts), random.negative_binomial(1.5, 1.5 / (1.5 + _PER_LIFT), lifts))
    size, sex, plumpness = _ALIKE * random.standard_normal((3, lifts))[:, lift] + np.sqrt(
        1 - _ALIKE**2
    ) * random.standard_normal((3, lift.size))
    length = np.maximum(_MEAN + _SD * size, 2)
    fish = {
        "species": "Walleye",
        "lift": lift.astype(str),
        "length_in": length,
        "weight_g": (0.93 + 0.07 * plumpness) * 10**-5.453 * (25.4 * length) ** 3.18,
        "sex": np.where(sex > special.ndtri(1 / 3), "male", "female"),
    }
    nets = {"lift": np.arange(lifts).astype(str), "gear": "fyke net", "effort": 1.0}
    return {"fish": pd.DataFrame(fish), "lifts": pd.DataFrame(nets)}


def size_scores(lakes: int, lifts: tuple[int, ...] = (6, 12, 30)) -> Iterator[tuple[str, Score]]:
    random = np.random.default_rng(1)
    found = Results([lifted(random, count) for count in np.resize(lifts, lakes)])
    yield "Mean length", score(found.of("mean_length"), _MEAN)
    yield "Legal share", score(found.of("legal_fraction"), 0.5)
    preferred, stock = special.ndtr((_MEAN - np.array([20, 10])) / _SD)
    yield "PSD of preferred fish", score(found.of("psd", detail="preferred"), preferred / stock)
    yield "Sex ratio", score(found.of("sex_ratio", detail=""), 2)
    yield "Relative weight", score(found.of("relative_weight", detail=""), 93)
    yield "Slope of weight on length", score(found.of("weight_length_slope"), 3.18)
    yield "Catch per effort", score(found.of("cpue"), _PER_LIFT)


def growth_scores(lakes: int) -> Iterator[tuple[str, Score]]:
    """Females only, so that one curve is true; and even year classes, so that every lake has one share at age 5."""
    random, population = np.random.default_rng(1), walleye.Population(year_class_sd=0)
    age = np.arange(walleye.OLDEST + 1.0)
    share, mean = population.age_shares(random)[0] * population.selectivity(age), walleye.mean_length(age, "female")
    catches = []
    for _ in range(lakes):
        ages = random.choice(age, 1000, p=share / share.sum())
        length = mean[ages.astype(int)] * random.normal(1, walleye.LENGTH_CV, ages.size)
        read = np.where(walleye.first_of_each(np.floor(length), 10), ages, np.nan)
        catches.append(pd.DataFrame({"species": "Walleye", "length_in": length, "age": read}))
    built = [keys.age_length_key(fish["length_in"], fish["age"], bin_width=1) for fish in catches]
    found, (ceiling, k, t0) = Results([{"fish": fish} for fish in catches]), walleye.GROWTH["female"]
    yield "Share at age 5", score([key.proportion[5] for key in built], share[5] / share.sum())
    yield "Mean length at age 5", score(found.of("mean_length_at_age", detail="5"), mean[5])
    for label, quantity, truth in (("L∞", "l_infinity", ceiling), ("K", "growth_k", k), ("t0", "growth_t0", t0)):
        yield f"Growth curve's {label}", score(found.of(quantity, method="von_bertalanffy"), truth)
    legal_at = t0 - np.log1p(-walleye.SIZE_LIMIT / ceiling) / k
    yield "Age at the size limit", score(found.of("age_at_size_limit"), legal_at)
    standard, means = dict(enumerate(mean - 2)), map(keys.lengths_at_age, built)
    yield "Growth index", score([growth_index(at[0], at[1], at[3], standard) for at in means], 2)
