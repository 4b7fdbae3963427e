"""Exploitation, tag returns and movement."""

import calendar
from collections.abc import Mapping

import numpy as np

from fishstats.display import formats, style
from fishstats.display.interval_charts import Mark, interval_chart
from fishstats.display.quantities import method_label
from fishstats.display.style import Figure
from fishstats.methods.estimate import Estimate
from fishstats.study.movements import Moves
from fishstats.survey.units import Units

_MOST_MOVES_DRAWN = 2000
_FATE_STYLES = ((style.BLUE, "circle"), (style.ORANGE, "diamond"), (style.GREY, "x"))


def exploitation_chart(rates: Mapping[str, Estimate], colour: str, units: Units) -> Figure | None:
    marks = [
        Mark(method_label(method), rate, colour, current=method == "tag_returns")
        for method, rate in rates.items()
        if rate.known
    ]
    return interval_chart(marks, "exploitation", units, title="Share of legal fish taken in a year") if marks else None


def returns_chart(by_month: Mapping[int, float], colour: str) -> Figure:
    """From April, when tagging is done."""
    months = [(month + 2) % 12 + 1 for month in range(1, 13)]
    counts = [by_month.get(month, 0) for month in months]
    hover = [f"{calendar.month_name[month]}: {count:g}" for month, count in zip(months, counts, strict=True)]
    axes = {
        "xaxis": style.category_axis([calendar.month_abbr[month] for month in months]),
        "yaxis": style.axis("Tags returned", showgrid=True),
    }
    return style.figure(
        [style.bars(range(12), counts, colour, hover=hover)], f"Tag returns by month. {'; '.join(hover)}.", 280, **axes
    )


def movement_chart(moves: Mapping[str, Moves], units: Units) -> Figure:
    """Every fish starts from the centre, so no map is needed."""
    traces = []
    for (name, each), colour, symbol in zip(moves.items(), (style.BLUE, style.ORANGE), style.SYMBOLS, strict=False):
        east, north = (part[:_MOST_MOVES_DRAWN] / units.kilometres for part in (each.east, each.north))
        hover = [f"{np.hypot(x, y):.2g} {units.distance}" for x, y in zip(east, north, strict=True)]
        traces.append(style.points(east, north, style.faint(colour, 0.6), name, hover=hover, symbol=symbol, size=7))
    lines = {"zeroline": True, "zerolinecolor": style.GREY, "showgrid": True}
    return style.figure(
        traces,
        "Where each fish was caught again, relative to where it was tagged.",
        420,
        xaxis=style.axis(f"West or east of tagging ({units.distance})") | lines,
        yaxis=style.axis(f"South or north of tagging ({units.distance})", scaleanchor="x") | lines,
    )


def hundred_fish_chart(fates: Mapping[str, int]) -> Figure:
    """A mark for each of 100 fish. Fates are by their labels: the first is survival, and the last is death."""
    styles, traces, start = _FATE_STYLES if len(fates) == 3 else _FATE_STYLES[::2], [], 0
    for (fate, fish), (colour, symbol) in zip(fates.items(), styles, strict=True):
        column, row = np.divmod(np.arange(start, start + fish), 5)
        traces.append(style.points(column, row, colour, fate, symbol=symbol, size=13))
        start += fish
    hidden = {"visible": False, "fixedrange": True}
    text = "Of 100 fish, " + formats.listed(list(fates)) + "."
    return style.figure(
        traces, text, 240, xaxis=hidden | {"range": [-0.7, 19.7]}, yaxis=hidden | {"range": [4.8, -0.8]}
    )
