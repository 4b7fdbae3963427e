"""A Survey: named tidy tables, for any number of lakes and years."""

import warnings
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from fishstats.survey.columns import Column
from fishstats.survey.notes import as_note, folded
from fishstats.survey.reference import UNNAMED_SPECIES
from fishstats.survey.tables import CATCHES, DECISIONS, TABLES
from fishstats.survey.units import FACTORS


class Survey:
    """Survey data and the decisions made about them. Get one from `read_survey` or `load_example`.

    `Survey({"fish": frame})` takes tables that already have the documented columns. `read_survey` takes any.

    `survey["fish"]` is a table as a DataFrame, empty if there is none, and `"fish" in survey` says whether there
    is one. Measures stay as they were recorded, with their unit beside them (`length`, `length_unit`). `notes`
    say how the files were read: each is text, with `warning` and `details` (see `notes.Note`). Treat
    the tables as read-only.
    """

    def __init__(self, tables: Mapping[str, pd.DataFrame] | None = None, notes: Iterable[str] = ()) -> None:
        given = tables or {}
        for name in given.keys() - TABLES.keys():
            raise ValueError(f"tables must be named from {', '.join(TABLES)}, but one is {name!r}.")
        kept = {}
        for name in TABLES:
            if name in given and len(given[name]):
                kept[name] = _accepted(name, given[name])
        self.tables: Mapping[str, pd.DataFrame] = MappingProxyType(kept)
        self.notes = tuple(map(as_note, notes))

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name] if name in self.tables else empty(name)

    def __contains__(self, name: object) -> bool:
        return name in self.tables

    def __repr__(self) -> str:
        return f"Survey({', '.join(f'{name}: {len(table):,} rows' for name, table in self.tables.items())})"


