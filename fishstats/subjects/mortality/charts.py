"""Catch curves, the grid of age ranges, and year classes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishstats.display import formats, style
from fishstats.display.style import Figure, Spec
from fishstats.methods.age_range import RangeGrid
from fishstats.methods.catch_curve import CatchCurve, expected_catch
from fishstats.methods.estimate import Floats
from fishstats.study.sample import Stock
from fishstats.subjects.mortality.results import Mortality, YearClasses, mortality

_MOST_LABELLED_AGES = 13


class Series(NamedTuple):
    name: str
    colour: str
    symbol: str
    found: Mortality


def sex_series(stock: Stock, sexes: Sequence[str]) -> dict[str, Series]:
    return {
        sex: Series(formats.SEX_LABELS[sex], style.colour_of(stock, sex, sexes), style.SEX_SYMBOLS[sex], found)
        for sex in sexes
        if (found := mortality(stock, sex))
    }


def lake_series(stocks: Sequence[Stock], sex: str) -> list[Series]:
    return [
        Series(stock.sample.place, style.colour_of(stock), style.SYMBOLS[position % len(style.SYMBOLS)], found)
        for position, stock in enumerate(stocks)
        if (found := mortality(stock, sex))
    ]


def catch_curve_chart(found: Mortality, colour: str, others: Sequence[Series] = ()) -> Figure:
    """Each point that can be clicked carries its age as its custom data."""
    label = formats.SEX_LABELS[found.sex] if others else ""
    traces = [trace for each in others for trace in _plain_series(each)]
    traces += curve_traces(found.catch.catch, found.curve, colour, label, plus_one=found.ages.zeros == "plus_one")
    catches = [found.catch.catch, *(each.found.catch.catch for each in others)]
    if plus := found.catch.plus_group:
        age = found.catch.catch.size
        traces.append(
            style.points(
                [age], [plus], style.GREY, "Plus group", hover=[f"Age {age} and older: {plus:g} fish"], symbol="x"
            )
        )
        catches.append(np.append(np.zeros(age), plus))
    if found.curve.z.known:  # room for the ends of the line
        ends, fitted = np.array(found.curve.used_ages)[[0, -1]], np.zeros(found.curve.used_ages[-1] + 1)
        fitted[ends] = expected_catch(found.curve, ends.astype(float))[0].clip(
            0.3 * found.catch.catch[found.catch.catch > 0].min()
        )
        catches.append(fitted)
    text = (
        "Catch by age on a logarithmic scale, fitted on "
        f"{formats.age_range(found.ages.first, found.ages.last, found.ages.excluded)}."
    )
    if found.curve.z.known:
        text += f" Annual mortality is {formats.percent(found.curve.annual_mortality.value)}."
    return style.figure(
        traces, text, 360, **style.fixed_margins(catch_axes(catches), left=72, top=40), clickmode="event+select"
    )


def curve_traces(
    catch: Floats, curve: CatchCurve, colour: str, label: str = "", *, plus_one: bool = False
) -> list[Spec]:
    traces = []
    if curve.z.known:
        age = np.linspace(curve.used_ages[0], curve.used_ages[-1], 25)
        fitted, lower, upper = expected_catch(curve, age)
        line_name = "Fit to n + 1" if plus_one and curve.method.endswith("regression") else "Fit, 95% band"
        traces = [
            style.band(age.tolist(), lower.tolist(), upper.tolist(), colour),
            style.line(age, fitted, colour, line_name),
        ]
    ages = np.flatnonzero(catch)
    used = np.isin(ages, curve.used_ages)
    kinds = (
        (used, label or "Used", colour, "circle", "leave it out"),
        (~used, "Not used", style.GREY, "circle-open", "use it"),
    )
    for chosen, name, shade, symbol, action in kinds:
        hover = [f"Age {age}: {formats.count(catch[age])} fish<br>Click to {action}" for age in ages[chosen]]
        steady = {"unselected": {"marker": {"opacity": 1}}, "customdata": [[age] for age in ages[chosen].tolist()]}
        traces.append(
            style.points(ages[chosen], catch[ages[chosen]], shade, name, hover=hover, symbol=symbol, size=13, **steady)
        )
    return traces


def catch_axes(catches: Sequence[Floats], title: str = "Fish (logarithmic scale)") -> Spec:
    ages = np.concatenate([np.flatnonzero(catch) for catch in catches])
    counts = np.concatenate([catch[catch > 0] for catch in catches])
    if not ages.size:
        ages, counts = np.array([0]), np.array([1.0])
    return {
        "xaxis": style.whole_number_axis("Age (years)", ages.min(), ages.max()),
        "yaxis": style.log_axis(title, counts.min(), counts.max()),
    }


def _plain_series(series: Series, scale: float = 1.0) -> list[Spec]:
    catch, curve = series.found.catch.catch, series.found.curve
    ages, name = np.flatnonzero(catch), style.short(series.name, 36)
    symbols = [series.symbol + ("" if age in curve.used_ages else "-open") for age in ages]
    hover = [f"{name}<br>Age {age}: {formats.count(catch[age])} fish" for age in ages]
    traces = [
        style.points(ages, scale * catch[ages], series.colour, hover=hover, symbol=symbols, size=8, legendgroup=name)
    ]
    ends = np.array([curve.used_ages[0], curve.used_ages[-1]] if curve.z.known else [np.nan], dtype=float)
    rate = formats.percent(curve.annual_mortality.value) if curve.z.known else "no estimate"
    return [
        *traces,
        style.line(ends, scale * expected_catch(curve, ends)[0], series.colour, f"{name}: {rate}", legendgroup=name),
    ]


def overlay_chart(series: Sequence[Series]) -> Figure:
    """Catches as percentages, so that surveys of different sizes share an axis and only their slopes differ."""
    scales = [100 / (each.found.catch.catch.sum() or 1) for each in series]
    traces = [trace for each, scale in zip(series, scales, strict=True) for trace in _plain_series(each, scale)]
    axes = catch_axes(
        [scale * each.found.catch.catch for each, scale in zip(series, scales, strict=True)],
        "Percent of the catch (logarithmic)",
    )
    rates = "; ".join(f"{each.name} {formats.percent(each.found.curve.annual_mortality.value)}" for each in series)
    return style.figure(traces, f"Catch curves overlaid. Annual mortality: {rates}.", 460, **axes)


def range_grid_chart(grid: RangeGrid, first: int, last: int) -> Figure:
    """A heat map for the colour, and over it unseen markers with each cell's ages, since only markers take clicks."""
    firsts, lasts, percent = np.unique(grid.first), np.unique(grid.last), 100 * grid.annual_mortality
    cells = np.full((firsts.size, lasts.size), np.nan)
    cells[np.searchsorted(firsts, grid.first), np.searchsorted(lasts, grid.last)] = percent
    heat = {"type": "heatmap", "x": lasts.tolist(), "y": firsts.tolist(), "z": [style.plain(row) for row in cells]}
    labelled = lasts.size <= _MOST_LABELLED_AGES
    heat |= {"colorscale": style.SHADES, "showscale": not labelled, "hoverinfo": "skip", "xgap": 2, "ygap": 2}
    heat["colorbar"] = {"ticksuffix": "%", "thickness": 10, "outlinewidth": 0}
    known = np.isfinite(percent)
    ranges = np.column_stack([grid.first, grid.last])[known].astype(int).tolist()
    hover = [
        f"Ages {start} to {end}: {rate:.0f}%<br>Click to use these ages"
        for (start, end), rate in zip(ranges, percent[known], strict=True)
    ]
    targets = style.points(
        grid.last[known], grid.first[known], "rgba(0,0,0,0)", hover=hover, symbol="square", size=18, customdata=ranges
    )
    if labelled:
        targets |= {
            "mode": "markers+text",
            "text": [f"{rate:.0f}" for rate in percent[known]],
            "textfont": {"color": style.ON_SHADES, "size": 12},
        }
    axes = {
        "xaxis": style.whole_number_axis("Last age", lasts[0], lasts[-1], tickangle=0),
        "yaxis": style.whole_number_axis("First age", firsts[0], firsts[-1]),
    }
    box = {"type": "rect", "x0": last - 0.5, "x1": last + 0.5, "y0": first - 0.5, "y1": first + 0.5}
    return style.figure(
        [heat, targets],
        f"Annual mortality for every first and last age, from {np.nanmin(percent):.0f}% to {np.nanmax(percent):.0f}%.",
        300,
        **style.fixed_margins(axes, left=56, top=0),
        shapes=[box | {"line": {"color": style.VERMILION, "width": 3.5}}],
        clickmode="event+select",
    )


def year_class_chart(found: YearClasses, colour: str) -> Figure:
    """Residuals as bars from the fitted line, on an axis labelled in multiples of it."""
    years, residuals = list(found.strength), np.array(list(found.strength.values()))
    hover = [
        f"{year}: {np.exp(residual):.2g} times the fitted line" for year, residual in zip(years, residuals, strict=True)
    ]
    reach = max(float(np.abs(residuals).max()) * 1.15, 0.8)
    multiples = {0.1: "a tenth", 0.25: "a quarter", 0.5: "half", 1: "usual", 2: "twice", 4: "4 times", 10: "10 times"}
    ticks = {"tickmode": "array", "tickvals": np.log(list(multiples)).tolist(), "ticktext": list(multiples.values())}
    return style.figure(
        [style.bars(years, residuals, [colour if residual > 0 else style.GREY for residual in residuals], hover=hover)],
        "The strength of each year class against the usual: " + "; ".join(hover) + ".",
        300,
        xaxis=style.whole_number_axis("Year hatched" if found.by_year else "Age (years)", min(years), max(years)),
        yaxis=style.axis("Size of the year class", range=[-reach, reach], **ticks)
        | {"zeroline": True, "zerolinecolor": style.GREY},
    )
