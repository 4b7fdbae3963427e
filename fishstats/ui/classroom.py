"""The classroom's two simulators."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from fishstats.analysis import typed
from fishstats.analysis.display import formats
from fishstats.analysis.quantities import method_label
from fishstats.charts import style, teaching
from fishstats.charts.intervals import Mark, interval_chart
from fishstats.methods.estimate import Estimate
from fishstats.methods.names import METHODS
from fishstats.simulation import classroom
from fishstats.simulation.classroom import REPEATS, Performance, Scenario, Tagging
from fishstats.simulation.population import OLDEST
from fishstats.survey.export import workbook_bytes
from fishstats.survey.saving import as_written
from fishstats.ui import widgets
from fishstats.ui.view import View


class _Panel:
    """Controls that start from a lesson's preset, and keep their own values for each lesson."""

    def __init__(self, lesson: str) -> None:
        self._lesson = lesson

    def slider(self, label: str, lowest: Any, highest: Any, start: Any, **more: Any) -> Any:
        return st.slider(label, lowest, highest, start, key=f"{self._lesson} {label}", persist_state="session", **more)

    def share(self, label: str, lowest: int, highest: int, start: float, meaning: str | None = None) -> float:
        return typed.fraction(
            self.slider(label, lowest, highest, round(typed.percentage(start)), format="%d%%", help=meaning)
        )

    def toggle(self, label: str, start: bool) -> bool:
        return st.toggle(label, start, key=f"{self._lesson} {label}", persist_state="session")

    def survey_number(self) -> int:
        st.button("Draw a new survey", type="primary", icon=":material/casino:", on_click=_next_survey)
        return int(st.session_state.get("survey_number", 1))


def _next_survey() -> None:
    st.session_state["survey_number"] = st.session_state.get("survey_number", 1) + 1


def catch_curve_simulator(view: View, lesson: str, preset: Scenario) -> None:
    panel, (main, side) = _Panel(lesson), st.columns([5, 2], gap="medium")
    # On a projector the controls stand beside the chart, where they do not push it off the screen.
    fitting = (side if view.presenting else main).container()
    with side, widgets.technical(view, "The truth and the survey"):
        scenario = _truth_and_survey(panel, preset)
    with fitting:
        scenario, method = _fit_controls(panel, scenario, preset, stacked=view.presenting)
    with main:
        with widgets.row():
            results = st.container(horizontal=True, gap="medium", width="content")
            number = panel.survey_number()
        catch, curve = classroom.one_survey(scenario, number, method)
        with results:
            widgets.metric(view, "Estimated annual mortality", "annual_mortality", curve.annual_mortality)
            widgets.figure("True annual mortality", formats.percent(scenario.annual_mortality))
        widgets.chart(
            view, teaching.simulated_curve_chart(catch, curve, scenario.population.z), "simulated catch curve"
        )
        widgets.cautions(view, curve.z)
    if _repeat_wanted():
        found = {method_label(name): each for name, each in classroom.repeat_surveys(scenario, number).items()}
        _repeats(view, found, scenario.annual_mortality, "Annual mortality", "annual_mortality")
        widgets.note(
            "These intervals leave out the key's own error, which the Catch curve page adds."
            if scenario.use_key
            else ""
        )
    st.download_button(
        "Download this survey as a field workbook",
        lambda: workbook_bytes({"fish": as_written("fish", classroom.field_survey(scenario, number)["fish"])}),
        f"simulated_survey_{number}.xlsx",
        widgets.XLSX,
        on_click="ignore",
        icon=":material/download:",
        help="One row a fish, without the truth. It opens under Your data.",
    )


