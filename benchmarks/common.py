"""Simulated input files, timing, and the rows of the results table."""

import statistics
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from fishstats.simulation.population import Population, measured_catch

HEADER = "| Work | Baseline | Ours | Theirs | Ratio | Target | Met |\n|---|---|---|---|---|---|---|"


def fish_file(path: Path, fish: int, lakes: int = 1, years: int = 1, name: str = "Simulated") -> Path:
    """Walleye with lengths and sexes, of which 20 an inch group are aged in each survey."""
    random = np.random.default_rng(fish)
    surveys = [
        pd.DataFrame(
            {"lake": f"{name} {lake + 1}", "year": 2024 - year, "species": "Walleye"}
            | measured_catch(Population(), random, fish // (lakes * years), 20)
        )
        for lake in range(lakes)
        for year in range(years)
    ]
    pd.concat(surveys).astype({"age": "Int64"}).to_csv(path, index=False)
    return path


def median_seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """After one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def within(work: str, baseline: str, ours: float, theirs: float, target: float, unit: str = "s") -> str:
    return _row(
        work, baseline, ours, theirs, f"{ours / theirs:.2f}x", f"within {target:g}x", ours / theirs <= target, unit
    )


def faster(work: str, baseline: str, ours: float, theirs: float, target: float) -> str:
    return _row(
        work,
        baseline,
        ours,
        theirs,
        f"{theirs / ours:.1f}x faster",
        f"{target:g}x faster",
        theirs / ours >= target,
        "s",
    )


def _row(work: str, baseline: str, ours: float, theirs: float, ratio: str, target: str, met: bool, unit: str) -> str:
    shown = (
        f"{each:.0f} {unit}" if unit != "s" else f"{1000 * each:.3g} ms" if each < 1 else f"{each:.2f} s"
        for each in (ours, theirs)
    )
    return f"| {work} | {baseline} | {' | '.join(shown)} | {ratio} | {target} | {'yes' if met else '**no**'} |"
