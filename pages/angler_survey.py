"""Angler effort and catch."""

import streamlit as st

from fishstats.study.creel import EFFORTS, RecordedCreel, creel_of
from fishstats.study.creel_strata import FATES
from fishstats.subjects.angling import blocks, charts
from fishstats.survey.settings import setting_problem, setting_text
from fishstats.ui import needs, shell, widgets

view = shell.open_page("angler_survey", species=False)
creel, section = creel_of(view.stock), view.scope.section
if not needs.available(view, "Angler survey") or creel is None:
    st.stop()
species = view.scope.species if view.scope.species in creel.species else ""

with widgets.row():
    for name, label in zip(
        (*EFFORTS, *FATES), ("Angler hours", "Trips", "Fish harvested", "Fish released"), strict=True
    ):
        if name != EFFORTS[1] or not view.presenting:  # a projector has room for four
            widgets.metric(view, label, name, creel.total(name, "", section))
    rate = creel.per_hour(FATES, "", section)
    widgets.metric(view, "Catch per hour", "catch_per_hour", rate, "Harvested and released, of all species.")

pair = blocks.effort_block(creel, view.stock), blocks.catch_block(creel, view.stock)
# A projector's type is too large for two charts side by side.
places = st.tabs([each.name for each in pair]) if view.presenting else st.columns(2, gap="medium")
for block, place in zip(pair, places, strict=True):
    widgets.block(view, block, place=place, headed=not view.presenting)

if species:
    st.header(widgets.escaped(species), anchor=False)
    with widgets.row():
        for fate in FATES:
            widgets.metric(view, fate.capitalize(), fate, creel.total(fate, species, section))
        rate = creel.per_hour(FATES[:1], species, section)
        widgets.metric(
            view, "Harvest per hour", "harvest_per_hour", rate, "Over all anglers, whatever they fished for."
        )
        widgets.metric(view, "Share released", "released_fraction", creel.share_released(species, section))
    if creel.periods:
        widgets.chart(view, charts.period_chart(creel, FATES, species, section, view.colour), "catch by month")
elif view.scope.species:
    widgets.note(f"No angler who was interviewed had caught {view.scope.species}.")


def set_holidays(text: str) -> None:
    if problem := setting_problem("holidays", text):
        st.session_state["holiday_problem"] = f"'{text[:80]}' was not used: {problem}."
    else:
        view.workspace.set(view.survey_scope, holidays=text)


with widgets.technical(view):
    st.header("By month and species", anchor=False)
    chosen = st.segmented_control(
        "Fish", FATES, default=FATES[0], required=True, format_func=str.capitalize, key="fate"
    )
    widgets.block(view, blocks.months_block(creel, str(chosen), section))
    if isinstance(creel, RecordedCreel):
        st.header("Strata", anchor=False)
        widgets.note(f"Each stratum's catch-rate estimator, and why. The catch is of {species or 'all species'}.")
        widgets.table(view, blocks.strata_table(creel, species, section), "strata")
        listed, label = (
            setting_text(view.stock.settings.holidays).replace("|", " "),
            "Holidays, which count as weekend days",
        )
        widgets.decided(
            st.text_input, label, listed, view.key("holidays"), set_holidays, placeholder="2024-07-04 2024-09-02"
        )
        if problem := st.session_state.pop("holiday_problem", ""):
            st.error(widgets.escaped(problem))
