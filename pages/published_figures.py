"""Printed figures against the same figures computed now."""

import streamlit as st

from fishstats.comparing import published
from fishstats.subjects.printed import MEANINGS, STATUSES
from fishstats.ui import shell, widgets
from fishstats.ui.workspace import example_study

view = shell.open_page("published_figures", place=False)
widgets.say(
    "Every figure that a report printed is computed again here, now, from the report's own tables, "
    "ages and size limits. Where the two differ, the reason is given. Nothing is tuned to match."
)

with st.spinner("Recomputing"):
    checks = published.check_published(view.workspace.own_lakes()) + published.check_published(example_study())
surveys = {"All reports": ""} | {label: label for label in dict.fromkeys(each.stock.lake_year.label for each in checks)}

tallies = widgets.row()
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    chosen = widgets.choose("Report", surveys, "published survey", width=330)
    wanted = st.pills("Show", STATUSES, default=STATUSES[:4], selection_mode="multi", key="statuses")
checks = [each for each in checks if chosen in ("", each.stock.lake_year.label)]
with tallies:
    for status, count in published.tally(checks).items():
        widgets.figure(status, str(count), meaning=MEANINGS[status])

shown = published.gravest_first([each for each in checks if each.status in wanted])
widgets.table(view, published.published_table(shown), "published figures", wrap="Reason")
widgets.note(
    "Figures are in the units that they were printed in. "
    "To check a report of your own, upload its tables with a table named published."
)
