"""Set the truth, draw a survey, and see what the methods make of it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from fishstats.display import formats
from fishstats.display.quantities import method_label
from fishstats.methods.names import METHODS
from fishstats.simulation import charts, classroom
from fishstats.simulation.classroom import REPEATS, Scenario, Tagging
from fishstats.simulation.lessons import LESSONS
from fishstats.simulation.limit_lesson import Angling, limits_block
from fishstats.simulation.population import OLDEST
from fishstats.survey.export import workbook_bytes
from fishstats.survey.saving import as_written
from fishstats.ui import shell, widgets

view = shell.open_page("classroom", place=False)
lessons = {f"{number}. {lesson.title}": lesson for number, lesson in enumerate(LESSONS, start=1)}

with widgets.control_row():
    visibility: Any = "collapsed" if view.presenting else "visible"
    options = ["Set the truth yourself", *lessons]
    title = st.selectbox("Lesson", options, key="lesson", bind="query-params", width=400, label_visibility=visibility)
    st.badge("Everything on this page is simulated", color="orange")

if lesson := lessons.get(title):
    st.markdown(f"**{widgets.escaped(lesson.question)}**")
    with st.expander("Reveal the answer", key=f"answer {title}"):
        widgets.say(lesson.answer)


def slider(label: str, lowest: Any, highest: Any, start: Any, **more: Any) -> Any:
    """It starts from the lesson's preset, and keeps its own value for each lesson."""
    return st.slider(label, lowest, highest, start, key=f"{title} {label}", persist_state="session", **more)


def share(label: str, lowest: int, highest: int, start: float, meaning: str | None = None) -> float:
    return formats.fraction(
        slider(label, lowest, highest, round(formats.percentage(start)), format="%d%%", help=meaning)
    )


def survey_number(label: str = "Draw a new survey") -> int:
    if st.button(label, type="primary", icon=":material/casino:"):
        st.session_state["survey_number"] = st.session_state.get("survey_number", 1) + 1
    return int(st.session_state.get("survey_number", 1))


def catch_curve_simulator(preset: Scenario) -> None:
    main, side = st.columns([5, 2], gap="medium")
    # On a projector the controls stand beside the chart, where they do not push it off the screen.
    fitting = (side if view.presenting else main).container()
    with side, widgets.technical(view, "The truth and the survey"):
        scenario = truth_and_survey(preset)
    with fitting:
        scenario, method = fit_controls(scenario, preset, stacked=view.presenting)
    with main:
        with widgets.row():
            results = st.container(horizontal=True, gap="medium", width="content")
            number = survey_number()
        catch, curve = classroom.one_survey(scenario, number, method)
        with results:
            widgets.metric(view, "Estimated annual mortality", "annual_mortality", curve.annual_mortality)
            widgets.figure("True annual mortality", formats.percent(scenario.annual_mortality))
        widgets.chart(view, charts.simulated_curve_chart(catch, curve, scenario.population.z), "simulated catch curve")
        widgets.cautions(view, curve.z)
    if repeat_wanted():
        found = {method_label(name): each for name, each in classroom.repeat_surveys(scenario, number).items()}
        widgets.block(
            view,
            charts.repeats_block(found, scenario.annual_mortality, "Annual mortality", "annual_mortality", view.units),
        )
        keyed = "These intervals include the error of the age-length key, and so tend to be generous."
        widgets.note(keyed if scenario.keyed else "")
    st.download_button(
        "Download this survey as a field workbook",
        lambda: workbook_bytes({"fish": as_written("fish", classroom.field_survey(scenario, number)["fish"])}),
        f"simulated_survey_{number}.xlsx",
        widgets.XLSX,
        on_click="ignore",
        icon=":material/download:",
        help="One row a fish, without the truth. It opens under Your data.",
    )


def fit_controls(scenario: Scenario, preset: Scenario, *, stacked: bool) -> tuple[Scenario, str]:
    with st.container(horizontal=not stacked, vertical_alignment="bottom", gap="small" if stacked else "medium"):
        first, last = slider("Ages fitted", 1, OLDEST, (preset.first_age, preset.last_age))
        method = widgets.choose("Method", {method_label(name): name for name in METHODS}, "classroom method", width=200)
    use_key = bool(scenario.aged_per_inch) and st.toggle(
        "Use an age-length key", preset.use_key, key=f"{title} Use an age-length key", persist_state="session"
    )
    return replace(scenario, first_age=first, last_age=last, use_key=use_key), method


def truth_and_survey(preset: Scenario) -> Scenario:
    return Scenario(
        annual_mortality=share("True annual mortality", 15, 75, preset.annual_mortality),
        year_class_sd=slider(
            "Year-class variation",
            0.0,
            1.0,
            preset.year_class_sd,
            step=0.05,
            help="The standard deviation of ln(recruits). 0 makes every year class equal.",
        ),
        strong_age=slider(
            "Age of a strong year class", 0, 12, preset.strong_age, help="Five times the usual. 0 for none."
        ),
        half_caught_age=slider(
            "Age the gear half catches",
            0.0,
            6.0,
            preset.half_caught_age,
            step=0.5,
            help="Gear selectivity: younger fish mostly escape.",
        ),
        ageing_error=share("Ages misread", 0, 60, preset.ageing_error, "By one year, either way."),
        fish=slider("Fish caught", 50, 5000, preset.fish, step=50),
        aged_per_inch=slider("Fish aged per inch group (0 for all)", 0, 30, preset.aged_per_inch),
    )


def tagging_simulator(preset: Tagging) -> None:
    main, side = st.columns([5, 2], gap="medium")
    with side:
        tagging = Tagging(
            preset.population,
            slider("Fish marked", 50, 3000, preset.marked, step=50),
            slider("Fish examined", 10, 1000, preset.examined, step=10),
            share("Tags lost unnoticed", 0, 60, preset.tag_loss),
        )
    with main:
        with widgets.row():
            results = st.container(horizontal=True, gap="medium", width="content")
            number = survey_number()
        estimate = classroom.one_census(tagging, number)
        with results:
            widgets.metric(view, "Estimated number of fish", "legal_abundance", estimate)
            widgets.figure("True number", formats.count(tagging.population))
            widgets.figure("Recaptures", formats.count(estimate.n))
        widgets.chart(view, charts.census_chart(estimate, tagging.population, view.units), "simulated census")
        widgets.cautions(view, estimate)
    if repeat_wanted():
        found = {"Single census": classroom.repeat_censuses(tagging, number)}
        widgets.block(
            view, charts.repeats_block(found, tagging.population, "Number of fish", "legal_abundance", view.units)
        )


def limit_simulator(preset: Angling) -> None:
    main, side = st.columns([5, 2], gap="medium")
    with side:
        angling = Angling(
            share("Natural deaths a year", 5, 50, preset.natural_deaths, "If nobody fished."),
            share("Caught in a year", 5, 60, preset.caught, "If no fish died otherwise."),
            share("Released fish that die", 0, 50, preset.release_deaths),
        )
        number = survey_number("Draw new fish")
    with main:
        widgets.block(view, limits_block(angling, number, view.units))


def repeat_wanted() -> bool:
    return st.toggle(f"Repeat the survey {REPEATS} times", key="repeat", persist_state="session")


preset = lesson.preset if lesson else Scenario(last_age=10)
if isinstance(preset, Scenario):
    catch_curve_simulator(preset)
elif isinstance(preset, Tagging):
    tagging_simulator(preset)
else:
    limit_simulator(preset)