def _accepted(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """A caller's table, conformed. Nothing is inferred here, so whatever would leave it with no estimates is said."""
    columns = TABLES[name].columns
    if columns.keys() <= set(table.columns):
        return conform(name, table)
    table = _separate_units(name, table)
    unknown = [repr(header) for header in table.columns if header not in columns]
    lacking = [key for key, column in columns.items() if column.required and key not in table]
    unitless = [kind for kind in FACTORS if kind in table and f"{kind}_unit" not in table]
    if unitless or (unknown and lacking):
        problem = f"has no unit for {unitless[0]}" if unitless else f"has {', '.join(unknown[:5])} but no {lacking[0]}"
        warnings.warn(
            f"The {name} table {problem}. Survey takes only the documented columns, such as species and length_mm. "
            "Give the DataFrame to read_survey, which recognises other headers.",
            stacklevel=3,
        )
    if "species" not in table and name in (*CATCHES, "aged_fish", "length_at_age", "mark_recapture", "daily_marking"):
        table = table.assign(species=UNNAMED_SPECIES)
    return conform(name, table)


def conform(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """The table with exactly its definition's columns. Text is categorical, with "" for blank; numbers are floats."""
    columns = TABLES[name].columns
    if list(table.columns) == list(columns) and [str(each) for each in table.dtypes] == _type_names(name):
        return table
    given = dict(_separate_units(name, table).items())
    typed = {key: _typed(column, given.get(key), len(table)) for key, column in columns.items()}
    return pd.DataFrame(typed, copy=False)


@cache
def _type_names(name: str) -> list[str]:
    return [str(each) for each in empty(name).dtypes]


@cache
def empty(name: str) -> pd.DataFrame:
    return conform(name, pd.DataFrame())


def stack(name: str, tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Conformed tables, one under another."""
    parts = [table for table in tables if len(table)]
    if len(parts) < 2:
        return parts[0] if parts else empty(name)
    joined = {
        key: pd.api.types.union_categoricals([part[key] for part in parts], sort_categories=True)
        if column.is_text
        else np.concatenate([part[key].to_numpy() for part in parts])
        for key, column in TABLES[name].columns.items()
    }
    return pd.DataFrame(joined, copy=False)


def combine(surveys: Iterable[Survey]) -> Survey:
    parts = list(surveys)
    tables = {name: stack(name, (part[name] for part in parts if name in part)) for name in TABLES}
    return Survey(tables, folded(note for part in parts for note in part.notes))


def texts(column: pd.Series) -> list[str]:
    """The distinct values of a text column, blank aside, in order of first appearance."""
    return [text for text in column.unique().tolist() if text]


def data_of(survey: Survey) -> Survey:
    """The survey without its decisions."""
    return Survey({name: table for name, table in survey.tables.items() if name not in DECISIONS})


def lakes_in(survey: Survey) -> set[str]:
    """The lakes that have data."""
    return {lake for name, table in survey.tables.items() if name not in DECISIONS for lake in texts(table["lake"])}


def only_lakes(survey: Survey, lakes: Collection[str]) -> Survey:
    return Survey({name: table[table["lake"].isin(lakes)] for name, table in survey.tables.items()}, survey.notes)


def coded(values: list[str], codes: np.ndarray) -> pd.Categorical:
    """The text column that has `values[code]` in each row. Values may repeat."""
    positions, categories = pd.factorize(pd.array(values, dtype="str"), sort=True)
    small = positions.astype(np.min_scalar_type(-len(categories) - 1))
    return pd.Categorical.from_codes(looked_up(small, codes), categories, validate=False)


def renamed(column: pd.Series, names: Mapping[str, str]) -> pd.Categorical:
    return coded([names.get(text, text) for text in column.cat.categories], column.cat.codes.to_numpy())


def replaced(column: pd.Series, where: Any, text: str) -> pd.Categorical:
    """A text column with `text` in the chosen rows."""
    values = [*column.cat.categories, text]
    return coded(values, np.where(where, len(values) - 1, column.cat.codes.to_numpy(np.int32)))


def _separate_units(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Turn a header such as `length_in` into `length` and `length_unit`."""
    columns = TABLES[name].columns
    for header in table.columns:
        stem, _, unit = str(header).rpartition("_")
        if header not in columns and stem in columns and unit in FACTORS.get(columns[stem].kind, ()):
            table = table.rename(columns={header: stem}).assign(**{f"{columns[stem].kind}_unit": unit})
    return table


_PIECE = 2**14
_BLANK = pd.CategoricalDtype(pd.Index([""], dtype="str"))


def _typed(column: Column, values: pd.Series | None, rows: int) -> Any:
    if column.is_text:
        if values is None:
            return pd.Categorical.from_codes(np.zeros(rows, np.int8), dtype=_BLANK, validate=False)
        if (
            isinstance(values.dtype, pd.CategoricalDtype)
            and values.cat.categories.dtype == "str"
            and not values.hasnans
        ):
            # Sorted, so that results never depend on the order in which values were first met.
            names = values.cat.categories
            return (
                values.array if names.is_monotonic_increasing else values.array.reorder_categories(names.sort_values())
            )
        return pd.Categorical(values.astype("str").fillna(""))
    if column.kind == "date":
        dates = np.broadcast_to(np.datetime64("NaT", "s"), rows) if values is None else values.to_numpy()
        return dates.astype("datetime64[s]", copy=False)
    if values is None:  # one value seen `rows` times: most of a large table's columns are absent, and take no memory
        return np.broadcast_to(float(column.default), rows)
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    return numbers if np.isnan(column.default) else np.nan_to_num(numbers, nan=column.default)


def combinations(*columns: np.ndarray) -> np.ndarray:
    """For each row, the number of its combination of values, from 0 in order of appearance. Blanks are alike."""
    numbers = np.zeros(len(columns[0]), np.int64)
    for values in columns:
        if len(values) and (values != values[0]).any():  # most columns have one value, and this is quick to tell
            codes, distinct = pd.factorize(values, use_na_sentinel=False)
            numbers = pd.factorize(numbers * len(distinct) + codes)[0] if numbers.any() else codes
    return numbers


def at_rows(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """`values[rows]`, at no cost for an absent column."""
    return np.broadcast_to(values[:1], len(rows)) if len(values) and not values.strides[0] else values.take(rows)


def looked_up(table: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """`table[codes]`. NumPy widens small codes to eight bytes first, which is quick only in small pieces."""
    found = np.empty(len(codes), table.dtype)
    for start in range(0, len(codes), _PIECE):
        table.take(codes[start : start + _PIECE], out=found[start : start + _PIECE], mode="wrap")
    return found
