"""Simulated input files, timing, and the rows of the results table."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from fishstats.simulation.population import Population, measured_catch

HEADER = "| Work | Baseline | Ours | Theirs | Ratio |\n|---|---|---|---|---|"
_PEAK_MEMORY = """
import re, sys, fishstats
fishstats.estimates(fishstats.read_survey(sys.argv[1]))
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""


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


def agency_file(path: Path, surveys: int) -> Path:
    """Many small surveys, as an agency exports them: two game fish, partly aged, and minnows that were only counted."""
    random, parts = np.random.default_rng(surveys), []
    for number in range(surveys):
        place = {
            "lake": f"Simulated {number // 3 + 1}",
            "year": 2024 - number % 3,
            "county": f"County {number // 3 % 12}",
        }
        minnows = {"species": ["Common shiner", "Creek chub", "Golden shiner"], "count": random.integers(20, 600, 3)}
        parts.append(pd.DataFrame(place | minnows))
        for species, scale in (("Walleye", 1.0), ("Yellow perch", 0.45)):
            fish = measured_catch(Population(random.uniform(0.3, 0.8)), random, 5 + int(random.lognormal(3.8, 1)), 3)
            measured = {"length_in": (scale * fish["length_in"]).round(1), "age": fish["age"] if number % 4 else np.nan}
            parts.append(pd.DataFrame(place | {"species": species, "count": 1} | measured))
    pd.concat(parts).to_csv(path, index=False, float_format="%g")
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


def peak_megabytes(file: Path) -> float:
    """Of a whole process that goes from this file to its estimates. It needs Linux."""
    return float(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, file]))


def against(work: str, baseline: str, ours: float, theirs: float, unit: str = "s") -> str:
    shown = (
        f"{each:.0f} {unit}" if unit != "s" else f"{1000 * each:.3g} ms" if each < 1 else f"{each:.2f} s"
        for each in (ours, theirs)
    )
    ratio = f"{ours / theirs:.2f}x" if ours > theirs / 10 else f"{theirs / ours:.0f}x faster"
    return f"| {work} | {baseline} | {' | '.join(shown)} | {ratio} |"
