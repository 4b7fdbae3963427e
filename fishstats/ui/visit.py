"""Joining a tab to its browser's desk. The key is a cookie, so that no address gives access to anyone's work."""

import re
import secrets
import time
from urllib.parse import urlsplit

import streamlit as st

from fishstats.ui import widgets
from fishstats.ui.desks import DESKS, Desk

COOKIE = "fishstats_visitor"
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_UNNOTICED = 0.5  # seconds


def desk() -> Desk:
    state = st.session_state
    if "workspace" in state:  # given by a program that runs the app, as the tests do
        if "desk" not in state or state["desk"].workspace is not state["workspace"]:
            state["desk"] = Desk(state["workspace"])
        given: Desk = state["desk"]
        return given
    if "token" not in state:
        state["token"] = _token()
    return DESKS.find(state["token"], on_disk=_on_own_computer())


def check_in(desk: Desk) -> None:
    """Call this on every run."""
    if desk.token:
        _present(desk.token, desk)
        # With no expiry date the browser forgets it on closing, which suits a computer that pupils share.
        script = f"<script>document.cookie = '{COOKIE}={desk.token}; path=/; SameSite=Strict'</script>"
        with st.sidebar.container(key="cookie"):
            st.html(script, unsafe_allow_javascript=True)
            _rerun_on_reconnecting()


def is_new_to_tab(desk: Desk) -> bool:
    """On a tab's first run, or when its desk was let go while the connection was down. Its address is then read."""
    return bool(st.session_state.get("view_shown") != desk.number)


def carry_controls(desk: Desk, *, is_new: bool) -> None:
    state = st.session_state
    if is_new:
        state.update({key: value for key, value in desk.controls.items() if key not in state})
    first = state.get(widgets.LASTING, {})
    changed = (key for key in first if key in state and (key in desk.controls or state[key] != first[key]))
    desk.controls = {**desk.controls, **{key: state[key] for key in changed}}


def wait_for_changes(desk: Desk) -> None:
    """Show progress until the desk is still. A click starts a new run, which takes up the wait."""
    place, start = st.empty(), time.monotonic()
    while not desk.wait(_UNNOTICED):
        place.info(widgets.escaped(f"{desk.doing}… {time.monotonic() - start:.0f} s"), icon="spinner")
    if time.monotonic() - start > _UNNOTICED:
        place.empty()
    if desk.then:
        desk.then()
        desk.then = None


@st.cache_resource(scope="session", on_release=DESKS.leave, show_spinner=False)
def _present(token: str, _desk: Desk) -> Desk:
    """Streamlit releases this when the tab's connection ends."""
    DESKS.arrive(_desk)
    return _desk


@st.fragment(run_every=24 * 60 * 60)
def _rerun_on_reconnecting() -> None:
    """Only a page with a timed part runs again when its connection returns. Any other loses its next click."""


def _token() -> str:
    given = st.context.cookies.get(COOKIE)
    return given if isinstance(given, str) and re.fullmatch(r"[0-9a-f]{32}", given) else secrets.token_hex(16)


def _on_own_computer() -> bool:
    """A server that listens only to its own computer may still be shown to others by a proxy, under another name."""
    seen_as = urlsplit(st.context.url or "").hostname
    return st.get_option("server.address") in _THIS_COMPUTER and seen_as in _THIS_COMPUTER
