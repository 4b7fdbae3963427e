"""The catch curve's ages and method in the address bar, so that a bookmark reproduces the numbers."""

import re

import streamlit as st

from fishstats.analysis.decisions import USERS_OWN, Choice, Scope
from fishstats.analysis.subjects import SEXES
from fishstats.methods.arguments import OLDEST_AGE
from fishstats.methods.names import METHODS, ZERO_RULES
from fishstats.ui.view import View

_NAMES = ("ages", "without", "zeros", "method")
_WRITTEN = "address_written"


def adopt(view: View) -> list[str]:
    """Take up what an address says if it was not written here. Returns what could not be understood."""
    given = {name: st.query_params[name] for name in _NAMES if name in st.query_params}
    if not given or given == st.session_state.get(_WRITTEN):
        return []
    problems, was_unsaved = [], view.workspace.unsaved
    if given.get("method") in METHODS:
        view.workspace.set(Scope(), method=given["method"])
    elif "method" in given:
        problems.append(f"The address names a method, {given['method'][:40]}, that does not exist. It is ignored.")
    if "ages" in given and (choice := _choice(given)):
        view.workspace.choose_ages(view.scope, view.sex, choice)
    elif "ages" in given:
        problems.append("The ages in the address are not a range such as ages=6-10. They are ignored.")
    view.workspace.unsaved = was_unsaved
    return problems


def _choice(given: dict[str, str]) -> Choice | None:
    ages = re.fullmatch(r"(\d{1,3})-(\d{1,3})", given["ages"], re.ASCII)
    if not ages or not int(ages[1]) <= int(ages[2]) <= OLDEST_AGE:
        return None
    excluded = tuple(sorted({int(age) for age in re.findall(r"[0-9]{1,3}", given.get("without", ""))}))
    zeros = given.get("zeros", "")
    return Choice(int(ages[1]), int(ages[2]), excluded, zeros if zeros in ZERO_RULES else "drop")


def write(view: View) -> None:
    wanted = {"method": view.study.method} if view.study.method != "regression" else {}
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
    st.session_state[_WRITTEN] = wanted
