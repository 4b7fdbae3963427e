"""Rows of a table as NumPy arrays. Slicing a DataFrame for each of thousands of samples costs more than their fits."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Flags, Floats
from fishstats.survey.survey import at_rows, coded, empty
from fishstats.survey.units import FACTORS


class Rows:
    """Read a column at a time, so that a large table is never copied. Text is held as codes into `names`.

    `filled` names the columns that have a value anywhere in the whole table.
    """

    def __init__(
        self, fetch: Callable[[str], np.ndarray], names: Mapping[str, list[str]], filled: set[str], size: int
    ) -> None:
        self._fetch, self.names, self.filled, self._size = fetch, names, filled, size
        self._columns: dict[str, np.ndarray] = {}

    @classmethod
    def of(cls, table: pd.DataFrame) -> "Rows":
        arrays = {name: column.array for name, column in table.items()}
        names = {name: each.categories.tolist() for name, each in arrays.items() if hasattr(each, "categories")}
        columns = {name: each.codes if name in names else np.asarray(each) for name, each in arrays.items()}
        filled = {name for name, each in columns.items() if (any(names[name]) if name in names else _has_values(each))}
        return cls(columns.__getitem__, names, filled, len(table))

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, column: str) -> np.ndarray:
        values = self.coded(column)
        return np.array(self.names[column], object)[values] if column in self.names else values

    def coded(self, column: str) -> np.ndarray:
        if column not in self._columns:
            self._columns[column] = self._fetch(column)
        return self._columns[column]

    def at(self, positions: np.ndarray) -> "Rows":
        """Positions are in order. Where they are unbroken, as in most files, nothing is copied."""
        if positions.size and positions[-1] - positions[0] >= positions.size:
            return Rows(lambda name: at_rows(self.coded(name), positions), self.names, self.filled, positions.size)
        span = slice(positions[0], positions[-1] + 1) if positions.size else slice(0)
        return Rows(lambda name: self.coded(name)[span], self.names, self.filled, positions.size)

    def keep(self, wanted: Flags) -> "Rows":
        return self if wanted.all() else self.at(wanted.nonzero()[0])

    def matching(self, column: str, text: str) -> "Rows":
        return self.keep(self.where(column, text))

    def having(self, **columns: np.ndarray) -> "Rows":
        """The rows with these columns added or replaced."""
        names = dict(self.names)
        for name in (name for name, values in columns.items() if values.dtype == object):
            columns[name], distinct = pd.factorize(columns[name], sort=True)
            names[name] = distinct.tolist()
        size = len(next(iter(columns.values())))
        return Rows(
            lambda name: columns[name] if name in columns else self.coded(name), names, self.filled | {*columns}, size
        )

    def where(self, column: str, text: str) -> Flags:
        names = self.names[column]
        if len(names) == 1 or text not in names:
            return np.full(self._size, text in names)
        return np.asarray(self.coded(column) == names.index(text))

    def given(self, column: str) -> Flags:
        return ~self.where(column, "") if column in self.names else ~np.isnan(self[column])

    def distinct(self, column: str) -> list[str]:
        """The values of a text column, in order of appearance."""
        names = self.names[column]
        return names[: self._size] if len(names) == 1 else [names[code] for code in pd.unique(self.coded(column))]

    def texts(self, column: str) -> list[str]:
        """The values of a text column, blank aside, sorted."""
        return sorted(filter(None, self.distinct(column))) if column in self.filled else []

    def metric(self, column: str, kind: str = "length") -> Floats:
        """Millimetres, grams or hectares; NaN where the unit is not known."""
        factors = [FACTORS[kind].get(name, np.nan) for name in self.names[f"{kind}_unit"]]
        return np.asarray(
            self[column] * (factors[0] if len(factors) == 1 else np.take(factors, self.coded(f"{kind}_unit")))
        )

    def class_widths(self) -> Floats:
        return np.nan_to_num(self.metric("class_width")) if "class_width" in self.filled else np.zeros(self._size)

    def midpoints(self) -> Floats:
        """Millimetres: a measured length, or the middle of a class."""
        return self.metric("length") + self.class_widths() / 2

    def frame(self, columns: Iterable[str]) -> pd.DataFrame:
        texts = {name: coded(self.names[name], self.coded(name)) for name in columns if name in self.names}
        return pd.DataFrame({name: texts[name] if name in texts else self[name] for name in columns})


def _has_values(values: np.ndarray) -> bool:
    return not np.isnan(values if values.strides[0] else values[:1]).all()


@cache
def no_rows(table: str) -> Rows:
    return Rows.of(empty(table))
