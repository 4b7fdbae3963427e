"""How big the fish are."""

import streamlit as st

from fishstats.analysis import sexes, sizes
from fishstats.analysis.condition import condition
from fishstats.analysis.display import formats, growth_sentences, population_tables
from fishstats.charts import views
from fishstats.charts.sizes import weight_chart
from fishstats.ui import controls, needs, shell, widgets

view = shell.open_page("length_frequency", sex=True)
stock, sample, sex, units = view.stock, view.sample, view.sex, view.units
found = sizes.lengths(sample, sex)
if not found.measured:
    widgets.cautions(view, *found.cautions)
    controls.sample_filter(view)
    if needs.available(view, "Length frequency"):
        st.info("Lengths are not given by sex here. Choose All in the sidebar.")
    st.stop()

mean, legal = sizes.mean_length(sample, sex), sizes.legal_fraction(stock, sex)
with widgets.row():
    widgets.metric(view, "Mean length", "mean_length", mean)
    widgets.metric(view, "Of legal size", "legal_fraction", legal)
    widgets.figure("Range", formats.length_range(*sizes.length_range(sample, sex), units))
    widgets.figure("Measured", formats.count(found.measured))
    widgets.figure(
        "Total catch" if sex == "all" else "Total catch, both sexes",
        formats.count(sizes.total_catch(sample).value),
        meaning="Every fish handled, unmeasured fish and recaptures included.",
    )

chart_place = st.container()
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    width_place = st.container(width=130)
    controls.size_limit(view)
    percent = (
        st.segmented_control(
            "Show", ["Counts", "Percent"], default="Counts", required=True, key="show", persist_state="session"
        )
        == "Percent"
    )
    others = {
        name: each for name, each in controls.other_places(view).items() if each.sample.has("fish", "length_frequency")
    }
    beside = widgets.choose_many(
        "Beside it", others, "lengths beside", placeholder="Lakes, basins or years", max_selections=7, width=290
    )
    by_sex = (
        sex == "all"
        and sizes.has_sexes(sample)
        and st.toggle("Stack by sex", True, key="stack", persist_state="session")
    )

stocks = [stock, *(each for each in beside if sizes.lengths(each.sample, sex).measured)]
samples = [sizes.lengths(each.sample, sex) for each in stocks]
widths = {formats.length(each, units): each for each in sizes.class_widths(samples, units)}
with width_place:
    usual = formats.length(sizes.usual_width(samples, units) or 0, units)
    width = widgets.choose("Class width", widths, view.key(f"width {units.length}"), usual) if widths else None
with chart_place:
    widgets.chart(
        view, views.lengths_of(stocks, sex, units, width=width, percent=percent, by_sex=by_sex), "length frequency"
    )
if without := [each.sample.place for each in beside if each not in stocks]:
    widgets.note(f"There are no such lengths for {formats.listed(without)}.")
widgets.cautions(
    view,
    mean,
    sizes.total_catch(sample),
    *([legal] if stock.limit else []),
    "Lengths are in classes, and the mean uses their midpoints." if found.grouped else "",
)
controls.sample_filter(view)

with widgets.technical(view):
    st.header("Size structure", anchor=False)
    widgets.note(
        "Proportional size distribution (PSD) is the share of stock-length fish that reach each larger size.",
        growth_sentences.size_classes_used(stock),
    )
    widgets.table(view, population_tables.size_class_table(sample, sex, units), "size structure")

    if composition := sexes.composition(sample):
        st.header("Sexes in the catch", anchor=False)
        legal_sexes = sexes.legal_composition(stock)
        widgets.say(
            growth_sentences.sex_composition(composition, "all fish", units),
            growth_sentences.sex_composition(legal_sexes, "legal fish", units) if legal_sexes else "",
        )
        widgets.note(sexes.OF_THE_CATCH)

    if weights := condition(sample, sex):
        st.header("Weight and condition", anchor=False)
        widgets.say(growth_sentences.weight_length(weights, units))
        widgets.chart(
            view, weight_chart(weights, view.colour, units) if weights.fit.slope.known else None, "weight and length"
        )
        widgets.note(
            "Relative weight is a fish's weight as a percentage of the standard for its length. 100 is good condition."
        )
        widgets.table(view, population_tables.condition_table(weights, units), "relative weight")

    if section := widgets.folded("Table of the length classes"):
        with section:
            widgets.table(
                view,
                population_tables.length_table(sizes.histogram(sample, sex, width, by_sex=True), units),
                "length classes",
            )
