"""The library against R, and against pandas reading the same file."""

import math
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import HEADER, against, fish_file, median_seconds, peak_megabytes
from fishstats import age_length_key, estimates, read_survey
from fishstats.methods.age_length_key import catch_at_age, resample_catches
from fishstats.methods.age_range import all_ranges
from fishstats.methods.catch_curve import AgeRange, fit_catch
from fishstats.study.preparing import fish_of
from fishstats.study.study import study_of
from fishstats.subjects.growth.results import growth_curve

_AGES = AgeRange(4, 12)


def report() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        yield HEADER
        yield from _scaling(Path(folder))
        if shutil.which("Rscript"):
            yield from _against_r(Path(folder))
        else:
            yield "\nR is missing, so its three rows were not measured. On Debian: apt-get install r-base-core"


def _against_r(folder: Path) -> Iterator[str]:
    small, large = fish_file(folder / "small.csv", 10_000), fish_file(folder / "large.csv", 100_000)
    script = Path(__file__).with_name("baseline.R")
    printed = subprocess.run(["Rscript", script, small, large], capture_output=True, text=True, check=True).stdout
    grid, resampling, whole_job, *answers = map(float, printed.split())
    catch, fish = np.append(0, np.round(2000 * np.exp(-0.45 * np.arange(1, 14)))), pd.read_csv(small)

    def resample() -> object:
        key = age_length_key(fish["length_in"], fish["age"], bin_width=1)
        return fit_catch(catch_at_age(key), _AGES, "regression", resampled=resample_catches(key, resamples=1000))

    def file_to_curves() -> tuple[float, float]:
        study = study_of(read_survey(large))
        sample = study.stock(next(study.scopes("Walleye"))).sample
        caught, curve = fish_of(sample).catch_at_age, growth_curve(sample)
        assert caught and curve
        return fit_catch(caught.catch, _AGES, "regression").z.value, curve.l_infinity.value / 25.4

    assert all(math.isclose(ours, theirs, rel_tol=1e-3) for ours, theirs in zip(file_to_curves(), answers, strict=True))
    yield against(
        "All 66 age ranges of a 13-age curve",
        "a loop of `lm` in R",
        median_seconds(lambda: all_ranges(catch, "regression"), 51),
        grid,
    )
    yield against(
        "1,000 resamples of key and curve, 10,000 fish", "the same in R", median_seconds(resample), resampling
    )
    yield against(
        "File to key, catch curve and growth curve, 100,000 fish",
        "the same in R",
        median_seconds(file_to_curves),
        whole_job,
    )


def _scaling(folder: Path) -> Iterator[str]:
    tenth, million = (fish_file(folder / f"{fish}.csv", fish, lakes=5) for fish in (100_000, 1_000_000))
    ours, work = (
        median_seconds(lambda: estimates(read_survey(million)), 5),
        "File to all estimates, a million fish in five lakes",
    )
    yield against(work, "`pandas.read_csv`", ours, median_seconds(lambda: pd.read_csv(million), 5))
    yield against("The same, in time", "100,000 fish", ours, median_seconds(lambda: estimates(read_survey(tenth)), 5))
    if sys.platform == "linux":
        more, less = peak_megabytes(million), peak_megabytes(tenth)
        yield against("The same, in peak memory", "100,000 fish", more, less, "MB")
