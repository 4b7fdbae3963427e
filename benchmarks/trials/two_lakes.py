"""Tests between two lakes that do not differ. One holds the truth when its P is 0.05 or more."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.trials.catch_curves import Design, netted
from benchmarks.trials.netting import lifted
from benchmarks.trials.scoring import Score, as_survey
from fishstats.comparing.differences import Differences, differences
from fishstats.study.study import Study, study_of


def _in_pairs(study: Study) -> list[Differences]:
    stocks = [study.stock(scope) for scope in study.scopes("Walleye")]
    return [differences(first, second) for first, second in zip(stocks[::2], stocks[1::2], strict=True)]


def _score(pairs: list[Differences], test: str) -> Score:
    p_values = np.array([getattr(pair, test).p_value for pair in pairs])
    known = ~np.isnan(p_values)
    return Score(math.nan, math.nan, float(np.mean(p_values[known] >= 0.05)), float(known.mean()))


def difference_scores(pairs: int) -> Iterator[tuple[str, Score]]:
    random = np.random.default_rng(1)
    by_lifts = _in_pairs(study_of(as_survey([lifted(random, 12) for _ in range(2 * pairs)])))
    yield "Two lakes: mean length", _score(by_lifts, "mean_length")
    yield "Two lakes: length distribution", _score(by_lifts, "distribution")
    catches = (netted(Design(), 0.5, random) for _ in range(2 * pairs))
    tables = [
        {"fish": pd.DataFrame({"species": "Walleye", "length_in": inches, "age": age})} for inches, age in catches
    ]
    study = study_of(as_survey(tables))
    by_model = _in_pairs(study.with_method("mixed_model"))
    yield "Two lakes: length at age", _score(by_model, "length_at_age")
    yield "Two lakes: its trend with age", _score(by_model, "growth_slope")
    yield "Two lakes: Z by `mixed_model`", _score(by_model, "z")
    yield "Two lakes: Z by `regression`", _score(_in_pairs(study), "z")
