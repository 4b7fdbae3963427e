"""Releasing a visitor's memory when they leave.

Streamlit keeps a disconnected session for a while, in case the visitor returns, but removes it only when some
later visitor leaves. After a class has gone there is none, and their uploads would stay in memory.
"""

import asyncio
import contextlib
import ctypes
import gc
import platform

import pyarrow as pa
import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

_TOGETHER = 2.0  # seconds
_closing: dict[str, asyncio.TimerHandle] = {}


def _close_later(session_id: str) -> None:
    with contextlib.suppress(RuntimeError):  # no event loop: the session is already shutting down
        # Just before Streamlit's own time runs out, after which the session can no longer be found to close it.
        wait = st.get_option("server.disconnectedSessionTTL") - 1
        handle = asyncio.get_running_loop().call_later(wait, _close, session_id)
        if earlier := _closing.get(session_id):
            earlier.cancel()
        _closing[session_id] = handle


def _close(session_id: str) -> None:
    if not runtime.get_instance().is_active_session(session_id):
        runtime.get_instance().close_session(session_id)
    _closing.pop(session_id).cancel()
    # Once for a class that leaves together, not once for each of them.
    now = asyncio.get_running_loop().time()
    if all(other.when() > now + _TOGETHER for other in _closing.values()):
        _return_memory()


def _return_memory() -> None:
    gc.collect()  # a session's state is full of reference cycles
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":  # which keeps freed memory unless it is asked for it
        ctypes.CDLL(None).malloc_trim(0)


@st.cache_resource(scope="session", on_release=_close_later, show_spinner=False)
def watch() -> str:
    """Call this on every run. What it returns is released when the visitor disconnects."""
    context = get_script_run_ctx()
    return context.session_id if context else ""
