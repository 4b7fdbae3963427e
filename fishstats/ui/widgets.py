"""Shared widgets. Anything that may hold a user's words passes through `escaped` or stays out of Markdown."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fishstats.display import formats, style, tables
from fishstats.display.blocks import Block, Cautions, by_weight
from fishstats.methods.estimate import Estimate
from fishstats.survey.export import csv_bytes
from fishstats.ui.view import View

LASTING = "lasting controls"  # in the session's state: the first value of each
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXAMPLE = "The numbers are a made-up example: type over them."
MOST_TYPED = 10**9
_MOST_ROWS_SHOWN = 5000
_TABLE_PIXELS = 600
_TALL_ROW_PIXELS = {False: 78, True: 124}  # by presentation view; text wraps only in rows over four ems tall
_LONG_TEXT, _WRAPPED_TEXT = 60, 18
_LETTER_PIXELS = 7
_MARKDOWN = re.compile(r"[\\`*_\[\]<>~$|&#]|^[-+=]|(?:(?<=^\d)|(?<=^\d\d)|(?<=^\d{3})|(?<=^\d{4}))[.)](?= |$)")
# Markdown's escapes do not stop Streamlit's links, emoji and arrows. An invisible word joiner does.
_STILL_INTERPRETED = re.compile(r"(:(?=[\w/+-])|@|(?<=www)(?=\.)|-(?=[->])|[<>](?=[-=])|~(?==))", re.IGNORECASE)


def escaped(text: str) -> str:
    """Text that Markdown shows as it is. Only what must be is escaped, as screen readers get a label's backslashes."""
    return _MARKDOWN.sub(r"\\\g<0>", _STILL_INTERPRETED.sub("\\1\u2060", " ".join(text.split())))


def say(*sentences: str) -> None:
    if any(sentences):
        st.markdown(escaped(" ".join(sentences)))


def note(*sentences: str) -> None:
    if any(sentences):
        st.caption(escaped(" ".join(sentences)))


def cautions(view: View, *items: Estimate | str, about: str = "") -> None:
    _show_cautions(view, by_weight({about: items}, about, view.asked))


def _show_cautions(view: View, found: Cautions) -> None:
    """Warnings stand out, and notes on the answer are quiet. The rest are folded, as all notes are on a projector."""
    warning(view, *found.warnings)
    shown, others = ([], found.notes + found.asides) if view.presenting else (found.notes, found.asides)
    if shown:
        st.caption(":material/info: " + escaped(" ".join(shown)))
    if others:
        with st.expander("More cautions" if shown or found.warnings else "Cautions", type="compact"):
            st.caption("\n\n".join(map(escaped, others)))


def warning(view: View, *lines: str, icon: str = "warning") -> None:
    """On a projector nobody scrolls, so there it is pinned to the foot of the screen."""
    if lines:
        place = st.bottom if view.presenting else st
        place.warning("  \n".join(map(escaped, lines)), icon=f":material/{icon}:")


def metric(view: View, label: str, quantity: str, estimate: Estimate, meaning: str = "") -> None:
    limits = formats.interval(quantity, estimate, view.units)
    mark = " (unreliable)" if estimate.known and not estimate.reliable else ""
    figure(label + mark, formats.value(quantity, estimate, view.units), limits and f"95%: {limits}", meaning)


def figure(label: str, value: str, beneath: str = "", meaning: str = "") -> None:
    st.metric(
        escaped(label),
        value,
        beneath or None,
        delta_color="off",
        delta_arrow="off",
        help=meaning or None,
        width="content",
    )


def row() -> DeltaGenerator:
    """Metrics or controls side by side, which wrap on a phone."""
    return st.container(horizontal=True, gap="medium", vertical_alignment="top")


def control_row() -> DeltaGenerator:
    return st.container(horizontal=True, gap="medium", vertical_alignment="bottom")