def _fit_controls(panel: _Panel, scenario: Scenario, preset: Scenario, *, stacked: bool) -> tuple[Scenario, str]:
    with st.container(horizontal=not stacked, vertical_alignment="bottom", gap="small" if stacked else "medium"):
        first, last = panel.slider("Ages fitted", 1, OLDEST, (preset.first_age, preset.last_age))
        method = widgets.choose("Method", {method_label(name): name for name in METHODS}, "classroom method", width=200)
    use_key = bool(scenario.aged_per_inch) and panel.toggle("Use an age-length key", preset.use_key)
    return replace(scenario, first_age=first, last_age=last, use_key=use_key), method


def _truth_and_survey(panel: _Panel, preset: Scenario) -> Scenario:
    return Scenario(
        annual_mortality=panel.share("True annual mortality", 15, 75, preset.annual_mortality),
        year_class_sd=panel.slider(
            "Year-class variation",
            0.0,
            1.0,
            preset.year_class_sd,
            step=0.05,
            help="The standard deviation of ln(recruits). 0 makes every year class equal.",
        ),
        strong_age=panel.slider(
            "Age of a strong year class", 0, 12, preset.strong_age, help="Five times the usual. 0 for none."
        ),
        half_caught_age=panel.slider(
            "Age the gear half catches",
            0.0,
            6.0,
            preset.half_caught_age,
            step=0.5,
            help="Gear selectivity: younger fish mostly escape.",
        ),
        ageing_error=panel.share("Ages misread", 0, 60, preset.ageing_error, "By one year, either way."),
        fish=panel.slider("Fish caught", 50, 5000, preset.fish, step=50),
        aged_per_inch=panel.slider("Fish aged per inch group (0 for all)", 0, 30, preset.aged_per_inch),
    )


def tagging_simulator(view: View, lesson: str, preset: Tagging) -> None:
    panel, (main, side) = _Panel(lesson), st.columns([5, 2], gap="medium")
    with side:
        tagging = Tagging(
            preset.population,
            panel.slider("Fish marked", 50, 3000, preset.marked, step=50),
            panel.slider("Fish examined", 10, 1000, preset.examined, step=10),
            panel.share("Tags lost unnoticed", 0, 60, preset.tag_loss),
        )
    with main:
        with widgets.row():
            results = st.container(horizontal=True, gap="medium", width="content")
            number = panel.survey_number()
        estimate = classroom.one_census(tagging, number)
        with results:
            widgets.metric(view, "Estimated number of fish", "legal_abundance", estimate)
            widgets.figure("True number", formats.count(tagging.population))
            widgets.figure("Recaptures", formats.count(estimate.n))
        if estimate.known:
            marks = [
                Mark("Estimate", estimate, style.BLUE),
                Mark("Truth", Estimate(tagging.population), style.VERMILION),
            ]
            widgets.chart(
                view, interval_chart(marks, "legal_abundance", view.units, title="Simulated fish"), "simulated census"
            )
        widgets.cautions(view, estimate)
    if _repeat_wanted():
        _repeats(
            view,
            {"Single census": classroom.repeat_censuses(tagging, number)},
            tagging.population,
            "Number of fish",
            "legal_abundance",
        )


def _repeat_wanted() -> bool:
    return st.toggle(f"Repeat the survey {REPEATS} times", key="repeat", persist_state="session")


def _repeats(view: View, found: dict[str, Performance], truth: float, title: str, quantity: str) -> None:
    widgets.chart(
        view,
        teaching.repeats_chart({name: each.values for name, each in found.items()}, truth, title, quantity),
        "simulated repeats",
    )
    rows = [
        (
            name,
            formats.number(quantity, each.median, view.units),
            formats.signed_percent(each.bias),
            formats.percent(each.coverage),
            each.answered,
        )
        for name, each in found.items()
    ]
    widgets.table(
        view,
        pd.DataFrame(
            rows,
            columns=["Method", "Median estimate", "Bias", "Intervals that hold the truth", "Surveys with an answer"],
        ),
        "simulated repeats",
    )
    widgets.note(
        "Each dot is a survey of a new simulated lake. An honest 95% interval holds the truth 95 times in 100."
    )
