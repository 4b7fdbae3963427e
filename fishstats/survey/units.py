"""Units of measure. A table keeps each value as it was measured, with its unit beside it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishstats.methods.estimate import Floats

MILLIMETRES = {"in": 25.4, "mm": 1.0, "cm": 10.0}
GRAMS = {"g": 1.0, "kg": 1000.0, "lb": 453.59237, "oz": 28.349523125}
HECTARES = {"acres": 0.40468564224, "ha": 1.0}
FACTORS = {"length": MILLIMETRES, "weight": GRAMS, "area": HECTARES}
KILOMETRES_PER_MILE = 1.609344


def metric(table: pd.DataFrame, column: str, kind: str = "length") -> Floats:
    """A column in millimetres, grams or hectares; NaN where its unit is not known."""
    return np.asarray(table[column].to_numpy() * unit_factors(table, kind, slice(None)))


def unit_factors(table: pd.DataFrame, kind: str, rows: np.ndarray | slice) -> Floats:
    """What turns each of these rows' measures into metric: one number, if they share a unit."""
    unit = table[f"{kind}_unit"].array
    factors = np.array([FACTORS[kind].get(name, np.nan) for name in unit.categories.tolist()])
    return factors if len(factors) == 1 else factors.take(unit.codes[rows])


@dataclass(frozen=True)
class Units:
    """How results are shown. Inside the package, lengths are millimetres and areas are hectares."""

    length: str
    millimetres: float
    area: str
    hectares: float
    distance: str
    kilometres: float
    decimals: int  # for a length

    def format_length(self, millimetres: float, sign: str = "") -> str:
        return f"{millimetres / self.millimetres:{sign},.{self.decimals}f} {self.length}"


UNITS = {
    "in": Units("in", MILLIMETRES["in"], "acre", HECTARES["acres"], "miles", KILOMETRES_PER_MILE, 1),
    "mm": Units("mm", 1.0, "hectare", 1.0, "km", 1.0, 0),
}
