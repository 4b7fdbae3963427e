"""Pictures for the meeting hall and the classroom."""

from collections.abc import Mapping, Sequence

import numpy as np

from fishstats.analysis.display import formats
from fishstats.charts import style
from fishstats.charts.mortality import catch_axes, curve_traces
from fishstats.charts.style import Figure
from fishstats.methods.catch_curve import CatchCurve, expected_catch
from fishstats.methods.estimate import Estimate, Floats

_FATE_STYLES = ((style.BLUE, "circle"), (style.ORANGE, "diamond"), (style.GREY, "x"))


def hundred_fish_chart(fates: Mapping[str, int]) -> Figure:
    """A mark for each of 100 fish. The first fate is survival, and the last is death."""
    styles, traces, start = _FATE_STYLES if len(fates) == 3 else _FATE_STYLES[::2], [], 0
    for (fate, fish), (colour, symbol) in zip(fates.items(), styles, strict=True):
        column, row = np.divmod(np.arange(start, start + fish), 5)
        traces.append(style.points(column, row, colour, f"{fish} {fate}", symbol=symbol, size=13))
        start += fish
    hidden = {"visible": False, "fixedrange": True}
    text = "Of 100 fish, " + formats.listed([f"{fish} {fate}" for fate, fish in fates.items()]) + "."
    return style.figure(
        traces, text, 240, xaxis=hidden | {"range": [-0.7, 19.7]}, yaxis=hidden | {"range": [4.8, -0.8]}
    )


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


def simple_bar_chart(values: Mapping[str, float], current: str, colour: str, title: str) -> Figure:
    written = [formats.significant(value, 2) for value in values.values()]
    colours = [colour if name == current else style.faint(style.GREY, 0.55) for name in values]
    trace = style.bars(
        values.values(),
        range(len(values)),
        colours,
        orientation="h",
        text=written,
        textposition="outside",
        cliponaxis=False,
    )
    labels = [f"<b>{style.short(name, 32)}</b>" if name == current else style.short(name, 32) for name in values]
    axes = {
        "xaxis": style.axis(title, range=[0, 1.2 * max(values.values()) or 1]),
        "yaxis": style.category_axis(labels, range=[len(values) - 0.5, -0.5]),
    }
    text = f"{title}: " + "; ".join(f"{name} {value}" for name, value in zip(values, written, strict=True)) + "."
    return style.figure([trace], text, max(300, 90 + 26 * len(values)), **axes)


def simulated_curve_chart(catch: Floats, curve: CatchCurve, true_z: float) -> Figure:
    traces = [trace | {"hoverinfo": "skip"} for trace in curve_traces(catch, curve, style.BLUE)]
    if curve.z.known:
        ends = np.array([curve.used_ages[0], curve.used_ages[-1]], dtype=float)
        middle = expected_catch(curve, ends.mean(keepdims=True))[0]
        traces.append(
            style.line(ends, middle * np.exp(-true_z * (ends - ends.mean())), style.VERMILION, "True slope", "dash")
        )
    text = "A simulated catch by age, with the fitted line and a line of the true slope."
    return style.figure(traces, text, 340, **catch_axes([catch], "Simulated fish (logarithmic scale)"))


def repeats_chart(estimates: Mapping[str, Floats], truth: float, title: str, quantity: str) -> Figure:
    """A dot for each simulated survey, in a row for each method."""
    random, traces = np.random.default_rng(0), []
    for row, values in enumerate(estimates.values()):
        traces.append(
            style.points(values, row + random.uniform(-0.28, 0.28, values.size), style.faint(style.BLUE, 0.3), size=5)
        )
        if values.size:
            traces.append(
                style.line(
                    [float(np.median(values))] * 2, [row - 0.38, row + 0.38], style.BLUE, "" if row else "Median"
                )
            )
    labels: Sequence[str] = list(estimates)
    axes = {
        "xaxis": style.quantity_axis(title, quantity),
        "yaxis": style.category_axis(labels, range=[len(labels) - 0.5, -0.9]),
    }
    text = f"{title} from each simulated survey, around the true value."
    return style.figure(traces, text, 130 + 55 * len(labels), **axes, **style.upright(truth, "Truth", style.VERMILION))
