"""The one style of every chart. Colours are from Okabe and Ito's set, and read on both light and dark."""

import html
import math
import textwrap
import zlib
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from fishstats.display.quantities import quantity_named
from fishstats.study.sample import Stock
from fishstats.survey.units import Units

Spec: TypeAlias = dict[str, Any]
Figure: TypeAlias = Spec  # Plotly's JSON, with "data" and "layout", which needs no Plotly to build

BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, GREY = (
    "#1A7FC1",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#858B94",
)
SEX_COLOURS = {"male": SKY, "female": VERMILION, "unknown": GREY}
SEX_SYMBOLS = {"all": "circle", "male": "square", "female": "diamond"}
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "star", "cross", "triangle-down", "pentagon")
# Light enough at both ends for dark text, so that one text colour serves every cell.
SHADES = [[0, "#FFF7D6"], [0.5, "#A6DBC8"], [1, "#4FA3DC"]]
ON_SHADES = "#10202E"

_BUNDLED = {
    "Lake Leelanau": BLUE,
    "Black Lake": VERMILION,
    "Lake Charlevoix": GREEN,
    "Long Lake": PINK,
    "Crooked and Pickerel Lakes": ORANGE,
}
_OTHERS = ("#8C6BD1", "#2BA6B0", "#A67C3D", "#8A9A2B", "#C2577A", "#6B8CAE")
_FONT_SIZE = 14
# Plotly measures a title's standoff as if tick labels had no pad, and Streamlit's theme would give them a wide one.
_TITLE_GAP, _TICK_PAD = 12, 3
_LINE_LETTERS = 22
_LEGEND = {
    "orientation": "h",
    "x": 0,
    "y": 1.02,
    "yanchor": "bottom",
    "font": {"size": _FONT_SIZE - 1},
    "traceorder": "normal",
}
_ENLARGEMENT = 1.5
PROJECTED_PIXELS = 390
_LEGEND_LINE_LETTERS = 70


def lake_colour(lake: str) -> str:
    """From the name alone, so that a lake keeps its colour on every page and in every session."""
    return _BUNDLED.get(lake) or _OTHERS[zlib.crc32(lake.encode()) % len(_OTHERS)]


def colour_of(stock: Stock, sex: str = "all", beside: Sequence[str] = ()) -> str:
    """Beside the sexes, all fish are green, since a lake's own colour may be close to one of theirs."""
    return SEX_COLOURS.get(sex) or (GREEN if len(beside) > 1 else lake_colour(stock.lake_year.lake))


