"""How every table is written, on a page, in the report and in a download.

A column of plain numbers or of `Cell`s has one number of decimals, and separates thousands. Text is never read as a
number, so a tag or a lake's code stays as it was typed.
"""

import math
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishstats.display import formats
from fishstats.display.cells import Cell

_NAMING_NUMBERS = re.compile(r"(year|row)\b", re.IGNORECASE)  # headers of numbers that count nothing
_MOST_DECIMALS = 6
_BLANKS = ("", formats.NO_VALUE)


class Column(NamedTuple):
    """`decimals` is None for text."""

    header: str
    values: "pd.Series[Any]"
    decimals: int | None

    @property
    def is_numeric(self) -> bool:
        return self.decimals is not None

    @property
    def cells(self) -> list[Cell]:
        return [each for each in self.values if isinstance(each, Cell)] if self.values.dtype == object else []

    @property
    def texts(self) -> list[str]:
        return [self._text(each) for each in self.values]

    @property
    def pattern(self) -> str:
        """A printf pattern that writes `numbers` as `texts`. Blank where the cells hold more than a number each."""
        cells = self.cells
        units = {cell.unit for cell in cells} or {""}
        is_plain = all(cell.form == "{}" and not _words(cell) and math.isfinite(cell.numbers[""]) for cell in cells)
        if not (self.is_numeric and is_plain and len(units) == 1) or (cells and any(map(_words, self.values))):
            return ""
        return f"%{self._separator}.{self.decimals}f{units.pop().replace('%', '%%')}"

    def numbers(self, name: str = "") -> "pd.Series[Any]":
        """Rounded as they are shown."""
        if not self.cells:
            return self.values
        decimals = self.decimals or 0
        found = [each.rounded(decimals).get(name) if isinstance(each, Cell) else None for each in self.values]
        return pd.Series(found, self.values.index, dtype=float)

    @property
    def _separator(self) -> str:
        return "" if _NAMING_NUMBERS.match(self.header) else ","

    def _text(self, value: Any) -> str:
        if isinstance(value, Cell):
            return value.text(self.decimals or 0)
        if pd.isna(value):
            return ""
        if self.decimals is None or isinstance(value, str):
            return str(value)
        return formats.fixed(value, self.decimals).replace(",", self._separator)


def columns_of(table: pd.DataFrame) -> list[Column]:
    return [Column(str(header), values, _decimals(values)) for header, values in table.items()]


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({column.header: column.texts for column in columns_of(table)})


def as_numbers(table: pd.DataFrame) -> pd.DataFrame:
    """For a spreadsheet: each number in a column of its own, its unit in the header, and any words beside it."""
    parts: dict[str, Any] = {}
    for column in columns_of(table):
        parts |= _taken_apart(column) if column.cells else {column.header: column.values}
    return pd.DataFrame({header: _whole_if_possible(values) for header, values in parts.items()})


def _whole_if_possible(values: "pd.Series[Any]") -> "pd.Series[Any]":
    """So that a CSV has the year 2005, and not 2005.0."""
    if values.dtype != float:
        return values
    known = values.dropna()
    return values.astype("Int64") if ((known == known.round()) & (known.abs() < 2**53)).all() else values


def _taken_apart(column: Column) -> dict[str, Any]:
    units = {cell.unit.strip() for cell in column.cells}
    unit = f" ({next(iter(units))})" if len(units) == 1 and any(units) else ""
    names = dict.fromkeys(name for cell in column.cells for name in cell.numbers)
    # A header may say what is in brackets, as "Length (SD)" does. That now has a column of its own.
    stem = next((column.header.removesuffix(f" ({name})") for name in names if f"({name})" in column.header), "")
    stem = stem or column.header
    parts: dict[str, Any] = {f"{stem}{name and f', {name}'}{unit}": column.numbers(name) for name in names}
    if len(units) > 1:
        parts[f"{stem}, unit"] = column.values.map(lambda each: each.unit.strip() if isinstance(each, Cell) else "")
    if (words := column.values.map(_words)).any():
        parts[f"{stem}, note"] = words
    return parts


def _words(value: object) -> str:
    if isinstance(value, Cell):
        return ", ".join(filter(None, (value.qualifier.strip(), value.remark)))
    return value if isinstance(value, str) and value not in _BLANKS else ""


def _decimals(values: "pd.Series[Any]") -> int | None:
    if values.dtype == object:
        return max((each.decimals for each in values if isinstance(each, Cell)), default=None)
    if not pd.api.types.is_numeric_dtype(values) or pd.api.types.is_bool_dtype(values):
        return None
    numbers = values.to_numpy(float, na_value=np.nan)
    numbers = numbers[np.isfinite(numbers)]
    enough = (each for each in range(_MOST_DECIMALS) if np.allclose(numbers.round(each), numbers, 1e-12, 1e-12))
    return next(enough, _MOST_DECIMALS)
