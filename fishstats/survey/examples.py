"""The surveys that ship with the package."""

from functools import cache

import pandas as pd

from fishstats.locations import DATA
from fishstats.methods import arguments
from fishstats.survey.survey import Survey

SIMULATED_LAKE = "Simulated Lake"


def load_example(name: str = "michigan") -> Survey:
    """Five surveys from Michigan DNR's Large Lakes Program, and comparison figures for other Michigan waters."""
    arguments.one_of("name", name, ("michigan",))
    return michigan.__wrapped__()  # read afresh, so that nothing a caller does reaches the dashboard's copy


@cache
def michigan() -> Survey:
    files = sorted((DATA / "michigan").glob("*.csv"))
    return Survey({file.stem: pd.read_csv(file, encoding="utf-8") for file in files})
