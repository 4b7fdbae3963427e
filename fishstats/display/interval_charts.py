"""Estimates with their intervals, a row for each."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishstats.display import formats, style
from fishstats.display.style import Figure, Spec
from fishstats.methods.cautions import bound
from fishstats.methods.estimate import Estimate, Floats
from fishstats.survey.units import Units

KINDS = {"Computed": "circle", "Published": "diamond-open", "Unreliable": "x"}


class Norm(NamedTuple):
    """A programme's figures for a quantity; NaN where not given."""

    mean: float
    lowest: float
    highest: float
    source: str


class Mark(NamedTuple):
    label: str
    estimate: Estimate
    colour: str
    published: bool = False
    current: bool = False

    @property
    def kind(self) -> str:
        return "Unreliable" if not self.estimate.reliable else "Published" if self.published else "Computed"


def mark_hover(mark: Mark, quantity: str, units: Units) -> str:
    kind = "<br>Published" if mark.published else ""
    return f"{style.literal(mark.label)}<br>{formats.with_interval(quantity, mark.estimate, units)}{kind}"


def mark_parts(mark: Mark, quantity: str, units: Units) -> tuple[float, float, float]:
    value, lower, upper = style.shown(quantity, [mark.estimate.value, mark.estimate.lower, mark.estimate.upper], units)
    side = bound(mark.estimate.cautions)  # a bound's other limit is no limit on the truth
    return value, 0.0 if side == "at most" else lower, math.inf if side == "at least" else upper


def mark_legend(marks: Sequence[Mark]) -> list[Spec]:
    kinds = {mark.kind for mark in marks}
    named = [kind for kind in KINDS if kind in kinds - {"Computed"}]
    return [style.points([math.nan], [math.nan], style.GREY, kind, symbol=KINDS[kind], size=9) for kind in named]


def interval_chart(
    marks: Sequence[Mark], quantity: str, units: Units, *, title: str = "", norm: Norm | None = None, log: bool = False
) -> Figure:
    """A row for each mark, in the order given, with its value written beside it."""
    parts = np.array([mark_parts(mark, quantity, units) for mark in marks])
    finite = parts[np.isfinite(parts) & ((parts > 0) | (not log))]
    x_title = title or formats.axis_title(quantity, units)
    x_axis = (
        style.log_axis(x_title, finite.min(), finite.max(), sparse=True)
        if log
        else style.quantity_axis(x_title, quantity, range=_padded(finite, norm, quantity, units))
    )
    traces = _norm_traces(norm, quantity, units, len(marks)) if norm else []
    for row, (mark, (value, lower, upper)) in enumerate(zip(marks, parts, strict=True)):
        # An upper limit that does not exist runs off the chart, and ends in an arrow.
        end = (1.5 if log else 1.03) * finite.max() if math.isinf(upper) else upper
        traces.append(style.line([lower, end], [row, row], mark.colour))
        if math.isinf(upper):
            traces.append(style.points([end], [row], mark.colour, hover=["No upper limit"], symbol="triangle-right"))
        traces.append(
            style.points(
                [value],
                [row],
                mark.colour,
                hover=[mark_hover(mark, quantity, units)],
                symbol=KINDS[mark.kind],
                size=15 if mark.current else 11,
            )
        )
    values = [formats.qualifier(mark.estimate) + formats.number(quantity, mark.estimate.value, units) for mark in marks]
    is_roomy = len(marks) < 10  # then long labels take two lines, which leaves a phone room for the chart itself
    labels = [
        f"{style.in_two_lines(mark.label) if is_roomy else style.short(mark.label)}  <b>{value}</b>"
        for mark, value in zip(marks, values, strict=True)
    ]
    stripe = {
        "type": "rect",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "fillcolor": style.faint(style.ORANGE, 0.16),
        "line": {"width": 0},
        "layer": "below",
    }
    return style.figure(
        traces + mark_legend(marks),
        f"{x_title}: " + "; ".join(f"{mark.label} {value}" for mark, value in zip(marks, values, strict=True)) + ".",
        110 + max(len(marks) * (40 if is_roomy else 26), 70),
        xaxis=x_axis,
        yaxis=style.category_axis(
            [f"<b>{label}</b>" if mark.current else label for mark, label in zip(marks, labels, strict=True)],
            range=[len(marks) - 0.5, -0.5],
        ),
        shapes=[stripe | {"y0": row - 0.5, "y1": row + 0.5} for row, mark in enumerate(marks) if mark.current],
    )


def _padded(values: Floats, norm: Norm | None, quantity: str, units: Units) -> list[float]:
    """An axis range that holds zero, every value and the norm, with room to spare."""
    everything = np.concatenate([values, [0], style.shown(quantity, norm[:3] if norm else (), units)])
    low, high = float(np.nanmin(everything)), float(np.nanmax(everything))
    spare = 0.05 * (high - low) or 0.1
    return [low - spare * (1 if low else 0.2), high + spare]


def _norm_traces(norm: Norm, quantity: str, units: Units, rows: int) -> list[Spec]:
    mean, lowest, highest = style.shown(quantity, norm[:3], units)
    traces = []
    if not math.isnan(lowest + highest):
        traces.append(
            style.band([lowest, highest], [-0.5, -0.5], [rows - 0.5, rows - 0.5], style.GREY, "Michigan range")
        )
    if not math.isnan(mean):
        traces.append(
            style.line(
                [mean, mean],
                [-0.5, rows - 0.5],
                style.GREY,
                "Michigan mean",
                "dash",
            )
        )
    return traces
