"""Estimates with their intervals: ranked, against each other, and over the years."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishstats.analysis.angling import OPEN_WATER_ONLY
from fishstats.analysis.comparison import Entry, Norm
from fishstats.analysis.display import formats
from fishstats.charts import style
from fishstats.charts.labels import label_positions, without_needless_years
from fishstats.charts.style import Figure, Spec
from fishstats.methods.estimate import Estimate, Floats
from fishstats.methods.words import counted
from fishstats.survey.units import Units

_KINDS = {"Computed": "circle", "Published": "diamond-open", "Unreliable": "x"}


class Mark(NamedTuple):
    label: str
    estimate: Estimate
    colour: str
    published: bool = False
    current: bool = False

    @property
    def kind(self) -> str:
        return "Unreliable" if not self.estimate.reliable else "Published" if self.published else "Computed"


def mark_of(entry: Entry, current: str = "") -> Mark:
    colour = style.lake_colour(entry.stock.lake_year.lake)
    label = entry.label + (" (open water)" if OPEN_WATER_ONLY in entry.row.estimate.cautions else "")
    return Mark(label, entry.row.estimate, colour, not entry.row.is_computed, entry.label == current)


def _hover(mark: Mark, quantity: str, units: Units) -> str:
    kind = "<br>Published" if mark.published else ""
    return f"{style.literal(mark.label)}<br>{formats.with_interval(quantity, mark.estimate, units)}{kind}"


def _parts(mark: Mark, quantity: str, units: Units) -> tuple[float, float, float]:
    value, lower, upper = style.shown(quantity, [mark.estimate.value, mark.estimate.lower, mark.estimate.upper], units)
    return value, lower, upper


def _legend(marks: Sequence[Mark]) -> list[Spec]:
    kinds = {mark.kind for mark in marks}
    named = [kind for kind in _KINDS if kind in kinds - {"Computed"}]
    return [style.points([math.nan], [math.nan], style.GREY, kind, symbol=_KINDS[kind], size=9) for kind in named]


def interval_chart(
    marks: Sequence[Mark], quantity: str, units: Units, *, title: str = "", norm: Norm | None = None, log: bool = False
) -> Figure:
    """A row for each mark, in the order given, with its value written beside it."""
    parts = np.array([_parts(mark, quantity, units) for mark in marks])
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
                hover=[_hover(mark, quantity, units)],
                symbol=_KINDS[mark.kind],
                size=15 if mark.current else 11,
            )
        )
    values = [formats.number(quantity, mark.estimate.value, units) for mark in marks]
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
        traces + _legend(marks),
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


def against_chart(
    pairs: Sequence[tuple[Mark, Mark]], across: str, up: str, units: Units, titles: tuple[str, str]
) -> Figure:
    traces, pairs = [], sorted(pairs, key=lambda pair: not pair[0].current)
    values = np.array([(_parts(one, across, units), _parts(other, up, units)) for one, other in pairs])
    names = without_needless_years([one.label for one, _ in pairs])
    positions = label_positions(values[:, 0], values[:, 1], [name[:32] for name in names])
    for (one, other), name, position in zip(pairs, names, positions, strict=True):
        (x, x_lower, x_upper), (y, y_lower, y_upper) = _parts(one, across, units), _parts(other, up, units)
        faint = style.faint(one.colour, 0.4)
        errors: Spec = {
            "error_x": style.whiskers([x], [x_lower], [x_upper], faint),
            "error_y": style.whiskers([y], [y_lower], [y_upper], faint),
        }
        hover = f"{_hover(one, across, units)}<br>against {formats.with_interval(up, other.estimate, units)}"
        kind = max(one.kind, other.kind, key=list(_KINDS).index)
        trace = style.points(
            [x], [y], one.colour, hover=[hover], symbol=_KINDS[kind], size=16 if one.current else 11, **errors
        )
        if position and (len(pairs) <= 12 or one.current):
            trace |= {
                "mode": "markers+text",
                "text": [style.short(name, 32)],
                "textposition": position,
                "textfont": {"size": 12},
            }
        elif len(pairs) <= 12:
            trace |= {"name": style.short(name, 32), "showlegend": True}
        traces.append(trace)
    text = f"{titles[1]} against {titles[0]}, for {counted(len(pairs), 'survey')}."
    axes: Spec = {"xaxis": style.quantity_axis(titles[0], across), "yaxis": style.quantity_axis(titles[1], up)}
    return style.figure(
        traces + _legend([mark for pair in pairs for mark in pair]),
        text,
        440,
        **axes,
        margin={"l": 10, "r": 70, "t": 30, "b": 10},
    )


def trend_chart(years: Sequence[int], marks: Sequence[Mark], quantity: str, units: Units, title: str) -> Figure:
    value, lower, upper = np.array([_parts(mark, quantity, units) for mark in marks]).T
    colour, hover = marks[0].colour, [_hover(mark, quantity, units) for mark in marks]
    traces = [
        style.line(years, value, style.faint(colour, 0.5)),
        style.points(
            years,
            value,
            colour,
            hover=hover,
            symbol=[_KINDS[mark.kind] for mark in marks],
            error_y=style.whiskers(value, lower, upper, colour),
        ),
    ]
    text = f"{title} by year: " + "; ".join(
        f"{year} {formats.value(quantity, mark.estimate, units)}" for year, mark in zip(years, marks, strict=True)
    )
    axes: Spec = {
        "xaxis": style.whole_number_axis("Year", years[0], years[-1]),
        "yaxis": style.quantity_axis(title, quantity, rangemode="tozero"),
    }
    return style.figure(traces + _legend(marks), text + ".", **axes)
