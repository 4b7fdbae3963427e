"""What a page says when the selection has no data for it."""

import itertools
from collections.abc import Iterator

import streamlit as st

from fishstats.display import formats
from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.subjects import ANALYSES
from fishstats.subjects.subject import Analysis
from fishstats.survey.reference import fold
from fishstats.ui import selection, shell
from fishstats.ui.view import View
from fishstats.ui.widgets import escaped

_MOST_COLUMNS_NAMED = 8
_MOST_TRIED = 100
# What a survey must hold to be worth trying. For any other analysis, all are tried.
_HELD_AS = {
    "Length frequency": "sizes",
    "Catch curve": "mortality",
    "Angler survey": "angling",
    **dict.fromkeys(("Age and growth", "Age-length key", "Size limits"), "growth"),
    **dict.fromkeys(("Abundance", "Exploitation", "Tag returns", "Tag records"), "marks"),
}


def available(view: View, name: str) -> bool:
    """Whether the selection allows an analysis. If not, say what it needs and offer a survey that has it."""
    analysis = ANALYSES[name]
    if analysis.allowed(view.stock):
        return True
    what = ", ".join(filter(None, (view.sample.place, view.scope.species)))
    is_own = view.scope[:2] in view.workspace.own_study.lake_years
    text = f"There are no data for this in {what}. It needs {analysis.needs}. {_unused_columns(view) if is_own else ''}"
    st.info(escaped(text), icon=":material/info:")
    if is_own:
        st.page_link(shell.page("your_data"), label="Add a file or correct a column, under Your data")
    if offer := _offer(view, analysis):
        st.button(
            escaped(f"Show {offer[0].label}, {offer[1]}"), key=f"offer {name}", on_click=selection.select, args=offer
        )
    return False


def _unused_columns(view: View) -> str:
    readings = (reading for upload in view.workspace.uploads for reading in upload.reading.readings)
    unused = {use.header[:40]: None for each in readings for use in each.columns if not (use.role or use.across)}
    described = {fold(name) for name in view.workspace.own["descriptions"]["name"].unique()}
    named = formats.listed(
        [header for header in unused if header and fold(header) not in described][:_MOST_COLUMNS_NAMED]
    )
    return named and f"Columns of your files that are not in use: {named}."


def _offer(view: View, analysis: Analysis) -> tuple[LakeYear, str] | None:
    own = itertools.islice(_own_nearest(view, analysis), _MOST_TRIED)
    for lake_year, species in itertools.chain(own, _bundled(view)):
        if analysis.allowed(view.study.stock(Scope(lake_year.lake, lake_year.year, "", species))):
            return lake_year, species
    return None


def _own_nearest(view: View, analysis: Analysis) -> Iterator[tuple[LakeYear, str]]:
    """This lake's first: the same species, and then the nearest year. Then other lakes', the same species first."""
    workspace, scope = view.workspace, view.scope
    kind = _HELD_AS.get(analysis.name, "")
    here = sorted(
        (each for each in workspace.holdings.of_lake(scope.lake) if kind in each.allows),
        key=lambda each: (each.species != scope.species, abs((each.year or 0) - (scope.year or 0))),
    )
    for each in itertools.chain(here, workspace.holdings.having(kind, scope.species)):
        yield view.study.lake_years[each.place], each.species


def _bundled(view: View) -> Iterator[tuple[LakeYear, str]]:
    own = view.workspace.own_study.lake_years
    surveys = sorted(
        (each for each in view.workspace.surveys() if (each.lake, each.year) not in own),
        key=lambda each: (each is not view.stock.lake_year, each.label != selection.FIRST_SURVEY),
    )
    for species in dict.fromkeys((view.scope.species, "Walleye")):
        yield from ((each, species) for each in surveys if species in each.species)
