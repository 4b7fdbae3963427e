"""Censuses, and planning one."""

from collections.abc import Sequence

import numpy as np

from fishstats.display import formats, style
from fishstats.display.interval_charts import Mark, interval_chart
from fishstats.display.style import Figure
from fishstats.methods import planning
from fishstats.methods.abundance import HIGHEST_RELIABLE_CV
from fishstats.methods.estimate import Estimate
from fishstats.study.censuses import Daily
from fishstats.study.sample import Stock
from fishstats.subjects.abundance.results import day_by_day, density, headline, side_by_side
from fishstats.survey.units import Units


def abundance_chart(stock: Stock, group: str, units: Units) -> Figure | None:
    """Every estimate on a logarithmic axis, since an unreliable one can be ten times the rest."""
    best, colour = headline(stock, group), style.lake_colour(stock.lake_year.lake)
    rows = side_by_side(stock, group)
    marks = []
    for row in (each for each in rows if each.estimate.value > 0):
        per_area = density(stock, row.estimate)
        label = row.key.label.replace("Lake-area prediction", "Lake area").replace("natural reproduction", "natural")
        label += f" ({formats.value('legal_density', per_area, units)}/{units.area})" if per_area.known else ""
        shade = style.GREY if row.key.method.startswith("lake_area") else colour
        marks.append(Mark(label, row.estimate, shade, not row.is_computed, best is not None and row.key == best.key))
    title = f"{group.capitalize()} fish (logarithmic scale)"
    return interval_chart(marks, "legal_abundance", units, title=title, log=True) if marks else None


def marked_share_chart(daily: Daily, estimate: Estimate, colour: str) -> Figure:
    fished = np.flatnonzero(daily.caught > 0)
    hover = [
        f"{style.literal(daily.day[day])}: {daily.recaptured[day]:g} of {daily.caught[day]:g} marked" for day in fished
    ]
    ends = np.array([0, daily.at_large.max()])
    traces = [
        style.points(
            daily.at_large[fished],
            daily.recaptured[fished] / daily.caught[fished],
            colour,
            "A day's catch",
            hover=hover,
        ),
        style.line(ends, ends / estimate.value, colour, "Expected from the estimate", "dash"),
    ]
    y_axis = style.quantity_axis("Share of the catch marked", "exploitation", rangemode="tozero")
    text = (
        "The marked share of each day's catch against marks at large. "
        "In a closed population the points follow a line through zero."
    )
    return style.figure(traces, text, 320, xaxis=style.axis("Marks at large", tickformat=","), yaxis=y_axis)


def running_estimate_chart(daily: Daily, colour: str) -> Figure:
    estimates = day_by_day(daily)
    value, lower, upper = np.array([(each.value, each.lower, each.upper) for each in estimates]).T
    top, days = 2.2 * float(np.nanmedian(value)), np.arange(value.size)
    bounded = ~np.isnan(lower)
    hover = [
        f"{style.literal(day)}: {formats.significant(each, 3)} fish" for day, each in zip(daily.day, value, strict=True)
    ]
    traces = [
        style.band(
            days[bounded].tolist(),
            lower[bounded].tolist(),
            np.minimum(upper, 2 * top)[bounded].tolist(),
            colour,
            "95% interval",
        ),
        style.line(days, value, colour),
        style.points(days, value, colour, "Estimate so far", hover=hover, size=8, cliponaxis=True),
    ]
    step = -(-days.size // 7)
    labels = [style.literal(day) if position % step == 0 else "" for position, day in enumerate(daily.day)]
    y_axis = style.axis("Fish", range=[0, max(top, 1.2 * value[-1])], showgrid=True, tickformat=",")
    return style.figure(
        traces,
        f"The estimate day by day, ending at {hover[-1]}.",
        320,
        xaxis=style.category_axis(labels, tickangle=0),
        yaxis=y_axis,
    )


def precision_chart(examined: Sequence[int], share_marked: float) -> Figure:
    shares = np.linspace(0.01, max(0.3, share_marked), 60)
    traces = [
        style.line(
            shares, [planning.expected_variation(share, size) for share in shares], colour, f"{size:,} examined", dash
        )
        for size, colour, dash in zip(examined, (style.BLUE, style.ORANGE), ("solid", "dashdot"), strict=False)
    ]
    traces.append(style.line(shares[[0, -1]], [HIGHEST_RELIABLE_CV] * 2, style.GREY, "Unreliable above this", "dot"))
    axes = {
        "xaxis": style.quantity_axis("Share of the population marked", "exploitation"),
        "yaxis": style.axis("Coefficient of variation", rangemode="tozero", showgrid=True),
    }
    text = (
        "Expected coefficient of variation against the share marked. It falls steeply up to about a tenth, then slowly."
    )
    return style.figure(traces, text, 320, **axes, **style.upright(share_marked, "Your plan"))


def likely_range_chart(estimate: Estimate, colour: str, title: str) -> Figure:
    """One number, with the range that it probably lies in."""
    value, lower, upper = estimate.value, estimate.lower, estimate.upper
    about = formats.significant(value, 2)
    traces = [
        style.points(
            [value],
            [0],
            colour,
            size=22,
        ),
        style.points([value], [0.55], colour, mode="text", text=[f"about {about}"], textfont={"size": 18}),
    ]
    right = 1.15 * upper if np.isfinite(upper) else 2 * value
    if not np.isnan(lower):
        traces.insert(0, style.band([lower, min(upper, right)], [-0.3, -0.3], [0.3, 0.3], colour, "Likely range", 0.35))
    axes = {
        "xaxis": style.axis(title, range=[0, right], tickformat=",", showgrid=True),
        "yaxis": {"visible": False, "range": [-0.8, 1], "fixedrange": True},
    }
    return style.figure(traces, f"{title}: about {about}.", 240, **axes)
