"""Pictures for the classroom."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishstats.display import cells, style
from fishstats.display.blocks import Block
from fishstats.display.interval_charts import Mark, interval_chart
from fishstats.display.style import Figure
from fishstats.methods.catch_curve import CatchCurve, expected_catch
from fishstats.methods.estimate import Estimate, Floats
from fishstats.simulation.classroom import Performance
from fishstats.subjects.mortality.charts import catch_axes, curve_traces
from fishstats.survey.units import Units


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


def census_chart(estimate: Estimate, population: int, units: Units) -> Figure | None:
    marks = [Mark("Estimate", estimate, style.BLUE), Mark("Truth", Estimate(population), style.VERMILION)]
    return interval_chart(marks, "legal_abundance", units, title="Simulated fish") if estimate.known else None


def repeats_block(found: Mapping[str, Performance], truth: float, title: str, quantity: str, units: Units) -> Block:
    rows = [
        (
            name,
            cells.number(quantity, each.median, units),
            cells.fixed(100 * each.bias, 0, "%"),
            cells.percent(each.coverage),
            each.answered,
        )
        for name, each in found.items()
    ]
    columns = ["Method", "Median estimate", "Bias", "Intervals that hold the truth", "Surveys with an answer"]
    chart = repeats_chart({name: each.values for name, each in found.items()}, truth, title, quantity)
    note = "Each dot is a survey of a new simulated lake. An honest 95% interval holds the truth 95 times in 100."
    return Block("Simulated repeats", "", chart, pd.DataFrame(rows, columns=columns), note=note)
