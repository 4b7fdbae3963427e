"""Censuses of numbers typed into a page, and where a plan for one starts."""

import pandas as pd

from fishstats.methods import planning
from fishstats.study.censuses import Daily, daily_from_counts
from fishstats.study.sample import Sample
from fishstats.survey.units import HECTARES, Units

DAILY_COLUMNS = {"caught": "Caught", "recaptured": "Recaptured", "marked": "Newly marked", "removed": "Known deaths"}
_EXAMPLE_DAYS = [
    (120, None, 120, None),
    (150, 7, 143, None),
    (140, 6, 134, 2),
    (160, 21, 139, None),
    (130, 13, None, None),
]


def example_days() -> pd.DataFrame:
    return pd.DataFrame(_EXAMPLE_DAYS, columns=list(DAILY_COLUMNS.values()), dtype=float)


def typed_days(table: pd.DataFrame) -> Daily:
    days = table.dropna(how="all").rename(columns={label: name for name, label in DAILY_COLUMNS.items()})
    return daily_from_counts(days.set_axis(range(1, len(days) + 1)))


def area_to_plan_for(sample: Sample, units: Units) -> int:
    """The selected place's area in acres or hectares, or a round example."""
    area = sample.lake_year.hectares(sample.section) / units.hectares
    return round(area) if 1 <= area <= 1e9 else 5000


def guess_from_area(area: float, units: Units) -> float:
    """Legal walleye in a lake of this many acres or hectares by the Michigan equation, to two digits."""
    predicted = planning.lake_area_prediction(area * units.hectares / HECTARES["acres"], "michigan_legal").value
    return float(f"{predicted:.2g}")
