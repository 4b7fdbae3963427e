"""What surrounds every page: navigation, a visitor's workspace, the sidebar and the heading."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from fishstats.analysis.display.formats import SEX_LABELS
from fishstats.locations import ROOT
from fishstats.survey.reference import is_simulated
from fishstats.ui import address, leaving, selection, widgets
from fishstats.ui.starting import starting_workspace
from fishstats.ui.view import View
from fishstats.ui.workspace import Workspace, example_study

PAGES = {
    "Start": {"lake_at_a_glance": "visibility", "your_data": "upload_file"},
    "Population": {
        "length_frequency": "bar_chart",
        "age_and_growth": "trending_up",
        "catch_curve": "trending_down",
        "abundance": "tag",
    },
    "Fishery": {"harvest_and_tags": "sell", "angler_survey": "phishing", "fish_community": "set_meal"},
    "Share": {
        "compare_lakes": "compare_arrows",
        "report": "description",
        "classroom": "school",
        "published_figures": "fact_check",
    },
}
_OPENING_PAGE = "lake_at_a_glance"
_STYLES = Path(__file__).parent / "styles"


def warm_up() -> None:
    example_study()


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
    leaving.watch()
    asked = st.query_params.to_dict() if "view_shown" not in st.session_state else {}
    view = selection.sidebar(_workspace())
    problems = address.adopt(view, asked)
    st.session_state["view_shown"] = True
    view = replace(view, stock=view.study.stock(view.scope))
    address.write(view)
    if view.workspace.unsaved:
        with st.sidebar:
            widgets.save_button(view, "Unsaved work: save analysis")
    sheets = ("base", "presentation") if view.presenting else ("base",)
    st.html(f"<style>{''.join((_STYLES / f'{name}.css').read_text() for name in sheets)}</style>")
    st.session_state["view"], st.session_state["address_problems"] = view, problems


def open_page(name: str, *, species: bool = True, sex: bool = False, place: bool = True) -> View:
    """Write a page's heading and return the selection. The flags say which parts of it the page follows."""
    if "view" not in st.session_state:
        _enter_through_the_app()
    else:
        st.session_state["rerun_for_navigation"] = False  # Streamlit's test runner starts every run as a new server
    view: View = st.session_state.pop("view")
    parts = [
        view.sample.place,
        view.scope.species if species else "",
        SEX_LABELS[view.sex].lower() if sex and view.sex != "all" else "",
    ]
    about = widgets.escaped(", ".join(filter(None, parts)))
    badge = " :orange-badge[Simulated data]" if place and is_simulated(view.scope.lake) else ""
    st.title(title_of(name) + (f" :gray[· {about}]{badge}" if place else ""), anchor=False)
    for problem in st.session_state.pop("address_problems", ()):
        st.warning(widgets.escaped(problem))
    return view


def _enter_through_the_app() -> None:
    """With a folder named `pages`, Streamlit runs a page without app.py if it is a new server's first visit.

    Calling st.navigation turns that off for good, so the rerun starts from app.py.
    """
    if not st.session_state.get("rerun_for_navigation"):
        st.session_state["rerun_for_navigation"] = True
        navigation()
        st.rerun()
    set_up()  # the page itself is the main script


def _workspace() -> Workspace:
    if "workspace" not in st.session_state:
        workspace = st.session_state["workspace"] = starting_workspace()
        if workspace.own_study.lake_years and "survey" not in st.query_params:
            selection.show_own_survey(workspace, workspace.surveys()[0])
    found: Workspace = st.session_state["workspace"]
    return found