def block(
    view: View,
    shown: Block | None,
    *,
    place: DeltaGenerator | None = None,
    headed: bool = False,
    on_click: Callable[[list[Any]], None] | None = None,
) -> None:
    """With a `place`, the answer and chart go there, above controls that have been drawn since."""
    if shown is None:
        return
    with place or st.container():
        if headed:
            st.subheader(escaped(shown.name), anchor=False)
        say(shown.answer)
        chart(view, shown.chart, shown.name.lower(), on_click)
    _show_cautions(view, by_weight(shown.cautions, shown.answer_from, view.asked))
    if shown.table is not None or shown.note:
        with technical(view) if shown.chart else st.container():
            table(view, shown.table, shown.name.lower())
            note(shown.note)


def chart(
    view: View, drawn: style.Figure | None, name: str, on_click: Callable[[list[Any]], None] | None = None
) -> None:
    """`on_click` gets the custom data of a clicked point."""
    if drawn is None:
        return
    image = {"format": "png", "filename": view.file_name(name), "scale": 2}
    config = {"displaylogo": False, "modeBarButtons": [["toImage"]], "toImageButtonOptions": image}
    clicks: dict[str, Any] = {"key": f"chart {name}"}
    if on_click:
        # A new key after every click clears the selection, so that the same point can be clicked again.
        key = f"chart {name} {st.session_state.get('chart_clicks', 0)}"
        clicks = {"key": key, "selection_mode": "points", "on_select": lambda: _clicked(key, on_click)}
    if not view.presenting:
        st.plotly_chart(_unchecked(drawn), config=config, alt=style.description(drawn), **clicks)
        return
    large = style.enlarged(drawn)
    height = large["layout"]["height"]
    # The style sheet lets this container, and the chart with it, fill a tall screen or make room for a warning.
    kind = "tall" if height > style.PROJECTED_PIXELS else "yielding"
    with st.container(height=height, border=False, key=f"projected {kind} {name}"):
        st.plotly_chart(_unchecked(large), height="stretch", config=config, alt=style.description(drawn), **clicks)


def _unchecked(drawn: style.Figure) -> Any:
    """Plotly's checks would take longer than the fit and the drawing together, and the tests check every chart."""
    try:
        return go.Figure(drawn, _validate=False)
    except (TypeError, ValueError):  # that switch is private, and a later Plotly may not have it
        return drawn


def _clicked(key: str, on_click: Callable[[list[Any]], None]) -> None:
    points = st.session_state[key]["selection"]["points"]
    st.session_state["chart_clicks"] = st.session_state.get("chart_clicks", 0) + 1
    if points and (data := points[0].get("customdata")):
        on_click(list(data.values()) if isinstance(data, Mapping) else list(data))


def table(view: View, shown: pd.DataFrame | None, name: str, wrap: str = "Cautions") -> None:
    """`wrap` names a column of long text, for which the rows are made taller."""
    if shown is None or not len(shown):
        return
    columns = tables.columns_of(shown.head(_MOST_ROWS_SHOWN))
    tall = wrap in shown and shown[wrap].str.len().max() > _LONG_TEXT
    values, config = {}, {}
    for column in columns:
        width = None
        # Tall rows let every long text wrap, which keeps the last columns on the screen.
        if tall and not column.is_numeric and max(map(len, column.texts)) > _WRAPPED_TEXT:
            width = round((330 if column.header == wrap else 120) * (1.3 if view.presenting else 1))
        elif column.header == "Note":  # mostly blank, and the grid measures only a few rows
            width = min(_LETTER_PIXELS * max(map(len, column.texts)), 520)
        values[column.header], config[column.header] = _in_the_grid(column, width)
    st.dataframe(
        pd.DataFrame(values),
        hide_index=True,
        width="stretch" if tall else "content",  # headers are aligned left, and must stay over their numbers
        placeholder="",
        height="content" if len(shown) <= (7 if tall else 18) else _TABLE_PIXELS,
        row_height=_TALL_ROW_PIXELS[view.presenting] if tall else None,
        column_config=config,
        alt=f"Table: {name}",
    )
    download(
        view,
        f"Download all {len(shown):,} rows" if len(shown) > _MOST_ROWS_SHOWN else "Download as CSV",
        lambda: shown,
        name,
    )


