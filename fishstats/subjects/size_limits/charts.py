"""Changes from today's rule, and the rules themselves over the lake's lengths."""

import math
from collections.abc import Sequence

import numpy as np

from fishstats.display import formats, style
from fishstats.display.style import Figure, Spec
from fishstats.study.lengths import usual_width
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Sample
from fishstats.subjects.size.results import histogram
from fishstats.subjects.size_limits import results, sentences
from fishstats.subjects.size_limits.editing import Ruler
from fishstats.subjects.size_limits.results import KEPT, LARGE, OUTCOMES, SIZE, SPAWNERS, WEIGHT, Change, Model
from fishstats.survey.rules import MINIMUM, Rule
from fishstats.survey.units import Units

COLOURS = (style.BLUE, style.ORANGE)  # of the proposals
SLIDER_INSET = 6  # pixels from a slider's edge to the start of its track
_FURTHEST = 2.0  # a range that rises further runs off the chart
_BOUNDLESS = 10  # times today's
_PERCENTS: Spec = {"tickformat": "+,.0%", "showgrid": True, "nticks": 5, "labelalias": {"+0%": "Today", "−0%": "Today"}}
_CASE_SYMBOLS = ("circle", "diamond-open", "square-open", "triangle-up-open")
_LINES = {
    KEPT: (style.BLUE, "solid"),
    WEIGHT: (style.VERMILION, "dash"),
    SIZE: (style.GREY, "dot"),
    LARGE: (style.GREEN, "solid"),
    SPAWNERS: (style.PINK, "dashdot"),
}


def labels(model: Model, units: Units) -> dict[str, str]:
    large = f"Fish over {sentences.length(model.inputs['large_mm'].value, units).split()[0]} {units.length}"
    return dict(zip(OUTCOMES, ("Fish kept", "Weight kept", "Average size", large, "Spawners"), strict=True))


def span(change: Change) -> str:
    """A range to the nearest 5%, once past 10%."""
    if not change.known:
        return formats.NO_VALUE
    ends = (end - 1 if abs(end - 1) < 0.1 or end < 0.05 else round(20 * (end - 1)) / 20 for end in change[1:])
    lower, upper = ("0%" if abs(end) < 0.005 else formats.signed_percent(end) for end in ends)
    if change.upper > _BOUNDLESS:
        return f"{lower} or more"
    return upper if lower == upper else f"{lower.removesuffix('%')} to {upper}"


def change_chart(model: Model, proposed: Sequence[Rule], units: Units) -> Figure:
    """A bar runs to the estimate, with its range written beside it. With no estimate to trust, it is the range."""
    named, found = labels(model, units), [results.outcome(model, rule) for rule in proposed]
    only_range = model.fishing.guessed or bool(model.weaknesses)
    shown = [change for each in found for change in each.changes.values() if change.known]
    left = min([0.75, *(each.lower for each in shown)]) - 1
    furthest = max([_FURTHEST, *(1.2 * (each.value - 1) for each in shown if each.value < _BOUNDLESS)])
    right = min(max([1.25, *(each.upper for each in shown)]) - 1, furthest)
    traces: list[Spec] = []
    ranges: dict[float, str] = {}
    said, height = [], 0.8 / len(found)
    for position, (each, colour) in enumerate(zip(found, COLOURS, strict=False)):
        offset, name = (position - (len(found) - 1) / 2) * height, sentences.rule_name(each.rule, units)
        rows = {row + offset: change for row, change in enumerate(each.changes.values()) if change.known}
        traces += _bars(rows, colour, name if len(found) > 1 else "", height, right, only_range=only_range)
        traces[-1]["marker"]["pattern"] = {"shape": "/" * position, "solidity": 0.15, "fillmode": "overlay"}
        traces += _case_marks(model, rows, right, named=model.fishing.guessed and len(found) == 1)
        ranges |= {row: span(change) for row, change in rows.items()}
        listed = (f"{named[key]} {span(change)}" for key, change in each.changes.items() if change.known)
        said.append(f"{name.capitalize()}: {'; '.join(listed)}.")
    title, spare = f"Change from today ({sentences.todays_name(model, units)})", 0.04 * (right - left)
    title = "Change from today: unreliable" if model.weaknesses else title
    step = next((step for step in (0.25, 0.5, 1, 2) if right - left <= 3.1 * step), 5)  # a projector has room for few
    y_axis = style.row_axis(list(named.values()))
    beside = {"overlaying": "y", "side": "right", "tickvals": list(ranges), "ticktext": list(ranges.values())}
    return style.figure(
        traces,
        f"{title}. {' '.join(said)}",
        340,
        xaxis=style.axis(title, range=[left - spare, right + spare], tickangle=0, tick0=0, dtick=step, **_PERCENTS),
        yaxis=y_axis,
        yaxis2=y_axis | beside | {"tickfont": {"size": 12}},
        barmode="overlay",
        shapes=style.upright(0, "", dash="solid")["shapes"],
    )


