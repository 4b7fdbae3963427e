"""Lakes ranked, grouped and set against each other."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishstats.comparing.comparison import Entry, Ranking, values_of
from fishstats.display import formats, style
from fishstats.display.interval_charts import KINDS, Mark, interval_chart, mark_hover, mark_legend, mark_parts
from fishstats.display.labels import label_positions, without_needless_years
from fishstats.display.style import Figure, Spec
from fishstats.methods.estimate import Estimate
from fishstats.methods.words import counted
from fishstats.study.creel import OPEN_WATER_ONLY
from fishstats.survey.units import Units

_MOST_NAMED, _MOST_WHISKERS, _NAMED_IN_A_BAR = 12, 30, 6


class Group(NamedTuple):
    name: str
    entries: list[Entry]
    median: Estimate


def mark_of(entry: Entry, ranking: Ranking) -> Mark:
    colour, is_current = style.colour_of(entry.stock), entry.stock.sample.scope[:3] == ranking.peers.current[:3]
    label = entry.label + (" (open water)" if OPEN_WATER_ONLY in entry.estimate.cautions else "")
    return Mark(label, entry.estimate, colour, not entry.row.is_computed, is_current)


def ranking_chart(ranking: Ranking, entries: list[Entry], units: Units) -> Figure | None:
    marks = [mark_of(entry, ranking) for entry in entries]
    return (
        interval_chart(marks, ranking.quantity, units, title=ranking.title(units), norm=ranking.norm) if marks else None
    )


def distribution_chart(ranking: Ranking, units: Units) -> Figure:
    """The peers as a histogram, and over it the current lake with its interval."""
    values = style.shown(ranking.quantity, values_of(ranking.others), units)
    edges = _round_edges(values)
    bar = np.clip(np.searchsorted(edges, values, side="right") - 1, 0, edges.size - 2)
    counts, hover = np.bincount(bar, minlength=edges.size - 1), []
    for position, count in enumerate(counts):
        inside = (ranking.others[each] for each in np.flatnonzero(bar == position)[:_NAMED_IN_A_BAR])
        named = [
            f"{style.short(each.label)}: {formats.value(ranking.quantity, each.estimate, units)}" for each in inside
        ]
        hover.append("<br>".join([*named, *[f"and {count - len(named):,} more"] * int(count > len(named))]))
    middles, width = (edges[1:] + edges[:-1]) / 2, 0.94 * float(edges[1] - edges[0])
    traces = [style.bars(middles, counts, style.faint(style.GREY, 0.55), "Peers", hover=hover, width=width)]
    top = 1.12 * counts.max()
    if ranking.placed:
        mark = mark_of(ranking.placed, ranking)
        value, lower, upper = mark_parts(mark, ranking.quantity, units)
        whisker = style.whiskers([value], [lower], [upper], mark.colour)
        name = style.short(mark.label) + (", 95% interval" if upper > lower else "")
        hover = [mark_hover(mark, ranking.quantity, units)]
        traces += [
            style.line([value, value], [0, top], mark.colour),
            style.points(
                [value], [top], mark.colour, name, hover=hover, symbol=KINDS[mark.kind], size=15, error_x=whisker
            ),
        ]
    ends = formats.listed([formats.value(ranking.quantity, ranking.others[end].estimate, units) for end in (-1, 0)])
    ticks = {"tickformat": ",d", "nticks": min(int(counts.max()) + 1, 6)}
    return style.figure(
        traces,
        f"{ranking.title(units)}: a histogram of {counted(values.size, 'value')} between {ends}.",
        340,
        xaxis=style.quantity_axis(ranking.title(units), ranking.quantity) | {"showgrid": False},
        yaxis=style.axis(
            "Surveys" if ranking.peers.by_survey else "Lakes", range=[0, 1.08 * top], showgrid=True, **ticks
        ),
    )


def _round_edges(values: np.ndarray) -> np.ndarray:
    """Classes of a round width, about twice the root of the count in number."""
    wanted = (np.ptp(values) or abs(values[0]) or 1) / min(2 * np.sqrt(values.size), 30)
    steps = 10 ** np.floor(np.log10(wanted)) * np.array([1, 2, 2.5, 5, 10])
    step = steps[np.argmax(steps >= wanted)]
    return np.asarray(step * np.arange(np.floor(values.min() / step), np.floor(values.max() / step) + 2))


def groups_chart(ranking: Ranking, groups: Sequence[Group], own: str, units: Units) -> Figure:
    quantity, entries = ranking.quantity, [entry for group in groups for entry in group.entries]
    marks = [mark_of(entry, ranking) for entry in entries]
    row = np.repeat(np.arange(len(groups)), [len(group.entries) for group in groups])
    scattered = row + np.random.default_rng(0).uniform(-0.28, 0.28, row.size)  # so that equal values show
    values, hover = (
        style.shown(quantity, values_of(entries), units),
        [mark_hover(each, quantity, units) for each in marks],
    )
    medians = [
        Mark(f"{group.name}: the median of {len(group.entries):,}", group.median, style.BLUE) for group in groups
    ]
    middle, lower, upper = np.array([mark_parts(mark, quantity, units) for mark in medians]).T
    traces = [
        style.points(values, scattered, style.faint(style.GREY, 0.6), hover=hover, size=6),
        style.points(
            middle,
            range(len(groups)),
            style.BLUE,
            "Median, 95% interval",
            hover=[mark_hover(mark, quantity, units) for mark in medians],
            symbol="diamond",
            size=12,
            error_x=style.whiskers(middle, lower, upper, style.BLUE),
        ),
    ]
    traces += [
        style.points([values[i]], [scattered[i]], style.VERMILION, style.short(mark.label), hover=[hover[i]])
        for i, mark in enumerate(marks)
        if mark.current
    ]
    labels = [f"{style.short(group.name, 32)} ({len(group.entries):,})" for group in groups]
    written = "; ".join(f"{group.name} {formats.value(quantity, group.median, units)}" for group in groups)
    return style.figure(
        traces,
        f"{ranking.title(units)}, the median of each group: {written}.",
        130 + 32 * len(groups),
        xaxis=style.quantity_axis(ranking.title(units), quantity),
        yaxis=style.row_axis(
            [f"<b>{text}</b>" if each.name == own else text for each, text in zip(groups, labels, strict=True)]
        ),
    )


def places_chart(rankings: Mapping[str, Ranking], colour: str) -> Figure:
    """For each measure, the peers as a line from lowest to highest, and the current lake's place along it."""
    shares = [ranking.share_below for ranking in rankings.values()]
    hover = [
        f"{name}: above {formats.percent(share)} of the others" for name, share in zip(rankings, shares, strict=True)
    ]
    traces = [style.line([0, 1], [row, row], style.faint(style.GREY, 0.6)) for row in range(len(shares))]
    traces.append(style.points(shares, range(len(shares)), colour, "This lake", hover=hover, size=18))
    ticks = {"tickmode": "array", "tickvals": [0, 0.5, 1], "ticktext": ["Lowest", "Middle", "Highest"]}
    axes = {
        "xaxis": style.axis("Place among the other lakes", range=[-0.08, 1.08], showgrid=True, **ticks),
        "yaxis": style.row_axis(list(rankings)),
    }
    return style.figure(traces, "; ".join(hover) + ".", 300, **axes)


