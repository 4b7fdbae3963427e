"""Saving the analysis. Work counts as saved only once its file has been built."""

import logging
import time
from dataclasses import dataclass

import streamlit as st

from fishstats.study.study import Study
from fishstats.survey.export import file_name
from fishstats.survey.saving import saved_bytes
from fishstats.ui import widgets
from fishstats.ui.desks import cause_of
from fishstats.ui.view import View

_BROWSERS_PATIENCE = 170  # seconds; Streamlit abandons a download after 180
_LOOK_EVERY = 0.5
_TIME_TO_BEGIN = 5  # the click and the request for the file arrive in either order


@dataclass
class Saving:
    """One tab's latest save. The file is built in a thread of Streamlit's, which can draw nothing."""

    clicked: float = float("-inf")
    clicks: int = 0
    builds: int = 0
    building: bool = False
    problem: str = ""
    late: tuple[Study, str, bytes] | None = None  # a file that the browser gave up on, with what it was made of

    @property
    def busy(self) -> bool:
        return self.building or (self.clicks > self.builds and time.monotonic() - self.clicked < _TIME_TO_BEGIN)

    def click(self) -> None:
        self.clicks, self.clicked = self.clicks + 1, time.monotonic()

    def build(self, view: View) -> bytes:
        self.building, self.problem = True, ""
        try:
            return self._build(view)
        except Exception as error:
            logging.getLogger(__name__).exception("Saving failed")
            self.problem = f"The analysis was not saved: {cause_of(error)}. Your work is still here. Try again."
            raise
        finally:
            self.building, self.builds = False, self.builds + 1

    def _build(self, view: View) -> bytes:
        snapshot, units, start = view.workspace.snapshot(), view.units.length, time.monotonic()
        late, self.late = self.late, None
        is_ready = late and late[0] is snapshot.study and late[1] == units
        data = late[2] if late and is_ready else saved_bytes(snapshot.as_saved(view.scope.lake, units))
        if time.monotonic() - start > _BROWSERS_PATIENCE:
            self.late = snapshot.study, units, data
            self.problem = "The file took longer to build than the browser waits. It is ready now: save again."
        else:
            view.workspace.mark_saved(snapshot)
        return data


def save_button(view: View, label: str) -> None:
    saving, lakes = _saving(), {lake for lake, _ in view.workspace.own_study.lake_years}
    st.download_button(
        label,
        lambda: saving.build(view),
        file_name(lakes.pop() if len(lakes) == 1 else "fishstats", "analysis", extension="xlsx"),
        widgets.XLSX,
        key=f"save {label}",
        on_click=saving.click,
        icon=":material/save:",
        help="One workbook with your data, choices and settings. Upload it to carry on.",
    )


def in_sidebar(view: View) -> None:
    """The reminder to save, and how a save is going."""
    saving = _saving()
    busy = saving.busy  # first, as a build may end at any moment
    if view.workspace.unsaved:
        save_button(view, "Unsaved work: save analysis")
    if busy:
        _progress(saving)
    elif saving.problem:
        st.error(widgets.escaped(saving.problem))


@st.fragment(run_every=_LOOK_EVERY)
def _progress(saving: Saving) -> None:
    if not saving.busy:
        st.rerun()
    st.caption(f"Building the file… {time.monotonic() - saving.clicked:.0f} s")


def _saving() -> Saving:
    saving: Saving = st.session_state.setdefault("saving", Saving())
    return saving