def _bars(
    rows: dict[float, Change], colour: str, name: str, height: float, right: float, *, only_range: bool
) -> list[Spec]:
    value, lower, upper = np.minimum(
        np.reshape([(c.value, c.lower, c.upper) for c in rows.values()], (-1, 3)) - 1, right
    ).T
    off = [row for row, change in rows.items() if change.upper - 1 > right]
    arrows = style.points([right] * len(off), off, style.GREY, symbol="triangle-right", yaxis="y2")
    hover = [f"Range: {span(change)}" for change in rows.values()]
    shape: Spec = {"orientation": "h", "width": 0.8 * height, "hover": hover}
    if only_range:
        return [
            arrows,
            style.bars(upper - lower, rows, style.faint(colour, 0.3), name, base=style.plain(lower), **shape),
        ]
    whiskers = style.whiskers(value, lower, upper)
    return [arrows, style.bars(value, rows, style.faint(colour, 0.55), name, error_x=whiskers, **shape)]


def _case_marks(model: Model, rows: dict[float, Change], right: float, *, named: bool) -> list[Spec]:
    """A mark for each case of fishing, if there are several."""
    cases, marks = model.fishing.cases, []
    for position in sorted(range(len(cases)), key=lambda each: cases[each].exploitation) if len(cases) > 1 else ():
        case, values = cases[position], [change.cases[position] - 1 for change in rows.values()]
        name = case.name.removesuffix(" fishing") if named and not model.weaknesses else ""
        hover = [f"{case.label}: {formats.signed_percent(value)}" for value in values]
        symbol = _CASE_SYMBOLS[position % len(_CASE_SYMBOLS)] if name else "circle"
        shown = [value if value <= right else math.nan for value in values]
        marks.append(style.points(shown, rows, style.GREY, name, hover=hover, symbol=symbol, size=7))
    return marks


def sweep_chart(model: Model, proposed: Sequence[Rule], units: Units) -> Figure:
    """What anglers keep, above what stays in the lake."""
    swept, named, traces, said = results.sweep(model), labels(model, units), [], []
    limit = np.array([each.rule.edges[0] for each in swept]) / units.millimetres
    highest = {"y": 0.2, "y2": 0.2}
    for name, (colour, dash) in _LINES.items():
        changes = [each.changes[name] for each in swept]
        value, lower, upper = np.array([(each.value, each.lower, each.upper) for each in changes]).T - 1
        if not (known := np.isfinite(value)).any():
            continue
        panel = "y2" if name in (LARGE, SPAWNERS) else "y"
        highest[panel] = max(
            highest[panel], min(upper[known].max(), np.clip(1.1 * value[known].max(), _FURTHEST, 2 * _FURTHEST))
        )
        tips = [
            f"{named[name]} at {length:.3g} {units.length}: {span(each)}"
            for length, each in zip(limit, changes, strict=True)
        ]
        traces += [
            style.band(limit[known].tolist(), lower[known].tolist(), upper[known].tolist(), colour, opacity=0.13)
            | {"yaxis": panel},
            style.line(limit, value, colour, named[name], dash, yaxis=panel, hovertext=tips, hoverinfo="text"),
        ]
        said.append(f"{named[name]}, from {' to '.join(map(formats.signed_percent, value[known][[0, -1]]))}")
    marks = [
        style.upright(rule.edges[0] / units.millimetres, label, colour)
        for rule, label, colour in zip(
            (model.today, *proposed), ("Today", "", ""), (style.GREY, *COLOURS), strict=False
        )
        if rule.kind == MINIMUM
    ]
    axes = {
        "xaxis": style.axis(f"Minimum size limit ({units.length})", anchor="y2", range=[limit[0], limit[-1]]),
        "yaxis": style.axis("Kept", domain=[0.54, 1], range=[-1.03, 1.05 * highest["y"]], **_PERCENTS),
        "yaxis2": style.axis("In the lake", domain=[0, 0.46], range=[-1.03, 1.05 * highest["y2"]], **_PERCENTS),
    }
    drawn = {part: [each for mark in marks for each in mark[part]] for part in ("shapes", "annotations")}
    text = f"Change from today under minimums of {limit[0]:.3g} to {limit[-1]:.3g} {units.length}. {'; '.join(said)}."
    return style.figure(traces, text, 480, **axes, **drawn)


