"""Catch curves of several years pooled, from lakes whose year classes are followed through the surveys."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from benchmarks.trials.scoring import Score, score
from fishstats import Survey
from fishstats.comparing.years import pooled_mortality
from fishstats.study.decisions import Scope
from fishstats.study.study import study_of

YEARS = {
    "One year": range(2020, 2021),
    "3 years running": range(2018, 2021),
    "5 years running": range(2016, 2021),
    "10 years running": range(2011, 2021),
    "3 years, 5 apart": range(2010, 2021, 5),
}
_Z, _AGES, _FIRST_HATCH, _FISH = 0.5, np.arange(2, 16), 1990, 300


def pooled_score(years: Sequence[int], method: str, lakes: int) -> Score:
    random, names = np.random.default_rng(2), [f"Simulated {number}" for number in range(lakes)]
    fish = pd.concat(_surveys(random, years).assign(lake=name, species="Burbot") for name in names)
    study = study_of(Survey({"fish": fish})).with_method(method)
    stocks = ({year: study.stock(Scope(name, year, "", "Burbot")) for year in years} for name in names)
    return score([pooled_mortality(each, "all").curve.z for each in stocks], _Z)


def _surveys(random: np.random.Generator, years: Iterable[int]) -> pd.DataFrame:
    """Year classes have an SD of 0.65 in logarithms. Five fish are aged in each 25 mm."""
    strength, parts = random.lognormal(0, 0.65, 40), []
    for year in years:
        numbers = strength[year - _AGES - _FIRST_HATCH] * np.exp(-_Z * _AGES)
        age = random.choice(_AGES, _FISH, p=numbers / numbers.sum())
        length = (700 * -np.expm1(-0.2 * age) * random.lognormal(0, 0.06, _FISH)).round()
        aged = pd.Series(length).groupby(length // 25).cumcount() < 5
        parts.append(pd.DataFrame({"year": year, "length_mm": length, "age": np.where(aged, age, np.nan)}))
    return pd.concat(parts)
