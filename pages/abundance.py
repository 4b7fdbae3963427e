"""How many fish there are."""

import streamlit as st

from fishstats.analysis import abundance, censuses
from fishstats.analysis.display import fishery_sentences, fishery_tables
from fishstats.charts.tagging import abundance_chart
from fishstats.ui import calculators, needs, shell, widgets

view = shell.open_page("abundance")
stock, units = view.stock, view.units


def this_lake() -> None:
    needs.available(view, "Abundance")
    groups = {f"{group.capitalize()} fish": group for group in abundance.GROUPS if abundance.abundance(stock, group)}
    if not groups:
        return
    answer = st.container()
    label = st.segmented_control(
        "Fish counted",
        list(groups),
        default=next(iter(groups)),
        required=True,
        key=view.key("group"),
        help="Adults are legal fish, and smaller ones that are mature.",
    )
    group = groups[str(label)]
    with answer:
        widgets.say(fishery_sentences.abundance_summary(stock, group, units))
        widgets.chart(view, abundance_chart(stock, group, units), "abundance")
    rows = abundance.side_by_side(stock, group)
    for method, estimates in fishery_sentences.by_method_label(rows).items():
        widgets.cautions(view, *estimates, about=method)
    with widgets.technical(view):
        widgets.table(view, fishery_tables.abundance_table(stock, group, units), "abundance")
        widgets.note(
            "The best estimate is a reliable single census; failing that, a published indirect figure; "
            "failing that, the multiple census. It is never a prediction from lake area."
        )
        if daily := censuses.daily_counts(view.sample, stock.limit, group):
            st.header("Multiple census, day by day", anchor=False)
            calculators.daily_charts(view, daily, abundance.multiple_census(daily), view.colour)
            widgets.table(view, fishery_tables.daily_table(daily, units), "daily marking")
        if counts := censuses.single_counts(view.sample, stock.limit):
            st.header("Counts behind the single census", anchor=False)
            widgets.table(view, fishery_tables.single_census_table(counts), "single census")
        elif daily:
            widgets.note("For a single census too, give the later fish the value recapture in a column named sample.")


def typed_counts() -> None:
    calculators.single_census(view)
    calculators.multiple_census(view)


widgets.show_tabs(
    {"This lake": this_lake, "Type in counts": typed_counts, "Plan a survey": lambda: calculators.plan_survey(view)},
    "abundance_tab",
)
