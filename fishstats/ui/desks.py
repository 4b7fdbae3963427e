"""Each browser's work, held apart from Streamlit's sessions so that it outlasts a reload or a lost connection."""

import contextlib
import ctypes
import gc
import itertools
import logging
import threading
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from fishstats.survey.errors import SurveyError
from fishstats.ui import explanations, kept
from fishstats.ui.starting import starting_workspace
from fishstats.ui.workspace import Workspace

MINUTES_HELD = 60  # on a shared dashboard, after a visitor's last tab closes
MOST_BYTES_HELD = 500 * 2**20  # for all who have left
_BYTES_WHEN_EMPTY = 2**16
_PAUSE_BEFORE_KEEPING = 0.4  # seconds, so that a slider does not wait for the disk
_NUMBERS = itertools.count()
_LOG = logging.getLogger(__name__)


class Desk:
    """One browser's workspace, which its tabs share, and what is being done to it.

    A click stops Streamlit's script wherever it is. So slow changes run in a thread, and leave their outcome here.
    """

    def __init__(self, workspace: Workspace, token: str = "", *, on_disk: bool = False) -> None:
        self.workspace, self.token, self.number = workspace, token, next(_NUMBERS)
        self.folder = kept.new_folder() if on_disk else None
        self.tabs, self.left = 0, time.monotonic()
        self.doing = ""
        self.messages: list[tuple[str, str]] = []  # what became of the latest files: "info" or "error", and its text
        self.then: Callable[[], None] | None = None  # for the script to do, once the thread has finished
        self.shown: Mapping[str, str] = {}  # the latest selection
        self.controls: Mapping[str, object] = {}  # menus and typed counts, by key
        self.not_kept = ""  # why the disk does not have the latest work
        self._remembered = kept.remembered_answers() if on_disk else {}
        self.explained = {**self._remembered, **explanations.explained_by(workspace.uploads)}
        self._thread: threading.Thread | None = None
        self._keeping = threading.RLock()
        self._timer: threading.Timer | None = None
        self._written: tuple[object, ...] = ()
        self._started_with, self._changed = workspace.uploads, False

    @property
    def has_work(self) -> bool:
        """Opening the command's files, or following a bookmark, is not yet work."""
        workspace = self.workspace
        self._changed = self._changed or workspace.unsaved or workspace.uploads != self._started_with
        return self._changed and not workspace.empty

    # Slow changes

    def start(self, doing: str, change: Callable[[], None]) -> None:
        """Make a change, after any that are under way."""
        earlier = self._thread

        def run() -> None:
            if earlier:
                earlier.join()
            self.doing, before = doing, self.workspace.uploads
            try:
                change()
            except SurveyError as error:
                self.messages.append(("error", str(error)))
            except Exception as error:  # nothing above this thread would tell the user
                _LOG.exception("%s failed", doing)
                self.messages.append(
                    ("error", f"{self.doing} failed: {cause_of(error)}. Your other work is as it was.")
                )
            changed = (each for each in self.workspace.uploads if each not in before)
            self.explained = {**self.explained, **explanations.explained_by(changed)}
            self.keep()

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        self._thread = thread

    def wait(self, seconds: float | None = None) -> bool:
        """Whether every change has been made."""
        if thread := self._thread:
            thread.join(seconds)
        return not (thread and thread.is_alive())

    # The disk

    def keep_soon(self) -> None:
        if self.folder and self._state() != self._written:
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(_PAUSE_BEFORE_KEEPING, self.keep)
            self._timer.daemon = False  # so that Ctrl+C waits for it
            self._timer.start()

    def keep(self) -> None:
        with self._keeping:
            if not self.folder:
                return
            state = self._state()
            try:
                if self.has_work:
                    kept.write(self.folder, self.workspace.snapshot(), self.shown)
                    self._remember()
                else:
                    kept.discard(self.folder)
            except Exception as error:  # such as a full disk
                self.not_kept = cause_of(error) if self.has_work else ""
            else:
                self.not_kept, self._written = "", state

    def _remember(self) -> None:
        explained = self.explained
        if new := {key: each for key, each in explained.items() if self._remembered.get(key) != each}:
            kept.remember_answers(new)
            self._remembered = explained

    def forget_answers(self) -> None:
        with self._keeping:
            self.explained, self._remembered = {}, {}
            if self.folder:
                kept.forget_answers()

    def _state(self) -> tuple[object, ...]:
        return self.workspace.uploads, self.workspace.edits, self.workspace.unsaved, self.shown

    def carry_on(self, folder: Path) -> None:
        """Open kept work. What was open stays in its own folder, and is offered in its turn."""
        workspace, shown = kept.read(folder)
        with self._keeping:
            self.keep()
            if self.not_kept:
                raise kept.KeptError("The work that is open now could not be kept. Save or discard it first.")
            with contextlib.suppress(OSError):  # on a disk that cannot be written to, it can still be read
                folder = kept.take(folder)
            self.workspace.become(workspace)
            self.folder, self.shown, self._changed = folder, shown, True

    def start_afresh(self) -> None:
        with self._keeping:
            self.workspace.become(starting_workspace())
            self._started_with, self._changed, self.messages = self.workspace.uploads, False, []
            self.controls = {}
            self.explained = self.explained if self.folder else {}  # the next pupil has no use for them
            self.keep()

    @property
    def bytes_held(self) -> int:
        """The command's files are every visitor's, and are not counted."""
        own = (upload for upload in self.workspace.uploads if upload not in self._started_with)
        return _BYTES_WHEN_EMPTY + sum(upload.bytes_held for upload in own)


