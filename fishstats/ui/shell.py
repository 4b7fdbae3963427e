"""What surrounds every page: navigation, a visitor's workspace, the sidebar and the heading."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import streamlit as st

from fishstats.display.formats import SEX_LABELS
from fishstats.locations import ROOT
from fishstats.study.sample import Sample
from fishstats.subjects import IN_READING_ORDER
from fishstats.survey.doubts import EVERYTHING, Doubt
from fishstats.survey.reference import is_simulated
from fishstats.ui import address, keeping, questions, save_button, selection, uploads, visit, widgets
from fishstats.ui.desks import Desk
from fishstats.ui.view import View
from fishstats.ui.workspace import Workspace

PAGES = {
    "Start": {"lake_at_a_glance": "visibility", "your_data": "upload_file"},
    **{
        group: {each.page: each.icon for each in IN_READING_ORDER if each.group == group}
        for group in dict.fromkeys(each.group for each in IN_READING_ORDER)
    },
    "Share": {
        "compare_lakes": "compare_arrows",
        "over_the_years": "timeline",
        "report": "description",
        "classroom": "school",
        "published_figures": "fact_check",
    },
}
_OPENING_PAGE = "lake_at_a_glance"
_STYLES = Path(__file__).parent / "styles"


def warm_up() -> None:
    Workspace().holdings_of("")


def title_of(name: str) -> str:
    return name.replace("_", " ").capitalize()


def page(name: str) -> st.Page:
    icon, opens = next(icons[name] for icons in PAGES.values() if name in icons), name == _OPENING_PAGE
    script = ROOT / "pages" / f"{name}.py"
    return st.Page(
        script, title=title_of(name), icon=f":material/{icon}:", url_path="start" if opens else name, default=opens
    )


def navigation() -> st.Page:
    # With no icon set first, the browser would fetch the page's own icon from the internet for its tab.
    st.set_page_config(page_icon="🐟", layout="wide", initial_sidebar_state=290)
    groups = {group: [page(name) for name in names] for group, names in PAGES.items()}
    # Streamlit serves the opening page only at "/". This makes its file's name an address too, like every other's.
    script = ROOT / "pages" / f"{_OPENING_PAGE}.py"
    groups["Start"].append(st.Page(script, title=title_of(_OPENING_PAGE), url_path=_OPENING_PAGE, visibility="hidden"))
    return st.navigation(groups, expanded=True)


def set_up() -> None:
    """Draw the sidebar, and leave the selection where the page will find it."""
    desk = visit.desk()
    is_first = visit.is_new_to_tab(desk)
    asked = st.query_params.to_dict() if is_first else {}
    st.sidebar.markdown("**fishstats**", width="content")
    visit.check_in(desk)
    visit.carry_controls(desk, is_new=is_first)
    uploads.take_in(desk)
    visit.wait_for_changes(desk)
    if is_first:
        _open_on_own_survey(desk, asked)
    view = selection.sidebar(desk.workspace)
    problems = address.adopt(view, asked)
    st.session_state["view_shown"] = desk.number
    view = replace(view, stock=view.study.stock(view.scope))
    address.write(view)
    desk.shown = {"survey": view.stock.lake_year.label, "species": view.scope.species, "units": view.units.length}
    desk.keep_soon()
    with st.sidebar:
        save_button.in_sidebar(view)
    sheets = ("base", "presentation") if view.presenting else ("base",)
    st.html(f"<style>{''.join((_STYLES / f'{name}.css').read_text() for name in sheets)}</style>")
    st.session_state["view"], st.session_state["address_problems"] = view, problems


def open_page(name: str, *, species: bool = True, sex: bool = False, place: bool = True, year: bool = True) -> View:
    """Write a page's heading and return the selection. The flags say which parts of it the page follows."""
    if "view" not in st.session_state:
        _enter_through_the_app()
    else:
        st.session_state["rerun_for_navigation"] = False  # Streamlit's test runner starts every run as a new server
    view: View = st.session_state.pop("view")
    parts = [
        *([view.sample.place] if year else [view.scope.lake, view.scope.section]),
        view.scope.species if species else "",
        SEX_LABELS[view.sex].lower() if sex and view.sex != "all" else "",
    ]
    about = widgets.escaped(", ".join(filter(None, parts)))
    badge = " :orange-badge[Simulated data]" if place and is_simulated(view.scope.lake) else ""
    st.title(title_of(name) + (f" :gray[· {about}]{badge}" if place else ""), anchor=False)
    # In one container, so that the page's own elements keep their places, and their state, as these come and go.
    with st.container(key="notices"):
        _notices(view, visit.desk(), name)
        asked = questions.beside_numbers(view, _doubts_touching(view, name, species) if place else [])
    return replace(view, asked=frozenset(each.caution for each in asked))


def _doubts_touching(view: View, name: str, species: bool) -> list[Doubt]:
    """A subject's page shows what that rests on, and any other page may show anything."""
    if all(doubt.answer for doubt, _ in view.workspace.questions):
        return []
    if name in ("compare_lakes", "over_the_years"):
        own = view.workspace.own_study.lake_years.values()
        lakes = (each for each in own if name == "compare_lakes" or each.lake == view.scope.lake)
        return list({doubt: None for each in lakes for doubt in Sample(each, "", view.scope.species).doubts})
    shown = next((set(each.rests_on) for each in IN_READING_ORDER if each.page == name), set(EVERYTHING))
    sample = view.sample if species else view.sample._replace(species="")
    return [each for each in sample.doubts if not shown.isdisjoint(each.touches)]


def _notices(view: View, desk: Desk, name: str) -> None:
    if name == _OPENING_PAGE and not view.workspace.uploads and not view.presenting:
        _welcome(view)
    keeping.offer_latest(desk)
    keeping.warn_if_not_kept(desk)
    uploads.messages(desk, closable=name != "your_data")
    for problem in st.session_state.pop("address_problems", ()):
        st.warning(widgets.escaped(problem))


def _welcome(view: View) -> None:
    kind = "made-up" if is_simulated(view.scope.lake) else "published Michigan"
    with st.container(horizontal=True, vertical_alignment="center", key="welcome"):
        st.markdown(f"**This lake is an example**, from a {kind} survey. fishstats does the same for yours.")
        st.page_link(page("your_data"), label="**Upload your own survey**")


def _enter_through_the_app() -> None:
    """With a folder named `pages`, Streamlit runs a page without app.py if it is a new server's first visit.

    Calling st.navigation turns that off for good, so the rerun starts from app.py.
    """
    if not st.session_state.get("rerun_for_navigation"):
        st.session_state["rerun_for_navigation"] = True
        navigation()
        st.rerun()
    set_up()  # the page itself is the main script


def _open_on_own_survey(desk: Desk, asked: Mapping[str, str]) -> None:
    """An address that names no survey means the user's own, unless it is one of the opening lake's."""
    own = desk.workspace.own_study.lake_years
    if own and {"survey", "section", "species", "sex", "ages"}.isdisjoint({*asked, *st.session_state}):
        if desk.shown:
            st.session_state.update({key: value for key, value in desk.shown.items() if key not in asked})
        else:
            selection.show_best(desk.workspace, own)
