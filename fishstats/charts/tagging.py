"""Censuses, survey planning, tag returns and movement."""

import calendar
from collections.abc import Mapping, Sequence

import numpy as np

from fishstats.analysis import abundance
from fishstats.analysis.censuses import Daily
from fishstats.analysis.comparison import variant_label
from fishstats.analysis.display import formats
from fishstats.analysis.movement import Moves
from fishstats.analysis.quantities import method_label
from fishstats.analysis.subjects import Stock
from fishstats.charts import style
from fishstats.charts.intervals import Mark, interval_chart
from fishstats.charts.style import Figure
from fishstats.methods import planning
from fishstats.methods.abundance import HIGHEST_RELIABLE_CV
from fishstats.methods.estimate import Estimate
from fishstats.survey.units import Units

_MOST_MOVES_DRAWN = 2000


def abundance_chart(stock: Stock, group: str, units: Units) -> Figure | None:
    """Every estimate on a logarithmic axis, since an unreliable one can be ten times the rest."""
    best, colour = abundance.headline(stock, group), style.lake_colour(stock.lake_year.lake)
    rows = abundance.side_by_side(stock, group)
    marks = []
    for row in (each for each in rows if each.estimate.value > 0):
        density = abundance.density(stock, row.estimate)
        label = (
            variant_label(row.key)
            .replace("Lake-area prediction", "Lake area")
            .replace("natural reproduction", "natural")
        )
        label += f" ({formats.value('legal_density', density, units)}/{units.area})" if density.known else ""
        shade = style.GREY if row.key.method.startswith("lake_area") else colour
        marks.append(Mark(label, row.estimate, shade, not row.is_computed, best is not None and row.key == best.key))
    title = f"{group.capitalize()} fish (logarithmic scale)"
    return interval_chart(marks, "legal_abundance", units, title=title, log=True) if marks else None


def exploitation_chart(rates: Mapping[str, Estimate], colour: str, units: Units) -> Figure | None:
    marks = [
        Mark(method_label(method), rate, colour, current=method == "tag_returns")
        for method, rate in rates.items()
        if rate.known
    ]
    return interval_chart(marks, "exploitation", units, title="Share of legal fish taken in a year") if marks else None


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
    estimates = abundance.day_by_day(daily)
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
