"""Telling the user how their work is kept, and offering what they had open before."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import streamlit as st

from fishstats.display import formats
from fishstats.ui import kept, widgets
from fishstats.ui.desks import DESKS, MINUTES_HELD, MOST_BYTES_HELD, Desk, cause_of

_MOST_FILES_NAMED = 3


def offer_latest(desk: Desk) -> None:
    """Until other work begins. After that, Your data lists it."""
    if desk.folder and not desk.has_work and not st.session_state.get("offer_declined"):
        for work in DESKS.on_offer(desk)[:1]:
            with st.container(border=True, horizontal=True, vertical_alignment="center", key="offer"):
                _offer(desk, work, "latest")
                st.button("Not now", type="tertiary", on_click=st.session_state.update, args=({"offer_declined": 1},))


def warn_if_not_kept(desk: Desk) -> None:
    if desk.not_kept:
        text = (
            f"Your latest work could not be kept in {kept.data_folder()}: {desk.not_kept}. "
            "It lasts only until fishstats stops, so save the analysis somewhere else."
        )
        st.warning(widgets.escaped(text), icon=":material/warning:")


def explain(desk: Desk) -> None:
    if desk.folder:
        widgets.note("Your work outlasts a reload and a restart. It is kept on this computer, in:")
        st.code(str(kept.data_folder()), language=None, width="content")
    elif desk.bytes_held > MOST_BYTES_HELD:
        st.warning("These files are too large for a shared dashboard to hold after a reload. Save the analysis.")
    else:
        widgets.note(
            f"This dashboard is shared, so your work is held in memory only, for this browser alone. It outlasts a "
            f"reload, for {MINUTES_HELD} minutes after your last tab closes. Once those who have left hold "
            f"{MOST_BYTES_HELD // 2**20} MB between them, the earliest to leave lose theirs sooner."
        )


def discard_button(desk: Desk) -> None:
    if desk.has_work:
        _discard("Discard this work", "open", partial(desk.start, "Discarding", desk.start_afresh))


def forget_button(desk: Desk) -> None:
    if desk.explained:
        st.button(
            "Forget earlier answers",
            on_click=desk.start,
            args=("Forgetting", desk.forget_answers),
            type="tertiary",
            help="Your answers about a file are offered for later files with the same headers. Open files keep theirs.",
        )


def list_earlier(desk: Desk) -> None:
    if earlier := DESKS.on_offer(desk):
        with st.expander(f"Earlier work ({len(earlier)})"):
            widgets.note("Carrying on with one of these puts the work that is open now in this list.")
            for work in earlier:
                with st.container(horizontal=True, vertical_alignment="center"):
                    _offer(desk, work, work.folder.name)


def _offer(desk: Desk, work: kept.Kept, key: str) -> None:
    more = len(work.files) - _MOST_FILES_NAMED
    files = formats.listed([*work.files[:_MOST_FILES_NAMED], *([f"{more} more"] if more > 0 else [])])
    what = work.problem or f"It has {files or 'your choices for the example lakes'}."
    when = f"{work.changed.day} {work.changed:%B %Y, %H:%M}"
    st.markdown(f"**Your work of {when} was kept.** {widgets.escaped(what)}", width="stretch")
    if not work.problem:
        opening = ("Opening your earlier work", partial(_carry_on, desk, work.folder))
        st.button("Carry on with it", type="primary", key=f"carry on {key}", on_click=desk.start, args=opening)
    _discard("Discard", f"{key} {work.folder.name}", partial(_discard_kept, desk, work.folder))


def _discard(label: str, key: str, discard: Callable[[], None]) -> None:
    with st.popover(label, icon=":material/delete:", key=f"ask to discard {key}"):
        widgets.say("This cannot be undone. Your original files and saved analyses are not touched.")
        st.button("Yes, discard it", key=f"discard {key}", on_click=discard)


def _carry_on(desk: Desk, folder: Path) -> None:
    desk.messages = []
    try:
        desk.carry_on(folder)
    except kept.KeptError as error:
        desk.messages = [("error", f"Your earlier work was not opened. {error}")]
    else:
        DESKS.forget(folder)
        desk.then = partial(st.session_state.update, desk.shown)


def _discard_kept(desk: Desk, folder: Path) -> None:
    DESKS.forget(folder)
    try:
        kept.discard(folder)
    except OSError as error:
        desk.messages = [("error", f"{folder} could not be deleted: {cause_of(error)}.")]