class Desks:
    """All of a server's desks, each found by its browser's secret token."""

    def __init__(self) -> None:
        self._desks: dict[str, Desk] = {}
        self._lock = threading.RLock()
        self._timer: threading.Timer | None = None

    def find(self, token: str, *, on_disk: bool) -> Desk:
        if found := self._desks.get(token):
            return found
        fresh = Desk(starting_workspace(), token, on_disk=on_disk)  # not under the lock: the first takes a while
        with self._lock:
            return self._desks.setdefault(token, fresh)

    def arrive(self, desk: Desk) -> None:
        with self._lock:
            self._desks.setdefault(desk.token, desk)
            desk.tabs += 1

    def leave(self, desk: Desk) -> None:
        with self._lock:
            desk.tabs, desk.left = desk.tabs - 1, time.monotonic()
            self.tidy()

    def tidy(self) -> None:
        """Let go of those who left with no work, too long ago, or first, once the total is reached."""
        with self._lock:
            away = [desk for desk in self._desks.values() if not desk.tabs and desk.wait(0)]
            room = MOST_BYTES_HELD
            for desk in sorted(away, key=lambda each: each.left, reverse=True):
                expired = not desk.folder and time.monotonic() - desk.left > 60 * MINUTES_HELD
                if not (desk.has_work or desk.controls) or expired or (desk.bytes_held > room and not desk.folder):
                    del self._desks[desk.token]
                else:
                    room -= desk.bytes_held
            if self._timer:
                self._timer.cancel()
            if self._desks:
                self._timer = threading.Timer(60, self._tidy_and_collect)
                self._timer.daemon = True
                self._timer.start()

    def _tidy_and_collect(self) -> None:
        held = len(self._desks)
        self.tidy()
        if len(self._desks) < held:
            _return_memory()

    def on_offer(self, desk: Desk) -> list[kept.Kept]:
        """Kept work that is not open in any tab."""
        with self._lock:
            in_use = {each.folder for each in self._desks.values() if each.tabs} | {desk.folder}
        return [each for each in kept.listed() if each.folder not in in_use] if desk.folder else []

    def forget(self, folder: Path) -> None:
        """Kept work was opened elsewhere or discarded, so its first browser must not bring it back."""
        with self._lock:
            self._desks = {token: desk for token, desk in self._desks.items() if desk.tabs or desk.folder != folder}


def _return_memory() -> None:
    gc.collect()  # results refer back to their data, and an idle server would never get round to them
    with contextlib.suppress(OSError, AttributeError, TypeError):  # only Linux's allocator has to be asked
        ctypes.CDLL(None).malloc_trim(0)


def cause_of(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    return (error.strerror.lower() if isinstance(error, OSError) and error.strerror else str(error)).rstrip(".")


DESKS = Desks()
