"""Upload files, see how they were read, correct that, and save the analysis."""

import streamlit as st

from fishstats.subjects.estimates import allowed_analyses
from fishstats.survey import templates
from fishstats.survey.tables import CATCHES, TABLES
from fishstats.ui import keeping, shell, uploads, visit, widgets
from fishstats.ui.save_button import save_button

view = shell.open_page("your_data", place=False)
workspace, desk = view.workspace, visit.desk()

uploads.uploader()
uploads.offer_undo()
widgets.note("Use the file you already have: most headers, codes and layouts are recognised.")

for upload in reversed(workspace.uploads):
    uploads.file_card(view, upload)
for text in workspace.own.notes:
    (st.warning if "kept apart" in text or "Pooled with" in text or "in its place" in text else st.caption)(
        widgets.escaped(text)
    )

if workspace.own_study.lake_years:
    st.header("What these data allow", anchor=False)
    own = {each.label: each for each in workspace.own_study.lake_years.values()}
    lake_year = (
        widgets.choose("Survey to check", own, "allowed for", view.stock.lake_year.label, width=330)
        if len(own) > 1
        else next(iter(own.values()))
    )
    for name, allowed, detail in allowed_analyses(view.study, lake_year):
        st.markdown(
            f"{':green[:material/check:]' if allowed else ':gray[:material/remove:]'} "
            f"**{name}** {widgets.escaped(detail)}"
        )
    st.page_link(shell.page("lake_at_a_glance"), label="See the lake at a glance")

st.header("Save", anchor=False)
widgets.say(
    "There is unsaved work." if workspace.unsaved else "There is no unsaved work.",
    "The saved workbook holds your data, age ranges, size limits and settings.",
)
with widgets.row():
    save_button(view, "Save analysis")
    keeping.discard_button(desk)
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