def faint(colour: str, opacity: float = 0.18) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def literal(text: str) -> str:
    """Text that Plotly shows as it is, rather than as HTML, LaTeX or a template."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def short(text: str, most: int = 44) -> str:
    return literal(text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-most // 2 :]}")


def in_two_lines(text: str) -> str:
    lines = textwrap.wrap(text, max(_LINE_LETTERS, len(text) // 2 + 5), break_on_hyphens=False)
    return "<br>".join(short(line, 30) for line in (*lines[:1], " ".join(lines[1:])) if line)


def plain(values: Iterable[float]) -> list[float | None]:
    """Numbers for a trace, with a gap for each that is not finite."""
    return [float(f"{value:.7g}") if math.isfinite(value) else None for value in values]


def axis(title: str = "", **more: Any) -> Spec:
    text = {
        "title": {"text": literal(title), "font": {"size": _FONT_SIZE}, "standoff": _TITLE_GAP + _TICK_PAD},
        "tickfont": {"size": _FONT_SIZE - 1},
    }
    return {**text, "automargin": True, "zeroline": False, "fixedrange": True, **more}


def quantity_axis(title: str, quantity: str, **more: Any) -> Spec:
    ticks = {"tickformat": ",~%"} if quantity_named(quantity).unit == "fraction" else {"tickformat": ",~r"}
    return axis(title, showgrid=True, **ticks, **more)


def category_axis(labels: Sequence[str], title: str = "", **more: Any) -> Spec:
    """Labels at 0, 1, 2 and so on, so that names that look like numbers, dates or each other stay apart."""
    ticks = {"tickmode": "array", "tickvals": list(range(len(labels))), "ticktext": list(labels)}
    return axis(title, showgrid=False, **ticks, **more)


def row_axis(labels: Sequence[str]) -> Spec:
    return category_axis(labels, range=[len(labels) - 0.5, -0.5])


def whole_number_axis(title: str, lowest: float, highest: float, **more: Any) -> Spec:
    step = next((step for step in (1, 2, 5, 10) if (highest - lowest) / step <= 17), 25)
    return axis(
        title, tickformat="d", tick0=0, dtick=step, showgrid=False, **{"range": [lowest - 0.6, highest + 0.6], **more}
    )


def thin_ticks(each: Spec, most: float) -> None:
    """Label every second or fifth number of a whole-number axis, where there is no room for them all."""
    if "dtick" in each and "range" in each:
        labels = abs(each["range"][1] - each["range"][0]) / each["dtick"]
        each["dtick"] *= 1 if labels <= most else 2 if labels <= 2 * most else 5


def log_axis(title: str, lowest: float, highest: float, *, sparse: bool = False) -> Spec:
    """A logarithmic axis labelled in ordinary numbers."""
    low, high = math.log10(lowest) - 0.2, math.log10(highest) + 0.25
    decades = (high - low) * (2.5 if sparse else 1)  # labels side by side need more room than stacked ones
    steps = (1, 2, 5) if decades < 3.2 else (1, 3) if decades < 5 else (1,)
    ticks = [step * 10.0**power for power in range(math.floor(low), math.ceil(high) + 1) for step in steps]
    labels = [f"{tick:,.0f}" if tick >= 1 else f"{tick:.2g}" for tick in ticks]
    return axis(title, type="log", range=[low, high], tickmode="array", tickvals=ticks, ticktext=labels, showgrid=True)


def shown(quantity: str, values: Any, units: Units) -> Any:
    return np.asarray(values, dtype=float) * quantity_named(quantity).factor(units)


def line(x: Iterable[float], y: Iterable[float], colour: str, name: str = "", dash: str = "solid", **more: Any) -> Spec:
    style = {"color": colour, "width": 2.5, "dash": dash}
    trace = {"type": "scatter", "mode": "lines", "x": plain(x), "y": plain(y), "line": style, "hoverinfo": "skip"}
    return {**trace, "name": name, "showlegend": bool(name), **more}


def band(
    x: Sequence[float],
    lower: Sequence[float],
    upper: Sequence[float],
    colour: str,
    name: str = "",
    opacity: float = 0.18,
) -> Spec:
    outline = line(
        [*x, *x[::-1]], [*upper, *lower[::-1]], colour, name, fill="toself", fillcolor=faint(colour, opacity)
    )
    return outline | {"line": {"width": 0}}


def points(
    x: Iterable[float],
    y: Iterable[float],
    colour: str,
    name: str = "",
    *,
    hover: Sequence[str] = (),
    symbol: Any = "circle",
    size: Any = 11,
    **more: Any,
) -> Spec:
    """`hover` is each point's text, already made `literal` where it holds users' words."""
    marker = {
        "color": colour,
        "size": size,
        "symbol": symbol,
        "line": {"color": colour, "width": 2 if "open" in str(symbol) else 0},
    }
    trace = {"type": "scatter", "mode": "markers", "x": plain(x), "y": plain(y), "marker": marker, "cliponaxis": False}
    tips = {"hovertext": list(hover), "hoverinfo": "text"} if hover else {"hoverinfo": "skip"}
    return {**trace, **tips, "name": name, "showlegend": bool(name), **more}


def bars(
    x: Iterable[float], y: Iterable[float], colour: Any, name: str = "", *, hover: Sequence[str] = (), **more: Any
) -> Spec:
    trace = {
        "type": "bar",
        "x": plain(x),
        "y": plain(y),
        "marker": {"color": colour},
        "name": name,
        "showlegend": bool(name),
    }
    return {**trace, "hovertext": list(hover), "hoverinfo": "text" if hover else "skip", **more}


def whiskers(value: Any, lower: Any, upper: Any, colour: str = GREY) -> Spec:
    lengths = {"array": plain(np.subtract(upper, value)), "arrayminus": plain(np.subtract(value, lower))}
    return {"type": "data", "symmetric": False, "color": colour, "thickness": 2, "width": 4, **lengths}


def upright(x: float, label: str, colour: str = GREY, dash: str = "dash") -> Spec:
    """Layout for a labelled vertical line."""
    shape = {
        "type": "line",
        "x0": x,
        "x1": x,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": colour, "width": 2, "dash": dash},
    }
    note = {"x": x, "yref": "paper", "y": 1, "yanchor": "top", "xanchor": "left", "xshift": 4, "showarrow": False}
    return {"shapes": [shape], "annotations": [{**note, "text": literal(label), "font": {"size": _FONT_SIZE - 1}}]}


def figure(traces: Sequence[Spec], description: str, height: int = 380, **layout: Any) -> Figure:
    """`description` is the chart's text alternative."""
    base = {
        "height": height,
        "margin": {"l": 10, "r": 16, "t": 28, "b": 10},
        "font": {"size": _FONT_SIZE},
        "legend": _LEGEND,
        "hovermode": "closest",
        "dragmode": False,
        "meta": description,
        "template": {"layout": {"hoverlabel": {"align": "left"}}},
    }
    whole: Spec = base | layout
    return {"data": list(traces), "layout": whole | {"margin": whole["margin"] | {"pad": _TICK_PAD}}}


