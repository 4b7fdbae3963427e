"""The surveys that ship with the package."""

from functools import cache

import pandas as pd

from fishstats.locations import DATA
from fishstats.methods import arguments
from fishstats.survey.survey import Survey


def load_example(name: str = "michigan") -> Survey:
    """Five surveys from Michigan DNR's Large Lakes Program, and comparison figures for other Michigan waters."""
    arguments.one_of("name", name, ("michigan",))
    # Copies, so that what a caller edits is never what the dashboard shows.
    return Survey({key: table.copy() for key, table in michigan().tables.items()})


@cache
def michigan() -> Survey:
    files = sorted((DATA / "michigan").glob("*.csv"))
    return Survey({file.stem: pd.read_csv(file, encoding="utf-8") for file in files})
