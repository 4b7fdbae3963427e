"""A lake's report, as one file."""

import streamlit as st

from fishstats.report.document import build_report
from fishstats.survey.export import file_name
from fishstats.ui import shell, widgets

view = shell.open_page("report", species=False)
lake_year = view.stock.lake_year
widgets.say(
    f"One file for the whole of {lake_year.label}, with your ages, size limits and method. "
    "It opens with no internet. To make a PDF, open it and print."
)
buttons = widgets.row()

# The report is written when the page opens, so that one click downloads it, and again only if a decision changes.
inputs = (view.study, lake_year, view.units)
if st.session_state.get("report_inputs") != inputs:
    progress = st.progress(0.0)
    st.session_state["report"] = build_report(*inputs, lambda done, title: progress.progress(done, f"Writing: {title}"))
    st.session_state["report_inputs"] = inputs
    progress.empty()
report = st.session_state["report"]

with buttons:
    name = file_name(lake_year.label, "report")
    st.download_button(
        "Download the report",
        report.html,
        f"{name}.html",
        "text/html",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
    )
    st.download_button(
        "Download its tables",
        report.workbook,
        f"{name}_tables.xlsx",
        widgets.XLSX,
        on_click="ignore",
        icon=":material/table:",
    )

st.header("What is in it", anchor=False)
st.markdown("\n".join(f"{number}. {section.outline}" for number, section in enumerate(report.sections, start=1)))
widgets.note("Sections without data are left out.")