def against_chart(pairs: Sequence[tuple[Entry, Entry]], across: Ranking, up: Ranking, units: Units) -> Figure:
    """A few lakes each have a name, a colour and whiskers. Among many, only the current one does."""
    marks = [(mark_of(one, across), mark_of(two, up)) for one, two in pairs]
    dots = sorted(
        (_dot(one, two, across.quantity, up.quantity, units) for one, two in marks),
        key=lambda dot: not dot.mark.current,
    )
    apart = len(dots) if len(dots) <= _MOST_WHISKERS else int(dots[0].mark.current)
    crowd, names = dots[apart:], without_needless_years([dot.mark.label for dot in dots])
    x, y = np.array([dot.x for dot in dots]), np.array([dot.y for dot in dots])
    hover, symbols = [dot.hover for dot in crowd], [dot.symbol for dot in crowd]
    traces = [
        style.points(x[apart:, 0], y[apart:, 0], style.faint(style.GREY, 0.7), hover=hover, symbol=symbols, size=7)
    ]
    is_few = len(dots) <= _MOST_NAMED
    positions = label_positions(x, y, [name[:32] for name in names]) if is_few else [""] * apart
    for dot, name, position in zip(dots[:apart], names, positions, strict=False):
        traces.append(_with_whiskers(dot, name if is_few or dot.mark.current else "", position))
    return style.figure(
        traces + mark_legend([mark for pair in marks for mark in pair]),
        f"{up.title(units)} against {across.title(units)}, for {counted(len(pairs), 'survey')}.",
        440,
        xaxis=style.quantity_axis(across.title(units), across.quantity),
        yaxis=style.quantity_axis(up.title(units), up.quantity),
        margin={"l": 10, "r": 70, "t": 30, "b": 10},
    )


class _Dot(NamedTuple):
    mark: Mark
    x: tuple[float, float, float]  # the value and its limits
    y: tuple[float, float, float]
    hover: str
    symbol: str


def _dot(one: Mark, two: Mark, across: str, up: str, units: Units) -> _Dot:
    hover = f"{mark_hover(one, across, units)}<br>against {formats.with_interval(up, two.estimate, units)}"
    symbol = KINDS[max(one.kind, two.kind, key=list(KINDS).index)]
    return _Dot(one, mark_parts(one, across, units), mark_parts(two, up, units), hover, symbol)


def _with_whiskers(dot: _Dot, name: str, position: str) -> Spec:
    """Named beside it, or in the legend if there is no room there."""
    colour, size = dot.mark.colour, 16 if dot.mark.current else 11
    trace = style.points(dot.x[:1], dot.y[:1], colour, hover=[dot.hover], symbol=dot.symbol, size=size)
    for key, (value, lower, upper) in (("error_x", dot.x), ("error_y", dot.y)):
        trace[key] = style.whiskers([value], [lower], [upper], style.faint(colour, 0.4))
    if not position:
        return trace | {"name": style.short(name, 32), "showlegend": bool(name)}
    return trace | {
        "mode": "markers+text",
        "text": [style.short(name, 32)],
        "textposition": position,
        "textfont": {"size": 12},
    }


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
