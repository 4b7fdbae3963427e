"""A lake's yearly records: stocking, and what else may explain its year classes."""

import pandas as pd

from fishstats.study.memory import remembered
from fishstats.study.sample import Sample

_STAGES_MIXED = (
    "These stocking counts give no stage. Counts that add fry to fingerlings, as the bundled ones do, "
    "say little: a fingerling is worth a great many fry."
)


def stocking_history(sample: Sample) -> pd.DataFrame:
    table = sample.lake_year.table("stocking")
    return table[["year", "species", "stage", "count", "source"]].sort_values(["year", "species"])


@remembered
def yearly_variables(sample: Sample) -> tuple[dict[str, dict[int, float]], tuple[str, ...]]:
    variables: dict[str, dict[int, float]] = {}
    stocked = sample.lake_year.table("stocking")
    stocked = stocked[stocked["species"] == sample.species]
    for (stage, year), rows in stocked.groupby(["stage", "year"]):
        whole = rows[rows["section"] == ""]
        count = float((whole if len(whole) else rows)["count"].sum())
        variables.setdefault(f"Number stocked ({stage})" if stage else "Number stocked", {})[int(year)] = count
    for (variable, year), value in (
        sample.lake_year.table("covariates").groupby(["variable", "year"])["value"].mean().items()
    ):
        variables.setdefault(variable, {})[int(year)] = value
    return variables, (_STAGES_MIXED,) if (stocked["stage"] == "").any() else ()
