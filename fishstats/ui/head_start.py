"""Letting the browser load Plotly while a new server is still loading the package."""

import contextlib
from collections.abc import Iterator

import streamlit as st

from fishstats.ui.blank import blank_chart


@contextlib.contextmanager
def for_plotly() -> Iterator[None]:
    """A browser fetches Plotly only when it meets a chart, so a new visitor gets a blank one for the while."""
    place = st.empty()
    if "view_shown" not in st.session_state:
        place.plotly_chart(blank_chart(), config={"staticPlot": True}, alt="Loading")
    yield
    place.empty()
