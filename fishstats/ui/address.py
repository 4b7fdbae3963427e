"""The catch curve's ages and method in the address bar, so that a bookmark reproduces the numbers."""

import re

import streamlit as st

from fishstats.methods.arguments import OLDEST_AGE
from fishstats.methods.names import METHODS, ZERO_RULES
from fishstats.study.decisions import USERS_OWN, Choice, Scope
from fishstats.study.sample import SEXES
from fishstats.subjects.mortality.results import mortality
from fishstats.ui.view import View

_NAMES = ("ages", "without", "zeros", "method")


def adopt(view: View, asked: dict[str, str]) -> list[str]:
    """Take up the address that a visitor arrived with. Returns what could not be followed.

    Later addresses are never read. The browser's history holds some with one lake's name and another's ages.
    """
    unmet = _unmet(view, asked)
    problems, was_unsaved = list(unmet.values()), view.workspace.unsaved
    if asked.get("method") in METHODS:
        if asked["method"] != view.study.method:  # a reload must not turn the starting method into a choice
            view.workspace.set(Scope(), method=asked["method"])
    elif "method" in asked:
        problems.append(f"The address names a method, {asked['method'][:40]}, that does not exist. It is ignored.")
    if "ages" in asked and not unmet.keys() - {"units"}:
        problems += _adopt_ages(view, asked)
    view.workspace.unsaved = was_unsaved
    return problems


def _unmet(view: View, asked: dict[str, str]) -> dict[str, str]:
    """A message for each part of the selection that the sidebar does not offer."""
    if asked.get("survey", view.stock.lake_year.label) != view.stock.lake_year.label:
        return {
            "survey": f"The address asks for {asked['survey'][:80]}, which is not loaded. Choose a survey in the "
            "sidebar. If it was one of your own, open its file or your earlier work under Your data."
        }
    shown = {
        "section": view.scope.section or "Whole lake",
        "species": view.scope.species,
        "sex": view.sex.capitalize(),
        "units": view.units.length,
    }
    return {
        name: f"The address asks for {name}={asked[name][:40]}, which is not on offer. Choose in the sidebar."
        for name, value in shown.items()
        if asked.get(name, value) != value
    }


def _adopt_ages(view: View, asked: dict[str, str]) -> list[str]:
    ages = re.fullmatch(r"(\d{1,3})-(\d{1,3})", asked["ages"], re.ASCII)
    if not ages or not int(ages[1]) <= int(ages[2]) <= OLDEST_AGE:
        return ["The ages in the address are not a range such as ages=6-10. They are ignored."]
    found = mortality(view.stock, view.sex)
    if found is None or int(ages[1]) > found.span[1]:
        return ["No fish here have the ages in the address. They are ignored."]
    excluded = tuple(sorted({int(age) for age in re.findall(r"[0-9]{1,3}", asked.get("without", ""))}))
    zeros = asked["zeros"] if asked.get("zeros") in ZERO_RULES else "drop"
    choice = Choice(int(ages[1]), min(int(ages[2]), found.span[1]), excluded, zeros)
    view.workspace.choose_ages(view.scope, view.sex, choice)
    return []


def write(view: View) -> None:
    is_as_published = view.study.method == "regression" and not view.workspace.uploads
    wanted = {} if is_as_published else {"method": view.study.method}
    choice = view.stock.choices[SEXES.index(view.sex)]
    if choice and choice.source == USERS_OWN and choice.last_age is not None:
        wanted["ages"] = f"{choice.first_age}-{choice.last_age}"
        wanted |= {"without": "-".join(map(str, choice.excluded))} if choice.excluded else {}
        wanted |= {"zeros": choice.zeros} if choice.zeros != "drop" else {}
    for name in _NAMES:
        if name in st.query_params and name not in wanted:
            del st.query_params[name]
    if any(st.query_params.get(name) != value for name, value in wanted.items()):
        st.query_params.update(wanted)
