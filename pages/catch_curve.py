"""Total mortality from the catch at age, live as the ages are tuned."""

import streamlit as st

from fishstats.analysis import mortality
from fishstats.analysis.display import formats, growth_sentences, mortality_sentences, population_tables
from fishstats.analysis.quantities import method_label
from fishstats.charts import views
from fishstats.charts.mortality import catch_curve_chart, range_grid_chart, year_class_chart
from fishstats.ui import controls, needs, shell, widgets
from fishstats.ui.age_controls import AgeControls

view = shell.open_page("catch_curve", sex=True)
stock, units = view.stock, view.units
found = mortality.mortality(stock, view.sex)
if found is None:
    if needs.available(view, "Catch curve"):
        st.info("No fish of this sex were aged. Choose All in the sidebar.")
    controls.sample_filter(view)
    st.stop()
curve, ages = found.curve, AgeControls(view, found)

with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    ages.slider()
    ages.reset_button()

with widgets.row():
    widgets.metric(
        view,
        "Annual mortality",
        "annual_mortality",
        curve.annual_mortality,
        "The share of fish that die in a year, from all causes.",
    )
    if not view.presenting:
        widgets.metric(view, "Z", "z", curve.z, "The instantaneous mortality rate: how steeply the line falls.")
    widgets.metric(view, "Survival", "annual_mortality", curve.survival)
    if not view.presenting:
        widgets.figure(
            "R²",
            formats.fixed(curve.r_squared, 2),
            meaning="How closely ln(catch) follows a straight line: 1 is exactly.",
        )
        widgets.figure(
            "P",
            formats.p_value(curve.p_value),
            meaning="The chance of so steep a slope if the catch did not fall with age.",
        )
    widgets.figure("Fish used", formats.count(curve.z.n), method_label(curve.method))
    if report := mortality.printed_rate(stock, view.sex):
        widgets.figure("Report printed", formats.percent(report.value), "Annual mortality")

sexes = mortality.sexes_with_ages(stock.sample)
together = len(sexes) > 1 and st.session_state.get("together", False)
series = views.sex_series(stock, sexes if together else [view.sex])
picture, beside = (st.container(), None) if view.presenting else st.columns([3, 2], gap="medium")
with picture:
    drawn = catch_curve_chart(found, series[view.sex].colour, [each for sex, each in series.items() if sex != view.sex])
    widgets.chart(view, drawn, "catch curve", ages.toggle)
with beside or widgets.technical(view, "How much does my choice matter?"):
    if (grid := mortality.range_grid(stock, found)).any_known:
        st.markdown("**How much does my choice matter?** Annual mortality (%) for each range. Click one to use it.")
        widgets.chart(view, range_grid_chart(grid, found.ages.first, found.ages.last), "age ranges", ages.use_range)

printed, disagrees = mortality_sentences.printed_mortality(stock, found, units)
if disagrees:
    st.warning(widgets.escaped(printed), icon=":material/menu_book:")
widgets.cautions(view, curve.z)

with widgets.technical(view):
    widgets.say(
        mortality_sentences.why_these_ages(found),
        "" if disagrees else printed,
        "Click a point to leave its age out, or to put it back.",
    )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        ages.exclusions()
        ages.zeros()
        if len(sexes) > 1:
            st.toggle("Show males, females and all fish together", key="together", persist_state="session")
    if found.catch.origin == "key":
        widgets.note(growth_sentences.key_summary(stock, view.sex, units), mortality_sentences.KEY_ERROR)
        controls.offer_wider_key(view)

    st.header("Four methods on these ages", anchor=False)
    curves = mortality.by_method(stock, found)
    with widgets.row():
        for method, each in curves.items():
            widgets.metric(
                view,
                method_label(method),
                "annual_mortality",
                each.annual_mortality,
                mortality_sentences.METHOD_NOTES[method],
            )
    widgets.say(mortality_sentences.method_agreement(curves, found))
    widgets.note(*mortality_sentences.method_cautions(curves, curve))
    ages.method()

    if section := widgets.folded("Year-class strength"):
        with section:
            if classes := mortality.year_classes(stock, found):
                widgets.say(mortality_sentences.year_class_summary(classes))
                widgets.chart(view, year_class_chart(classes, view.colour), "year classes")
                widgets.table(view, population_tables.correlation_table(classes), "year-class correlations")
                widgets.note(
                    *classes.cautions,
                    "A year that a table does not list is unknown, not zero."
                    if classes.correlations
                    else "To set these against stocking or weather, add a stocking or "
                    "covariates table, and give the survey's year.",
                )
            else:
                st.info("Year-class strength needs a regression line on these ages.")
    if section := widgets.folded("Tables: methods, catch at age and every range"):
        with section:
            widgets.table(view, population_tables.methods_table(curves, units), "methods")
            widgets.table(view, population_tables.catch_table(found), "catch at age")
            widgets.table(view, population_tables.grid_table(grid), "age ranges")
    controls.sample_filter(view)
