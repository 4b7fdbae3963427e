"""An agency's export of hundreds or thousands of small surveys."""

import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, stats

from benchmarks.common import HEADER, against, agency_file, median_seconds, peak_megabytes
from fishstats import estimates, read_survey
from fishstats.comparing.comparison import Comparison, Variant
from fishstats.comparing.peers import Peers
from fishstats.study.study import study_of
from fishstats.subjects.subject import Key


def report() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        few, many = (agency_file(Path(folder, f"{surveys}.csv"), surveys) for surveys in (450, 3000))
        ours, work = median_seconds(lambda: estimates(read_survey(few)), 3), "File to all estimates, 450 surveys"
        yield HEADER
        yield against(work, "a loop of pandas and SciPy", ours, median_seconds(lambda: _by_hand(few), 3))
        each = median_seconds(lambda: estimates(read_survey(many)), 1) / 3000
        yield against("The same for 3,000, a survey", "450 surveys", each, ours / 450)
        if sys.platform == "linux":
            yield against("The same, in peak memory", "450 surveys", peak_megabytes(many), peak_megabytes(few), "MB")
        survey = read_survey(few)
        everything = median_seconds(lambda: estimates(survey), 3)
        for key in (Key("mean_length"), Key("annual_mortality", "regression")):

            def one_quantity(key: Key = key) -> object:
                study = study_of(survey)
                scopes = list(study.scopes("Walleye"))
                return Comparison(Peers(study, scopes[0], [[scope] for scope in scopes])).ranking(Variant(key))

            work = f"`{key.quantity}` of one species, 450 surveys"
            yield against(work, "all estimates", median_seconds(one_quantity, 3), everything)


def _by_hand(file: Path) -> None:
    """What a biologist's own script does for each sample: four results, with no checks and no resampling."""
    fish = pd.read_csv(file).dropna(subset="length_in")
    for _, sample in fish.assign(inch=fish["length_in"] // 1).groupby(["lake", "year", "species"]):
        stats.ttest_1samp(sample["length_in"], 0).confidence_interval()
        if len(aged := sample.dropna(subset="age")) < 4:
            continue
        aged.groupby("age")["length_in"].agg(["mean", "sem"])
        shares = pd.crosstab(aged["inch"], aged["age"], normalize="index")
        catch = sample["inch"].value_counts().reindex(shares.index) @ shares
        with warnings.catch_warnings(action="ignore"):
            try:
                stats.linregress(catch.loc[catch.idxmax() :].index, np.log(catch.loc[catch.idxmax() :]))
                optimize.curve_fit(_von_bertalanffy, aged["age"], aged["length_in"], (aged["length_in"].max(), 0.2, 0))
            except (RuntimeError, ValueError):
                continue


def _von_bertalanffy(age: np.ndarray, ceiling: float, k: float, t0: float) -> np.ndarray:
    return np.asarray(ceiling * (1 - np.exp(-k * (age - t0))))