def proposal_names(proposed: Sequence[Rule]) -> tuple[str, ...]:
    return ("Proposal",) if len(proposed) == 1 else ("First", "Second")


def rules_chart(sample: Sample, rules: Sequence[Rule], ruler: Ruler, type_size: int) -> Figure:
    """The catch, over a strip for what today's rule and each proposal let anglers keep.

    It has no margin but a slider's own, so that a slider beneath it lines up with its lengths.
    """
    ends, units = (ruler.lowest, ruler.highest), ruler.units
    lengths, traces, notes = fish_of(sample).lengths, [], []
    if lengths.measured:
        found = histogram(sample, "all", usual_width([lengths], units))
        middle, width = found.lower + found.width / 2, found.width / units.millimetres
        colours = [COLOURS[0] if rules[1].keeps(each) else style.faint(style.GREY, 0.5) for each in middle.tolist()]
        hover = [f"{formats.count(fish)} fish" for fish in found.total]
        shares = found.total / found.total.max()
        traces.append(
            style.bars(middle / units.millimetres, shares, colours, hover=hover, width=style.plain(0.92 * width))
        )
    words = {"xref": "paper", "x": 0, "xanchor": "left", "showarrow": False, "font": {"size": type_size}}
    names = ("Today", *proposal_names(rules[1:]))
    for row, (rule, name, colour) in enumerate(zip(rules, names, (style.GREY, *COLOURS), strict=False)):
        spans, level = np.minimum(np.reshape(rule.keep, (-1, 2)) / units.millimetres, ends[1]), -0.16 - 0.24 * row
        strip: Spec = {"orientation": "h", "base": style.plain(spans[:, 0]), "width": 0.2}
        traces.append(style.bars(spans[:, 1] - spans[:, 0], [level] * len(spans), style.faint(colour, 0.4), **strip))
        notes.append(words | {"y": level, "text": name})
        notes += [
            words
            | {"xref": "x", "x": max(first, ends[0]) / 2 + last / 2, "xanchor": "center", "y": level, "text": "keep"}
            for first, last in spans.tolist()
            if first > ends[0]
        ]
    heading = f"The catch, by length in {units.length.replace('in', 'inches')}" if lengths.measured else "No lengths"
    notes.append(words | {"yref": "paper", "y": 1, "yanchor": "bottom", "text": heading})
    described = "; ".join(
        f"{name}, {sentences.rule_name(rule, units)}" for name, rule in zip(names, rules, strict=True)
    )
    return style.figure(
        traces,
        f"The lengths of the catch, and those that each rule lets anglers keep: {described}.",
        (13 if len(rules) == 2 else 12) * type_size + 20,
        xaxis=style.axis(
            range=list(ends), showgrid=False, automargin=False, ticks="outside", tickfont={"size": type_size}
        ),
        yaxis=style.axis(visible=False, automargin=False, range=[-0.06 - 0.24 * len(rules), 1.02]),
        margin={"l": SLIDER_INSET, "r": SLIDER_INSET, "t": type_size + 10, "b": type_size + 14},
        annotations=notes,
        barmode="overlay",
    )
