"""Growth, the age-length key, and the agreement of age readers."""

import streamlit as st

from fishstats.analysis import ages, growth
from fishstats.analysis.display import formats, growth_sentences, population_tables
from fishstats.analysis.quantities import method_label
from fishstats.charts import views
from fishstats.charts.growth import age_bias_chart, key_chart
from fishstats.ui import controls, needs, shell, widgets

view = shell.open_page("age_and_growth", sex=True)
stock, sample, units = view.stock, view.sample, view.units
if not needs.available(view, "Age and growth"):
    controls.sample_filter(view)
    st.stop()


def growth_curves() -> None:
    standards = {method_label(name): name for name in growth.STANDARDS if growth.standard_lengths(stock, name)}
    answer = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        matching = method_label(growth.matching_standard(stock))
        standard = (
            widgets.choose("Growth standard", standards, view.key("standard"), matching, width=250) if standards else ""
        )
        others = {
            name: each
            for name, each in controls.other_places(view).items()
            if each.sample.has("fish", "aged_fish", "length_at_age")
        }
        beside = widgets.choose_many(
            "Beside it", others, "growth beside", placeholder="Lakes, basins or years", max_selections=5, width=290
        )
        drawn = bool(standard) and st.toggle(
            "Draw the state average", True, key="draw standard", persist_state="session"
        )
    with_growth = views.sexes_with_growth(stock)
    index = growth.growth_index(stock, standard)
    with answer:
        widgets.say(
            growth_sentences.growth_index(stock, standard, units), growth_sentences.age_at_limit(stock, view.sex, units)
        )
        chart = views.growth_of(
            stock,
            [view.sex] if view.sex in with_growth[1:] else with_growth,
            units,
            standard=standard if drawn else "",
            others=beside,
        )
        widgets.chart(view, chart, "growth")
    widgets.cautions(view, *(index.cautions if index.known else ()), about="Growth index")
    widgets.cautions(view, *population_tables.growth_cautions(stock), about="Growth curves")
    with widgets.technical(view):
        st.subheader("Von Bertalanffy curves", anchor=False)
        widgets.table(view, population_tables.growth_table(stock, units), "growth curves")
        widgets.note(
            "Large marks are mean lengths. L∞ is the length at which growth levels off, "
            "and K how quickly; brackets hold 95% intervals.",
            "The figure through the origin is the Michigan reports' own, from mean lengths. The growth index is "
            "the mean gap from the standard, over ages with 5 or more fish aged; within an inch is average.",
            "To use a standard of your own, upload a table of state average lengths: see the workbook template.",
        )


def age_length_key() -> None:
    key = ages.age_key(sample, view.sex)
    if key is None:
        if needs.available(view, "Age-length key"):
            st.info("No fish of this sex were both measured and aged.")
        return
    widgets.say(growth_sentences.key_summary(stock, view.sex, units))
    widgets.chart(view, key_chart(key, views.colour_of(stock, view.sex), units), "age-length key")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        controls.key_width(view)
        goal = st.number_input(
            "Goal of aged fish in a class", 1, 500, 20, key="goal", persist_state="session", width=200
        )
        controls.offer_wider_key(view)
    with widgets.technical(view):
        widgets.table(view, population_tables.key_table(key, goal, units), "age-length key")


def reader_agreement() -> None:
    readers = growth.readers(sample)
    if not needs.available(view, "Reader agreement") or readers is None:
        return
    found = readers.agreement
    with widgets.row():
        widgets.figure("Exact agreement", formats.percent(found.agreement), f"{found.n:,} fish")
        widgets.figure(
            "ACV", formats.percent(found.acv), meaning="The average coefficient of variation between the two readings."
        )
        widgets.figure("APE", formats.percent(found.ape), meaning="The average percent error.")
        widgets.figure(
            "Bowker's P",
            formats.p_value(found.bowker_p),
            meaning="Under 0.05, one reader tends to read older than the other.",
        )
    widgets.chart(view, age_bias_chart(readers, view.colour), "age bias")
    widgets.say(growth_sentences.reader_disputes(readers))
    widgets.cautions(
        view,
        *found.cautions,
        "Where no age is given, the final age is the one that two readers agree on; or, "
        "from age 10, the rounded mean if all are within 10% of it.",
    )


def length_at_age() -> None:
    widgets.table(view, population_tables.age_table(sample, units), "catch and length at age")
    widgets.note(
        "Catch and mean length are weighted by the age-length key. "
        "Each sex has a key of its own, so males and females need not add up to all fish."
    )


widgets.show_tabs(
    {
        "Growth": growth_curves,
        "Catch and length at age": length_at_age,
        "Age-length key": age_length_key,
        "Age readers": reader_agreement,
    },
    "ages_tab",
)
controls.sample_filter(view)