def fixed_margins(axes: Spec, left: int, top: int) -> Spec:
    """Layout for a chart that is redrawn as a slider moves. Plotly draws a chart again to fit each automatic margin."""
    return {name: each | {"automargin": False} for name, each in axes.items()} | {
        "margin": {"l": left, "r": 16, "t": top, "b": 56}
    }


def description(chart: Figure) -> str:
    return str(chart["layout"]["meta"])


def enlarged(chart: Figure) -> Figure:
    """The chart with larger type and marks, for a projector."""

    def grow(node: Any, parent: str = "") -> Any:
        if isinstance(node, dict):
            return {
                key: _scaled(value) if (parent, key) in _ENLARGED else grow(value, key) for key, value in node.items()
            }
        return (
            [grow(each, parent) for each in node]
            if isinstance(node, list) and node and isinstance(node[0], dict)
            else node
        )

    grown: Figure = grow(chart)
    _fit_to_projector(grown["layout"], sum(len(each["name"]) for each in chart["data"] if each.get("showlegend")))
    return grown


def _fit_to_projector(layout: Spec, legend_letters: int) -> None:
    """A projector is wide and low: rows get one line each, and only stacked panels may run past the screen."""
    rows = layout["yaxis"].get("ticktext", []) if layout["yaxis"].get("type") != "log" else []
    if rows:
        layout["yaxis"]["ticktext"] = [label.replace("<br>", " ") for label in rows]
    # Plotly misplaces a legend that rests on the plot when the chart is stretched to the screen.
    layout["legend"] |= {"yref": "container", "y": 1, "yanchor": "top"}
    is_stacked = "yaxis2" in layout
    layout["height"] = max(PROJECTED_PIXELS, layout["height"] if is_stacked else 120 + 28 * len(rows))
    layout["height"] += 60 * (legend_letters > _LEGEND_LINE_LETTERS)
    thin_ticks(layout["yaxis"], 11)
    layout["margin"] |= {"l": max(layout["margin"]["l"], 100), "b": 66}
    for name in ("xaxis", "yaxis"):
        layout[name]["automargin"] = True
        layout[name].get("title", {})["standoff"] = _TITLE_GAP + _TICK_PAD


_ENLARGED = {
    ("font", "size"),
    ("tickfont", "size"),
    ("textfont", "size"),
    ("marker", "size"),
    ("line", "width"),
}


def _scaled(size: Any) -> Any:
    return [each * _ENLARGEMENT for each in size] if isinstance(size, list) else size * _ENLARGEMENT
