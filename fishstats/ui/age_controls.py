"""The controls of the catch curve. Each one changes the workspace's choice, which every page then follows."""

from typing import Any

import streamlit as st

from fishstats.analysis import mortality
from fishstats.analysis.decisions import USERS_OWN, Choice, Scope
from fishstats.analysis.mortality import Mortality
from fishstats.analysis.quantities import method_label
from fishstats.methods.names import METHODS
from fishstats.ui import widgets
from fishstats.ui.view import View


class AgeControls:
    def __init__(self, view: View, found: Mortality) -> None:
        self._view, self._found = view, found

    def _now(self) -> Mortality:
        """Quick clicks can arrive before the page is redrawn, and each must build on the one before."""
        return mortality.mortality(self._view.study.stock(self._view.scope), self._found.sex) or self._found

    def _choose(self, choice: Choice | None) -> None:
        self._view.workspace.choose_ages(self._view.scope, self._found.sex, choice)

    def _change(self, **changes: Any) -> None:
        self._choose(self._now().as_choice()._replace(**changes))

    def use_range(self, ages: Any) -> None:
        self._change(first_age=int(ages[0]), last_age=int(ages[1]))

    def toggle(self, point: list[Any]) -> None:
        self._choose(mortality.toggled(self._now(), int(point[0])))

    def slider(self) -> None:
        (youngest, oldest), ages = self._found.span, self._found.ages
        key = self._view.key(f"ages {youngest} {oldest}")
        widgets.decided(
            st.slider,
            "Age range",
            (ages.first, ages.last),
            key,
            self.use_range,
            min_value=youngest,
            max_value=max(oldest, youngest + 1),
        )

    def reset_button(self) -> None:
        start = self._view.workspace.starting_ages(self._view.scope, self._found.sex)
        label = (
            "Back to the report's ages"
            if start and start.source
            else "Back to the file's ages"
            if start
            else "Back to the suggestion"
        )
        untouched = (self._view.scope, self._found.sex) not in self._view.workspace.edits.choices
        st.button(
            label,
            on_click=self._choose,
            args=(None,),
            disabled=untouched and self._found.source != USERS_OWN,
            icon=":material/undo:",
        )

    def exclusions(self) -> None:
        """What clicking a point does, for the keyboard."""
        ages = self._found.ages
        offered = list(range(ages.first, ages.last + 1))
        excluded = [age for age in ages.excluded if age in offered]
        widgets.decided(
            st.multiselect,
            "Ages left out",
            excluded,
            self._view.key("excluded"),
            lambda new: self._change(excluded=tuple(sorted(new))),
            options=offered,
            placeholder="None",
            width=260,
        )

    def zeros(self) -> None:
        widgets.decided(
            st.toggle,
            "Fit ln(n + 1)",
            self._found.ages.zeros == "plus_one",
            self._view.key("zeros"),
            lambda on: self._change(zeros="plus_one" if on else "drop"),
            help="The regressions drop an age with no fish, since 0 has no logarithm. Adding 1 to every age keeps it.",
        )

    def method(self) -> None:
        widgets.decided(
            st.segmented_control,
            "Method, for every lake and page",
            self._view.study.method,
            "method_control",
            lambda method: self._view.workspace.set(Scope(), method=method),
            options=METHODS,
            format_func=method_label,
            required=True,
            wrap=True,
        )
