"""Length classes, from labels such as "10-10.9", from upper edges, or from their spacing."""

import math
import re

import numpy as np

from fishstats.methods.estimate import Floats

_NUMBER = r"\d+(?:[.,]\d+)?"
_UNIT = r'\s*(?:in\.?|inch(?:es)?|"|mm|cm)?'
_RANGE = re.compile(rf"[\[(]?({_NUMBER}){_UNIT}\s*(?:[-–—]|to|, )\s*<?({_NUMBER})[)\]]?({_UNIT})", re.IGNORECASE)
_SINGLE = re.compile(rf"[<>≥]?=?\s*{_NUMBER}\+?{_UNIT}", re.IGNORECASE)
_USUAL_WIDTHS = (0.1, 0.2, 0.25, 0.5, 1, 2, 2.5, 5, 10, 20, 25, 50, 100)
_DEFAULT_WIDTHS = {"in": 1.0, "cm": 1.0, "mm": 10.0}


def is_class_label(text: str) -> bool:
    return bool(_RANGE.fullmatch(text) or _SINGLE.fullmatch(text))


def split_range(text: str) -> tuple[str, str]:
    """The lower and upper edge of a range label, or the text itself and nothing."""
    found = _RANGE.fullmatch(text) if not text.replace(".", "").isdigit() else None
    return (found[1] + found[3], found[2]) if found else (text, "")


def widths_from_edges(lower: Floats, upper: Floats) -> Floats:
    """Class widths. An upper edge may be the next class's start (14.5) or the last length inside (14.4)."""
    widths = np.full(lower.size, np.nan)
    ranged = upper > lower
    pairs, position = np.unique(lower[ranged] + 1j * upper[ranged], return_inverse=True)
    starts = set(np.round(pairs.real, 6).tolist())
    widths[ranged] = np.array([_width(pair.real, pair.imag, starts) for pair in pairs.tolist()])[position]
    return widths


def _width(lower: float, upper: float, starts: set[float]) -> float:
    step = next((step for step in (1, 0.1, 0.01) if abs(upper / step - round(upper / step)) < 1e-6), 0.001)
    gap, inclusive = round(upper - lower, 6), round(upper - lower + step, 6)
    if round(upper, 6) in starts:
        return gap
    if round(upper + step, 6) in starts:
        return inclusive
    return gap if gap in _USUAL_WIDTHS else inclusive


def width_from_spacing(edges: Floats, unit: str) -> float:
    """The classes' common spacing. A few classes can be widely spaced by chance, so they get the usual width."""
    distinct = np.unique(np.round(edges[~np.isnan(edges)] * 1000).astype(np.int64))
    spacing = math.gcd(*np.diff(distinct).tolist())
    usual = round(_DEFAULT_WIDTHS.get(unit, 1.0) * 1000)
    chance = distinct.size < (4 if unit == "in" else 3) and spacing % usual == 0
    return (usual if chance else spacing) / 1000
