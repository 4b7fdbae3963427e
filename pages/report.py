"""A lake's report: what goes in it, how it looks, and its downloads."""

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from fishstats.report import choices
from fishstats.report.document import Report, build_report
from fishstats.report.handout import handout_html
from fishstats.report.sections import USERS_SECTIONS
from fishstats.survey.export import file_name
from fishstats.ui import comparing, shell, widgets

_LONGEST_LINE, _LONGEST_TEXT, _PREVIEW_PIXELS = 200, 20_000, 760
_SECONDS_FOR_LAST_WORDS = 0.5

view = shell.open_page("report", species=False)
lake_year = view.stock.lake_year
buttons = widgets.row()

# The report is written when the page opens, so that one click downloads it, and again only if a decision changes.
inputs = (view.study, lake_year, view.units)
waiting = st.empty()
if st.session_state.get("report_inputs") != inputs:
    with comparing.progress_bar() as among_lakes:
        st.session_state["report"] = build_report(
            *inputs, lambda done, title: waiting.progress(done, f"Writing: {title}"), among_lakes
        )
    st.session_state["report_inputs"] = inputs
waiting.caption("Each opens with no internet. To make a PDF, open it and print. Your words are saved in the analysis.")
report: Report = st.session_state["report"]
chosen = report.choices


def latest() -> Report:
    """The click on a download is also what sends the last words typed, and they must be in it."""
    time.sleep(_SECONDS_FOR_LAST_WORDS)
    return build_report(view.study, lake_year, view.units)


with buttons:
    name = file_name(lake_year.label, "report")
    st.download_button(
        "Download the report",
        lambda: latest().html(),
        f"{name}.html",
        "text/html",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )
    st.download_button(
        "Download its tables",
        lambda: latest().workbook(),
        f"{name}_tables.xlsx",
        widgets.XLSX,
        on_click="ignore",
        icon=":material/table:",
    )
    widgets.handout_button(view, lambda: handout_html(view.study, view.stock, view.units))


def control(
    widget: Callable[..., Any], label: str, part: str, value: Any, texts: Callable[[Any], Iterable[str]], **options: Any
) -> None:
    def save(new: Any) -> None:
        view.workspace.set_report(view.survey_scope, part, texts(new))

    widgets.decided(widget, label, value, f"report {part} {lake_year.label}", save, **options)


def contents() -> None:
    control(
        st.multiselect, "Species", choices.SPECIES, list(chosen.species), list, options=lake_year.species, wrap=True
    )
    offered = [section.title for section in report.on_offer]
    control(
        st.pills,
        "Sections",
        choices.LEFT_OUT,
        [section.title for section in report.sections],
        lambda kept: [title for title in dict.fromkeys((*chosen.left_out, *offered)) if title not in kept],
        options=offered,
        selection_mode="multi",
        wrap=True,
        help="Those with no data are not offered.",
    )


def own_words() -> None:
    line = partial(control, st.text_input, texts=choices.paragraphs, max_chars=_LONGEST_LINE)
    line("Title", choices.TITLE, chosen.title, placeholder=lake_year.label)
    line("Author", choices.AUTHOR, chosen.author)
    offered = [section.title for section in report.on_offer]
    places = {title: title for title, _ in report.written if title in (*offered, *USERS_SECTIONS)}
    place = widgets.choose("Write under", places, "report place")
    typed = "\n\n".join(chosen.paragraphs.get(place, ()))
    more = {"max_chars": _LONGEST_TEXT, "placeholder": "Plain text. A new line starts a new paragraph."}
    control(st.text_area, "Your paragraphs", place, typed, choices.paragraphs, height=140, **more)


if view.presenting:
    controls, preview = widgets.technical(view, "Contents and your own words"), st.container()
else:
    controls, preview = st.columns([2, 5], gap="medium")
with controls:
    own_words()
    contents()
preview.container(border=True).iframe(report.html(), height=_PREVIEW_PIXELS, alt=f"The report on {lake_year.label}")
