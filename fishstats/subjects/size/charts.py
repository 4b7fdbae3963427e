"""Length frequencies and weights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishstats.display import formats, style
from fishstats.display.style import Figure, Spec
from fishstats.study.decisions import SizeLimit
from fishstats.study.lengths import usual_width
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.size.results import Histogram, histogram
from fishstats.subjects.size.weights import Condition
from fishstats.survey.units import GRAMS, Units


class Panel(NamedTuple):
    name: str
    colour: str
    histogram: Histogram


def lengths_of(
    stocks: Sequence[Stock],
    sex: str,
    units: Units,
    *,
    width: float | None = None,
    percent: bool = False,
    by_sex: bool = False,
) -> Figure:
    """The size limit is drawn if the stocks share it."""
    width = width or usual_width([fish_of(stock.sample, sex).lengths for stock in stocks], units)
    panels = [
        Panel(stock.sample.place, style.colour_of(stock), histogram(stock.sample, sex, width, by_sex=by_sex))
        for stock in stocks
    ]
    limits = {round(stock.limit.millimetres, 3) if stock.limit else None for stock in stocks}
    return length_chart(panels, units, stocks[0].limit if len(limits) == 1 else None, percent=percent)


def length_chart(panels: Sequence[Panel], units: Units, limit: SizeLimit | None, *, percent: bool = False) -> Figure:
    """One histogram, or several one above another on a shared length axis."""
    traces: list[Spec] = []
    layout: Spec = {"shapes": [], "annotations": []}
    if limit:
        label = f"{'Assumed size' if limit.assumed else 'Size'} limit, {formats.size_limit(limit.millimetres, units)}"
        layout = style.upright(limit.millimetres / units.millimetres, label)
    for position, panel in enumerate(panels):
        number = str(position + 1) if position else ""
        traces += [trace | {"yaxis": f"y{number}"} for trace in _panel_bars(panel, units, percent, traces)]
        top, bottom = 1 - position / len(panels), 1 - (position + (0.88 if len(panels) > 1 else 1)) / len(panels)
        tallest = float((panel.histogram.as_percent() if percent else panel.histogram).total.max())
        scale = {
            "domain": [bottom, top],
            "range": [0, (1.16 if len(panels) == 1 or position else 1.35) * tallest],
            "showgrid": True,
            "tickformat": ",~r",
            "nticks": 6 if len(panels) == 1 else 4,
        }
        layout[f"yaxis{number}"] = style.axis("Percent" if percent else "Fish", **scale)
        if len(panels) > 1:
            corner = {
                "xref": "paper",
                "x": 1,
                "yref": "paper",
                "y": top - 0.1 / len(panels),
                "xanchor": "right",
                "yanchor": "top",
            }
            layout["annotations"].append(
                {**corner, "showarrow": False, "text": f"<b>{style.short(panel.name)}</b>", "font": {"size": 13}}
            )
    x_axis = style.axis(
        f"Total length ({units.length})",
        anchor=f"y{len(panels)}" if len(panels) > 1 else "y",
        showgrid=False,
        ticks="outside",
    )
    text = " ".join(_describe(panel, units) for panel in panels)
    return style.figure(traces, text, max(360, 150 * len(panels) + 70), barmode="stack", xaxis=x_axis, **layout)


def _panel_bars(panel: Panel, units: Units, percent: bool, earlier: list[Spec]) -> list[Spec]:
    found = panel.histogram
    lower, width = found.lower / units.millimetres, found.width / units.millimetres
    traces = []
    for sex, count in found.counts.items():
        name = formats.SEX_LABELS[sex] if len(found.counts) > 1 else ""
        share = found.as_percent().counts[sex]
        hover = [
            f"{start:.5g} to under {start + step:.5g} "
            f"{units.length}<br>{formats.count(fish)} {name.lower() or 'fish'} ({part:.1f}%)"
            for start, step, fish, part in zip(lower, width, count, share, strict=True)
        ]
        colour = style.SEX_COLOURS[sex] if name else panel.colour
        trace = style.bars(
            lower + width / 2, share if percent else count, colour, name, hover=hover, width=style.plain(0.92 * width)
        )
        traces.append(
            trace | {"legendgroup": name, "showlegend": bool(name) and all(each["name"] != name for each in earlier)}
        )
    return traces


def _describe(panel: Panel, units: Units) -> str:
    found = panel.histogram
    low, high, mode = (
        formats.length(edge, units)
        for edge in (found.lower[0], found.lower[-1] + found.width[-1], found.lower[found.total.argmax()])
    )
    return (
        f"Lengths of {formats.count(found.total.sum())} fish in {panel.name}, "
        f"from {low} to {high}; the commonest class starts at {mode}."
    )


def weight_chart(found: Condition, colour: str, units: Units) -> Figure:
    unit = "lb" if units.length == "in" else "g"
    length = np.linspace(found.length.min(), found.length.max(), 50)
    traces = [
        style.points(
            found.length / units.millimetres, found.weight / GRAMS[unit], style.faint(colour, 0.45), "Fish", size=6
        ),
        style.line(length / units.millimetres, found.fit.grams(length) / GRAMS[unit], colour, "Fit"),
    ]
    axes = {
        "xaxis": style.axis(f"Total length ({units.length})"),
        "yaxis": style.axis(f"Weight ({unit})", showgrid=True, rangemode="tozero"),
    }
    return style.figure(
        traces, f"Weight against length. The slope on logarithms is {found.fit.slope.value:.2f}.", 320, **axes
    )
