"""Year classes followed through the years, and a quantity's trend."""

from collections.abc import Mapping, Sequence

import numpy as np

from fishstats.display import formats, style
from fishstats.display.interval_charts import KINDS, Mark, mark_hover, mark_legend, mark_parts
from fishstats.display.quantities import quantity_named
from fishstats.display.style import Figure, Spec
from fishstats.methods.estimate import Floats
from fishstats.methods.trend import Trend
from fishstats.survey.units import Units

_MOST_LABELS = 16


def year_class_chart(catches: Mapping[int, Floats], shaky: Sequence[int], colour: str) -> Figure:
    """Each circle's area is that age's share of its year's catch. Those of `shaky` years are hollow."""
    year, age, fish, share = np.array(
        [
            (year, age, catch[age], catch[age] / catch.sum())
            for year, catch in catches.items()
            for age in np.flatnonzero(catch)
        ]
    ).T
    youngest, oldest, first, last = age.min(), age.max(), year.min(), year.max()
    height = int(np.clip(130 + 34 * (oldest - youngest + 1), 320, 620))
    widest = min(1.3 * (height - 110) / (oldest - youngest + 1), 1100 / (last - first + 2), 46)
    hover = [
        f"{when:.0f}, age {old:.0f}: {formats.count(count)} fish ({formats.percent(part)})"
        f"<br>Year class of {when - old:.0f}"
        for when, old, count, part in zip(year, age, fish, share, strict=True)
    ]
    size, is_shaky = np.maximum(widest * np.sqrt(share / share.max()), 3), np.isin(year, shaky)
    traces = _diagonals(np.unique(year - age), (first - 0.5, last + 0.5), (youngest - 0.5, oldest + 0.5))
    for rows, name, symbol in ((~is_shaky, "", "circle"), (is_shaky, "Unreliable", "circle-open")):
        texts = [text for text, is_in in zip(hover, rows, strict=True) if is_in]
        traces.append(
            style.points(year[rows], age[rows], colour, hover=texts, symbol=symbol, size=style.plain(size[rows]))
        )
        traces += [style.points([np.nan], [np.nan], colour, name, symbol=symbol)] if name and rows.any() else []
    commonest = "; ".join(f"{year}, age {catch.argmax()}" for year, catch in catches.items())
    return style.figure(
        traces,
        f"Catch at age by year, with year classes along the diagonals. The commonest ages: {commonest}.",
        height,
        xaxis=style.whole_number_axis("Year of the survey", first, last),
        yaxis=style.whole_number_axis("Age (years)", youngest, oldest),
        margin={"l": 10, "r": 50, "t": 36, "b": 10},
    )


def _diagonals(hatched: Floats, years: tuple[float, float], ages: tuple[float, float]) -> list[Spec]:
    """A line for each year class, named where it leaves the chart."""
    start, end = np.maximum(years[0], hatched + ages[0]), np.minimum(years[1], hatched + ages[1])
    x = np.column_stack([start, end, np.full(hatched.size, np.nan)])
    lines = style.line(x.ravel(), (x - hatched[:, None]).ravel(), style.faint(style.GREY, 0.35))
    named = hatched % next((step for step in (1, 2, 5) if hatched.size / step <= _MOST_LABELS), 10) == 0
    labels = {
        "mode": "text",
        "text": [f"{each:.0f}" for each in hatched[named]],
        "textposition": ["middle right" if each == years[1] else "top center" for each in end[named]],
        "textfont": {"size": 12, "color": style.GREY},
    }
    return [
        lines | {"line": lines["line"] | {"width": 1}},
        style.points(end[named], (end - hatched)[named], style.GREY) | labels,
    ]


def trend_chart(
    marks: Mapping[int, Mark], found: Trend | None, fitted: Sequence[int], quantity: str, title: str, units: Units
) -> Figure:
    value, lower, upper = np.array([mark_parts(mark, quantity, units) for mark in marks.values()]).T
    colour, hover = next(iter(marks.values())).colour, [mark_hover(mark, quantity, units) for mark in marks.values()]
    traces = []
    if found:
        year = np.linspace(min(fitted), max(fitted), 30)
        # A share cannot leave its bounds, nor can anything else turn negative that never was.
        bounds = 0 if value.min() >= 0 else -np.inf, 1 if quantity_named(quantity).unit == "fraction" else np.inf
        line, low, high = np.clip(style.shown(quantity, found.band(year), units), *bounds).tolist()
        traces = [style.band(year.tolist(), low, high, colour), style.line(year, line, colour, "Trend, 95% band")]
    symbols, whiskers = [KINDS[mark.kind] for mark in marks.values()], style.whiskers(value, lower, upper, colour)
    traces.append(style.points(marks, value, colour, hover=hover, symbol=symbols, error_y=whiskers))
    written = "; ".join(f"{year} {formats.value(quantity, mark.estimate, units)}" for year, mark in marks.items())
    return style.figure(
        traces + mark_legend(list(marks.values())),
        f"{title} by year: {written}.",
        xaxis=style.whole_number_axis("Year", min(marks), max(marks)),
        yaxis=style.quantity_axis(title, quantity, rangemode="tozero"),
    )
