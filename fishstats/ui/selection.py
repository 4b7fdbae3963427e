"""The sidebar: one selection for every page, kept in the address bar."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import streamlit as st

from fishstats.study.decisions import Scope
from fishstats.study.holdings import Holding
from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.preparing import prepare
from fishstats.study.sample import Sample
from fishstats.study.study import Place
from fishstats.survey.units import UNITS
from fishstats.ui import widgets
from fishstats.ui.view import View
from fishstats.ui.workspace import Workspace

FIRST_SURVEY = "Lake Leelanau 2002"
_WHOLE_LAKE = "Whole lake"
_WAITING = "choices not on offer"
_SEX_OPTIONS = {"All": "all", "Male": "male", "Female": "female"}


def select(lake_year: LakeYear, species: str) -> None:
    """Change the selection. Call it from a widget's callback, before the sidebar is drawn."""
    st.session_state["survey"], st.session_state["section"] = lake_year.label, _WHOLE_LAKE
    if species:
        _select_species(species)


def show_best(workspace: Workspace, places: Collection[Place]) -> None:
    """Of surveys that were just loaded, select the one with the most to show, in the saved units or its own."""
    best = next((each for each in workspace.holdings if each.place in places), None)
    lake_year = workspace.study.lake_years[best.place if best else next(iter(places))]
    select(lake_year, best.species if best else next(iter(_holdings(workspace, lake_year)), ""))
    if units := workspace.study.decisions.settings_for(Scope()).units or lake_year.units:
        st.session_state["units"] = units


def sidebar(workspace: Workspace) -> View:
    surveys = {each.label: each for each in workspace.surveys()}
    with st.sidebar:
        # An address names a survey and a species plainly, which the menus do not. So hidden menus carry those two.
        address = st.container(key="address")
        with address:
            lake_year = surveys[_pick("Survey", list(surveys), "survey", FIRST_SURVEY)]
        _lake_menu(workspace, surveys.values(), lake_year)
        with st.container(horizontal=True, gap="xsmall", key="year and section"):
            _year_menu(surveys.values(), lake_year)
            section = _section_menu(lake_year)
        holdings = _holdings(workspace, lake_year)
        offered = sorted(_species_in(lake_year, section), key=lambda name: [*holdings, name].index(name))
        with address:
            species = _pick("Species in the address", offered, "species", "Walleye") if offered else _hold_place("")
        labels = {name: name if section else _with_count(name, holdings.get(name)) for name in offered}
        _menu("Species", labels, species, _select_species) if offered else _hold_place("")
        stock = workspace.study.stock(Scope(lake_year.lake, lake_year.year, section, species))
        with st.container(horizontal=True, gap="xsmall"):
            sexes = [label for label, sex in _SEX_OPTIONS.items() if sex in _sexes_offered(stock.sample)]
            sex = _SEX_OPTIONS[_switch("Sex", sexes, "sex")] if len(sexes) > 1 else _hold_place("all")
            units = UNITS[_switch("Units", list(UNITS), "units")]
        presenting = st.toggle("Presentation", key="presentation", bind="query-params")
    return View(workspace, stock, sex, units, presenting)


def _lake_menu(workspace: Workspace, surveys: Collection[LakeYear], shown: LakeYear) -> None:
    def change(lake: str) -> None:
        """To the latest year in which the species was measured or aged, or else the one with the most to show."""
        years = {each.year: each for each in surveys if each.lake == lake}
        held = [each for each in workspace.holdings_of(lake) if each.year in years]
        same = [each.year for each in held if each.species == st.session_state.get("species") and each.allows]
        year = max(same, key=lambda year: year or 0) if same else held[0].year if held else [*years][-1]
        st.session_state["survey"] = years[year].label

    _menu("Lake", {each.lake: each.lake for each in surveys}, shown.lake, change)


def _year_menu(surveys: Collection[LakeYear], shown: LakeYear) -> None:
    years = {each.label: str(each.year or "No year") for each in surveys if each.lake == shown.lake}
    _menu("Year", years, shown.label, lambda label: st.session_state.update(survey=label), label_visibility="collapsed")


def _section_menu(lake_year: LakeYear) -> str:
    if not (sections := [name for name in lake_year.sections if _species_in(lake_year, name)]):
        return _hold_place("")
    section = _pick("Section", [_WHOLE_LAKE, *sections], "section")
    return "" if section == _WHOLE_LAKE else section


def _menu(label: str, labels: Mapping[str, str], value: str, change: Callable[[str], None], **more: Any) -> None:
    # The browser holds a menu's label, not its value. A key for each list keeps it from being read against another.
    key = f"{label} menu {hash(tuple(labels.items()))}"
    widgets.decided(st.selectbox, label, value, key, change, options=list(labels), format_func=labels.get, **more)


def _holdings(workspace: Workspace, lake_year: LakeYear) -> dict[str, Holding]:
    return {each.species: each for each in workspace.holdings_of(lake_year.lake) if each.year == lake_year.year}


def _with_count(species: str, held: Holding | None) -> str:
    counts = {"aged": held.aged, "measured": held.measured, "counted": held.caught} if held else {}
    return next((f"{species} · {count:,.0f} {kind}" for kind, count in counts.items() if count >= 1), species)


def _select_species(species: str) -> None:
    st.session_state["species"] = species
    _stop_waiting("species")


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
        st.session_state[key] = options[0] if key == "species" else default


def _stop_waiting(key: str) -> None:
    st.session_state.get(_WAITING, {}).pop(key, None)


def _pick(label: str, options: list[str], key: str, preferred: str = "") -> str:
    default = preferred if preferred in options else options[0]
    _keep_valid(key, options, default)
    return st.selectbox(
        label, options, options.index(default), key=key, bind="query-params", label_visibility="collapsed"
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
def _species_in(lake_year: LakeYear, section: str) -> list[str]:
    if not section:
        return lake_year.species
    tables = (lake_year.rows(name) for name in lake_year.distinct("species") if name != "stocking")
    here = {species for rows in tables for species in rows.matching("section", section).texts("species")}
    return [species for species in lake_year.species if species in here]


@remembered
def _sexes_offered(sample: Sample) -> list[str]:
    fish = prepare(sample).fish.items()
    return [
        sex for sex, each in fish if sex == "all" or each.lengths.measured or each.catch_at_age or each.length_at_age
    ]