def _in_the_grid(column: tables.Column, width: int | None) -> tuple[Any, Any]:
    """A column's values and settings. Where a cell is one number it stays a number, so that the column sorts."""
    if pattern := column.pattern:
        return column.numbers().to_numpy(), st.column_config.NumberColumn(format=pattern, alignment="right")
    if column.is_numeric:
        return column.texts, st.column_config.TextColumn(alignment="right")
    return column.values.array, st.column_config.TextColumn(width=width) if width else {}


def download(view: View, label: str, make: Callable[[], pd.DataFrame], name: str) -> None:
    st.download_button(
        label,
        lambda: csv_bytes(tables.as_numbers(make())),
        view.file_name(name, "csv"),
        "text/csv",
        key=f"download {name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def handout_button(view: View, make: Callable[[], str]) -> None:
    st.download_button(
        "Download a one-page handout",
        make,
        view.file_name("handout", "html"),
        "text/html",
        on_click="ignore",
        icon=":material/print:",
        help=escaped(f"Lake at a glance for {view.scope.species or 'this lake'}, in black and white."),
    )


def folded(label: str, key: str = "") -> DeltaGenerator | None:
    """An expander if it is open, and otherwise None, so that what is in it costs nothing until it is wanted."""
    expander = st.expander(label, key=f"folded {key or label}", on_change="rerun")
    return expander if expander.open else None


def technical(view: View, label: str = "Technical detail") -> DeltaGenerator:
    """A container that is folded away in presentation view."""
    return st.expander(label, type="compact") if view.presenting else st.container()


def decided(
    widget: Callable[..., Any], label: str, value: Any, key: str, save: Callable[[Any], object], **options: Any
) -> Any:
    """A control for a decision. The workspace owns the value: the widget shows it, and `save` gets each change."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return widget(label, key=key, on_change=lambda: save(st.session_state[key]), **options)


def typed_count(label: str, start: int, lowest: int = 0, highest: int = MOST_TYPED, meaning: str | None = None) -> int:
    key = f"typed {label}"
    return int(
        lasting(
            key,
            st.number_input(label, lowest, highest, start, key=key, persist_state="session", help=meaning, width=200),
        )
    )


def lasting(key: str, value: Any) -> Any:
    """Mark a control that is no decision, but whose value should outlast a reload once it has been changed."""
    st.session_state.setdefault(LASTING, {}).setdefault(key, value)
    return value


def choose(label: str, options: Mapping[str, Any], key: str, first: str = "", **more: Any) -> Any:
    """A drop-down of labelled values that keeps its choice between pages, for as long as that is on offer."""
    if st.session_state.get(key) not in options:
        st.session_state[key] = first if first in options else next(iter(options))
    return options[lasting(key, st.selectbox(label, list(options), key=key, persist_state="session", **more))]


def choose_many(label: str, options: Mapping[str, Any], key: str, first: Iterable[str] = (), **more: Any) -> list[Any]:
    kept = [name for name in st.session_state.get(key, first) if name in options]
    if kept != st.session_state.get(key):
        st.session_state[key] = kept
    chosen = lasting(key, st.multiselect(label, list(options), key=key, persist_state="session", **more))
    return [options[name] for name in chosen]


def show_tabs(contents: Mapping[str, Callable[[], None]], key: str) -> None:
    """Tabs of which only the open one is computed."""
    tabs = st.tabs(list(contents), key=key, on_change="rerun", bind="query-params")
    show, place = next(
        ((show, tab) for show, tab in zip(contents.values(), tabs, strict=True) if tab.open),
        (next(iter(contents.values())), tabs[0]),
    )
    with place:
        show()


def show_cards(contents: Iterable[Callable[[], None]]) -> int:
    """Bordered cards, two to a row, each drawn as soon as it is ready. Returns how many there were."""
    shown = 0
    for shown, show in enumerate(contents, start=1):
        if shown % 2:
            left, right = st.columns(2)
        with left if shown % 2 else right, st.container(border=True, height="stretch"):
            show()
    return shown
