"""Lakes ranked, against each other, and over the years."""

from collections.abc import Mapping, Sequence

import numpy as np

from fishstats.comparing.comparison import Entry, known, norm_for
from fishstats.display import formats, style
from fishstats.display.interval_charts import KINDS, Mark, interval_chart, mark_hover, mark_legend, mark_parts
from fishstats.display.labels import label_positions, without_needless_years
from fishstats.display.style import Figure, Spec
from fishstats.methods.words import counted
from fishstats.study.creel import OPEN_WATER_ONLY
from fishstats.study.study import Study
from fishstats.subjects.subject import Key
from fishstats.survey.units import Units


def mark_of(entry: Entry, current: str = "") -> Mark:
    colour = style.lake_colour(entry.stock.lake_year.lake)
    label = entry.label + (" (open water)" if OPEN_WATER_ONLY in entry.row.estimate.cautions else "")
    return Mark(label, entry.row.estimate, colour, not entry.row.is_computed, entry.label == current)


def ranking_of(study: Study, entries: list[Entry], key: Key, current: str, units: Units) -> Figure | None:
    if not (entries := known(entries)):
        return None
    norm = norm_for(study, entries[0].stock.sample.species, key)
    title = formats.axis_title(key.quantity, units, units_among(entries))
    return interval_chart([mark_of(entry, current) for entry in entries], key.quantity, units, title=title, norm=norm)


def units_among(entries: Sequence[Entry]) -> str:
    """The unit that the data set, as for catch per effort; empty where the quantity sets it."""
    found = {entry.row.unit for entry in entries}
    return found.pop() if len(found) == 1 else "in units that differ between surveys"


def against_chart(
    pairs: Sequence[tuple[Mark, Mark]], across: str, up: str, units: Units, titles: tuple[str, str]
) -> Figure:
    traces, pairs = [], sorted(pairs, key=lambda pair: not pair[0].current)
    values = np.array([(mark_parts(one, across, units), mark_parts(other, up, units)) for one, other in pairs])
    names = without_needless_years([one.label for one, _ in pairs])
    positions = label_positions(values[:, 0], values[:, 1], [name[:32] for name in names])
    for (one, other), name, position in zip(pairs, names, positions, strict=True):
        (x, x_lower, x_upper), (y, y_lower, y_upper) = mark_parts(one, across, units), mark_parts(other, up, units)
        faint = style.faint(one.colour, 0.4)
        errors: Spec = {
            "error_x": style.whiskers([x], [x_lower], [x_upper], faint),
            "error_y": style.whiskers([y], [y_lower], [y_upper], faint),
        }
        hover = f"{mark_hover(one, across, units)}<br>against {formats.with_interval(up, other.estimate, units)}"
        kind = max(one.kind, other.kind, key=list(KINDS).index)
        trace = style.points(
            [x], [y], one.colour, hover=[hover], symbol=KINDS[kind], size=16 if one.current else 11, **errors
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
        traces + mark_legend([mark for pair in pairs for mark in pair]),
        text,
        440,
        **axes,
        margin={"l": 10, "r": 70, "t": 30, "b": 10},
    )


def trend_chart(years: Sequence[int], marks: Sequence[Mark], quantity: str, units: Units, title: str) -> Figure:
    value, lower, upper = np.array([mark_parts(mark, quantity, units) for mark in marks]).T
    colour, hover = marks[0].colour, [mark_hover(mark, quantity, units) for mark in marks]
    traces = [
        style.line(years, value, style.faint(colour, 0.5)),
        style.points(
            years,
            value,
            colour,
            hover=hover,
            symbol=[KINDS[mark.kind] for mark in marks],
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
    return style.figure(traces + mark_legend(marks), text + ".", **axes)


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
