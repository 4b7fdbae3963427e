"""Length classes that do not depend on the units a length has passed through."""

import numpy as np

from fishstats.methods.estimate import Flags, Floats

# 12 in, sent to millimetres and back, comes out a hair under 12. No measuring board resolves a millionth.
EDGE_TOLERANCE = 1e-6


def class_number(length: Floats, width: float) -> Floats:
    """How many whole class widths fit into each length."""
    return np.floor(length / width * (1 + EDGE_TOLERANCE))


def at_least(length: Floats, threshold: float) -> Flags:
    return length * (1 + EDGE_TOLERANCE) >= threshold


def is_multiple(width: Floats | float, of: float) -> bool:
    ratio = np.asarray(width) / of
    return bool(np.all(np.abs(ratio - np.round(ratio)) < 1e-4))


def distinct(values: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Each distinct value, in order, with its total count."""
    unique, position = np.unique(values, return_inverse=True)
    return unique, np.bincount(position, weights=counts, minlength=unique.size).astype(float)
