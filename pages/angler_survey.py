"""Angler effort and catch."""

import streamlit as st

from fishstats.analysis.angling import EFFORTS, RecordedCreel, creel_of
from fishstats.analysis.creel_strata import FATES
from fishstats.analysis.display import fishery_tables
from fishstats.charts import fishery
from fishstats.survey.settings import setting_problem, setting_text
from fishstats.ui import needs, shell, widgets

view = shell.open_page("angler_survey", species=False)
creel, section = creel_of(view.stock), view.scope.section
if not needs.available(view, "Angler survey") or creel is None:
    st.stop()
species = view.scope.species if view.scope.species in creel.species else ""

totals = {name: creel.total(name, "", section) for name in (*EFFORTS, *FATES)}
with widgets.row():
    for (name, total), label in zip(
        totals.items(), ("Angler hours", "Trips", "Fish harvested", "Fish released"), strict=True
    ):
        if name != EFFORTS[1] or not view.presenting:  # a projector has room for four
            widgets.metric(view, label, name, total)
    widgets.metric(
        view,
        "Catch per hour",
        "catch_per_hour",
        creel.per_hour(FATES, "", section),
        "Harvested and released, of all species.",
    )

left, right = st.columns(2, gap="medium")
with left:
    st.subheader("Effort", anchor=False)
    widgets.chart(
        view, fishery.period_chart(creel, EFFORTS[:1], "", section, view.colour) if creel.periods else None, "effort"
    )
with right:
    st.subheader("Catch by species", anchor=False)
    widgets.chart(view, fishery.catch_by_species_chart(creel, section, view.colour), "angler catch")
widgets.cautions(
    view,
    *totals.values(),
    "Intervals are two standard errors to each side. "
    "For rarely caught species they hold the truth less often than 95%.",
)

if species:
    st.header(widgets.escaped(species), anchor=False)
    caught = [creel.total(fate, species, section) for fate in FATES]
    with widgets.row():
        widgets.metric(view, "Harvested", "harvested", caught[0])
        widgets.metric(view, "Released", "released", caught[1])
        widgets.metric(
            view,
            "Harvest per hour",
            "harvest_per_hour",
            creel.per_hour(FATES[:1], species, section),
            "Over all anglers, whatever they fished for.",
        )
        widgets.metric(view, "Share released", "released_fraction", creel.share_released(species, section))
    widgets.chart(
        view,
        fishery.period_chart(creel, FATES, species, section, view.colour) if creel.periods else None,
        "catch by month",
    )
elif view.scope.species:
    widgets.note(f"No angler who was interviewed had caught {view.scope.species}.")

with widgets.technical(view):
    st.header("By month and species", anchor=False)
    fate = str(
        st.segmented_control("Fish", FATES, default=FATES[0], required=True, format_func=str.capitalize, key="fate")
    )
    widgets.table(view, fishery_tables.creel_table(creel, fate, section), f"{fate} by month")
    widgets.note("Two standard errors are in brackets.")

    if isinstance(creel, RecordedCreel):
        st.header("Strata", anchor=False)
        widgets.note(
            f"Which catch-rate estimator each stratum used, and why. The catch is of {species or 'all species'}."
        )
        widgets.table(view, fishery_tables.strata_table(creel, species, section), "strata")

        def set_holidays(text: str) -> None:
            if problem := setting_problem("holidays", text):
                st.session_state["holiday_problem"] = f"'{text[:80]}' was not used: {problem}."
            else:
                view.workspace.set(view.survey_scope, holidays=text)

        listed = setting_text(view.stock.settings.holidays).replace("|", " ")
        widgets.decided(
            st.text_input,
            "Holidays, which count as weekend days",
            listed,
            view.key("holidays"),
            set_holidays,
            placeholder="2024-07-04 2024-09-02",
        )
        if problem := st.session_state.pop("holiday_problem", ""):
            st.error(widgets.escaped(problem))
