"""Total mortality from the catch at age, live as the ages are tuned."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from fishstats.display import formats
from fishstats.display.quantities import method_label
from fishstats.methods.names import METHODS, RECOMMENDED
from fishstats.study.decisions import USERS_OWN, Choice, Scope
from fishstats.study.preparing import fish_of
from fishstats.subjects.growth.blocks import key_summary
from fishstats.subjects.mortality import blocks, charts, results
from fishstats.ui import controls, needs, shell, widgets

view = shell.open_page("catch_curve", sex=True)
stock, units, workspace = view.stock, view.units, view.workspace
controls.offer_key(view)
if (shown := results.mortality(stock, view.sex)) is None:
    if needs.available(view, "Catch curve"):
        st.info("No fish of this sex were aged. Choose All in the sidebar.")
    controls.sample_filter(view)
    st.stop()
found, curve, ages = shown, shown.curve, shown.ages


def now() -> results.Mortality:
    """Quick clicks can arrive before the page is redrawn, and each must build on the one before."""
    return results.mortality(view.study.stock(view.scope), view.sex) or found


def choose(choice: Choice | None) -> None:
    workspace.choose_ages(view.scope, view.sex, choice)


def change(**changes: Any) -> None:
    choose(now().as_choice()._replace(**changes))


def use_range(ends: Any) -> None:
    change(first_age=int(ends[0]), last_age=int(ends[1]))


def method_control(label: str, offered: Iterable[str], key: str, **more: Any) -> None:
    def save(method: str) -> None:
        workspace.set(Scope(), method=method)

    options = {"options": list(dict.fromkeys(offered)), "format_func": method_label, "required": True, "wrap": True}
    widgets.decided(st.segmented_control, label, curve.method, key, save, **options, **more)


with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    youngest, oldest = found.span
    key, ends = view.key(f"ages {youngest} {oldest}"), {"min_value": youngest, "max_value": max(oldest, youngest + 1)}
    widgets.decided(st.slider, "Age range", (ages.first, ages.last), key, use_range, **ends)
    start = workspace.starting_ages(view.scope, view.sex)
    back = "the suggestion" if start is None else "the report's ages" if start.source else "the file's ages"
    untouched = (view.scope, view.sex) not in workspace.edits.choices and found.source != USERS_OWN
    st.button(f"Back to {back}", on_click=choose, args=(None,), disabled=untouched, icon=":material/undo:")
    if not view.presenting:
        method_control("Method", (RECOMMENDED, "regression", curve.method), "method_control", help=blocks.WHICH_METHOD)

with widgets.row():
    dying = "The share of fish that die in a year, from all causes."
    widgets.metric(view, "Annual mortality", "annual_mortality", curve.annual_mortality, dying)
    if curve.method != "regression":
        plain = results.with_method(stock, found, "regression").curve
        widgets.metric(view, "By regression", "annual_mortality", plain.annual_mortality, blocks.regression_note(plain))
    if not view.presenting:
        widgets.metric(view, "Z", "z", curve.z, "The instantaneous mortality rate: how steeply the line falls.")
    widgets.metric(view, "Survival", "annual_mortality", curve.survival)
    if curve.method == "regression" and not view.presenting:
        widgets.figure("R²", formats.fixed(curve.r_squared, 2), meaning="How straight ln(catch) is: 1 is exactly.")
        chance = "The chance of so steep a slope if the catch did not fall with age."
        widgets.figure("P", formats.p_value(curve.p_value), meaning=chance)
    widgets.figure("Fish used", formats.count(curve.z.n), method_label(curve.method))
    if report := results.printed_rate(stock, view.sex):
        widgets.figure("Report printed", formats.percent(report.value), "Annual mortality")

sexes = results.sexes_with_ages(stock.sample)
block = blocks.curve_block(stock, found, sexes if st.session_state.get("together") else [view.sex])
picture, beside = (st.container(), None) if view.presenting else st.columns([3, 2], gap="medium")
printed, disagrees = blocks.printed_mortality(stock, found, units)
with beside or widgets.technical(view, "How much does my choice matter?"):
    grid_place = st.container()
agreement_place = widgets.technical(view, "Do the other methods agree?")  # filled last, so that the charts come first
if disagrees:
    widgets.warning(view, printed, icon="menu_book")
widgets.block(view, block, place=picture, on_click=lambda point: choose(results.toggled(now(), int(point[0]))))
if (grid := results.range_grid(stock, found)).any_known:
    with grid_place:
        st.markdown("**How much does my choice matter?** Annual mortality (%) for each range. Click one to use it.")
        widgets.chart(view, charts.range_grid_chart(grid, ages.first, ages.last), "age ranges", use_range)
with agreement_place:
    widgets.say(blocks.method_agreement(stock, found))

with widgets.technical(view):
    clicking = "Click a point to leave its age out, or to put it back."
    widgets.say(blocks.why_these_ages(found), "" if disagrees else printed, clicking)
    with widgets.control_row():
        offered = list(range(ages.first, ages.last + 1))
        widgets.decided(
            st.multiselect,
            "Ages left out",
            [age for age in ages.excluded if age in offered],
            view.key("excluded"),
            lambda new: change(excluded=tuple(sorted(new))),
            options=offered,
            placeholder="None",
            width=260,
        )
        widgets.decided(
            st.toggle,
            "Fit ln(n + 1)",
            ages.zeros == "plus_one",
            view.key("zeros"),
            lambda on: change(zeros="plus_one" if on else "drop"),
            help="The regressions drop an age with no fish, since 0 has no logarithm. Adding 1 to every age keeps it.",
        )
        if len(sexes) > 1:
            st.toggle("Show males, females and all fish together", key="together", persist_state="session")
    if found.catch.origin == "key":
        widgets.note(key_summary(fish_of(view.sample, view.sex), units), blocks.KEY_ERROR)
        controls.offer_wider_key(view)

    if section := widgets.folded("All five methods"):
        with section:
            method_control("Method, for every lake and page", METHODS, "any_method")
            curves = results.by_method(stock, found)
            widgets.table(view, blocks.methods_table(curves, units), "methods", wrap="What it does")
            widgets.note(*blocks.method_cautions(curves, curve))
    if section := widgets.folded("Year-class strength"):
        with section:
            if classes := blocks.year_class_block(stock, found):
                widgets.block(view, classes)
                widgets.note(
                    "A stocking or covariates table, and the survey's year, set these against stocking or weather."
                )
            else:
                st.info("Year-class strength needs a regression line on these ages.")
    if section := widgets.folded("Tables: catch at age and every range"):
        with section:
            widgets.table(view, blocks.catch_table(found), "catch at age")
            widgets.table(view, blocks.grid_table(grid), "age ranges")
    controls.sample_filter(view)
