"""What the report and the handout share: charts made ready for paper, and one HTML file that needs no internet."""

import datetime
import json
import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import plotly.io.json
import plotly.offline

from fishstats.display import style, tables
from fishstats.display.style import Figure
from fishstats.version import __version__

# In a chart's own pixels. The page scales it down, type and all.
_WIDTH, _WIDE, _HEIGHT, _FURTHER_PANEL = 450, 630, 245, 110
_AROUND_ROWS, _ROW, _ROW_OF_TWO_LINES = 90, 19, 34
_MANY_ROWS = 4
_LEGEND_TYPE = 12
_DIGITS_ACROSS, _LABELS_UPWARD = 30, 10
_COLOUR = re.compile(r"#([0-9A-Fa-f]{6})|rgba\((\d+),(\d+),(\d+),([\d.]+)\)")
_HATCHING = ("", "/", ".", "x", "-", "|")


def rendered(template: str, **values: Any) -> str:
    details = {"version": __version__, "today": datetime.date.today(), "plotly": _plotly()}
    return _templates().get_template(template).render(**details, **values)


def for_paper(original: Figure) -> Figure:
    """Narrow and low, to stand beside its text."""
    chart: Figure = json.loads(plotly.io.json.to_json_plotly(original))
    layout = chart["layout"]
    axis = layout["yaxis"]
    is_rows = axis.get("tickvals") == list(range(len(axis.get("ticktext", "-"))))
    rows = axis["ticktext"] if is_rows else []
    layout["width"], layout["margin"]["t"] = _WIDTH, 8
    if len(rows) >= _MANY_ROWS:
        axis["ticktext"] = [label.replace("<br>", " ") for label in rows]
        lines = max(len(rows), len(layout.get("yaxis2", {}).get("ticktext", ())))  # a row may have figures beside it
        layout |= {"width": _WIDE, "height": _AROUND_ROWS + _ROW * lines}
    elif panels := sum(name.startswith("yaxis") for name in layout) - 1:  # stacked beneath the first
        layout |= {"width": _WIDE, "height": _HEIGHT + _FURTHER_PANEL * panels}
    else:
        layout["height"] = _AROUND_ROWS + _ROW_OF_TWO_LINES * len(rows) if rows else _HEIGHT
    layout["legend"]["font"]["size"] = _LEGEND_TYPE
    layout["height"] += _ROW * (sum(bool(trace.get("showlegend")) for trace in chart["data"]) > 2)  # it will wrap
    digits = len(str(round(layout["xaxis"].get("range", [0, 0])[1])))
    style.thin_ticks(layout["xaxis"], _DIGITS_ACROSS / digits)
    style.thin_ticks(axis, _LABELS_UPWARD)
    return chart


def in_black_and_white(chart: Figure) -> Figure:
    """Colours become black and greys stay pale, so what stood out still does. Each series of bars is hatched."""
    grey = _without_colour(chart)
    bars = [trace for trace in grey["data"] if trace["type"] == "bar" and trace.get("name")]
    for trace, shape in zip(bars[1:], _HATCHING[1:], strict=False):
        trace["marker"] |= {"pattern": {"shape": shape, "fgcolor": "#000", "bgcolor": "#fff"}, "line": {"width": 1}}
    return dict(grey)


def _without_colour(node: Any, key: str = "") -> Any:
    if isinstance(node, dict):
        return {name: _without_colour(value, name) for name, value in node.items()}
    if isinstance(node, list):
        return [_without_colour(each, key) for each in node]
    if not (key.endswith("color") and isinstance(node, str) and (found := _COLOUR.fullmatch(node))):
        return node
    channels = bytes.fromhex(found[1]) if found[1] else bytes(map(int, found.group(2, 3, 4)))
    is_grey, is_tint = max(channels) - min(channels) < 40, bool(found[5])
    shade = 140 if is_grey or is_tint else 30  # a tint is behind lines, which must show against it
    return f"rgba({shade},{shade},{shade},{found[5] or 1})"


@cache
def _plotly() -> str:
    return str(plotly.offline.get_plotlyjs())


@cache
def _templates() -> jinja2.Environment:
    folder = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    templates = jinja2.Environment(loader=folder, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    templates.filters |= {"for_paper": for_paper, "description": style.description, "columns": tables.columns_of}
    return templates
