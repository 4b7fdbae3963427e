"""How big the fish are."""

import streamlit as st

from fishstats.display import formats
from fishstats.study.lengths import class_widths, usual_width
from fishstats.study.preparing import fish_of, has_sexes, prepare
from fishstats.subjects.size import blocks, results
from fishstats.ui import controls, needs, shell, widgets

view = shell.open_page("length_frequency", sex=True)
stock, sample, sex, units = view.stock, view.sample, view.sex, view.units
found = fish_of(sample, sex).lengths
if not found.measured:
    widgets.cautions(view, *found.cautions)
    controls.sample_filter(view)
    if needs.available(view, "Length frequency"):
        st.info("Lengths are not given by sex here. Choose All in the sidebar.")
    st.stop()

with widgets.row():
    widgets.metric(view, "Mean length", "mean_length", results.mean_length(sample, sex))
    widgets.metric(view, "Of legal size", "legal_fraction", results.legal_fraction(stock, sex))
    widgets.figure("Range", formats.length_range(*results.length_range(sample, sex), units))
    widgets.figure("Measured", formats.count(found.measured))
    label, meaning = "Total catch" if sex == "all" else "Total catch, both sexes", "Unmeasured fish and recaptures too."
    widgets.metric(view, label, "total_catch", prepare(sample).total_catch, meaning)

place = st.container()
with widgets.control_row():
    width_place = st.container(width=130)
    controls.size_limit(view)
    show = st.segmented_control(
        "Show", ["Counts", "Percent"], default="Counts", required=True, key="show", persist_state="session"
    )
    others = controls.other_places(view, "fish", "length_frequency")
    beside = widgets.choose_many(
        "Beside it", others, "lengths beside", placeholder="Lakes, basins or years", max_selections=7, width=290
    )
    by_sex = (
        sex == "all" and has_sexes(sample) and st.toggle("Stack by sex", True, key="stack", persist_state="session")
    )

stocks = [stock, *(each for each in beside if fish_of(each.sample, sex).lengths.measured)]
samples = [fish_of(each.sample, sex).lengths for each in stocks]
widths = {formats.length(each, units): each for each in class_widths(samples, units)}
with width_place:
    usual = formats.length(usual_width(samples, units) or 0, units)
    width = widgets.choose("Class width", widths, view.key(f"width {units.length}"), usual) if widths else None
if without := [each.sample.place for each in beside if each not in stocks]:
    widgets.note(f"There are no such lengths for {formats.listed(without)}.")
block = blocks.lengths_block(stocks, sex, units, width=width, percent=show == "Percent", by_sex=by_sex)
widgets.block(view, block, place=place)
controls.sample_filter(view)

with widgets.technical(view):
    for block in blocks.further_blocks(stock, sex, units):
        widgets.block(view, block, headed=True)
    if section := widgets.folded("Table of the length classes"):
        with section:
            classes = results.histogram(sample, sex, width, by_sex=True)
            widgets.table(view, blocks.length_table(classes, units), "length classes")
