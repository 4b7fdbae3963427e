"""How many fish there are: in this lake, from typed counts, and planning a census."""

from dataclasses import replace

import streamlit as st

from fishstats.display import formats, style
from fishstats.methods import planning
from fishstats.methods.estimate import Estimate
from fishstats.study.censuses import Daily, Single, daily_counts, single_counts
from fishstats.subjects.abundance import blocks, charts, results, typed_counts
from fishstats.ui import needs, shell, widgets
from fishstats.ui.widgets import typed_count

view = shell.open_page("abundance")
stock, units = view.stock, view.units


def this_lake() -> None:
    needs.available(view, "Abundance")
    groups = {f"{group.capitalize()} fish": group for group in results.GROUPS if results.abundance(stock, group)}
    if not groups:
        return
    meaning = "Adults are legal fish, and smaller ones that are mature."
    place, group = st.container(), next(iter(groups.values()))
    if len(groups) > 1:
        label = st.segmented_control(
            "Fish counted", list(groups), default=next(iter(groups)), required=True, key=view.key("group"), help=meaning
        )
        group = groups[str(label)]
    widgets.block(view, blocks.abundance_block(stock, group, units), place=place)
    with widgets.technical(view, "The counts"):
        if daily := daily_counts(view.sample, stock.limit, group):
            st.header("Multiple census, day by day", anchor=False)
            daily_charts(daily, results.multiple_census(daily), view.colour)
            widgets.table(view, blocks.daily_table(daily, units), "daily marking")
        if counts := single_counts(view.sample, stock.limit):
            st.header("Counts behind the single census", anchor=False)
            widgets.table(view, blocks.single_census_table(counts), "single census")
        elif daily:
            widgets.note("For a single census too, give the later fish the value recapture in a column named sample.")


def type_in_counts() -> None:
    typed_single()
    typed_multiple()


def typed_single() -> None:
    st.subheader("Single census", anchor=False)
    widgets.note("Mark fish once, then examine a second sample.", widgets.EXAMPLE)
    with widgets.row():
        counts = Single(
            typed_count("Marked", 500),
            typed_count("Examined", 200),
            typed_count("Recaptured", 20, meaning="With a tag, or with a clip and no tag."),
            typed_count(
                "Grown to legal size", 0, meaning="Unmarked fish among those examined that were sublegal at marking."
            ),
        )
    census_result(results.single_census(counts))
    with st.expander("From legal fish to adults", key="typed adults"), widgets.row():
        spring = replace(
            counts,
            legal_in_spring=typed_count("Legal fish caught in spring", 500, 1),
            sublegal_mature_in_spring=typed_count("Mature sublegal ones", 100),
        )
        widgets.metric(view, "Adults in the population", "adult_abundance", results.adult_census(spring))


def typed_multiple() -> None:
    st.subheader("Multiple census", anchor=False)
    widgets.note("One row a day, in order. Blank is 0. Caught includes recaptures.", widgets.EXAMPLE)
    example = typed_counts.example_days()
    columns = {
        name: st.column_config.NumberColumn(min_value=0, max_value=widgets.MOST_TYPED, step=1) for name in example
    }
    # The editor forgets its edits when its tab closes, so it restarts from what was last typed.
    if "typed days" not in st.session_state:
        st.session_state["days at start"] = st.session_state.get("days so far", example)
    edited = st.data_editor(
        st.session_state["days at start"],
        num_rows="dynamic",
        width="content",
        column_config=columns,
        placeholder="",
        key="typed days",
        alt="Daily counts",
    )
    st.session_state["days so far"] = edited.reset_index(drop=True)
    daily = typed_counts.typed_days(edited)
    estimate = results.multiple_census(daily)
    census_result(estimate)
    daily_charts(daily, estimate, style.BLUE)


def daily_charts(daily: Daily, estimate: Estimate, colour: str) -> None:
    if estimate.known:
        left, right = st.columns(2)
        with left:
            widgets.chart(view, charts.marked_share_chart(daily, estimate, colour), "marked share")
        with right:
            widgets.chart(view, charts.running_estimate_chart(daily, colour), "estimate day by day")


def census_result(estimate: Estimate) -> None:
    with widgets.row():
        widgets.metric(view, "Fish in the population", "legal_abundance", estimate)
        widgets.metric(
            view,
            "Coefficient of variation",
            "legal_abundance_cv",
            Estimate(results.variation(estimate)),
            "The standard error over the estimate. Over 0.40 is unreliable.",
        )
    widgets.cautions(view, estimate)


def plan_survey() -> None:
    with widgets.row():
        by_area = (
            st.segmented_control(
                "Start from", ["Lake area", "A guess"], default="Lake area", required=True, key="plan from"
            )
            == "Lake area"
        )
        if by_area:
            area = st.number_input(
                f"Lake area ({view.units.area}s)",
                1,
                widgets.MOST_TYPED,
                typed_counts.area_to_plan_for(view.sample, view.units),
                key=f"plan area {view.sample.place} {view.units.area}",
                persist_state="session",
                width=200,
            )
            fish = typed_counts.guess_from_area(area, view.units)
        else:
            fish = typed_count("Legal fish in the lake", 10_000, 10)
        share = formats.fraction(
            st.slider("Share to mark", 1, 50, 10, format="%d%%", key="plan share", persist_state="session", width=280)
        )
    plan = planning.plan_census(fish, share)
    with widgets.row():
        widgets.figure("Legal walleye expected" if by_area else "Legal fish", formats.significant(fish, 2))
        widgets.figure("Fish to mark", formats.count(plan.marked), "The usual goal is 10%")
        for accuracy, size in plan.to_examine.items():
            widgets.figure(f"To examine, for ±{accuracy:.0%}", formats.count(size), "95 times in 100")
    widgets.chart(view, charts.precision_chart(list(plan.to_examine.values()), share), "precision")
    widgets.note(
        "The number to examine is Robson and Regier's.",
        "The expected number is a prediction from Michigan lakes' areas, "
        "and real lakes run from about a fifth of it to five times."
        if by_area
        else "",
    )


widgets.show_tabs(
    {"This lake": this_lake, "Type in counts": type_in_counts, "Plan a survey": plan_survey}, "abundance_tab"
)
