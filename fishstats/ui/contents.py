"""The table of what came in: every survey and species of the user's own, with a click to open one."""

from typing import Any

import pandas as pd
import streamlit as st

from fishstats.methods.words import counted
from fishstats.study.holdings import Holdings
from fishstats.ui import selection, shell, widgets
from fishstats.ui.view import View

_ROWS_IN_VIEW, _ROW_PIXELS = 8, 33
_CLICKED = "survey to open"
_HEADINGS = {"caught": "Fish", "measured": "Measured", "aged": "Aged", "allows": "Has data for"}


def table(view: View) -> None:
    holdings = view.workspace.holdings
    if not len(holdings.table):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        surveys, species = len(view.workspace.own_study.lake_years), holdings.table["species"].nunique()
        st.markdown(
            f"**{counted(surveys, 'survey')} and {counted(species, 'species', 'species')}**, "
            "with the most to show first.",
            width="stretch",
        )
        found = holdings.matching(_search_box() if len(holdings.table) > _ROWS_IN_VIEW else "")
    button = st.column_config.ButtonColumn(
        "", width=70, alignment="left", key=_CLICKED, on_click=_open, args=(view, view.workspace.holdings, found.index)
    )
    st.dataframe(
        found.assign(**{_CLICKED: pd.Categorical(["Open"] * len(found))}),
        hide_index=True,
        placeholder="",
        height=_ROW_PIXELS * (min(len(found), _ROWS_IN_VIEW) + 1) + 2 if len(found) else "content",
        row_height=_ROW_PIXELS,
        column_order=[_CLICKED, *found],
        column_config={_CLICKED: button, **_columns(found)},
        alt="Table: your surveys and species. The sidebar chooses among them too.",
    )
    widgets.download(view, "Download as CSV", lambda: found, "surveys")


def _search_box() -> str:
    return st.text_input(
        "Search the surveys",
        key="survey search",
        placeholder="Search by lake, year, species…",
        icon=":material/search:",
        label_visibility="collapsed",
        width=300,
    )


def _columns(found: pd.DataFrame) -> dict[str, Any]:
    def column(name: str) -> Any:
        heading = _HEADINGS.get(name, name[:1].upper() + name[1:])
        if found[name].dtype == float:
            return st.column_config.NumberColumn(heading, format="%d" if name == "year" else "%,.0f")
        return st.column_config.TextColumn(heading)

    return {name: column(name) for name in found}


def _open(view: View, holdings: Holdings, positions: pd.Index) -> None:
    held = holdings.at(positions[st.session_state[_CLICKED]["row"]])
    if lake_year := view.study.lake_years.get(held.place):  # unless another tab has removed it
        selection.select(lake_year, held.species)
        st.switch_page(shell.page("lake_at_a_glance" if held.allows else "fish_community"))
