"""Upload files, see how they were read, correct that, and save the analysis."""

import streamlit as st

from fishstats.subjects.estimates import allowed_analyses
from fishstats.survey import templates
from fishstats.survey.tables import CATCHES, TABLES
from fishstats.ui import contents, keeping, questions, shell, uploads, visit, widgets
from fishstats.ui.save_button import save_button

view = shell.open_page("your_data", place=False)
workspace, desk = view.workspace, visit.desk()

uploads.uploader()
uploads.offer_undo()
if not workspace.uploads:
    widgets.note("Use the file you already have: most headers, codes and layouts are recognised.")

questions.all_open(view)
uploads.file_cards(view, usable=False)
contents.table(view)
uploads.notes(workspace.own.notes)
uploads.file_cards(view, usable=True)
questions.all_answered(view)

if view.scope[:2] in workspace.own_study.lake_years:
    st.header(widgets.escaped(f"What {view.stock.lake_year.label} allows"), anchor=False)
    analyses = list(allowed_analyses(view.study, view.stock.lake_year))
    for name, _, detail in (each for each in analyses if each[1]):
        st.markdown(f":green[:material/check:] **{name}** {widgets.escaped(detail)}")
    with st.expander("What more data would allow"):
        for name, _, detail in (each for each in analyses if not each[1]):
            st.markdown(f"**{name}** {widgets.escaped(detail)}")
    st.page_link(shell.page("lake_at_a_glance"), label="See the lake at a glance")

st.header("Save", anchor=False)
widgets.say(
    "There is unsaved work." if workspace.unsaved else "There is no unsaved work.",
    "The saved workbook holds your data, age ranges, size limits and settings.",
)
with widgets.row():
    save_button(view, "Save analysis")
    keeping.discard_button(desk)
    keeping.forget_button(desk)
keeping.explain(desk)
keeping.list_earlier(desk)

st.header("No file yet?", anchor=False)
with st.expander("Paste a table"):
    uploads.paste_box()
with widgets.row():
    for table in CATCHES:
        label = "Fish records" if table == "fish" else TABLES[table].title
        st.download_button(
            f"{label} template",
            templates.csv_template(table, view.units.length),
            f"{table}.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
    st.download_button(
        "Workbook with every table",
        lambda: templates.workbook_template(view.units.length),
        "fishstats_template.xlsx",
        widgets.XLSX,
        on_click="ignore",
        icon=":material/download:",
    )
widgets.note(
    "Fish records need a length column, such as length_in or length_mm. "
    "A catch at age needs age and count. The workbook has a note on every column."
)
