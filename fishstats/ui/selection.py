"""The sidebar: one selection for every page, kept in the address bar."""

from collections.abc import Sequence

import streamlit as st

from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.preparing import prepare
from fishstats.study.records import fish_records
from fishstats.study.sample import Sample
from fishstats.survey.units import UNITS
from fishstats.ui.view import View
from fishstats.ui.workspace import Workspace

FIRST_SURVEY = "Lake Leelanau 2002"
_WHOLE_LAKE = "Whole lake"
_WAITING = "choices not on offer"
_SEX_OPTIONS = {"All": "all", "Male": "male", "Female": "female"}


def select(lake_year: LakeYear, species: str = "") -> None:
    """Change the selection. Call it from a widget's callback, before the sidebar is drawn."""
    st.session_state["survey"], st.session_state["section"] = lake_year.label, _WHOLE_LAKE
    if species := species or next(iter(_species_offered(lake_year, "")), ""):
        st.session_state["species"] = species
        _stop_waiting("species")


def show_own_survey(workspace: Workspace, lake_year: LakeYear) -> None:
    """Select a survey that was just loaded, in the saved units or its own."""
    select(lake_year)
    if units := workspace.study.decisions.settings_for(Scope()).units or lake_year.units:
        st.session_state["units"] = units


def sidebar(workspace: Workspace) -> View:
    surveys = {each.label: each for each in workspace.surveys()}
    with st.sidebar:
        lake_year = surveys[_pick("Survey", list(surveys), "survey", FIRST_SURVEY)]
        sections = [name for name in lake_year.sections if _species_offered(lake_year, name)]
        section = _pick("Section", [_WHOLE_LAKE, *sections], "section") if sections else _hold_place("")
        section = "" if section == _WHOLE_LAKE else section
        offered = _species_offered(lake_year, section)
        species = _pick("Species", offered, "species", "Walleye") if offered else _hold_place("")
        stock = workspace.study.stock(Scope(lake_year.lake, lake_year.year, section, species))
        with st.container(horizontal=True, gap="xsmall"):
            sexes = [label for label, sex in _SEX_OPTIONS.items() if sex in _sexes_offered(stock.sample)]
            sex = _SEX_OPTIONS[_switch("Sex", sexes, "sex")] if len(sexes) > 1 else _hold_place("all")
            units = UNITS[_switch("Units", list(UNITS), "units")]
        presenting = st.toggle("Presentation", key="presentation", bind="query-params")
    return View(workspace, stock, sex, units, presenting)


def _hold_place(value: str) -> str:
    """Stand in for a control with nothing to offer. Those after it would move up, and so drop out of the address."""
    st.empty()
    return value


def _keep_valid(key: str, options: Sequence[str], default: str) -> None:
    """A choice that is not on offer gives way to the default, and comes back with a survey that offers it."""
    waiting = st.session_state.setdefault(_WAITING, {})
    if key in waiting and waiting[key] in options:
        st.session_state[key] = waiting.pop(key)
    elif st.session_state.get(key, default) not in options:
        if key in ("species", "sex"):
            waiting.setdefault(key, st.session_state[key])
        st.session_state[key] = default


def _stop_waiting(key: str) -> None:
    st.session_state.get(_WAITING, {}).pop(key, None)


def _pick(label: str, options: list[str], key: str, preferred: str = "") -> str:
    default = preferred if preferred in options else options[0]
    _keep_valid(key, options, default)
    return st.selectbox(
        label, options, options.index(default), key=key, bind="query-params", on_change=_stop_waiting, args=(key,)
    )


def _switch(label: str, options: list[str], key: str) -> str:
    _keep_valid(key, options, options[0])
    chosen = st.segmented_control(
        label,
        options,
        default=options[0],
        required=True,
        key=key,
        bind="query-params",
        label_visibility="collapsed",
        on_change=_stop_waiting,
        args=(key,),
    )
    return str(chosen)


@remembered
def _species_offered(lake_year: LakeYear, section: str) -> list[str]:
    """The species that have data in this place: those with ages first, walleye before all."""
    offered = set(lake_year.species)
    if section:
        tables = (lake_year.rows(name) for name in lake_year.distinct("species") if name != "stocking")
        offered &= {species for rows in tables for species in rows.matching("section", section).texts("species")}
    aged = {species for species in offered if Sample(lake_year, section, species).has("catch_at_age", "aged_fish")}
    if lake_year.has("fish"):
        fish = fish_records(lake_year)
        aged.update(fish.keep(fish.given("age")).texts("species"))
    return sorted(offered, key=lambda species: (species not in aged, species != "Walleye", species))


@remembered
def _sexes_offered(sample: Sample) -> list[str]:
    fish = prepare(sample).fish.items()
    return [
        sex for sex, each in fish if sex == "all" or each.lengths.measured or each.catch_at_age or each.length_at_age
    ]
