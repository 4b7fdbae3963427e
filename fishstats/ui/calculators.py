"""Censuses of numbers typed into the page, for someone with three counts and no file."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from fishstats.analysis import abundance, typed
from fishstats.analysis.censuses import Daily, Single
from fishstats.analysis.display import formats
from fishstats.charts import style, tagging
from fishstats.methods import planning
from fishstats.methods.estimate import Estimate
from fishstats.ui import widgets
from fishstats.ui.view import View

EXAMPLE = "The numbers are a made-up example: type over them."
_EXAMPLE_DAYS = [
    (120, None, 120, None),
    (150, 7, 143, None),
    (140, 6, 134, 2),
    (160, 21, 139, None),
    (130, 13, None, None),
]


def typed_count(label: str, start: int, lowest: int = 0, highest: int = 10**9, meaning: str | None = None) -> int:
    return int(
        st.number_input(
            label, lowest, highest, start, key=f"typed {label}", persist_state="session", help=meaning, width=200
        )
    )


def single_census(view: View) -> None:
    st.subheader("Single census", anchor=False)
    widgets.note("Mark fish once, then examine a second sample.", EXAMPLE)
    with widgets.row():
        counts = Single(
            typed_count("Marked", 500),
            typed_count("Examined", 200),
            typed_count("Recaptured", 20, meaning="With a tag, or with a clip and no tag."),
            typed_count(
                "Grown to legal size", 0, meaning="Unmarked fish among those examined that were sublegal at marking."
            ),
        )
    _census_result(view, abundance.single_census(counts))
    with st.expander("From legal fish to adults", key="typed adults"), widgets.row():
        spring = replace(
            counts,
            legal_in_spring=typed_count("Legal fish caught in spring", 500, 1),
            sublegal_mature_in_spring=typed_count("Mature sublegal ones", 100),
        )
        widgets.metric(view, "Adults in the population", "adult_abundance", abundance.adult_census(spring))


def multiple_census(view: View) -> None:
    st.subheader("Multiple census", anchor=False)
    widgets.note("One row a day, in order. Blank is 0. Caught includes recaptures.", EXAMPLE)
    example = pd.DataFrame(_EXAMPLE_DAYS, columns=list(typed.DAILY_COLUMNS.values()), dtype=float)
    columns = {name: st.column_config.NumberColumn(min_value=0, max_value=10**9, step=1) for name in example}
    # The editor forgets its edits when its tab closes, so it restarts from what was last typed.
    if "typed days" not in st.session_state:
        st.session_state["days at start"] = st.session_state.get("days so far", example)
    edited = st.data_editor(
        st.session_state["days at start"],
        num_rows="dynamic",
        column_config=columns,
        placeholder="",
        key="typed days",
        alt="Daily counts",
    )
    st.session_state["days so far"] = edited.reset_index(drop=True)
    daily = typed.typed_days(edited)
    estimate = abundance.multiple_census(daily)
    _census_result(view, estimate)
    daily_charts(view, daily, estimate, style.BLUE)


def daily_charts(view: View, daily: Daily, estimate: Estimate, colour: str) -> None:
    if estimate.known:
        left, right = st.columns(2)
        with left:
            widgets.chart(view, tagging.marked_share_chart(daily, estimate, colour), "marked share")
        with right:
            widgets.chart(view, tagging.running_estimate_chart(daily, colour), "estimate day by day")


def _census_result(view: View, estimate: Estimate) -> None:
    with widgets.row():
        widgets.metric(view, "Fish in the population", "legal_abundance", estimate)
        widgets.metric(
            view,
            "Coefficient of variation",
            "legal_abundance_cv",
            Estimate(abundance.variation(estimate)),
            "The standard error over the estimate. Over 0.40 is unreliable.",
        )
    widgets.cautions(view, estimate)


def plan_survey(view: View) -> None:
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
                10**9,
                typed.area_to_plan_for(view.sample, view.units),
                key=f"plan area {view.sample.place} {view.units.area}",
                persist_state="session",
                width=200,
            )
            fish = typed.guess_from_area(area, view.units)
        else:
            fish = typed_count("Legal fish in the lake", 10_000, 10)
        share = typed.fraction(
            st.slider("Share to mark", 1, 50, 10, format="%d%%", key="plan share", persist_state="session", width=280)
        )
    plan = planning.plan_census(fish, share)
    with widgets.row():
        widgets.figure("Legal walleye expected" if by_area else "Legal fish", formats.significant(fish, 2))
        widgets.figure("Fish to mark", formats.count(plan.marked), "The usual goal is 10%")
        for accuracy, size in plan.to_examine.items():
            widgets.figure(f"To examine, for ±{accuracy:.0%}", formats.count(size), "95 times in 100")
    widgets.chart(view, tagging.precision_chart(list(plan.to_examine.values()), share), "precision")
    widgets.note(
        "The number to examine is Robson and Regier's.",
        "The expected number is a prediction from Michigan lakes' areas, "
        "and real lakes run from about a fifth of it to five times."
        if by_area
        else "",
    )
