"""Growth, the age-length key, and the agreement of age readers."""

import streamlit as st

from fishstats.display import formats
from fishstats.display.quantities import method_label
from fishstats.study.preparing import fish_of
from fishstats.subjects.growth import blocks, results
from fishstats.ui import controls, needs, shell, widgets

view = shell.open_page("age_and_growth", sex=True)
stock, sample, units = view.stock, view.sample, view.units


def growth_curves() -> None:
    if not needs.available(view, "Age and growth"):
        return
    standards = {method_label(name): name for name in results.STANDARDS if results.standard_lengths(stock, name)}
    others = controls.other_places(view, "fish", "aged_fish", "length_at_age")
    place, matching = st.container(), method_label(results.matching_standard(stock))
    with widgets.control_row():
        standard = (
            widgets.choose("Growth standard", standards, view.key("standard"), matching, width=250) if standards else ""
        )
        beside = widgets.choose_many(
            "Beside it", others, "growth beside", placeholder="Lakes, basins or years", max_selections=5, width=290
        )
        drawn = bool(standard) and st.toggle(
            "Draw the state average", True, key="draw standard", persist_state="session"
        )
    widgets.block(
        view, blocks.growth_block(stock, view.sex, units, standard, draw_standard=drawn, others=beside), place=place
    )
    with widgets.technical(view, "Another standard"):
        widgets.note(
            "To use a standard of your own, upload a table of state average lengths: see the workbook template."
        )


def length_at_age() -> None:
    if needs.available(view, "Age and growth"):
        widgets.block(view, blocks.age_block(sample, units))


def age_length_key() -> None:
    if (key := fish_of(sample, view.sex).key) is None:
        if needs.available(view, "Age-length key"):
            st.info("No fish of this sex were both measured and aged.")
        return
    place = st.container()
    with widgets.control_row():
        controls.key_width(view)
        goal = st.number_input(
            "Goal of aged fish in a class", 1, 500, 20, key="goal", persist_state="session", width=200
        )
        controls.offer_wider_key(view)
    widgets.block(view, blocks.key_block(stock, view.sex, key, goal, units), place=place)


def reader_agreement() -> None:
    if not needs.available(view, "Reader agreement") or (readers := results.readers(sample)) is None:
        return
    found, leaning = readers.agreement, "Under 0.05, one reader tends to read older than the other."
    with widgets.row():
        widgets.figure("Exact agreement", formats.percent(found.agreement), f"{found.n:,} fish")
        widgets.figure("ACV", formats.percent(found.acv), meaning="The readings' average coefficient of variation.")
        widgets.figure("APE", formats.percent(found.ape), meaning="The average percent error.")
        widgets.figure("Bowker's P", formats.p_value(found.bowker_p), meaning=leaning)
    widgets.block(view, blocks.readers_block(stock, readers))


if results.sexes_with_growth(stock):
    tabs = {"Growth": growth_curves, "Catch and length at age": length_at_age, "Age-length key": age_length_key}
    widgets.show_tabs(tabs | {"Age readers": reader_agreement}, "ages_tab")
elif results.readers(sample):
    reader_agreement()
elif fish_of(sample).lender:
    st.info("This year's key is borrowed. It gives ages to the catch, but says nothing of this year's growth.")
    age_length_key()
else:
    needs.available(view, "Age and growth")
controls.sample_filter(view)
