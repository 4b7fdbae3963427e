"""Placing names beside points so that they do not cover each other. Plotly leaves that to its caller."""

import re
from collections.abc import Sequence
from itertools import product

import numpy as np

from fishstats.methods.estimate import Floats

# As shares of the axes, with room for the type of a projector.
_LETTER_WIDTH, _LINE_HEIGHT = 0.0115, 0.08
_PAST_THE_EDGE = 0.06
_UPWARD, _SIDEWAYS = {"top": 0.51, "bottom": -1.51}, {"center": -0.5, "right": 0.0, "left": -1.0}


def without_needless_years(labels: Sequence[str]) -> list[str]:
    lakes = [re.sub(r" \d{4}$", "", label) for label in labels]
    return lakes if len(set(lakes)) == len(lakes) else list(labels)


def label_positions(x: Floats, y: Floats, labels: Sequence[str]) -> list[str]:
    """Each label's Plotly text position, earlier ones choosing first. Blank where a label has no room.

    `x` and `y` have a row for each point: its value, then the ends of its whisker, which stretch the axis.
    """
    taken = [(across, across, up - _LINE_HEIGHT / 2) for across, up in zip(_shares(x), _shares(y), strict=True)]
    positions = []
    for across, up, label in zip(_shares(x), _shares(y), labels, strict=True):
        width = _LETTER_WIDTH * len(label)
        boxes = {
            f"{level} {side}": (across + shift * width, across + (shift + 1) * width, up + rise * _LINE_HEIGHT)
            for (side, shift), (level, rise) in product(_SIDEWAYS.items(), _UPWARD.items())
        }
        position = next((name for name, box in boxes.items() if _is_free(box, taken)), "")
        positions.append(position)
        taken += [boxes[position]] if position else []
    return positions


def _shares(parts: Floats) -> Floats:
    finite = parts[np.isfinite(parts)]
    return (parts[:, 0] - finite.min()) / np.ptp(finite) if np.ptp(finite) else np.full(len(parts), 0.5)


def _is_free(box: tuple[float, float, float], taken: list[tuple[float, float, float]]) -> bool:
    left, right, bottom = box
    covered = (left < end and start < right and abs(bottom - base) < _LINE_HEIGHT for start, end, base in taken)
    return left >= -_PAST_THE_EDGE and right <= 1 + _PAST_THE_EDGE and not any(covered)
