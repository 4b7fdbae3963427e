"""Reading summary tables without counting anything twice. In a cell's key, a blank stands for all of that dimension."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from fishstats.methods.estimate import Floats
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.sample import Sample
from fishstats.survey.units import MILLIMETRES

COMPUTED = "computed"
SUMMED = "There is no row for the whole, so its parts are added up."
RECORDS_WIN = "Fish records are used, and the summary table of the same thing is not."
Cell: TypeAlias = tuple[str, ...]


def _in_section(sample: Sample, name: str) -> list[Any]:
    """The species' rows in this section. For the whole lake, that is the rows of every section."""
    rows = _by_species(sample.lake_year, name)[sample.species] if sample.has(name) else []
    return [row for row in rows if sample.section in ("", row.section)]


def rows_given(sample: Sample, name: str) -> list[Any]:
    """The species' rows for exactly this place. Rates come from these, as they are never averaged over parts."""
    return [row for row in _in_section(sample, name) if row.section == sample.section]


def rows_to_add(sample: Sample, name: str, sex: str = "all") -> tuple[list[Any], tuple[str, ...]]:
    """For this place and sex: a whole if there is one, and otherwise its parts."""
    if not sample.has(name):
        return [], ()
    cells: dict[Cell, list[Any]] = {}
    for row in _in_section(sample, name):
        if sex in ("all", its_sex := getattr(row, "sex", "all")):
            cell = (
                "" if row.section == sample.section else row.section,
                "" if its_sex == sex else its_sex or "unknown",
            )
            cells.setdefault(cell, []).append(row)
    chosen = without_overlap(
        {cell: sum(row.count for row in rows if hasattr(row, "sex")) for cell, rows in cells.items()}
    )
    summed = any(cell not in (("", ""), ("", "unknown")) for cell in chosen)
    return [row for cell in chosen for row in cells[cell]], (SUMMED,) if summed else ()


def records_win(sample: Sample, summary: str) -> tuple[str, ...]:
    return (RECORDS_WIN,) if sample.has(summary) else ()


@remembered
def _by_species(lake_year: LakeYear, name: str) -> dict[str, list[Any]]:
    """Summaries are small and sliced many ways, which is far quicker on named tuples than on DataFrames."""
    grouped: dict[str, list[Any]] = {}
    for row in lake_year.table(name).itertuples(index=False):
        grouped.setdefault(row.species, []).append(row)
    return grouped


def numbers(rows: list[Any], column: str) -> Floats:
    return np.array([getattr(row, column) for row in rows], dtype=float)


def millimetres(rows: list[Any], column: str) -> Floats:
    return np.array([getattr(row, column) * MILLIMETRES.get(row.length_unit, np.nan) for row in rows], dtype=float)


def overlap(one: Cell, other: Cell) -> bool:
    return all(not first or not second or first == second for first, second in zip(one, other, strict=True))


def without_overlap(totals: Mapping[Cell, float]) -> list[Cell]:
    """The cells to add: wholes where they are given, and the parts that no whole covers.

    Wholes of different kinds can cross, as "all fish in the north" does "males in the lake". Either kind may then
    be taken first, and the one that accounts for more is used.
    """
    covers = []
    for direction in (1, -1):
        chosen: list[Cell] = []
        for cell in sorted(totals, key=lambda cell: (-cell.count(""), [bool(part) for part in cell][::direction])):
            if not any(overlap(cell, other) for other in chosen):
                chosen.append(cell)
        covers.append(chosen)
    return max(covers, key=lambda cells: sum(totals[cell] for cell in cells))


def shared_value(rates: Floats) -> float:
    """A rate that all the rows agree on. Rates are never averaged."""
    given = np.unique(rates[~np.isnan(rates)])
    return float(given[0]) if given.size == 1 else math.nan


def citation(sources: Iterable[str]) -> str:
    """The source of a figure that is taken from a table as it stands. It is never "computed"."""
    return "; ".join(sorted(set(sources) - {"", COMPUTED})) or "as given in the data"
