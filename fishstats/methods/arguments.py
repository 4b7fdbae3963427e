"""Checks on arguments. Each error names the argument, the rule and the value."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from fishstats.methods.estimate import Floats

OLDEST_AGE = 200


def numbers(name: str, values: Any, *, missing: bool = False, whole: bool = False, most: float = math.inf) -> Floats:
    """`values` as a flat array of finite numbers from 0 to `most`; NaN only if `missing` is allowed."""
    try:
        plain = values.to_numpy(dtype=float, na_value=np.nan) if hasattr(values, "to_numpy") else values
        array: Floats = np.asarray(plain, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a sequence of numbers: {error}") from None
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but has shape {array.shape}.")
    present = array[~np.isnan(array)] if missing else array
    _require(name, present, np.isfinite(present), "finite")
    _require(name, present, present >= 0, "0 or more")
    _require(name, present, present <= most, f"at most {most:g}")
    if whole:
        _require(name, present, present == np.round(present), "whole")
    return array


def ages(name: str, values: Any, *, missing: bool = False) -> Floats:
    return numbers(name, values, missing=missing, whole=True, most=OLDEST_AGE)


def number(name: str, value: Any, *, whole: bool = False, most: float = math.inf) -> float:
    if np.ndim(value) != 0:
        raise ValueError(f"{name} must be a single number, but is {value!r}.")
    return float(numbers(name, [value], whole=whole, most=most)[0])


def positive(name: str, value: Any) -> float:
    if number(name, value) == 0:
        raise ValueError(f"{name} must be more than 0, but is {value!r}.")
    return float(value)


def signed(name: str, value: Any, *, most: float) -> float:
    """A single number, from minus `most` to `most`."""
    if not isinstance(value, int | float | np.integer | np.floating) or not -most <= value <= most:
        raise ValueError(f"{name} must be a number from {-most:g} to {most:g}, but is {value!r}.")
    return float(value)


def same_length(**arrays: Floats) -> None:
    sizes = [array.size for array in arrays.values()]
    if len(set(sizes)) > 1:
        raise ValueError(f"{' and '.join(arrays)} must have the same length, but have lengths {sizes}.")


def one_of(name: str, value: object, allowed: Collection[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(allowed)}, but is {value!r}.")


def instance(name: str, value: object, kinds: tuple[type, ...], described: str) -> None:
    if not isinstance(value, kinds):
        raise ValueError(f"{name} must be {described}, but is of type {type(value).__name__}.")


def _require(name: str, values: Floats, holds: Any, rule: str) -> None:
    if not holds.all():
        raise ValueError(f"{name} must be {rule}, but has the value {values[~holds][0]:g}.")
